using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Values that the sites might have, given the nodes'. Each is the estimate plus borrowed residuals, moved onto the distribution that the
/// nodes near it have, and then to a level of its own. Sites with the same nearest node share most of their residuals and their level.
/// </summary>
/// <param name="Around">Each site's neighbourhood.</param>
/// <param name="Errors">The sizes of the errors.</param>
/// <param name="Residuals">The residuals to borrow.</param>
internal sealed record SiteDraws(ValueList<Neighbourhood> Around, SiteErrors Errors, BorrowedResiduals Residuals)
{
    private const int CorrectionKnots = 128;

    /// <summary>A site's distribution is matched at this many quantiles, on this many records.</summary>
    private const int Quantiles = 1000, Pilots = 2;

    /// <summary>For each site, what is added to a value on the errors' scale to give it the right distribution.</summary>
    private ValueList<Lookup> Corrections { get; init; } = [];

    private SiteScale Scale => Errors.Scale;

    /// <summary>The draws of a fit to some values with one row per node.</summary>
    public static SiteDraws Of(ValueList<Neighbourhood> around, SiteErrors errors, BorrowedResiduals residuals, Matrix values)
    {
        var plain = new SiteDraws(around, errors, residuals);
        static double[] QuantilesOf(ReadOnlySpan<double> own) =>
            Vectors.Sorted(own) is var sorted ? Vectors.Create(Quantiles, k => Vectors.Quantile(sorted, (k + 0.5) / Quantiles)) : [];
        var used = around.SelectMany(near => near.Nodes).ToHashSet();
        var ofNodes = Matrix.FromRows(
            Work.Map(values.Rows, node => used.Contains(node) ? QuantilesOf(values.RowSpan(node)) : new double[Quantiles]));
        var loans = Work.Map(Pilots, pilot => plain.Loans(~pilot, 0));
        Lookup Correction(int site)
        {
            var estimates = errors.Scale.To(around[site].Estimate(values));
            var drawn = QuantilesOf([.. loans.SelectMany(each => plain.WithResiduals(site, estimates, each[site]))]);
            var wanted = errors.Scale.To(Vectors.Sorted(around[site].Estimate(ofNodes)));

            // What should be 0 is put under it, since a line between two knots could otherwise leave it just above.
            return Lookup.Of(drawn[0], drawn[^1], CorrectionKnots, (knot, step) =>
                Vectors.Between(wanted, PlaceOf(knot, drawn)) is var target && errors.Scale.IsOff(target)
                    ? -knot - step / 2
                    : target - knot);
        }
        return plain with { Corrections = new(Work.Map(around.Count, Correction, "sites")) };
    }

    /// <summary>What each site borrows in one draw, for rows that start at a given one of the record.</summary>
    public (Loan Shared, Loan Own)[] Loans(long seed, long firstRow)
    {
        var random = new SeededRandom(seed);
        var shared = Around.Select(near => near.Nodes[0]).Distinct().ToDictionary(node => node, _ => Residuals.Pick(random, firstRow));
        return [.. Around.Select(near => (shared[near.Nodes[0]], Residuals.Pick(random, firstRow)))];
    }

    /// <summary>A site's values at the level that was estimated, from some values with one row per node.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Values(int site, Matrix values, (Loan Shared, Loan Own) loans)
    {
        var (scale, correction) = (Scale, Corrections[site]);
        var estimates = scale.To(Around[site].Estimate(values));
        var drawn = WithResiduals(site, estimates, loans);
        for (var t = 0; t < drawn.Length; t++)
            drawn[t] = scale.IsOff(estimates[t]) ? 0 : scale.From(drawn[t] + correction.At(drawn[t]));
        return drawn;
    }

    /// <summary>The same for a site's mean over some rows, from its estimate.</summary>
    public double Mean(int site, double estimate, int rows, (Loan Shared, Loan Own) loans)
    {
        var scaled = Scale.To(estimate);
        var residual = Mixed(site, Residuals.MeanOf(loans.Shared, rows), Residuals.MeanOf(loans.Own, rows));
        return Scale.IsOff(scaled) ? 0 : Scale.From(scaled + residual * Errors.Spread.At(scaled));
    }

    /// <summary>How far a site's level is from its estimate in one draw.</summary>
    public double Miss(int site, (Loan Shared, Loan Own) loans) =>
        Errors.Level * Around[site].LevelDoubt / Around[site].Doubt * Mixed(site, loans.Shared.Level, loans.Own.Level);

    /// <summary>
    /// The place of a value among sorted ones, which lies between two whole numbers if the value lies between two of them.
    /// </summary>
    private static double PlaceOf(double value, double[] sorted)
    {
        var found = Array.BinarySearch(sorted, value);
        var above = Math.Clamp(~found, 1, sorted.Length - 1);
        return found >= 0 ? found : above - (sorted[above] - value) / (sorted[above] - sorted[above - 1]);
    }

    private double Mixed(int site, double shared, double own) =>
        Around[site].Doubt * (Math.Sqrt(1 - Around[site].OwnShare) * shared + Math.Sqrt(Around[site].OwnShare) * own);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] WithResiduals(int site, double[] estimates, (Loan Shared, Loan Own) loans)
    {
        var (drawn, spread) = (new double[estimates.Length], Errors.Spread);
        Residuals.AddTo(drawn, Mixed(site, 1, 0), loans.Shared);
        Residuals.AddTo(drawn, Mixed(site, 0, 1), loans.Own);
        for (var t = 0; t < drawn.Length; t++)
            drawn[t] = estimates[t] + drawn[t] * spread.At(estimates[t]);
        return drawn;
    }
}

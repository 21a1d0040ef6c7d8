namespace GraphSupOU.Functional;

/// <summary>
/// The memory of normal scores that gives values their own memory once the scores are undone. A skewed distribution weakens a correlation
/// r between scores to Σ aₖ²·rᵏ, for its Hermite coefficients aₖ, and real floods are no bent normals. So the memory is matched to the
/// values and not to their scores (the Nataf correction).
/// </summary>
internal static class ScoreMemory
{
    /// <summary>The pooling for records, which are to be like each node's own and not to foretell it.</summary>
    public const double OwnRecord = 1;

    /// <summary>
    /// A thaw that comes early or late moves water within a year and not between years. This many waves of a season can show that.
    /// </summary>
    private const int Waves = 3;

    /// <summary>The most by which one round scales the slow parts.</summary>
    private const double MostScaling = 2;

    /// <summary>
    /// The least share of the scores' power that values are taken to keep in any band. Their spectrum is only approximate where the
    /// distribution changes with the season, and can come out at 0 or below.
    /// </summary>
    private const double LeastKept = 0.2;

    private const int Orders = 8, Rounds = 2;

    /// <summary>The scores over which a distribution is integrated, their probabilities, and the Hermite polynomials there.</summary>
    private static readonly double[] Scores = Vectors.Create(91, i => 0.1 * (i - 45));
    private static readonly double[] Chances = Array.ConvertAll(Scores, score =>
        0.1 * MathNet.Numerics.Distributions.Normal.PDF(0, 1, score)
    );
    private static readonly Matrix Polynomials = Matrix.Create(Orders + 1, Scores.Length, (k, i) => Chances[i] * Hermite(k, Scores[i]));

    /// <summary>The memory of each node's scores, which have a variance of 1 within a record as long as this one.</summary>
    /// <param name="values">The record, with one row per node and no gaps.</param>
    /// <param name="marginals">Each node's distribution in each cell.</param>
    /// <param name="layout">The cells.</param>
    /// <param name="pooling">How far the nodes are pooled.</param>
    public static FreeMemory Of(Matrix values, ValueList<ValueList<Marginal>> marginals, SeasonCells layout, double pooling)
    {
        var (nodes, rows, cells) = (values.Rows, values.Columns, layout.Of(0, values.Columns));
        var (anomalies, shares) = (new Matrix(nodes, rows), new Matrix[nodes]);
        Work.For(nodes, node =>
        {
            var moments = marginals[node].Select(Moments).ToArray();
            for (var t = 0; t < rows; t++)
                anomalies[node, t] = values[node, t] - moments[cells[t]].Mean;

            // Two rows some cells apart share the product of those cells' coefficients, on average over the year.
            var variance = moments.Average(own => own.Variance);
            double Shared(int order, int apart) =>
                moments
                    .Select(
                        (own, cell) =>
                            own.Coefficients[order] * moments[(cell + apart * layout.ShortParts) % moments.Length].Coefficients[order]
                    )
                    .Average();
            shares[node] = Matrix.Create(layout.LongParts, Orders, (apart, order) => variance > 0 ? Shared(order, apart) / variance : 0);
        });

        var period = layout.Long?.Period ?? rows;
        var parts = new MemoryParts(
            rows,
            [
                .. Enumerable
                    .Range(1, Waves)
                    .Where(k => 2 * k <= period && rows >= MovingSeasons.FewestCycles * period)
                    .Select(k => new SeasonalWave(k / period, period)),
            ]
        );
        var (seen, cellsApart) = (
            parts.Bands.Periodograms(anomalies),
            (layout.Long is null ? null : layout.Long with { Clock = null })?.Parts(0, rows, layout.LongParts) ?? new int[rows]
        );
        var variances = FreeMemoryFit.Variances(parts, seen, pooling: pooling);
        Matrix OfValues(FreeMemory memory) =>
            parts.Bands.Expected(
                Matrix.FromRows(Work.Map(nodes, node => Undone(memory.Autocovariances(node, rows), shares[node], cellsApart)))
            );
        for (var round = 0; round < Rounds; round++)
        {
            var memory = parts.Sum(variances);
            var (ofScores, ofValues) = (variances * parts.Spectra, OfValues(memory));
            var wanted = Matrix.Create(nodes, seen.Columns, (node, b) =>
                seen[node, b] * Math.Min(ofScores[node, b] / Math.Max(ofValues[node, b], 1e-300), memory.Variances[node] / LeastKept)
            );
            variances = FreeMemoryFit.Variances(parts, wanted, pooling: pooling);
        }

        // A likelihood weighs the few slow frequencies little, but they are the difference between years. So their power is matched too.
        for (var round = 0; round < Rounds && parts.Terms[^1].IsSeasonal; round++)
        {
            var ofValues = OfValues(parts.Sum(variances));
            double Factor(int node) =>
                parts.Bands.ShareSlowerThan(2 * period, seen.Row(node)) / parts.Bands.ShareSlowerThan(2 * period, ofValues.Row(node));
            var (factors, before) = (
                Vectors.Create(nodes, node => Factor(node) is > 0 and var own ? Math.Clamp(own, 1 / MostScaling, MostScaling) : 1),
                variances
            );
            variances = Matrix.Create(nodes, before.Columns, (node, part) =>
                before[node, part] * (parts.LifeOf(part) > period / 12 ? factors[node] : 1)
            );
        }
        return parts.Sum(variances).WithUnitVarianceOver(rows);
    }

    /// <summary>The autocorrelations of values, from the autocovariances of their scores. What the shares leave is noise.</summary>
    private static double[] Undone(double[] autocovariances, Matrix shares, int[] cellsApart)
    {
        var undone = new double[autocovariances.Length];
        for (var lag = 1; lag < undone.Length; lag++)
            for (var (k, r) = (Orders - 1, autocovariances[lag] / autocovariances[0]); k >= 0; k--)
                undone[lag] = (undone[lag] + shares.Data[cellsApart[lag] * Orders + k]) * r;
        undone[0] = 1;
        return undone;
    }

    /// <summary>The mean and variance of a distribution, and its Hermite coefficients from the first.</summary>
    private static (double Mean, double Variance, double[] Coefficients) Moments(Marginal marginal)
    {
        var values = Array.ConvertAll(Scores, marginal.ValueAt);
        var mean = Vectors.Dot(Chances, values) / Vectors.Sum(Chances);
        var centred = Vectors.Plus(-mean, values);
        var variance = values[0] == values[^1] ? 0 : centred.Zip(Chances, (value, chance) => chance * value * value).Sum();
        return (mean, variance, Polynomials.Times(centred)[1..]);
    }

    /// <summary>The Hermite polynomial of an order, scaled to variance 1.</summary>
    private static double Hermite(int order, double x)
    {
        var (previous, current) = (0.0, 1.0);
        for (var k = 0; k < order; k++)
            (previous, current) = (current, (x * current - Math.Sqrt(k) * previous) / Math.Sqrt(k + 1));
        return current;
    }
}

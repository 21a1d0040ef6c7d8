namespace GraphSupOU.Functional;

/// <summary>
/// The memory of normal scores that gives values their own memory once the scores are undone. A skewed distribution weakens a correlation
/// r between scores to Σ aₖ²·rᵏ, for its Hermite coefficients aₖ, and real floods are no bent normals. So the memory is matched to the
/// values and not to their scores (the Nataf correction).
/// </summary>
internal static class ScoreMemory
{
    /// <summary>The least share of the scores' power that values are taken to keep in any band.</summary>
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
    /// <param name="marginals">Each node's distribution.</param>
    public static FreeMemory Of(Matrix values, Marginal[] marginals)
    {
        var (nodes, rows) = (values.Rows, values.Columns);
        var moments = Work.Map(nodes, node => Moments(marginals[node]));
        var shares = Array.ConvertAll(moments, own => Array.ConvertAll(own.Coefficients, a => own.Variance > 0 ? a * a / own.Variance : 0));
        var parts = new MemoryParts(rows, []);
        var seen = parts.Bands.Periodograms(values.RowsLess([.. moments.Select(own => own.Mean)]));
        var variances = FreeMemoryFit.Variances(parts, seen);
        for (var round = 0; round < Rounds; round++)
        {
            var memory = parts.Sum(variances);
            var ofScores = variances * parts.Spectra;
            var ofValues = parts.Bands.Expected(
                Matrix.FromRows(Work.Map(nodes, node => Undone(memory.Autocovariances(node, rows), shares[node])))
            );
            var wanted = Matrix.Create(nodes, seen.Columns, (node, b) =>
                seen[node, b] * Math.Min(ofScores[node, b] / Math.Max(ofValues[node, b], 1e-300), memory.Variances[node] / LeastKept)
            );
            variances = FreeMemoryFit.Variances(parts, wanted);
        }
        return parts.Sum(variances).WithUnitVarianceOver(rows);
    }

    /// <summary>The autocorrelations of values, from the autocovariances of their scores. What the shares leave is noise.</summary>
    private static double[] Undone(double[] autocovariances, double[] shares)
    {
        var undone = new double[autocovariances.Length];
        for (var lag = 1; lag < undone.Length; lag++)
            for (var (k, r) = (Orders - 1, autocovariances[lag] / autocovariances[0]); k >= 0; k--)
                undone[lag] = (undone[lag] + shares[k]) * r;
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

namespace GraphSupOU.Functional;

/// <summary>
/// What a candidate expects of the <see cref="IncrementMoments"/>. The covariance between rows h apart is R(h)·V, where R(h) is a power
/// series in B. One-row changes have the variance G = qV + Vqᵀ with q = R(0) − R(1), so V is a double series in B on each side of G.
/// Every moment is then a weighted sum of the table's entries, at a cost that does not depend on the size of the graph.
/// </summary>
internal sealed class IncrementModel
{
    private readonly int size;

    /// <summary>The coefficients of 1/(q(x) + q(y)), which give V from G.</summary>
    private readonly Matrix inverse;

    /// <summary>For each scale, the series that multiplies V from the left. Half of R(0) multiplies it from the right too.</summary>
    private readonly double[][] fromLeft;
    private readonly double[] atZero;

    public IncrementModel(IncrementMoments moments, Candidate candidate)
    {
        size = moments.Size;
        var known = new Dictionary<int, double[]>();
        double[] At(int lag) =>
            known.TryGetValue(lag, out var series)
                ? series
                : known[lag] = candidate.Observation.HopSeries(candidate.Mixing, candidate.NetworkEffect, lag, size);
        atZero = At(0);
        fromLeft = Array.ConvertAll(moments.Scales, scale =>
            Vectors.Create(size, k => At(scale.Ahead)[k] + At(scale.Behind)[k] - At(scale.Ahead + scale.Behind)[k] - atZero[k] / 2)
        );

        var q = Vectors.Create(size, k => atZero[k] - At(1)[k]);
        double[] reversed = [.. q.AsEnumerable().Reverse()];
        inverse = new Matrix(size, size) { [0, 0] = 1 };
        for (var k = 0; k < size; k++)
        {
            var row = inverse.RowSpan(k);
            for (var j = 1; j <= k; j++)
                Vectors.AddScaled(-q[j], inverse.RowSpan(k - j), row);
            for (var l = 0; l < size; l++)
                row[l] = (row[l] - Vectors.Dot(row[..l], reversed.AsSpan(size - 1 - l, l))) / (2 * q[0]);
        }
    }

    /// <summary>The expected moments, given a table of the products of one-row changes.</summary>
    public double[] Expected(Matrix table)
    {
        // Entry [b][j] is the sum over the nodes of the diagonal of Bʲ·V·(Bᵇ)ᵀ.
        const int Behind = IncrementMoments.HopsBehind + 1;
        var pooled = new double[Behind][];
        for (var b = 0; b < Behind; b++)
        {
            var half = MatrixProduct.Of(inverse.View.ColumnRange(0, size - b), table.View.RowRange(b, size - b));
            pooled[b] = new double[size + Behind];
            for (var k = 0; k < size; k++)
                Vectors.AddScaled(1, half.RowSpan(k)[k..], pooled[b].AsSpan(0, size - k));
        }
        return Vectors.Create(fromLeft.Length * IncrementMoments.PerScale, moment =>
        {
            var (a, b) = Math.DivRem(moment % IncrementMoments.PerScale, Behind);
            return Vectors.Dot(fromLeft[moment / IncrementMoments.PerScale], pooled[b].AsSpan(a, size))
                - Vectors.Dot(atZero, pooled[a].AsSpan(b, size)) / 2;
        });
    }
}

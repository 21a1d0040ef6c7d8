namespace GraphSupOU.Functional;

internal static partial class Gaps
{
    /// <summary>
    /// Centred values, one row per node, whose gaps are filled from the past alone, so that no forecast learns anything from the rows after
    /// its origin. Each gap gets its one-step forecast, moved by the errors just seen at the nodes that were observed.
    /// </summary>
    /// <param name="values">The values.</param>
    /// <param name="lastRow">The last row to fill.</param>
    /// <param name="predictor">Given the values as they are being filled, the one-step forecast of each row.</param>
    /// <param name="residuals">Its past one-step errors, which say how the nodes move together.</param>
    public static Matrix FromPast(Matrix values, int lastRow, Func<Matrix, Func<int, double[]>> predictor, Matrix residuals)
    {
        if (!double.IsNaN(Vectors.Sum(values.Data)))
            return values;
        var (filled, nodes) = (values.Copy(), values.Rows);
        var covariance = MatrixProduct.Gram(residuals.View).Shrunk(Shrinkage.OfCorrelations(residuals.Columns, nodes));
        var (precision, predictRow) = (Cholesky.WithRidge(covariance).Inverse(), predictor(filled));
        var (factored, factor) = (Array.Empty<int>(), default(Cholesky));
        for (var t = 0; t <= lastRow; t++)
        {
            int[] missing = [.. Enumerable.Range(0, nodes).Where(node => double.IsNaN(filled[node, t]))];
            if (missing.Length == 0)
                continue;
            Work.ThrowIfCancelled();
            var expected = t == 0 ? new double[nodes] : predictRow(t);
            var errors = Vectors.Create(nodes, node => double.IsNaN(filled[node, t]) ? 0 : filled[node, t] - expected[node]);

            // For a precision P, the missing errors m have the mean −Pₘₘ⁻¹·Pₘₒ·e, given the observed errors e. Long gaps share a Pₘₘ.
            if (missing.Length < nodes && !missing.SequenceEqual(factored))
                (factored, factor) = (missing, Cholesky.WithRidge(precision.Among(missing)));
            var shifts = missing.Length == nodes ? errors
                : factor!.Solve(Array.ConvertAll(missing, node => Vectors.Dot(precision.RowSpan(node), errors)));
            for (var i = 0; i < missing.Length; i++)
                filled[missing[i], t] = expected[missing[i]] - shifts[i];
        }
        return filled;
    }
}

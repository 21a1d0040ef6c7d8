namespace GraphSupOU.Functional;

/// <summary>
/// How nodes lead one another: an autoregression of the errors that their memory leaves, on the last few rows of those at some sources.
/// </summary>
/// <param name="Sources">The nodes that may lead each node. All have as many.</param>
/// <param name="Weights">For each node, its weights on its sources one row back, then two rows back, and so on.</param>
internal sealed record LeadFilter(ValueList<ValueList<int>> Sources, Matrix Weights)
{
    private readonly Cached<SparseMatrix[]> byLag = new();

    /// <summary>The rows back that they reach.</summary>
    public int Lags => Weights.Columns / Sources[0].Count;

    /// <summary>For each of those rows, each node's weight on each other.</summary>
    public SparseMatrix[] ByLag => byLag.Get(() => [.. Enumerable.Range(0, Lags).Select(AtLag)]);

    /// <summary>Writes some errors less what some weights by lag explain, which is their shocks.</summary>
    /// <param name="byLag">The weights. Their transposes, run backwards in time, make the transpose of the filter.</param>
    /// <param name="errors">The errors, with a row of time for each lag before them, or after them if time runs backwards.</param>
    /// <param name="backwards">Whether it does.</param>
    /// <param name="shocks">Where the shocks go.</param>
    /// <param name="spare">Work space of that shape.</param>
    public static void Remove(SparseMatrix[] byLag, MatrixView errors, bool backwards, MatrixView shocks, MatrixView spare)
    {
        MatrixView Before(int lag) => errors.ColumnRange(backwards ? lag : byLag.Length - lag, shocks.Columns);
        Before(0).CopyTo(shocks);
        for (var lag = 1; lag <= byLag.Length; lag++)
        {
            byLag[lag - 1].Multiply(Before(lag), spare);
            for (var node = 0; node < shocks.Rows; node++)
                Vectors.AddScaled(-1, spare.RowSpan(node), shocks.RowSpan(node));
        }
    }

    /// <summary>The shocks in some errors that follow zeros.</summary>
    public Matrix Remove(Matrix errors)
    {
        var shocks = Matrix.Unset(errors.Rows, errors.Columns);
        var padded = Matrix.Beside([new Matrix(errors.Rows, Lags).View, errors.View]);
        Remove(ByLag, padded.View, backwards: false, shocks.View, Matrix.Unset(errors.Rows, errors.Columns).View);
        return shocks;
    }

    /// <summary>The errors that some shocks lead to. This undoes <see cref="Remove(Matrix)"/>.</summary>
    public Matrix Restore(Matrix shocks)
    {
        var byTime = shocks.Transpose();
        var led = new double[shocks.Rows];
        for (var t = 1; t < byTime.Rows; t++)
            for (var lag = 1; lag <= Math.Min(Lags, t); lag++)
            {
                ByLag[lag - 1].Multiply(1, byTime.RowSpan(t - lag), led);
                Vectors.AddScaled(1, led, byTime.RowSpan(t));
            }
        return byTime.Transpose();
    }

    /// <summary>
    /// The errors that follow the last ones if there are no more shocks. The latest is given first, with a column for each case.
    /// </summary>
    public IEnumerable<Matrix> Ahead(Matrix[] last)
    {
        while (true)
        {
            var next = ByLag.Zip(last, (weights, errors) => weights.Times(1, errors)).Aggregate((sum, term) => sum + term);
            last = [next, .. last[..^1]];
            yield return next;
        }
    }

    /// <summary>About the share of an error that is left after each further row, once the first have passed.</summary>
    public double Kept()
    {
        const int Rows = 32;
        var probe = Matrix.Create(Sources.Count, 1, (node, _) => Vectors.Norm(Weights.RowSpan(node)));
        double[] sizes = [.. Ahead([.. Enumerable.Repeat(probe, Lags)]).Take(2 * Rows).Select(errors => Vectors.Norm(errors.Data))];
        return Math.Pow(sizes[^Lags..].Max() / Math.Max(sizes[(Rows - Lags)..Rows].Max(), 1e-300), 1.0 / Rows);
    }

    private SparseMatrix AtLag(int lag)
    {
        (int Source, double Weight)[][] entries =
        [
            .. Sources.Select((own, node) => own
                .Select((source, k) => (source, Weight: Weights[node, lag * own.Count + k]))
                .Where(each => each.Weight != 0)
                .ToArray()),
        ];
        return new(
            Array.ConvertAll(entries, row => Array.ConvertAll(row, each => each.Source)),
            Array.ConvertAll(entries, row => Array.ConvertAll(row, each => each.Weight))
        );
    }
}

namespace GraphSupOU.Functional;

/// <summary>Evenly spaced rows from which forecasts are made. A forecast sees its origin and the rows before it.</summary>
internal sealed record Origins(int First, int Count, int Step = 1)
{
    public int this[int index] => First + index * Step;

    public int Last => this[Count - 1];

    /// <summary>The row that each forecast is for: those from every origin at the first horizon, then at the second, and so on.</summary>
    public int[] Targets(ValueList<int> horizons) => [.. from h in horizons from i in Enumerable.Range(0, Count) select this[i] + h];

    /// <summary>One node's values in the order of <see cref="Targets"/>, from a matrix for each horizon.</summary>
    public static double[] Join(Matrix[] byHorizon, int node) =>
        Matrix.Stack(Array.ConvertAll(byHorizon, values => values.View.RowRange(node, 1))).Data;

    /// <summary>A copy of the rows that forecasts of a given memory can see, with zeros for those before the series starts.</summary>
    public Matrix Visible(Matrix z, int memory)
    {
        var start = First - memory + 1;
        var padding = Math.Max(-start, 0);
        var window = new Matrix(z.Rows, (Count - 1) * Step + memory);
        z.View.ColumnRange(start + padding, window.Columns - padding).CopyTo(window.View.ColumnRange(padding, window.Columns - padding));
        return window;
    }

    /// <summary>The values a number of rows after each origin, or zero before the series starts, with one column per origin.</summary>
    public Matrix At(Matrix z, int ahead)
    {
        var values = new Matrix(z.Rows, Count);
        for (var node = 0; node < z.Rows; node++)
            Pick(z.RowSpan(node), ahead, values.RowSpan(node));
        return values;
    }

    /// <summary><see cref="At"/>, for one node.</summary>
    public void Pick(ReadOnlySpan<double> values, int ahead, Span<double> picked)
    {
        for (int i = 0, t = First + ahead; i < Count; i++, t += Step)
            picked[i] = t < 0 ? 0 : values[t];
    }

    /// <summary>The change into each origin from the row before.</summary>
    public Matrix Change(Matrix z) => At(z, 0) - At(z, -1);

    /// <summary>The mean of some rows up to each origin, with zeros for those before the series starts.</summary>
    public Matrix Mean(Matrix z, int rows)
    {
        var means = new Matrix(z.Rows, Count);
        Work.For(z.Rows, node =>
        {
            for (var i = 0; i < Count; i++)
                means.Data[node * Count + i] = Vectors.Sum(z.RowSpan(node)[Math.Max(this[i] - rows + 1, 0)..(this[i] + 1)]) / rows;
        });
        return means;
    }
}

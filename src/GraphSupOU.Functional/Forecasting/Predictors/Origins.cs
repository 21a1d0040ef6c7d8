namespace GraphSupOU.Functional;

/// <summary>Evenly spaced rows from which forecasts are made. A forecast sees its origin and the rows before it.</summary>
internal sealed record Origins(int First, int Count, int Step = 1)
{
    public int this[int index] => First + index * Step;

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
    public Matrix At(Matrix z, int ahead) => Matrix.Create(z.Rows, Count, (node, i) => this[i] + ahead < 0 ? 0 : z[node, this[i] + ahead]);
}

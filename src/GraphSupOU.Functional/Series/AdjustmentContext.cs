namespace GraphSupOU.Functional;

/// <summary>
/// A series from outside that an adjustment reads, such as a weather forecast. It may reach past the rows of the series itself.
/// </summary>
/// <param name="Name">Its name.</param>
/// <param name="Values">One row per node, or one row for all.</param>
/// <param name="FirstRow">The row of the series at which its first value stands, which may be negative.</param>
internal sealed record Input(string Name, Matrix Values, long FirstRow)
{
    /// <summary>The row after its last.</summary>
    public long EndRow => FirstRow + Values.Columns;

    /// <summary>Its value at a row of the series and a node, or NaN where it has none.</summary>
    public double At(long row, int node) =>
        row >= FirstRow && row < EndRow ? Values[Values.Rows == 1 ? 0 : node, (int)(row - FirstRow)] : double.NaN;

    /// <summary>The same values, beside a series in which every row has a number larger by a given amount.</summary>
    public Input Shifted(long rows) => this with { FirstRow = FirstRow + rows };
}

/// <summary>
/// What an adjustment may need to know about the values that it is given. Rows count from the start of the training series.
/// </summary>
/// <param name="FirstRow">The row of the first value.</param>
/// <param name="Inputs">The series from outside, through which future values arrive.</param>
internal sealed record AdjustmentContext(long FirstRow, ValueList<Input> Inputs)
{
    /// <summary>The context of values that start a number of rows later.</summary>
    public AdjustmentContext After(long rows) => this with { FirstRow = FirstRow + rows };
}

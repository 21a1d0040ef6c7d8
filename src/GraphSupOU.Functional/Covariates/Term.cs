namespace GraphSupOU.Functional;

internal enum TermKind
{
    /// <summary>A line or spline in a covariate's values.</summary>
    Values,
    Weekday,
    Holidays,
}

/// <summary>One covariate's part in a regression: the columns that it adds to the design.</summary>
/// <param name="Name">The covariate's name.</param>
/// <param name="Kind">Where its values come from.</param>
/// <param name="Shifts">The rows at which it acts.</param>
/// <param name="Knots">
/// The knots of its natural cubic spline, which goes on straight beyond the outer ones. With only two it is a straight line.
/// </param>
internal sealed record Term(string Name, TermKind Kind, ValueList<int> Shifts, ValueList<double> Knots)
{
    /// <summary>A shift that passes an end of the covariate by at most this many rows takes the value at that end.</summary>
    private const int Overhang = 3;

    public bool IsKnownAhead { get; init; } = true;

    /// <summary>The least and the greatest value in training.</summary>
    public Interval Range { get; init; } = new(0, 1);

    public ValueList<DateOnly> Dates { get; init; } = [];

    /// <summary>The columns for each shift.</summary>
    public int Width => Kind == TermKind.Weekday ? 6 : Knots.Count - 1;

    public int Columns => Width * Shifts.Count;

    /// <summary>A node's values at consecutive rows after a shift, with NaN where there are none.</summary>
    public double[] ValuesAt(int node, AdjustmentContext context, int rows, int shift, TimeAxis? time)
    {
        if (Kind != TermKind.Values)
            return Vectors.Create(rows, t => CalendarValue(time!, context.FirstRow + t + shift));
        var input = context.Inputs.First(input => input.Name == Name);
        var values = new double[rows];
        for (var t = 0; t < rows; t++)
        {
            var row = context.FirstRow + t + shift;
            var nearest = Math.Clamp(row, input.FirstRow, input.EndRow - 1);
            values[t] = input.At(Math.Abs(row - nearest) <= Math.Min(Overhang, Math.Abs(shift)) ? nearest : row, node);
        }
        return values;
    }

    /// <summary>A row's day of the week, from 0 for Monday; or 1 if it holds a holiday, and otherwise 0.</summary>
    private int CalendarValue(TimeAxis time, long row)
    {
        var (first, last) = time.DaysOf(row);
        if (Kind == TermKind.Weekday)
            return ((int)time.ClockAt(time.At(row) ?? default).DayOfWeek + 6) % 7;
        var next = Dates.Span.BinarySearch(first) is var found && found >= 0 ? found : ~found;
        return next < Dates.Count && Dates[next] <= last ? 1 : 0;
    }

    /// <summary>Writes one of the columns for some values.</summary>
    public void Basis(int column, ReadOnlySpan<double> values, Span<double> target)
    {
        if (Kind == TermKind.Weekday)
        {
            for (var t = 0; t < values.Length; t++)
                target[t] = values[t] == column + 1 ? 1 : 0;
            return;
        }

        // The values are measured from the first knot, in units of the distance to the last.
        var span = Knots[^1] - Knots[0];
        Vectors.Affine(1 / span, values, -Knots[0] / span, target);
        if (column == 0)
            return;
        static double Cube(double excess) => double.MaxNative(excess * excess * excess, 0);
        var (own, last) = ((Knots[column - 1] - Knots[0]) / span, (Knots[^2] - Knots[0]) / span);
        foreach (ref var x in target)
            x = double.IsNaN(x) ? x : (Cube(x - own) - Cube(x - 1)) / (1 - own) - (Cube(x - last) - Cube(x - 1)) / (1 - last);
    }

    /// <summary>The columns for one value.</summary>
    public double[] Basis(double value)
    {
        var columns = new double[Width];
        for (var k = 0; k < Width; k++)
            Basis(k, [value], columns.AsSpan(k, 1));
        return columns;
    }
}

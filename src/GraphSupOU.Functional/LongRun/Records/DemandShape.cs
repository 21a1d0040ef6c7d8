namespace GraphSupOU.Functional;

/// <summary>
/// A demand's pattern, carried onto the rows of a record: its mean in the same month, on the same weekday and at the same time of day.
/// </summary>
internal static class DemandShape
{
    /// <summary>A demand that is longer than this many days shows part of the year's pattern, and must show all of it.</summary>
    private const double MostDaysWithoutYear = 62;

    /// <summary>A Monday and a 1 January, from which a pattern with no timestamps starts.</summary>
    public static readonly DateTime Origin = new(2001, 1, 1);

    /// <summary>
    /// The demand at each row of the real record and of generated ones, with a mean of 1 over the real rows; or none if it is steady.
    /// </summary>
    public static Fin<double[]> Of(TimeSeries? demand, TimeSeries real, int generatedRows)
    {
        if (demand is null)
            return Array.Empty<double>();
        var rows = Math.Max(real.Rows, generatedRows);
        double[][] columns =
            [.. demand.Nodes.Select((_, node) => demand.Column(node).ToArray()).Where(own => demand.Nodes.Count == 1 || !Counts(own))];
        return from valid in Check.All(
                   Check.That(
                       columns.Length == 1,
                       "ambiguous-columns",
                       $"The 'demand' needs one column of values, but has {Wording.Names(demand.Nodes)}. Keep the one that you mean, or their sum."
                   )
                   ?? Check.That(!columns[0].Any(value => value < 0),
                       $"The 'demand' has negative values. Give the demand itself, not what is left of it."))
               from shape in real.Time is { } time
                   ? AxisOf(demand).Bind(axis => ByCalendar(columns[0], axis, time, rows))
                   : Repeated(columns[0], demand.Time, rows)
               let mean = Vectors.Mean(shape.AsSpan(0, real.Rows))
               from known in Check.All(Check.That(
                   mean > 0 && shape.All(double.IsFinite),
                   $"The 'demand' is 0 throughout, or has no value at some times of day that the series has. Give it every hour."
               ))
               select Vectors.Scaled(1 / mean, shape);
    }

    /// <summary>Whether a column only numbers the hours, days or months.</summary>
    private static bool Counts(double[] values) => values[0] is 0 or 1 && values.Index().All(each => each.Item == values[0] + each.Index);

    private static Fin<double[]> Repeated(double[] values, TimeAxis? time, int rows) =>
        time is null
            ? Vectors.Create(rows, t => values[t % values.Length])
            : new CodedError("no-times", "The 'demand' has timestamps and the series has none. Give both timestamps, or neither.");

    private static Fin<TimeAxis> AxisOf(TimeSeries demand) =>
        demand.Time ?? demand.Rows switch
        {
            24 or 168 => TimeAxis.Every(TimeSpan.FromHours(1), Origin),
            7 => TimeAxis.Every(TimeSpan.FromDays(1), Origin),
            12 => TimeAxis.Create(Origin, TimeUnit.Months),
            _ => new CodedError(
                "no-times",
                $"The 'demand' has {demand.Rows} rows and no timestamps. Give it timestamps, or 24 hours, 7 days from Monday, 168 hours or 12 months."
            ),
        };

    private static Fin<double[]> ByCalendar(double[] values, TimeAxis own, TimeAxis wanted, int rows)
    {
        var (days, step) = (values.Length * own.DaysPerRow(), Math.Max(own.DaysPerRow(), wanted.DaysPerRow()));
        var (hasWeek, hasYear) = (step < 1.5 && days >= 7, step < 32 && days > MostDaysWithoutYear);
        var ticks = (long)Math.Round(Math.Min(step, 1) * TimeSpan.TicksPerDay);

        // Where both are instants, the demand's own clock serves for both.
        var clockOfSeries = own.Start.Kind == DateTimeKind.Utc && wanted.Start.Kind == DateTimeKind.Utc ? own : wanted;
        (int Month, int Day, long Time) Cell(DateTime clock) =>
            (hasYear ? clock.Month : 0, hasWeek ? (int)clock.DayOfWeek : 0, clock.TimeOfDay.Ticks / ticks);
        var seen = values.Select((value, t) => (Value: value, Cell: Cell(own.ClockAt(own.At(t)!.Value))))
            .Where(each => !double.IsNaN(each.Value)).ToArray();
        if (hasYear && seen.DistinctBy(each => each.Cell.Month).Count() < 12)
            return CodedError.Invalid(
                $"The 'demand' covers only part of the year. Give a whole year, or a week or a day if it has no yearly pattern.");

        // A weekday that gaps have hidden takes the month's other days.
        var exact = seen.GroupBy(each => each.Cell).ToDictionary(alike => alike.Key, alike => alike.Average(each => each.Value));
        var anyDay = seen.GroupBy(each => (each.Cell.Month, each.Cell.Time)).ToDictionary(
            alike => alike.Key, alike => alike.Average(each => each.Value));
        return Vectors.Create(rows, t =>
            Cell(clockOfSeries.ClockAt(wanted.At(t)!.Value)) is var cell && exact.TryGetValue(cell, out var mean)
                ? mean
                : anyDay.GetValueOrDefault((cell.Month, cell.Time), double.NaN));
    }
}

namespace GraphSupOU.Functional;

/// <summary>Brings a covariate's values to the rows and nodes of a series.</summary>
internal static class CovariateJoin
{
    /// <summary>A row takes the mean of the finer values in it if it has this share of them, and is otherwise missing.</summary>
    private const double LeastShare = 0.75;

    public static Fin<Input> JoinTo(this Covariate covariate, TimeAxis? time, ValueList<string> nodes) =>
        from columns in Columns(covariate, nodes)
        from valid in Check.All(CheckTimes(covariate, time))
        let own = covariate.Values!
        let rowOf = RowFinder(time, own)
        let rows = Enumerable.Range(0, own.Rows).Select(t => rowOf(t)).ToArray()
        from onGrid in Check.All(
            Check.That(
                rows.Any(row => row is not null),
                "time-mismatch",
                $"The times of the covariate '{covariate.Name}', such as {own.Time?.Format(0)}, fall between those of the series, such as {time?.Format(0)}. Give both the same 'resample'."
            )
        )
        select Averaged(covariate, columns, rows, rowOf);

    /// <summary>A column for each node; or the one column, or the one with the covariate's name, for all of them.</summary>
    private static Fin<int[]> Columns(Covariate covariate, ValueList<string> nodes)
    {
        var own = covariate.Values!.Nodes;
        if (own.Count == 1 && (nodes.Count == 1 || !nodes.Contains(own[0])))
            return new[] { 0 };
        int[] named = [.. Enumerable.Range(0, own.Count).Where(i => own[i].Equals(covariate.Name, StringComparison.OrdinalIgnoreCase))];
        if (named.Length == 1 && !nodes.Intersect(own).Any())
            return named;
        var fix = nodes.Intersect(own).Any()
            ? "To leave out a node, use 'exclude'."
            : "To use one column for all nodes, give the covariate its name.";
        return NodeNames
            .Match(nodes, "the series", own, $"the covariate '{covariate.Name}'", allowSpare: true)
            .Explain(message => $"{message} {fix}");
    }

    /// <summary>
    /// The series' row for each of the covariate's. At one step their spans must start together, as a month's two ends do.
    /// </summary>
    private static Func<long, long?> RowFinder(TimeAxis? time, TimeSeries own)
    {
        if (time is null || own.Time is not { } axis)
            return row => row;
        var isFiner = own.Rows > 1 && StepInDays(axis) < StepInDays(time) * (1 - 1e-9);
        return row =>
            axis.SpanOf(row) is var (written, _)
            && (axis.Start.Kind == time.Start.Kind ? written : axis.ClockAt(written)) is var start
            && time.RowHolding(start) is { } holding
            && (isFiner || time.SpanOf(holding)?.Start == start)
                ? holding
                : null;
    }

    private static Input Averaged(Covariate covariate, int[] columns, long?[] rows, Func<long, long?> rowOf)
    {
        var (first, last) = (rows.Min()!.Value, rows.Max()!.Value);
        var values = new Matrix(columns.Length, (int)(last - first + 1));

        // The first and the last row may reach beyond the covariate's own.
        var expected = new int[values.Columns];
        foreach (var row in rows.OfType<long>())
            expected[row - first]++;
        for (long before = -1; rowOf(before) == first; before--)
            expected[0]++;
        for (long after = rows.Length; rowOf(after) == last; after++)
            expected[^1]++;
        Work.For(columns.Length, node =>
        {
            var (sums, counts) = (new double[values.Columns], new int[values.Columns]);
            for (var t = 0; t < rows.Length; t++)
                if (rows[t] - first is { } row && covariate.Values![t, columns[node]] is var value && !double.IsNaN(value))
                    (sums[row], counts[row]) = (sums[row] + value, counts[row] + 1);
            for (var row = 0; row < sums.Length; row++)
                values[node, row] = counts[row] >= LeastShare * expected[row] ? sums[row] / counts[row] : double.NaN;
        });
        return new Input(covariate.Name, values, first);
    }

    /// <summary>Closed hours and weekends change the mean step, but not that from one row to the next.</summary>
    private static double StepInDays(TimeAxis axis) =>
        axis.Unit == TimeUnit.Ticks ? (double)axis.Step / TimeSpan.TicksPerDay
        : axis.Unit == TimeUnit.BusinessDays ? axis.Step
        : axis.DaysPerRow();

    private static Error? CheckTimes(Covariate covariate, TimeAxis? series)
    {
        var (name, own) = (covariate.Name, covariate.Values!.Time);

        // A column of years may be meant as no more than a count of the rows.
        if (series is null || own is null)
            return Check.That(
                own is null && (series is null || series.DaysPerRow() == Durations.DaysInYear),
                "time-mismatch",
                $"Of the series and the covariate '{name}', only one has timestamps, so they cannot be joined. Give both timestamps, or give both 'time: none' to join them by row."
            );
        static string Every(TimeAxis axis) => Durations.Span(axis, StepInDays(axis) / axis.DaysPerRow());
        return Check.That(
                series.Start.Kind == own.Start.Kind || (series.IsDaily && own.Zone is not null),
                "time-zone-differs",
                $"Of the series and the covariate '{name}', only the {(own.Start.Kind == DateTimeKind.Utc ? "covariate" : "series")} has a time zone, so their times may not mean the same. Give the other a 'time-zone', which may be UTC."
            )
            ?? Check.That(
                covariate.Values.Rows == 1 || StepInDays(own) < StepInDays(series) * (1 + 1e-9),
                "time-mismatch",
                $"The covariate '{name}' has a time step of {Every(own)}, and the series one of {Every(series)}. Give the series a 'resample' to the longer step."
            );
    }
}

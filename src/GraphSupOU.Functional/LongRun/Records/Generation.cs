namespace GraphSupOU.Functional;

/// <summary>From a series to synthetic records like it.</summary>
public static class Generation
{
    /// <summary>
    /// The lows and the check rest on records with about this many values in all, but on no fewer and no more records than these.
    /// </summary>
    private const int CheckValues = 20_000_000, FewestChecked = 8, MostChecked = 100;

    /// <summary>Fewer whole years say nothing of how low a year can be.</summary>
    private const int FewestYears = 3;

    /// <summary>
    /// Records that keep each node's distribution at each time of year, its memory at every scale, and its ties to the others.
    /// </summary>
    /// <param name="series">The series. It needs no transform, and any is undone. Nodes may have gaps and records of any length.</param>
    /// <param name="options">The number of records, their length, and the lows.</param>
    /// <param name="graph">The network, on which a short record first draws. How nodes move together is taken from the data.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<GeneratedRecords> Generate(
        this TimeSeries series,
        GenerateOptions? options = null,
        Graph? graph = null,
        Execution? execution = null
    )
    {
        options ??= new();
        return Work.Run(execution, () =>
            from rows in options.Length?.RowsOn(series.Time) ?? series.Rows
            from fits in Check.All(
                Limits.CheckCells((double)rows * series.Nodes.Count, "Each record", "Ask for more records, and shorter ones."),
                Check.That(
                    series.Time is null || series.Time.At(rows) is not null,
                    $"Records of that 'length' would pass the year 9999. Ask for more records, and shorter ones."
                )
            )
            from input in LongRunInput.Of(series, graph, options)
            let years = RecordStatistics.Years(input.Series, input.Seasons)
            let windows = options.Lows?.Distinct().ToValueList() ?? UsualWindows(series.Time, years)
            from lengths in windows.Select(window => window.RowsOn(series.Time)).Collect()
            from allowed in Check.All(CheckWindows(lengths, years))
            select Checked(
                new GeneratedRecords(RecordModel.Of(input), input.Series, options, rows),
                input,
                options.Seed,
                years,
                windows,
                [.. lengths]
            )
        );
    }

    private static ValueList<TimeLength> UsualWindows(TimeAxis? time, TimeBlock[] years) =>
        [.. new[] { TimeLength.Days(7), TimeLength.Days(30) }.Where(window => years.Length >= FewestYears && window.RowsOn(time).IsSucc)];

    private static Error? CheckWindows(ValueList<int> windows, TimeBlock[] years) =>
        windows is []
            ? null
            : Check.That(
                years.Length >= FewestYears,
                "too-few-rows",
                $"Lows need {FewestYears} whole calendar years, and the series has {years.Length}. Leave out 'lows'; or if it has no timestamps, give its year in 'periods'."
            )
                ?? Check.That(
                    windows.Max() <= years.Min(year => year.Length),
                    $"A window in 'lows' can be a year at most. For longer means, use an outlook."
                );

    private static GeneratedRecords Checked(
        GeneratedRecords records,
        LongRunInput input,
        long seed,
        TimeBlock[] years,
        ValueList<TimeLength> windows,
        int[] lengths
    )
    {
        var (real, statistics) = (input.Record.Drawn, RecordStatistics.For(input, years, lengths));
        var count = Math.Clamp(CheckValues / real.Data.Length, FewestChecked, MostChecked);

        // Large records are made one after another, so that only one is held.
        var batches = new TimeBlock(0, count).Chunks(Math.Max(CheckValues / real.Data.Length, 1));
        var check = new RecordCheck(
            statistics(real),
            [
                .. batches.SelectMany(some =>
                    Work.Map(
                        some.Length,
                        i => statistics(records.Model.Draw(SeededRandom.Split(seed, some.Start + i), real.Columns)),
                        "checking records"
                    )
                ),
            ]
        );
        Matrix Mean(Func<RecordStatistics, Matrix> part) => 1.0 / count * check.Generated.Select(part).Aggregate((a, b) => a + b);
        double Median(Matrix spreads, int scale) =>
            Vectors.Median(
                spreads
                    .Row(scale)
                    .Zip(check.Real.Spreads.Row(0), (own, unit) => own / unit)
                    .Where(double.IsFinite)
                    .DefaultIfEmpty(double.NaN)
            );
        var (spreads, trend) = (Mean(record => record.Spreads), TrendFinding.Measure(input.Series.With(input.Seasons.Anomalies(real))));
        return records with
        {
            Lows = [.. check.Lows(input.Names, [.. input.Bounds, .. input.TotalBounds], windows)],
            Likeness = [.. check.Likenesses(input.Series.Nodes, windows)],
            Seasonal = (check.Real.Seasonal, Mean(record => record.Seasonal)),
            Spreads =
            [
                .. RecordStatistics.Scales(real.Columns).Select((scale, k) => (scale, Median(check.Real.Spreads, k), Median(spreads, k))),
            ],
            Warnings = [.. input.Warnings, .. Doubts(input.Series, records.Rows, trend, years.Length)],
        };
    }

    private static IEnumerable<Warning> Doubts(TimeSeries series, int rows, NodeTrend? trend, int years)
    {
        if (years < FewestYears)
            yield return new(
                "no-lows",
                $"There are no lows. They need {FewestYears} years from January to December, or with no timestamps a year in 'periods'."
            );
        if (TrendFinding.IsReal(trend))
            yield return new(
                "trend-not-kept",
                "The series has a trend. Generated records have none: they wander slowly over the levels that it has passed through."
            );
        if (series.Time is { } time && series.Rows * time.DaysPerRow() < 2 * Durations.DaysInYear && rows > series.Rows)
            yield return new(
                "record-under-two-years",
                "The series is under two years long, so longer records cannot show how seasons and years differ."
            );
    }
}

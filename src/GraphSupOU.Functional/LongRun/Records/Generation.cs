namespace GraphSupOU.Functional;

/// <summary>From a series to synthetic records like it.</summary>
public static class Generation
{
    /// <summary>
    /// The lows and the check rest on records with about this many values in all, but on no fewer and no more records than these.
    /// </summary>
    private const int CheckValues = 12_000_000, FewestChecked = 8, MostChecked = 100;

    /// <summary>Sites are measured on no more records than this, since the doubt about their levels dwarfs what more would add.</summary>
    private const int CheckedAtSites = 25;

    /// <summary>Where one record has over this many values, this many records must do.</summary>
    private const int HugeValues = 20_000_000, CheckedIfHuge = 4;

    private static readonly TimeLength[] UsualWindows = [TimeLength.Days(7), TimeLength.Days(30)];
    private static readonly TimeLength[] CheckedWindows = [.. UsualWindows, TimeLength.Days(90)];

    /// <summary>
    /// Records that keep each node's distribution at each time of year, its floods and droughts, its memory, and its ties to the others.
    /// </summary>
    /// <param name="series">The series. It needs no transform, and any is undone. Nodes may have gaps and records of any length.</param>
    /// <param name="options">The number of records, their length, the lows and the storage.</param>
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
            from lengths in (options.Lows ?? []).Select(window => window.RowsOn(series.Time)).Collect()
            from fits in Check.All(
                RecordModel.CheckLength(series.Nodes.Count, series.Time, 0, rows),
                Check.That(
                    options.YearStart is null || series.Time is not null,
                    "no-times",
                    $"The series has no timestamps, so its months are unknown. Leave out 'year-start'."
                )
            )
            from input in RecordModel.InputOf(series, graph, options)
            let model = RecordModel.Of(input)
            let years = RecordYears.Of(model.Distribution, model.Rows, options.YearStart)
            from allowed in Check.All(CheckWindows(lengths, years), CheckThresholds(options.Thresholds, input, years))
            from demand in DemandShape.Of(options.Demand, input.Series, rows)
            let records = Checked(model, input, options, rows, years)
            select options.Storage is [] ? records : Storages.Add(records, input, demand)
        );
    }

    private static Error? CheckWindows(ValueList<int> windows, RecordYears years) =>
        windows is []
            ? null
            : Check.That(
                years.AreEnough,
                "too-few-rows",
                $"Lows need {RecordYears.Fewest} whole years, and the series has {years.Blocks.Count}. Leave out 'lows'; or if it has no timestamps, give its year in 'periods'."
            )
                ?? Check.That(
                    windows.Max() <= years.Blocks.Min(year => year.Length),
                    $"A window in 'lows' can be a year at most. For longer means, use an outlook."
                );

    private static Error? CheckThresholds(ValueList<Threshold> thresholds, LongRunInput input, RecordYears years) =>
        Threshold.CheckNames(thresholds, input.Names)
        ?? Check.That(
            thresholds is [] || years.Blocks.Count > 0,
            "too-few-rows",
            $"Spells are counted by the year, and the series has no whole one. Leave out 'above' and 'below'; or if it has no timestamps, give its year in 'periods'."
        );

    /// <summary>The records with their lows, their spells and their check, which all come from records as long as the real one.</summary>
    private static GeneratedRecords Checked(RecordModel model, LongRunInput input, GenerateOptions options, int rows, RecordYears years)
    {
        var real = input.Series;
        bool Fits(TimeLength window) => years.AreEnough && window.RowsOn(real.Time).IsSucc;
        int RowsOf(TimeLength window) => window.RowsOn(real.Time).OrThrow();
        ValueList<TimeLength> windows = [.. options.Lows?.Distinct() ?? UsualWindows.Where(Fits)];
        var withData = input.WithoutSites();
        var check = new RecordCheck(withData, years, [.. windows.Concat(CheckedWindows.Where(Fits)).DistinctBy(RowsOf).OrderBy(RowsOf)]);
        var records = new GeneratedRecords(model, input, options, rows, check);
        var measures = check.Measures(model.Distribution);
        var bySide = Enum.GetValues<Side>().ToDictionary(side => side, side =>
            side == Side.Below || options.Thresholds is []
                ? years
                : RecordYears.Of(model.Distribution, model.Rows, options.YearStart, side));
        var spells = new Spells(input, bySide, options.Thresholds);
        var size = real.ByNode.Data.Length;
        int[] lengths = [.. windows.Select(RowsOf)];

        // Sites are measured at the levels that were estimated, and the doubt about those is added to the intervals.
        (double[][] Lows, YearOfSpells[][][] Spells)[] Yearly(Matrix nodes, int index)
        {
            var values = index < CheckedAtSites ? records.WithSites(nodes, index, drawsLevels: false) : nodes;
            return Work.Map(input.Names.Count, channel =>
                index >= CheckedAtSites && input.HasSites(channel)
                    ? ([], [])
                    : (lengths is [] ? [] : years.Lows(input.Channel(values, channel), lengths), spells.In(values, channel)));
        }

        // The statistics come last, since they put the real gaps into the record.
        var measured = records.Measure(
            size > HugeValues ? CheckedIfHuge : Math.Clamp(CheckValues / size, FewestChecked, MostChecked),
            real.Rows,
            (index, values) => (
                Yearly: Yearly(values, index),
                Samples: index == 0 ? SampleYear.Of(withData, values, years) : [],
                Statistics: measures.Of(values)
            ),
            "checking records"
        );
        var (seen, generated) = (measures.Of(real.ByNode), Array.ConvertAll(measured, record => record.Statistics));
        (double[][] Lows, YearOfSpells[][][] Spells)[] At(int channel) =>
            [.. measured.Take(input.HasSites(channel) ? CheckedAtSites : measured.Length).Select(record => record.Yearly[channel])];
        YearOfSpells[][][][] SpellsAt(int channel) => Array.ConvertAll(At(channel), record => record.Spells);
        Low[] LowsOf(int channel) => [.. Lows.Of(input, channel, windows, Array.ConvertAll(At(channel), record => record.Lows))];
        var drawn = Enumerable.Range(0, input.Names.Count).Prepend(input.Leading).Select(
            channel => spells.Picture(channel, SpellsAt(channel)));
        return records with
        {
            Lows = [.. Work.Map(input.Names.Count, LowsOf).SelectMany(lows => lows)],
            Spells = [.. Work.Map(input.Names.Count, channel => spells.Of(channel, SpellsAt(channel)).ToArray()).SelectMany(own => own)],
            YearStartAbove = bySide[Side.Above].FirstMonth,
            Likeness = check.Likenesses(measures.Statistics, seen, generated),
            Pictures = RecordPictures.Of(withData, years, seen, generated, measured[0].Samples) with
            {
                Spells = drawn.FirstOrDefault(picture => picture is not null),
            },
            Warnings = [.. model.Warnings, .. Doubts(input, options, rows, years, hasLows: windows.Count > 0 || options.Lows is [])],
        };
    }

    private static IEnumerable<Warning> Doubts(LongRunInput input, GenerateOptions options, int rows, RecordYears years, bool hasLows)
    {
        var series = input.Series;
        if (!years.AreEnough)
            yield return new(
                WarningCodes.NoLows,
                $"There are no lows. They need {RecordYears.Fewest} whole years, or with no timestamps a year in 'periods'."
            );
        else if (!hasLows)
            yield return new(
                WarningCodes.NoLows, "There are no lows, since neither 7 nor 30 days is a whole number of rows. Give a window in 'lows'.");
        if (series.Time is { } time && series.Rows * time.DaysPerRow() < 2 * Math.Floor(Durations.DaysInYear) - 0.5
            && (rows > series.Rows || options.Thresholds.Count + options.Storage.Count > 0))
            yield return new(
                WarningCodes.RecordUnderTwoYears,
                "The series is under two years long, so it cannot show how years differ. Longer records, rare spells and storage rest on its weather alone."
            );
    }
}

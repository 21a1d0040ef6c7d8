using System.Globalization;

namespace GraphSupOU.IO;

/// <summary>A demand: a series, or a pattern whose rows are labelled by month, by weekday or by time of day.</summary>
internal static class DemandFile
{
    /// <summary>
    /// A demand may stand still for weeks or jump, so it is not screened. The hour that local time repeats in autumn is averaged.
    /// </summary>
    private static readonly SeriesOptions Options = new() { Suspect = SuspectRule.Keep, Aggregate = Aggregation.Mean };

    /// <summary>What would matter in a series and does not in a pattern.</summary>
    private static readonly string[] Harmless =
        [WarningCodes.NoTimestamps, WarningCodes.MergedRows, WarningCodes.AbsentRows, WarningCodes.MissingValues];

    public static Fin<Loaded<TimeSeries>> Read(string path) =>
        InputFile.Read(path, Pattern).Match(pattern => pattern.Value, _ => null) is { } labelled
            ? new Loaded<TimeSeries>(labelled, [])
            : SeriesFile.Read(path, Options)
                .Map(loaded => loaded with { Warnings = [.. loaded.Warnings.Where(warning => !Harmless.Contains(warning.Code))] })
                .Explain(message => $"{message} The options for reading apply to the series alone, so mend the file of the demand itself.");

    /// <summary>The pattern in a table of labels and values, or null if its labels are not the whole of a year, a week or a day.</summary>
    private static TimeSeries? Pattern(InputFile file)
    {
        var table = new SmallTable(file, RowSource.Of(file, Options), Options, fewestCells: 2);
        TextRow[] rows = [.. table.Rows.Where((row, place) => place > 0 || Cells.LooksLikeNumber(row[1]))];
        if (rows.Length < 2 || rows.Any(row => row.Filled != 2))
            return null;
        var step = TimeSpan.FromDays(1) / rows.Length;
        TimeSeries? By(Func<string, double?> placeOf, int count, Fin<TimeAxis> axis)
        {
            TextRow[] sorted = [.. rows.OrderBy(row => placeOf(row[0]))];
            if (rows.Length != count || sorted.Where((row, place) => placeOf(row[0]) != place).Any())
                return null;
            var number = table.Numbers(sorted, [1]);
            return TimeSeries.Create(["demand"], Matrix.Create(count, 1, (t, _) => number(sorted[t], 1)), time: axis.OrThrow()).OrThrow();
        }
        return By(label => MonthNames.Number(label) - 1, 12, TimeAxis.Create(DemandShape.Origin, TimeUnit.Months))
            ?? By(DaysAfterMonday, 7, TimeAxis.Every(TimeSpan.FromDays(1), DemandShape.Origin))
            ?? By(label => label.Contains(':') && TimeSpan.TryParse(label, CultureInfo.InvariantCulture, out var time) ? time / step : null,
                rows.Length, TimeAxis.Every(step, DemandShape.Origin));
    }

    private static double? DaysAfterMonday(string label) =>
        Enum.GetValues<DayOfWeek>()
            .Where(day => label.Length > 1 && day.ToString().StartsWith(label, StringComparison.OrdinalIgnoreCase))
            .Select(day => (double?)(((int)day + 6) % 7))
            .FirstOrDefault();
}

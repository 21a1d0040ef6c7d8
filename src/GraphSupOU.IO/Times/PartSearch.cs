namespace GraphSupOU.IO;

/// <summary>
/// Finds the columns that together count through a calendar. Every way of reading them as parts of a time is tried on the rows,
/// and among those that give an even run of times, the one that agrees with the most headings and tells the most rows apart is taken.
/// </summary>
internal sealed class PartSearch
{
    /// <summary>
    /// Rows enough to see an hour pass at every node of a large network in long form, and few enough to try many readings.
    /// </summary>
    private const int MostRows = 100_000;

    /// <summary>A reading survives this share of faulty rows, so that they are reported where they stand.</summary>
    private const double MostFaults = 0.05;

    /// <summary>With no heading to go by, this share of the steps must be equal. Working days alone reach 0.8.</summary>
    private const double LeastEvenness = 0.75;

    /// <summary>The same with headings such as H or birth_day, which may as well be those of measurements.</summary>
    private const double LeastHintedEvenness = 0.5;

    private readonly Dictionary<ColumnHead, Column> cells;
    private readonly Stamp[]? dates;
    private readonly bool areStated;

    private PartSearch(Table table, ColumnHead? date, ColumnHead[] candidates, SeriesOptions options, bool areStated)
    {
        ColumnHead[] all = date is null ? candidates : [date, .. candidates];
        var contents = table.Read([], [.. all.Select(column => column.Index)]);
        var rows = Math.Min(contents.Labels[0].Length, MostRows);
        cells = all.Index().ToDictionary(pair => pair.Item, pair => Column.OfText(contents.Labels[pair.Index].Texts[..rows]));
        dates = date is null ? null : DateColumn.Read(contents.Labels[0], date.Heading, options.DateOrder, contents.Place)?[..rows];
        this.areStated = areStated;
    }

    /// <summary>The best layout that starts from a column of dates, or else from a year; or null if no two columns make one.</summary>
    /// <param name="table">The table.</param>
    /// <param name="date">Its column of dates, if it has one.</param>
    /// <param name="candidates">The columns that may be further parts.</param>
    /// <param name="options">The order of day and month.</param>
    /// <param name="areStated">Whether the user named these columns, so that all of them are to be used.</param>
    public static TimeLayout? Best(Table table, ColumnHead? date, ColumnHead[] candidates, SeriesOptions options, bool areStated = false)
    {
        var search = new PartSearch(table, date, candidates, options, areStated);
        if (date is not null && search.dates is null)
            return null;
        var starts = date is null
            ? candidates.Where(search.MayBeYear).Select(year => new TimeField(year, TimePart.Year))
            : [new(date, TimePart.Date)];
        return starts
            .SelectMany(start => search.Extensions([start], candidates, start.Part == TimePart.Date ? search.dates!.Distinct().Count() : 0))
            .Where(trial => !areStated || trial.Layout.Fields.Length == search.cells.Count)
            .OrderByDescending(trial => (trial.Hints, trial.Times, Math.Round(trial.Evenness, 2), trial.Layout.Fields.Length))
            .FirstOrDefault()
            ?.Layout;
    }

    /// <summary>Whether a column's heading, or the spelling of its cells, says that it is the part that it was taken for.</summary>
    public static bool IsHinted(TimeField field) =>
        field.Part == TimePart.Date || field.Column.Kind != ColumnKind.Number || field.Part.IsNamedBy(field.Column.Heading);

    private static bool IsPlainlyHeaded(TimeField field) =>
        field.Part == TimePart.Date
        || field.Part == TimePart.Clock
        || (field.Column.Key.Length > 2 && field.Part.IsWholeHeading(field.Column.Heading));

    private bool MayBeYear(ColumnHead column) =>
        Fits(new TimeField(column, TimePart.Year))
        && (
            (areStated && !column.IsHeadedAsPart)
            || TimePart.Year.IsNamedBy(column.Heading)
            || cells[column].Numbers[0] >= DateColumn.FirstYear
        );

    /// <summary>Whether a column's values are in a part's range, and its heading names no other part.</summary>
    private bool Fits(TimeField field)
    {
        var column = cells[field.Column];
        if (field.Part == TimePart.Clock || column.Kind == ColumnKind.Clock)
            return field.Part == TimePart.Clock && column.Kind == ColumnKind.Clock;
        return (IsHinted(field) || !field.Column.IsHeadedAsPart || areStated)
            && field.Part.Values(column).Count(value => !field.Part.Allows(value)) <= MostFaults * column.Length;
    }

    /// <summary>Every acceptable layout that starts with some fields, which tell a number of times apart.</summary>
    private IEnumerable<Trial> Extensions(TimeField[] fields, ColumnHead[] candidates, int times)
    {
        var unused = candidates.Except(fields.Select(field => field.Column)).ToArray();
        foreach (var next in fields[^1].Part.Next.SelectMany(part => unused.Select(column => new TimeField(column, part))).Where(Fits))
        {
            if (Try(new TimeLayout([.. fields, next])) is not { } trial)
                continue;
            if (IsAcceptable(trial, next, trial.Times > times))
                yield return trial;
            foreach (var longer in Extensions(trial.Layout.Fields, unused, trial.Times))
                yield return longer;
        }
    }

    private Trial? Try(TimeLayout layout)
    {
        var stamps = layout.Join(dates, Array.ConvertAll(layout.Columns, column => cells[column])).Stamps;
        if (stamps.Count(stamp => stamp is null) > Math.Max(MostFaults * stamps.Length, layout.Fields.All(IsHinted) ? 1 : 0))
            return null;
        long[] ticks = [.. stamps.OfType<Stamp>().Select(stamp => stamp.Clock.Ticks).Distinct().Order()];

        // Many files have a weekday beside their dates, so its heading speaks for a layout only if the week's does too.
        var hasNamedWeek = layout.Fields.Any(field => field.Part == TimePart.Week && IsHinted(field));
        var hints = layout.Fields.Count(field => IsHinted(field) && (field.Part != TimePart.Weekday || hasNamedWeek));
        return new Trial(layout, ticks.Length, Counting.Evenness(ticks), hints);
    }

    /// <summary>Whether a layout may end with its last part, given whether that part tells more rows apart.</summary>
    private bool IsAcceptable(Trial trial, TimeField last, bool refines)
    {
        if (areStated)
            return true;
        var leastEvenness =
            trial.Layout.Fields.All(IsPlainlyHeaded) ? 0
            : trial.Layout.Fields.All(IsHinted) ? LeastHintedEvenness
            : LeastEvenness;
        if (trial.Evenness < leastEvenness)
            return false;
        var values = last.Part.Values(cells[last.Column]).Where(last.Part.Allows).DefaultIfEmpty().ToArray();
        if (!IsHinted(last))
            return refines && values.Max() - values.Min() >= last.Part.Reach;

        // Beside dates that are all different, an hour or a time of day that varies is a measurement, such as when the peak came.
        var isConstant = cells[last.Column].Texts.Distinct().Count() == 1;
        return refines || ((last.Part == TimePart.Clock || dates is null) && (isConstant || trial.Evenness >= 0.95));
    }

    /// <summary>A layout, with the number of distinct times that it gives, their evenness, and how many of its headings agree.</summary>
    private sealed record Trial(TimeLayout Layout, int Times, double Evenness, int Hints);
}

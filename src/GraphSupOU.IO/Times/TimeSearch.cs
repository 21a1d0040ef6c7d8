namespace GraphSupOU.IO;

/// <summary>Finds the columns that give the time: by what they hold, with their headings as hints.</summary>
internal static class TimeSearch
{
    /// <summary>The parts of a time stand together. A column with an unknown heading is tried only this near to the date or year.</summary>
    private const int FurthestPart = 5;

    private static readonly string[] Names = "time date datetime timestamp t ds day month year step period datum zeit fecha".Split(' ');

    /// <summary>A heading with one of these in it is a time only if its numbers are in order too.</summary>
    private static readonly string[] Hints = "time date datum zeit fecha epoch unix week hour minute second quarter".Split(' ');

    /// <summary>Things that are numbered 1, 2, 3, …, as hours and months are.</summary>
    private static readonly string[] Places =
        "region district county state province country area store shop plant turbine farm meter gauge messstelle estacion estación".Split(
            ' '
        );

    public static bool IsName(string heading) => Names.Contains(Cells.Key(heading));

    /// <summary>The layout of the columns that the user named.</summary>
    public static TimeLayout Stated(Table table, ColumnHead[] columns, SeriesOptions options)
    {
        if (columns.Length == 1 || options.TimeFormat is not null)
            return TimeLayout.Whole(columns);
        var date = columns.FirstOrDefault(HoldsDates);
        return PartSearch.Best(table, date, [.. columns.Where(column => column != date)], options, areStated: true)
            ?? throw new InputException(
                "invalid-time",
                $"The columns {Wording.Names(columns.Select(column => column.Heading))} do not make a time in any usual way. "
                    + "Give their pattern in 'time-format', with a space between columns, such as %Y %j %H. "
                    + "If they have no year, leave them out with 'exclude' and set 'time: none'."
            );
    }

    /// <summary>The layout that the columns suggest, which may be <see cref="TimeLayout.None"/>.</summary>
    public static TimeLayout Find(InputFile file, Table table, ColumnHead[] columns, SeriesOptions options)
    {
        // Of several columns of dates, one that never changes says when the file was made, not when its rows were measured.
        var date = columns
            .Where(HoldsDates)
            .OrderByDescending(column => (column.Kind == ColumnKind.Time, column.Varies, ColumnRoles.IsTimeHeading(column.Heading)))
            .FirstOrDefault();
        if (options.TimeFormat is not null)
            return
                (
                    columns.FirstOrDefault(column => IsName(column.Heading))
                    ?? date
                    ?? columns.FirstOrDefault(column => column.ResemblesTimes)
                )
                    is { } found
                ? TimeLayout.Whole(found)
                : throw new InputException("unknown-column", "Name the column that 'time-format' is for with 'time'.");

        var anchors = date is not null ? [date] : columns.Where(HoldsYears).ToArray();
        var candidates = columns.Where(column => column != date && MayBePart(column, anchors, options)).ToArray();
        var hasParts = anchors.Length > 0 && candidates.Length > (date is null ? 1 : 0);
        if (hasParts && PartSearch.Best(table, date, candidates, options) is { } layout && !MayBeLongForm(layout, columns))
        {
            if (!layout.Fields.All(PartSearch.IsHinted))
                file.Warn(
                    WarningCodes.AssumedTime,
                    $"These columns count through a calendar, and were taken as the time: {Wording.List(layout.Fields.Select(each => $"{each.Column.Label} ({each.Part.Name})"))}. "
                        + "If one of them numbers the nodes, set 'node' and 'value'; or else name the time's columns with 'time'."
                );
            return layout;
        }
        return (date ?? Numbered(columns, table.HasHeader)) is { } single ? TimeLayout.Whole(single) : TimeLayout.None;
    }

    /// <summary>
    /// Whether a table is only a date or year, an unknown column that counts, and one value. Those may as well be numbered nodes.
    /// </summary>
    private static bool MayBeLongForm(TimeLayout layout, ColumnHead[] columns) =>
        layout.Fields is [_, var second] && !PartSearch.IsHinted(second) && columns.Length == 3;

    /// <summary>Whether a column spells dates, in words or as digits such as 20240131 or Unix time.</summary>
    private static bool HoldsDates(ColumnHead column)
    {
        if (!column.IsWhole)
            return column.Kind == ColumnKind.Time;
        var numbers = column.Numbers;
        var isHinted = ColumnRoles.IsTimeHeading(column.Heading) || column.IsHeadedAsPart || Hints.Any(column.Key.Contains);
        if (ColumnRoles.IsNodeHeading(column.Heading) || (!isHinted && numbers.Length < Counting.FewestRows))
            return false;
        if (DateColumn.FromDigits(numbers, column.Heading) is not { } stamps)
            return numbers[0] >= 1e8 && DateColumn.FromEpoch(numbers) is not null && Counting.CountsLikeClock(numbers);

        // Measurements of six or seven digits can spell weeks or days by chance, but not evenly spaced ones.
        long[] ticks = [.. stamps.OfType<Stamp>().Select(stamp => stamp.Clock.Ticks).Distinct().Order()];
        var isRecent = stamps.All(stamp => stamp?.Clock.Year is null or (>= DateColumn.FirstYear and <= DateColumn.LastYear));
        return isHinted
            ? isRecent || numbers[0] > 1e7
            : isRecent && Counting.Evenness(ticks) >= 0.6 && (ticks.Length > 2 || numbers[0] > 1e7);
    }

    private static bool HoldsYears(ColumnHead column) =>
        column.IsWhole
        && column.Numbers.All(TimePart.Year.Allows)
        && (TimePart.Year.IsNamedBy(column.Heading) || (column.Numbers.Min() >= DateColumn.FirstYear && Counting.IsSteady(column.Numbers)));

    private static bool MayBePart(ColumnHead column, ColumnHead[] anchors, SeriesOptions options)
    {
        if (ColumnRoles.IsNodeHeading(column.Heading) || column.Heading == options.NodeColumn || column.Heading == options.ValueColumn)
            return false;
        if (Cells.Words(column.Heading).Intersect(Places).Any())
            return false;
        if (column.Kind == ColumnKind.Text)
            return new[] { TimePart.Month, TimePart.Quarter }.Any(part =>
                part.Values(column.Cells).Count(part.Allows) * 2 > column.Cells.Length
            );
        var isNear = anchors.Any(anchor => Math.Abs(anchor.Index - column.Index) <= FurthestPart);
        return column.Kind == ColumnKind.Clock
            || (
                column.IsWhole
                && (
                    column.IsHeadedAsPart
                    || (isNear && options.Columns?.Contains(column.Heading) != true && Counting.IsSteady(column.Numbers))
                )
            );
    }

    /// <summary>
    /// A column of plain numbers that orders the rows, or one that is named as a time and cannot be read, so that the fault is reported.
    /// </summary>
    private static ColumnHead? Numbered(ColumnHead[] columns, bool hasHeader)
    {
        // Only a short name may be a node's.
        var isLong = columns.Any(column => column.IsText && ColumnRoles.IsNodeHeading(column.Heading));
        var named = columns.Where(column =>
            IsName(column.Heading) && (column.Heading.Length > 2 || isLong || (column.Index == 0 && column.IsMonotone))
        );
        var hinted = columns.Where(column =>
            (Hints.Any(column.Key.Contains) || (column.IsHeadedAsPart && column.Heading.Length > 2 && column.IsWhole))
            && column.IsMonotone
            && (isLong || !column.HasRepeats)
        );
        var years = columns.Where(column => HoldsYears(column) && column.IsMonotone && Counting.CountsLikeClock(column.Numbers));
        var indexOfYears = columns
            .Take(1)
            .Where(column =>
                ColumnRoles.IsIndexHeading(column.Heading)
                && column.IsMonotone
                && column.IsWhole
                && column.Numbers.All(year => year is >= DateColumn.FirstYear and <= DateColumn.LastYear)
            );
        return (hasHeader ? named.Concat(hinted).Concat(years).Concat(indexOfYears) : years).FirstOrDefault();
    }
}

namespace GraphSupOU.IO;

/// <summary>
/// Reads a whole column of dates, which settles what single cells cannot: the order of day and month, weeks from months,
/// and dates from other numbers.
/// </summary>
internal static class DateColumn
{
    /// <summary>Digits are taken for a date only in these years. Unix time in seconds has ten digits too.</summary>
    public const int FirstYear = 1700,
        LastYear = 2100;

    /// <summary>No zone's clocks have this many different offsets from UTC in a series' lifetime.</summary>
    private const int MostOffsets = 6;

    /// <summary>The time in each row, or null if the column holds plain numbers.</summary>
    public static Stamp[]? Read(Column column, string heading, DateOrder? order, Func<int, string> place)
    {
        var empty = column.Stamps is { } typed ? Array.IndexOf(typed, null) : Array.IndexOf(column.Texts, "");
        if (empty >= 0)
            throw new InputException("invalid-time", $"On {place(empty)} the time is empty. Fill it in, or remove the row.");
        if (column.Stamps is not null)
            return Array.ConvertAll(column.Stamps, stamp => stamp!.Value);
        var stamps = column.Kind == ColumnKind.Number
            ? FromYears(column.Numbers, heading) ?? FromDigits(column.Numbers, heading) ?? FromEpoch(column.Numbers)
            : AsSplitYears(column.Texts) ?? AsWeeks(column.Texts);
        return stamps is not null ? Complete(stamps, column.Texts, place)
            : column.Kind == ColumnKind.Number ? null
            : WithoutFalseOffsets(Parse(column.Texts, order, place));
    }

    /// <summary>The stamps, or an error for the first text that gave none.</summary>
    public static Stamp[] Complete(Stamp?[] stamps, string[] texts, Func<int, string> place) =>
        Array.IndexOf(stamps, null) is >= 0 and var bad
            ? throw Unreadable(texts[bad], place(bad))
            : Array.ConvertAll(stamps, stamp => stamp!.Value);

    /// <summary>
    /// Whole numbers as yyyymm, yyyyww, yyyyddd, yyyymmdd, or that with the hour, minute and second; or null if they are none of those.
    /// A few numbers that are no date come back as null among the others, so that they are reported where they stand.
    /// </summary>
    public static Stamp?[]? FromDigits(double[] numbers, string heading)
    {
        static string Digits(double number) => double.IsInteger(number) && number is > 0 and < 1e15 ? Invariant($"{number:0}") : "";
        static Stamp? Parse(string text) => Timestamps.Parse(text, DateOrder.YearFirst);
        var width = numbers.Length == 0 ? 0 : Digits(numbers[0]).Length;
        if (width is not (6 or 7 or 8 or 10 or 12 or 14))
            return null;
        var texts = Cells.MapDistinct(numbers, number =>
            Digits(number) is var digits && digits.Length == width ? digits : new string('0', width)
        );
        var areWeeks = width == 6 && (TimePart.Week.IsNamedBy(heading) || numbers.Any(number => number % 100 > 12));
        var stamps = width switch
        {
            6 when areWeeks => Mondays([.. numbers.Select(number => ((int)(number / 100), (int)(number % 100)))]),
            6 or 7 => Cells.MapDistinct(texts, text => Parse($"{text[..4]}-{text[4..]}")),
            _ => Cells.MapDistinct(texts, Parse),
        };

        // Some 4% of Unix times spell an hour by chance, but never most of a run of them.
        var dates = stamps.Count(stamp =>
            stamp?.Clock.Year is >= FirstYear and <= LastYear || (width != 10 && width > 7 && stamp is not null)
        );
        return dates >= 0.9 * stamps.Length ? stamps : null;
    }

    /// <summary>Seconds, milliseconds, microseconds or nanoseconds since 1970, told apart by their size; or null.</summary>
    public static Stamp?[]? FromEpoch(double[] numbers)
    {
        var largest = numbers.Max(Math.Abs);
        if (!numbers.All(double.IsFinite) || largest is < 1e8 or > 9e18)
            return null;
        var perMillisecond =
            largest < 3e10 ? 1e-3
            : largest < 3e13 ? 1
            : largest < 3e16 ? 1e3
            : 1e6;
        return Array.ConvertAll(numbers, number =>
            (Stamp?)Stamp.Of(DateTime.UnixEpoch.AddMilliseconds(Math.Round(number / perMillisecond)))
        );
    }

    /// <summary>
    /// The first day of each year, or null. Under a heading that says so years may be earlier, but those from 1 only count.
    /// </summary>
    private static Stamp?[]? FromYears(double[] numbers, string heading)
    {
        var (first, last) = TimePart.Year.IsNamedBy(heading) ? (500, 3000) : (FirstYear, LastYear);
        return numbers.All(year => double.IsInteger(year) && year >= first && year <= last) && Cells.Key(heading) is not ("step" or "day")
            ? Array.ConvertAll(numbers, year => (Stamp?)new Stamp(new DateTime((int)year, 1, 1)))
            : null;
    }

    /// <summary>
    /// The first day of the earlier year in 1921-22 or 1921/1922, or null. One such text alone may be a month, as 2010-11 is.
    /// </summary>
    private static Stamp?[]? AsSplitYears(string[] texts)
    {
        if (Timestamps.SplitYear(texts[0]) is null)
            return null;
        var years = Cells.MapDistinct(texts, Timestamps.SplitYear);
        return years.OfType<int>().Distinct().Count() > 1 && years.Count(year => year is not null) >= 0.9 * years.Length
            ? Array.ConvertAll(years, year => year is { } first ? new Stamp(new DateTime(first, 1, 1)) : (Stamp?)null)
            : null;
    }

    private static Stamp?[] Mondays((int Year, int Week)[] weeks) =>
        Array.ConvertAll(Weeks.Mondays(weeks), monday => monday is { } day ? new Stamp(day) : (Stamp?)null);

    /// <summary>The Mondays, if the texts are weeks and cannot all be months; or null.</summary>
    private static Stamp?[]? AsWeeks(string[] texts)
    {
        if (Weeks.Split(texts[0]) is null)
            return null;
        var weeks = Cells.MapDistinct(texts, text => Weeks.Split(text) ?? (0, -1, false));
        var distinct = weeks.Distinct().ToArray();
        var areWeeks = distinct.Any(week => week.Item3) || distinct.Count(week => week.Item2 > 12) > 1;
        return areWeeks ? Mondays(Array.ConvertAll(weeks, week => (week.Item1, week.Item2))) : null;
    }

    /// <summary>In 10:00-11:00 the end of an interval reads as an offset from UTC. It gives itself away by changing in every row.</summary>
    private static Stamp[] WithoutFalseOffsets(Stamp[] stamps) =>
        stamps.DistinctBy(stamp => stamp.Offset).Skip(MostOffsets).Any() && stamps.All(stamp => stamp.Offset <= TimeSpan.Zero)
            ? Array.ConvertAll(stamps, stamp => new Stamp(stamp.Clock))
            : stamps;

    private static Stamp[] Parse(string[] texts, DateOrder? stated, Func<int, string> place)
    {
        var distinct = texts.Distinct().ToArray();
        DateOrder[] orders =
            stated is { } order ? [order]
            : Timestamps.NeedsOrder(texts[0]) || Timestamps.NeedsOrder(texts[^1]) ? Enum.GetValues<DateOrder>()
            : [DateOrder.YearFirst];
        var readings = orders
            .Select(each =>
                distinct.Select(text => Timestamps.Parse(text, each)).TakeWhile(stamp => stamp is not null).OfType<Stamp>().ToValueList()
            )
            .Distinct()
            .ToArray();
        var whole = readings.Where(reading => reading.Count == distinct.Length).ToArray();
        if (whole.Length == 0 && distinct[readings.Max(reading => reading.Count)] is var bad)
            throw Unreadable(bad, place(Array.IndexOf(texts, bad)));

        // A wrong order scatters the days over the months, so only the right one fills a regular grid.
        var regular =
            whole.Length == 1
                ? whole
                : [.. whole.Where(reading => Calendar.IsNearlyFull([.. Centuries.Settle([.. reading]).Select(stamp => stamp.Clock)]))];
        if (regular is not [var chosen])
            throw new InputException(
                "ambiguous-date",
                $"In dates such as {Cells.Show(distinct[^1])} on {place(Array.IndexOf(texts, distinct[^1]))}, the day and the month "
                    + "cannot be told apart. Set 'date-order' to day-first, month-first or year-first."
            );
        var index = NodeNames.Index(distinct);
        return Centuries.Settle(Array.ConvertAll(texts, text => chosen[index[text]]));
    }

    private static InputException Unreadable(string text, string place) =>
        new(
            "invalid-time",
            $"On {place}, {Cells.Show(text)} cannot be read as a date or time. Correct or remove that row. "
                + "If all are written so, give their pattern in 'time-format', such as %d.%m.%Y %H:%M."
        );
}

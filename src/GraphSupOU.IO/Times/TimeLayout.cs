namespace GraphSupOU.IO;

/// <summary>A column of a table, and the part of the time that it gives.</summary>
internal sealed record TimeField(ColumnHead Column, TimePart Part);

/// <summary>The columns that give the time, from the coarsest part to the finest.</summary>
internal sealed record TimeLayout(TimeField[] Fields)
{
    /// <summary>The numbers of half hours, quarter hours, ten minutes and five minutes in a day.</summary>
    private static readonly int[] PeriodsInDay = [48, 96, 144, 288];

    public static TimeLayout None { get; } = new([]);

    public ColumnHead[] Columns => Array.ConvertAll(Fields, each => each.Column);

    /// <summary>Columns that are each taken whole: one that gives the time, or several that a stated format joins.</summary>
    public static TimeLayout Whole(params IEnumerable<ColumnHead> columns) =>
        new([.. columns.Select(column => new TimeField(column, TimePart.Date))]);

    /// <summary>The time of each row, from the layout's columns in order. Null if they are one column of plain numbers.</summary>
    public RowStamps? Read(InputFile file, Column[] columns, string[]? nodes, SeriesOptions options, Func<int, string> place)
    {
        try
        {
            return OnRealCalendar(file, columns, nodes, options, place);
        }
        catch (InputException fault) when (fault.Code == "invalid-time" && ModelCalendar.Read(file, Texts(columns)) is { } stamps)
        {
            return new RowStamps(stamps);
        }
    }

    private static string[] Texts(Column[] columns) =>
        [.. Enumerable.Range(0, columns[0].Length).Select(row => string.Join(' ', columns.Select(column => column.Texts[row])))];

    private RowStamps? OnRealCalendar(InputFile file, Column[] columns, string[]? nodes, SeriesOptions options, Func<int, string> place)
    {
        if (options.TimeFormat is { } format && columns is not [{ Stamps: not null }])
        {
            var texts = Texts(columns);
            var read = Cells.MapDistinct(texts, TimeFormat.Reader(format));
            return Array.IndexOf(read, null) is >= 0 and var unfit
                ? throw new InputException(
                    "invalid-time",
                    $"On {place(unfit)}, {Cells.Show(texts[unfit])} does not fit the 'time-format' {format}. Correct the one or the other."
                )
                : new RowStamps(Centuries.Settle(DateColumn.Complete(read, texts, place)));
        }

        var dates =
            Fields[0].Part == TimePart.Date ? DateColumn.Read(columns[0], Fields[0].Column.Heading, options.DateOrder, place) : null;
        if (Fields.Length == 1)
            return dates is null ? null : new RowStamps(dates);
        var yearShifts = dates is null ? YearShifts(file, columns, nodes) : null;
        var (stamps, days) = Join(dates, columns, yearShifts);
        if (Array.IndexOf(stamps, null) is >= 0 and var bad)
            throw new InputException(
                "invalid-time",
                $"On {place(bad)}, {Cells.Show(Texts(columns)[bad])} is no {string.Join(", ", Fields.Select(each => each.Part.Name))}. Correct or remove that row."
            );
        return WithDaysCarried(file, new RowStamps(Array.ConvertAll(stamps, stamp => stamp!.Value), days), nodes, place);
    }

    private static RowStamps WithDaysCarried(InputFile file, RowStamps rows, string[]? nodes, Func<int, string> place)
    {
        var days = rows.Days!;
        var places = Vectors.Create(days.Length, row => (rows.Stamps[row].Clock - days[row]).TotalDays);
        if (
            places.All(share => share == 0)
            || Carry.Find(Array.ConvertAll(days, day => day.Ticks / TimeSpan.TicksPerDay), places, nodes) is not { } shifts
        )
            return rows;
        file.Warn(
            WarningCodes.CarriedTimes,
            $"The time of day passes midnight under one date, first on {place(Array.FindIndex(shifts, shift => shift != 0))}. "
                + "The rows were kept in their order, and given the dates that this implies."
        );
        return new RowStamps([.. rows.Stamps.Select((stamp, row) => stamp with { Clock = stamp.Clock.AddDays(shifts[row]) })]);
    }

    /// <summary>The years to add to each row's, if the months or weeks pass New Year under one year's number; or null.</summary>
    private int[]? YearShifts(InputFile file, Column[] columns, string[]? nodes)
    {
        var part = Fields[1].Part;
        var places = Array.ConvertAll(Values(part, columns)!, value => (value - 1.0) / part.Most);
        if (Carry.Find(Array.ConvertAll(Values(TimePart.Year, columns)!, year => (long)year), places, nodes) is not { } shifts)
            return null;

        // Water years, and fiscal years that start from July on, go by the year in which they end.
        var isNamedByEnd = part != TimePart.Week && shifts.Count(shift => shift == 1) * 2 >= shifts.Length;
        file.Warn(
            WarningCodes.CarriedTimes,
            $"The {part.Name} passes New Year under one number in {Fields[0].Column.Label}, as in a fiscal or water year. The rows were kept "
                + $"in their order, and such a year was taken to be named after the one in which it {(isNamedByEnd ? "ends" : "starts")}."
        );
        return isNamedByEnd ? Array.ConvertAll(shifts, shift => shift - 1) : shifts;
    }

    /// <summary>Each row's time, or null where its parts make none; and the day within which its time of day was counted.</summary>
    /// <param name="dates">The first column's dates, if it is a column of dates and not of years.</param>
    /// <param name="columns">The layout's columns, in order.</param>
    /// <param name="yearShifts">What to add to each row's year.</param>
    public (Stamp?[] Stamps, DateTime[] Days) Join(Stamp[]? dates, Column[] columns, int[]? yearShifts = null)
    {
        var days = Days(dates, columns, yearShifts);
        var times = TimesOfDay(columns);
        var stamps = new Stamp?[days.Length];
        for (var row = 0; row < days.Length; row++)
            if (days[row] is { } day && times(row) is { } time)
                stamps[row] = time with { Clock = day + new TimeSpan(time.Clock.Ticks), Offset = time.Offset ?? dates?[row].Offset };
        return (stamps, Array.ConvertAll(days, day => day ?? default));
    }

    /// <summary>The values of a part, with −1 for any that it cannot have; or null if the layout lacks that part.</summary>
    private int[]? Values(TimePart part, Column[] columns) =>
        Array.FindIndex(Fields, each => each.Part == part) is >= 0 and var index
            ? Array.ConvertAll(part.Values(columns[index]), value => part.Allows(value) ? (int)value : -1)
            : null;

    private DateTime?[] Days(Stamp[]? dates, Column[] columns, int[]? yearShifts)
    {
        var days = Values(TimePart.Day, columns);
        if (dates is not null)
        {
            DateTime? Refined(DateTime date, int row) =>
                date.TimeOfDay != TimeSpan.Zero ? null
                : days is null ? date
                : date.Day == 1 ? Timestamps.Date(date.Year, date.Month, days[row])
                : null;
            return [.. dates.Select((date, row) => Refined(date.Clock, row))];
        }

        var years = Values(TimePart.Year, columns)!;
        years = years.All(year => year is >= 0 and < 100) ? Centuries.Of(years)
            : Array.ConvertAll(years, year => year is >= 0 and < 100 ? Timestamps.FullYear(year) : year);
        if (yearShifts is not null)
            years = [.. years.Zip(yearShifts, (year, shift) => year + shift)];
        if (Values(TimePart.Week, columns) is { } weeks)
        {
            var weekdays = Values(TimePart.Weekday, columns);
            return
            [
                .. Weeks
                    .Mondays([.. years.Zip(weeks)])
                    .Select((monday, row) => weekdays?[row] < 0 ? null : monday?.AddDays((weekdays?[row] ?? 1) - 1)),
            ];
        }
        if (Values(TimePart.DayOfYear, columns) is { } ordinals)
            return
            [
                .. years.Select(
                    (year, row) =>
                        Timestamps.Date(year, 1, 1)?.AddDays(ordinals[row] - 1) is { } day && day.Year == year ? day : (DateTime?)null
                ),
            ];
        var months = Values(TimePart.Month, columns) ?? Array.ConvertAll(Values(TimePart.Quarter, columns)!, quarter => 3 * quarter - 2);
        return [.. years.Select((year, row) => Timestamps.Date(year, months[row], days?[row] ?? 1))];
    }

    /// <summary>The function from a row to its time of day, given as a time on the first day of the calendar.</summary>
    private Func<int, Stamp?> TimesOfDay(Column[] columns)
    {
        static Stamp? After(double minutes, params ReadOnlySpan<int> parts) =>
            parts.Contains(-1) || minutes < 0 ? null : new Stamp(DateTime.MinValue.AddSeconds(Math.Round(60 * minutes)));

        if (Fields[^1].Part == TimePart.Clock)
        {
            var clocks = Cells.MapDistinct(columns[^1].Texts, Timestamps.ParseClock);
            return row => clocks[row];
        }
        if (Values(TimePart.HourAndMinute, columns) is { } joined)
            return joined.Max() < 100 ? _ => null : row => After(joined[row] / 100 * 60 + joined[row] % 100, joined[row]);
        if (Values(TimePart.HourToSecond, columns) is { } whole)
            return whole.Max() < 10_000
                ? _ => null
                : row => After(whole[row] / 10_000 * 60 + whole[row] / 100 % 100 + whole[row] % 100 / 60.0, whole[row]);
        if (Values(TimePart.Period, columns) is { } periods)
        {
            // A period's time is its start. On the day of a clock change there may be an hour's worth more.
            var first = periods.Contains(0) ? 0 : 1;
            var count = periods.Max() + 1 - first;
            var inDay = PeriodsInDay.FirstOrDefault(usual => count == usual || count == usual + usual / 24);
            return row => inDay == 0 ? null : After((periods[row] - first) * 1440.0 / inDay, periods[row]);
        }
        if (Values(TimePart.Hour, columns) is not { } hours)
            return _ => After(0);
        if (Values(TimePart.PartOfHour, columns) is { } intervals)
        {
            var firstHour = hours.Contains(0) ? 0 : 1;
            var length = 60.0 / intervals.Max();
            return row => After(60 * (hours[row] - firstHour) + length * (intervals[row] - 1), hours[row], intervals[row]);
        }
        var minutes = Values(TimePart.Minute, columns) ?? new int[hours.Length];
        var seconds = Values(TimePart.Second, columns) ?? new int[hours.Length];
        return row => After(60 * hours[row] + minutes[row] + seconds[row] / 60.0, hours[row], minutes[row], seconds[row]);
    }
}

namespace GraphSupOU.IO;

/// <summary>One part of a time that is spread over several columns, such as the month.</summary>
/// <param name="Name">The part in words.</param>
/// <param name="Least">Its least value.</param>
/// <param name="Most">Its greatest value, on a day that a clock change lengthens.</param>
/// <param name="Reach">
/// How far the values of a column with an unknown heading must spread, for it to be the last part of a time.
/// A column that runs from 1 to 10 is more likely to number stations than hours.
/// </param>
/// <param name="Headings">Words that suggest it, in several languages.</param>
internal sealed record TimePart(string Name, int Least, int Most, int Reach, string Headings)
{
    private const int OnlyByHeading = int.MaxValue;
    private const string TimeWords = "time zeit uhrzeit heure hora ora tijd tid saat";
    private const string DayWords = "day dy dd d tag jour dia día giorno dag dzień päivä 日";

    private readonly string[] words = Headings.Split(' ');

    /// <summary>A column that spells a whole date by itself, and perhaps a time of day.</summary>
    public static TimePart Date { get; } = new("date", 0, 0, 0, "");

    public static TimePart Year { get; } =
        new("year", 0, DateColumn.LastYear, 0, "year yr yy yyyy y jahr année annee an año ano anio anno jaar år aar rok vuosi 年");

    public static TimePart Month { get; } =
        new("month", 1, 12, 11, "month mon mo mm m mth monat mois mes mês mese maand månad måned miesiąc kk 月 period");

    public static TimePart Quarter { get; } = new("quarter", 1, 4, OnlyByHeading, "quarter qtr quartal trimestre kwartaal kvartal period");

    public static TimePart Week { get; } =
        new(
            "week",
            0,
            53,
            40,
            "week wk ww w epiweek isoweek yearweek mmwrweek kw woche kalenderwoche semaine semana settimana vecka uge uke"
        );

    public static TimePart Weekday { get; } = new("weekday", 1, 7, OnlyByHeading, "weekday dayofweek dow wday wochentag day");

    public static TimePart DayOfYear { get; } = new("day of the year", 1, 366, 60, $"doy dayofyear yday jday julian ordinal {DayWords}");

    public static TimePart Day { get; } = new("day", 1, 31, 20, DayWords);

    /// <summary>A column that spells a time of day, such as 13:30.</summary>
    public static TimePart Clock { get; } = new("time of day", 0, 0, 0, "");

    public static TimePart Hour { get; } =
        new("hour", 0, 25, 18, $"hour hr hh h he stunde std uur timme godzina tunti 時 时 period periodo {TimeWords}");

    /// <summary>The number of a half hour, a quarter hour, or ten or five minutes within its day.</summary>
    public static TimePart Period { get; } = new("period", 0, 300, 47, "period periode periodo sp interval slot ptu isp hh");

    /// <summary>A time of day as one number, such as 1330.</summary>
    public static TimePart HourAndMinute { get; } = new("hour and minute", 0, 2400, 1800, $"hhmm hrmn hour {TimeWords}");

    /// <summary>A time of day as one number, such as 133000.</summary>
    public static TimePart HourToSecond { get; } = new("hour, minute and second", 0, 240_000, 180_000, $"hhmmss {TimeWords}");

    public static TimePart Minute { get; } = new("minute", 0, 59, 30, "minute min mn mi mm m minuto minuut minut 分");

    /// <summary>The number, from 1, of a quarter hour or five minutes within an hour that is numbered from 1.</summary>
    public static TimePart PartOfHour { get; } = new("interval", 1, 12, OnlyByHeading, "interval quarter");

    public static TimePart Second { get; } = new("second", 0, 59, 30, "second sec ss s sekunde");

    /// <summary>The parts that numbers can stand for.</summary>
    public static TimePart[] Counted { get; } =
    [Year, Month, Quarter, Week, Weekday, DayOfYear, Day, Hour, Period, HourAndMinute, HourToSecond, Minute, PartOfHour, Second];

    /// <summary>The parts that can refine this one, the likeliest first.</summary>
    public TimePart[] Next =>
        this == Year ? [Month, Quarter, Week, DayOfYear]
        : this == Month ? [Day]
        : this == Week ? [Weekday]
        : this == Date ? [Clock, Hour, Period, HourAndMinute, HourToSecond, Day]
        : this == Day || this == DayOfYear || this == Weekday ? [Clock, Hour, Period, HourAndMinute, HourToSecond]
        : this == Hour ? [Minute, PartOfHour]
        : this == Minute ? [Second]
        : [];

    /// <summary>Whether a heading suggests this part. A word of one or two letters counts only as the whole heading.</summary>
    public bool IsNamedBy(string heading) =>
        IsWholeHeading(heading) || Cells.Words(heading).Any(word => word.Length > 2 && words.Contains(word));

    public bool IsWholeHeading(string heading) => words.Contains(Cells.Key(heading));

    /// <summary>The value of each cell as this part, or NaN. Months and quarters may be named.</summary>
    public double[] Values(Column column) =>
        column.Kind != ColumnKind.Text ? column.Numbers
        : Cells.MapDistinct(column.Texts, text =>
            this == Month ? MonthNames.Number(text) ?? (text is ['M', _, _] ? Timestamps.Number(text[1..]) : double.NaN)
            : this == Quarter && text is ['Q' or 'q', >= '1' and <= '4' and var digit] ? digit - '0'
            : double.NaN
        );

    public bool Allows(double value) =>
        double.IsInteger(value) && value >= Least && value <= Most && (Most < HourAndMinute.Most || value % 100 < 60);
}

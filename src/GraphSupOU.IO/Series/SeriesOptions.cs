namespace GraphSupOU.IO;

/// <summary>The order of the numbers in a date such as 01/02/03.</summary>
public enum DateOrder
{
    /// <summary>Day, month, year.</summary>
    DayFirst,

    /// <summary>Month, day, year.</summary>
    MonthFirst,

    /// <summary>Year, month, day.</summary>
    YearFirst,
}

/// <summary>How several values for one node and time become one.</summary>
public enum Aggregation
{
    /// <summary>Their mean.</summary>
    Mean,

    /// <summary>Their sum.</summary>
    Sum,

    /// <summary>The one that comes first.</summary>
    First,

    /// <summary>The one that comes last.</summary>
    Last,
}

/// <summary>What to make of the times at which a file has no row.</summary>
public enum CalendarRule
{
    /// <summary>A pattern that repeats each day or week is regular, and trading days with many holidays are taken row by row.</summary>
    Auto,

    /// <summary>Every step of the clock, or every day from Monday to Friday, is a row. Those that are absent are gaps.</summary>
    Clock,

    /// <summary>The rows are put in order of time and taken as evenly spaced. The series has no timestamps.</summary>
    Rows,
}

/// <summary>What to make of values that cannot be real.</summary>
public enum SuspectRule
{
    /// <summary>Markers, declared codes, stuck runs and lone slips become gaps.</summary>
    Gap,

    /// <summary>Every number is taken as it stands.</summary>
    Keep,
}

/// <summary>What to take from a series file, and the policies for its times and gaps.</summary>
public sealed record SeriesOptions : TableOptions
{
    /// <summary>The time between rows, Δ, in the unit in which rates are to be reported.</summary>
    public double Delta { get; init; } = 1;

    /// <summary>The nodes to read, in this order. By default, all.</summary>
    public ValueList<string>? Columns { get; init; }

    /// <summary>Columns or nodes to leave out.</summary>
    public ValueList<string> Exclude { get; init; } = [];

    /// <summary>The column of times, or several such as a date and an hour; or <c>none</c> to take the rows as they come.</summary>
    public ValueList<string> TimeColumns { get; init; } = [];

    /// <summary>
    /// The pattern of the times, such as <c>%d.%m.%Y %H:%M</c> or <c>dd.MM.yyyy HH:mm</c>, with a space between columns;
    /// or <c>excel</c> for Excel's count of days.
    /// </summary>
    public string? TimeFormat { get; init; }

    /// <summary>Whether the times run across, as headings. By default that is detected.</summary>
    public bool? Across { get; init; }

    /// <summary>What to make of times with no row.</summary>
    public CalendarRule Calendar { get; init; }

    /// <summary>In long form, the column of node names.</summary>
    public string? NodeColumn { get; init; }

    /// <summary>In long form, the column of values. In NetCDF, the variable.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>
    /// The rows to keep, by what a column holds, such as <c>PARAM=1</c>. In NetCDF, the place along a dimension, such as <c>level=850</c>.
    /// </summary>
    public ValueList<string> Where { get; init; } = [];

    /// <summary>The first time to keep, such as <c>2012-01-01</c>; or the first row, from 1, if the file has no times.</summary>
    public string? From { get; init; }

    /// <summary>The last time or row to keep. A day, week, month, quarter or year is taken in whole.</summary>
    public string? To { get; init; }

    /// <summary>The order of day, month and year, where the column does not settle it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>
    /// The local zone, such as <c>Europe/Berlin</c>. Times become UTC, which undoes clock changes, and daily and weekly seasons follow its
    /// clock.
    /// </summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// How to merge rows with one timestamp, or within one step of <see cref="Resample"/>. Without it repeated stamps are an error.
    /// </summary>
    public Aggregation? Aggregate { get; init; }

    /// <summary>A step onto which to gather the rows, by their mean unless <see cref="Aggregate"/> says otherwise.</summary>
    public TimeSpan? Resample { get; init; }

    /// <summary>As <see cref="Resample"/>, onto calendar months: 1 for months, 3 for quarters and 12 for years.</summary>
    public int? ResampleMonths { get; init; }

    /// <summary>Markers of a missing value, beyond the usual ones.</summary>
    public ValueList<string> Missing { get; init; } = [];

    /// <summary>What to make of values that cannot be real.</summary>
    public SuspectRule Suspect { get; init; }

    /// <summary>The greatest share of any node's values that may be missing. By default there is no limit.</summary>
    public double MaxMissing { get; init; } = 1;

    /// <summary>Names that the nodes are likely to have, which tell a header of numbers from data.</summary>
    internal Func<ValueList<string>?>? ExpectedNodes { get; init; }

    /// <summary>The column or variable to take if there are several: a covariate's name.</summary>
    internal string? LikelyValue { get; init; }

    /// <summary>A time at which one of the steps of <see cref="Resample"/> must start, so that they are those of another series.</summary>
    internal DateTime? ResampleFrom { get; init; }

    internal bool IsResampled => Resample is not null || ResampleMonths is not null;

    /// <summary>What is wrong with the settings, whatever the file.</summary>
    internal IEnumerable<Error?> Problems =>
        [
            Check.Positive(Delta, "'delta'"),
            Check.AtLeast(ResampleMonths ?? 1, 1, "The number of months in 'resample'"),
            Check.That(Resample is null || ResampleMonths is null, $"Resample onto a fixed step or onto months, and not both."),
            Check.Share(MaxMissing, "'max-missing'"),
            Check.That(DecimalMark is null or '.' or ',', $"The decimal mark must be a point or a comma."),
            .. Where.Select(each => Check.That(each.IndexOf('=') > 0, $"'{each}' is no condition for 'where'. Write it as PARAM=1.")),
            TimeZone is null ? null : Zones.CheckName(TimeZone),
            TimeFormat is null ? null : IO.TimeFormat.Problem(TimeFormat),
            Encoding is null ? null : TextFile.CheckEncoding(Encoding),
            .. new[] { From, To }
                .OfType<string>()
                .Select(end =>
                    Check.That(
                        double.IsFinite(Timestamps.Number(end)) || Timestamps.LooksLikeTime(end),
                        $"'{end}' cannot be an end of the range. Write it as 2012-01-31 or 2012-01-31T18:00, or as a row number."
                    )
                ),
        ];
}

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

/// <summary>What to take from a series file, and the policies for its times and gaps.</summary>
public sealed record SeriesOptions : TableOptions
{
    /// <summary>The time between rows, Δ, in the unit in which rates are to be reported.</summary>
    public double Delta { get; init; } = 1;

    /// <summary>The nodes to read, in this order. By default, all.</summary>
    public ValueList<string>? Columns { get; init; }

    /// <summary>Columns or nodes to leave out.</summary>
    public ValueList<string> Exclude { get; init; } = [];

    /// <summary>The column of times, or <c>none</c> to take the rows as they come.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>In long form, the column of node names.</summary>
    public string? NodeColumn { get; init; }

    /// <summary>In long form, the column of values.</summary>
    public string? ValueColumn { get; init; }

    /// <summary>The first time to keep, such as <c>2012-01-01</c>; or the first row, from 1, if the file has no times.</summary>
    public string? From { get; init; }

    /// <summary>The last time or row to keep. A date takes in the whole day.</summary>
    public string? To { get; init; }

    /// <summary>The order of day, month and year, where the column does not settle it.</summary>
    public DateOrder? DateOrder { get; init; }

    /// <summary>The zone of times written without one, such as <c>Europe/Berlin</c>. They become UTC, which undoes clock changes.</summary>
    public string? TimeZone { get; init; }

    /// <summary>
    /// How to merge rows with one timestamp, or within one step of <see cref="Resample"/>. Without it repeated stamps are an error.
    /// </summary>
    public Aggregation? Aggregate { get; init; }

    /// <summary>A step onto which to gather the rows, by their mean unless <see cref="Aggregate"/> says otherwise.</summary>
    public TimeSpan? Resample { get; init; }

    /// <summary>Markers of a missing value, beyond the usual ones.</summary>
    public ValueList<string> Missing { get; init; } = [];

    /// <summary>The greatest share of any node's values that may be missing.</summary>
    public double MaxMissing { get; init; } = 0.1;

    /// <summary>Names that the nodes are likely to have, which tell a header of numbers from data.</summary>
    internal Func<ValueList<string>?>? ExpectedNodes { get; init; }

    /// <summary>What is wrong with the settings, whatever the file.</summary>
    internal IEnumerable<Error?> Problems =>
        [
            Check.Positive(Delta, "'delta'"),
            Check.That(MaxMissing is >= 0 and < 1, $"'max-missing' must be at least 0 and below 1, but is {MaxMissing}."),
            Check.That(DecimalMark is null or '.' or ',', $"The decimal mark must be a point or a comma."),
            Check.That(
                TimeZone is null || TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone, out _),
                $"This machine knows no time zone '{TimeZone}'. Use a name such as Europe/Berlin or America/New_York."
            ),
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

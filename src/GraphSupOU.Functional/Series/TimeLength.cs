namespace GraphSupOU.Functional;

/// <summary>A length of time: a number of rows, a fixed length, or a number of calendar months.</summary>
public sealed record TimeLength
{
    private static readonly (string[] Words, double Seconds, int Months)[] Units =
    [
        (["s"], 1, 0),
        (["min"], 60, 0),
        (["h", "H"], 3600, 0),
        (["d", "D", "day", "days"], 86_400, 0),
        (["w", "W", "week", "weeks"], 7 * 86_400, 0),
        (["M", "mo", "MS", "ME", "month", "months"], 0, 1),
        (["Q", "q", "QS", "QE", "quarter", "quarters"], 0, 3),
        (["y", "Y", "YS", "YE", "year", "years"], 0, 12),
    ];

    private readonly string text;

    private TimeLength(string text) => this.text = text;

    internal int? RowCount { get; private init; }

    internal TimeSpan? Fixed { get; private init; }

    internal int? MonthCount { get; private init; }

    /// <summary>A number of rows.</summary>
    public static TimeLength Rows(int count) => new(Invariant($"{count}")) { RowCount = count };

    /// <summary>A number of days.</summary>
    public static TimeLength Days(int count) => new(Invariant($"{count}d")) { Fixed = TimeSpan.FromDays(count) };

    /// <summary>A number of calendar months.</summary>
    public static TimeLength Months(int count) => new(Invariant($"{count}M")) { MonthCount = count };

    /// <summary>A number of years.</summary>
    public static TimeLength Years(int count) => new(Invariant($"{count}y")) { MonthCount = 12 * count };

    /// <summary>Reads a number of rows, or a number with a unit: s, min, h, d, w, M for months, Q or y.</summary>
    public static Fin<TimeLength> Parse(string text)
    {
        var digits = text.TakeWhile(char.IsAsciiDigit).Count();
        var (count, word) = (digits is > 0 and < 9 ? int.Parse(text[..digits], null) : 0, text[digits..].Trim());
        var unit = Array.Find(Units, each => each.Words.Contains(word));
        return count < 1 || (word.Length > 0 && (unit.Words is null || count > 99_999))
                ? CodedError.Invalid(
                    $"'{text}' is no length of time. Write a number of rows, or one with a unit, such as 12h, 30d, 3M or 1y."
                )
            : word.Length == 0 ? Rows(count)
            : new TimeLength(Invariant($"{count}{unit.Words[0]}"))
            {
                Fixed = unit.Months == 0 ? TimeSpan.FromSeconds(count * unit.Seconds) : null,
                MonthCount = unit.Months > 0 ? count * unit.Months : null,
            };
    }

    /// <summary>The nearest number of rows on an axis, which a length with a unit needs. It must be within a tenth of the length.</summary>
    internal Fin<int> RowsOn(TimeAxis? axis)
    {
        var exact = RowCount ?? (Fixed?.TotalDays ?? MonthCount * Durations.DaysInYear / 12) / axis?.DaysPerRow() ?? double.NaN;
        var rows = Math.Round(exact);
        return double.IsNaN(rows)
                ? new CodedError("no-times", $"The series has no timestamps, so '{text}' cannot be measured. Give a number of rows.")
            : rows > int.MaxValue ? CodedError.Invalid($"'{text}' is too many rows. Give a shorter time.")
            : rows < 1 || Math.Abs(rows - exact) > exact / 10
                ? CodedError.Invalid(
                    $"'{text}' is {exact:0.0#} rows, since a row is {Durations.Span(axis, 1)}. Give a time that is a whole number of rows."
                )
            : (int)rows;
    }

    /// <summary>The length as it stands in a sentence, where a bare number needs its unit.</summary>
    internal string InWords => RowCount is { } rows ? Durations.Span(null, rows) : text;

    /// <summary>The length as <see cref="Parse"/> reads it, such as 30d.</summary>
    public override string ToString() => text;
}

using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Headings that are times, in a table whose times run across.</summary>
/// <param name="Part">What they are: dates or years; or months, days or times of day, for which each row must give the rest.</param>
/// <param name="Columns">The columns that they head.</param>
/// <param name="Texts">Their spellings, without the letters that R and the World Bank put around them.</param>
internal sealed partial record TimeHeadings(TimePart Part, int[] Columns, string[] Texts)
{
    /// <summary>Fewer headings than this that look like times are more likely to be names.</summary>
    private const int Fewest = 5;

    /// <summary>The headings that are times, if most are; or null.</summary>
    public static TimeHeadings? Find(IReadOnlyList<string> headings, SeriesOptions options)
    {
        var isStated = options.Across == true;
        var format = isStated && options.TimeFormat is { } given ? TimeFormat.Reader(given) : null;
        var texts = headings.Select(heading => Decoration().Replace(heading, "")).ToArray();
        TimeHeadings? Those(TimePart part, Func<string, string?> read)
        {
            var found = texts.Select(read).Index().Where(pair => pair.Item is not null).ToArray();
            return
                found.Length >= (isStated ? 2 : Fewest)
                && (isStated || found.Length * 2 > texts.Length)
                && found.DistinctBy(pair => pair.Item).Count() * 2 > found.Length
                ? new TimeHeadings(part, Array.ConvertAll(found, pair => pair.Index), Array.ConvertAll(found, pair => pair.Item!))
                : null;
        }
        bool IsDate(string text) =>
            format is not null ? format(text) is not null
            : Cells.LooksLikeNumber(text)
                ? text.Length > 4
                    && DateColumn.FromDigits([Timestamps.Number(text)], "")?[0]?.Clock.Year is >= 1900 and <= DateColumn.LastYear
            : Timestamps.LooksLikeTime(text);
        static bool IsYear(string text) =>
            Cells.IsInteger(text) && Timestamps.Number(text) is >= DateColumn.FirstYear and <= DateColumn.LastYear;

        // Numbered headings are as likely to be nodes, so they need a word such as "hour", unless the user said that times run across.
        TimeHeadings? Numbered(TimePart part, TimePart words, params int[] counts)
        {
            string? Number(string text) =>
                NumberedHeading().Match(text) is { Success: true, Groups: var groups }
                && (isStated || words.IsWholeHeading(groups["word"].Value))
                    ? groups["number"].Value + (part == TimePart.Clock ? ":00" : "")
                    : null;
            return Those(part, Number) is { } found && counts.Contains(found.Columns.Length) ? found : null;
        }

        return Those(TimePart.Date, text => IsDate(text) ? text : null)?.IfOrdered(isStated)
            ?? Those(TimePart.Year, text => IsYear(text) ? text : null)?.IfOrdered(isStated)
            ?? Those(TimePart.Month, text => MonthNames.Number(text) is { } month ? Invariant($"{month}") : null)
            ?? Those(TimePart.Clock, text => Timestamps.LooksLikeClock(text) ? text : null)
            ?? Numbered(TimePart.Clock, TimePart.Hour, 24, 25)
            ?? Numbered(TimePart.Day, TimePart.Day, 31)
            ?? Numbered(TimePart.Month, TimePart.Month, 12)
            ?? Numbered(TimePart.Period, TimePart.Period, 48, 96);
    }

    /// <summary>Numbers are times only if they are in order and evenly spaced. Otherwise they are identifiers, or a row of data.</summary>
    private TimeHeadings? IfOrdered(bool isStated)
    {
        if (isStated || !Texts.All(Cells.LooksLikeNumber))
            return this;
        var numbers = Array.ConvertAll(Texts, text => (long)Timestamps.Number(text));
        long[] ascending = [.. numbers.Distinct().Order()];
        return (numbers.SequenceEqual(ascending) || numbers.Reverse().SequenceEqual(ascending)) && Counting.Evenness(ascending) >= 0.7
            ? this
            : null;
    }

    /// <summary>The X of X1990, the Y of Y1990, and the code in 1990 [YR1990].</summary>
    [GeneratedRegex(@"^(X|Y|YR|F)(?=[0-9]{4})| \[[^\]]*\]$")]
    private static partial Regex Decoration();

    [GeneratedRegex(@"^(?<word>\p{L}*)[ _]?(?<number>[0-9]{1,2})$")]
    private static partial Regex NumberedHeading();
}

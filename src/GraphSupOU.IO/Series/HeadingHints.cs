namespace GraphSupOU.IO;

/// <summary>What a heading suggests that its column is. A hint never settles a role unless the cells agree.</summary>
internal static class HeadingHints
{
    private static readonly string[] Places =
        "station stations site gauge gage stn sta location sensor node bus zone basin catchment well messstelle pegel estacion".Split(' ');

    private static readonly string[] Numbers = "id no nr num number nummer numero code staid souid usaf wban wmo expver member".Split(' ');

    private static readonly string[] Variables =
        "param parameter parm element statistic unit units datatype pollutant quantity variable".Split(' ');

    /// <summary>Words that suggest a code anywhere in a heading.</summary>
    private static readonly string[] Codes =
        "quality qualifier qualität kvalitet flag flags qflag mflag sflag qn qcode approval attributes accumulation valid validity verification".Split(' ');

    /// <summary>Those that do so only at its end, since 'Type A' and 'Code Red' are names.</summary>
    private static readonly string[] LastCodes = "qual qc qa qf code status grade sym symbol type coverage availability".Split(' ');

    private static readonly string[] Directions =
        "dir direction wd wdir winddir wdf mwd dd ddvec drct bearing azimuth vane richtung windrichtung".Split(' ');

    private static readonly string[] Heights = "elevation elev altitude alt height z höhe".Split(' ');

    private static readonly string[] Counters =
        "record rec recnbr recno rn row line index idx counter seq sequence scan sample tick satz datensatz zähler lfd".Split(' ');

    /// <summary>Whether it is about a station or a site, as 'site_no' is. 'Station 3' and 'Mill Gauge' are names.</summary>
    public static bool IsPlace(string heading) =>
        ColumnRoles.IsNodeHeading(heading)
        || (!heading.Any(char.IsDigit) && Cells.Words(heading) is var words && words.Intersect(Places).Any() && IsLabel(words));

    public static bool IsPlace(ColumnHead column) => IsPlace(column.Heading);

    public static bool IsIdentifier(ColumnHead column) =>
        IsPlace(column) || IsVariable(column) || (IsPlain(column) && Words(column) is [var first, ..] words
            && (Numbers.Contains(words[^1]) || (first == "code" && column.Heading.Contains('_'))));

    /// <summary>Whether it says what was measured, or in which unit.</summary>
    public static bool IsVariable(ColumnHead column) => IsPlain(column) && Words(column) is [var first, ..] && Variables.Contains(first);

    public static bool IsCode(ColumnHead column) =>
        Words(column) is [.., var last] words
        && (words.Intersect(Codes).Any() || (LastCodes.Contains(last) && !char.IsDigit(column.Heading[^1]))
            || words is ["q", _, ..] or ["period", "over" or "of", ..] || column.Heading.EndsWith("_cd", StringComparison.Ordinal))
        && !IsPlace(column)
        && !IsVariable(column);

    /// <summary>Whether it says if a value is valid, as it is where the code is above 0 or true.</summary>
    public static bool IsValidity(ColumnHead column) => Words(column) is [.., "valid" or "validity"];

    public static bool IsDirection(ColumnHead column) => Words(column).Intersect(Directions).Any();

    public static bool IsHeight(ColumnHead column) => Words(column).Intersect(Heights).Any() && IsPlain(column);

    public static bool IsCounter(ColumnHead column) => Words(column).Intersect(Counters).Any() || IsIdentifier(column);

    public static bool IsZone(ColumnHead column) => Words(column).Intersect(["tz", "timezone"]).Any() || column.Key == "timezone";

    public static bool HasAny(ColumnHead column) => IsIdentifier(column) || IsCode(column) || IsDirection(column) || IsHeight(column);

    /// <summary>
    /// The columns whose headings have one shape, if most do: two capitals for states, or Flag1, Flag2, …. Those are names, whatever
    /// words they spell.
    /// </summary>
    public static ColumnHead[] NamedAlike(ColumnHead[] columns)
    {
        static string Shape(ColumnHead column) =>
            column.Heading.All(char.IsAsciiLetterUpper) ? Invariant($"{column.Heading.Length}")
            : string.Concat(column.Heading.Where(letter => !char.IsDigit(letter)));
        ColumnHead[] most = [.. columns.GroupBy(Shape).MaxBy(alike => alike.Count())?.AsEnumerable() ?? []];
        return most.Length >= 3 && most.Length >= 0.8 * columns.Length && most[0].Heading != "" ? most : [];
    }

    private static string[] Words(ColumnHead column) => Cells.Words(column.Heading);

    private static bool IsPlain(ColumnHead column) => !column.Heading.Any(char.IsDigit);

    private static bool IsLabel(string[] words) =>
        Numbers.Contains(words[^1]) || Numbers.Contains(words[0]) || words[^1] == "name" || words.Length == 1;
}

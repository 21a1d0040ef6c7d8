namespace GraphSupOU.IO;

/// <summary>The names of the months in the languages of western and northern Europe, whole or cut short.</summary>
internal static class MonthNames
{
    private const int FewestLetters = 3;

    /// <summary>English, German, French, Spanish, Italian, Portuguese, Dutch and the Scandinavian languages.</summary>
    private static readonly string[][] Names =
    [
        .. new[]
        {
            "january januar jänner janvier enero gennaio janeiro januari",
            "february februar février fevrier febrero febbraio fevereiro februari",
            "march märz maerz mrz mars marzo março maart mrt marts",
            "april avril abril aprile",
            "may mai mayo maggio maio mei maj",
            "june juni juin junio giugno junho",
            "july juli juillet julio luglio julho",
            "august août aout agosto augustus augusti",
            "september septembre septiembre settembre setembro",
            "october oktober octobre octubre ottobre outubro",
            "november novembre noviembre novembro",
            "december dezember décembre decembre diciembre dicembre dezembro desember",
        }.Select(month => month.Split(' ')),
    ];

    /// <summary>The month, from 1, that a word alone can be the start of; or null.</summary>
    public static int? Number(string word)
    {
        var start = word.TrimEnd('.').ToLowerInvariant();
        bool Starts(string[] names) => names.Any(name => name.StartsWith(start, StringComparison.Ordinal));
        var first = start.Length < FewestLetters ? -1 : Array.FindIndex(Names, Starts);
        return first >= 0 && first == Array.FindLastIndex(Names, Starts) ? first + 1 : null;
    }
}

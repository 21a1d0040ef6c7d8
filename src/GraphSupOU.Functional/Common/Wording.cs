using System.Globalization;

namespace GraphSupOU.Functional;

/// <summary>Pieces of messages: lists of names, rounded numbers and "did you mean".</summary>
internal static class Wording
{
    /// <summary>'a', 'b', 'c' and 7 more.</summary>
    public static string Names(IEnumerable<string> names, int most = 8) => List(names.Select(name => $"'{name}'"), most);

    public static string List(IEnumerable<string> items, int most = 8)
    {
        var all = items.ToArray();
        return all.Length > most ? $"{string.Join(", ", all[..most])} and {all.Length - most} more" : string.Join(", ", all);
    }

    /// <summary>A value with no more digits than an interval justifies: down to the second digit of its half-width.</summary>
    public static string Number(double value, double lower, double upper)
    {
        var places = 1 - Math.Floor(Math.Log10((upper - lower) / 2));
        if (!(places is > -6 and < 7 && Math.Abs(value) < 1e9))
            return Number(value);
        var unit = Math.Pow(10, -places);
        return (Math.Round(value / unit) * unit + 0).ToString(
            Invariant($"N{Math.Max(places, 0)}"),
            System.Globalization.CultureInfo.InvariantCulture
        );
    }

    /// <summary>Four significant digits, or a whole number with commas between its thousands, whatever the machine's locale.</summary>
    public static string Number(double value) =>
        value.ToString(Math.Abs(value) is >= 1000 and < 1e9 ? "N0" : "G4", CultureInfo.InvariantCulture).Replace('E', 'e');

    /// <summary>" Did you mean 'x'?", or nothing when no candidate is close.</summary>
    public static string DidYouMean(string given, IEnumerable<string> candidates) =>
        Nearest(given, candidates) is { } near ? $" Did you mean '{near}'?" : "";

    /// <summary>The closest candidate within a few typing slips, ignoring case.</summary>
    public static string? Nearest(string given, IEnumerable<string> candidates)
    {
        var typed = given.Trim().ToUpperInvariant();
        var allowed = Math.Clamp((typed.Length + 2) / 3, 1, 4);
        return candidates
            .Where(candidate => typed.Length <= 200 && Math.Abs(candidate.Length - typed.Length) <= allowed)
            .Select(candidate => new { candidate, slips = Distance(typed, candidate.ToUpperInvariant()) })
            .Where(match => match.slips <= allowed && match.slips < typed.Length)
            .MinBy(match => match.slips)
            ?.candidate;
    }

    /// <summary>Edit distance, in which swapping two neighbouring letters counts as one slip.</summary>
    private static int Distance(string a, string b)
    {
        var cost = new int[a.Length + 1, b.Length + 1];
        for (var i = 0; i <= a.Length; i++)
            for (var j = 0; j <= b.Length; j++)
            {
                cost[i, j] =
                    i == 0 || j == 0
                        ? i + j
                        : Math.Min(Math.Min(cost[i - 1, j], cost[i, j - 1]) + 1, cost[i - 1, j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1));
                if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                    cost[i, j] = Math.Min(cost[i, j], cost[i - 2, j - 2] + 1);
            }
        return cost[a.Length, b.Length];
    }
}

using System.Globalization;
using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>Numbers such as −999 that stand for a gap: those that the user or the file lists, and those that give themselves away.</summary>
internal static partial class GapMarkers
{
    /// <summary>No flood or crash lies this many times the range of all other values beyond them.</summary>
    private const double AbsurdDistance = 1000;

    /// <summary>A real extreme this many ranges out does not come twice with all its digits the same.</summary>
    private const double FarDistance = 3;

    /// <summary>A number spelled like a marker, such as 99.99, need only be this many ranges out.</summary>
    private const double ClearDistance = 0.5;

    /// <summary>A range says nothing of counts or flags with fewer distinct values than this.</summary>
    private const int FewestDistinct = 8;

    /// <summary>
    /// Turns the listed markers that are numbers into NaN. −999 matches −999.0, and −999.9 its nearest value in single precision.
    /// </summary>
    public static void Blank(Matrix values, ValueList<string> listed)
    {
        double[] markers =
        [
            .. listed.Select(Timestamps.Number).Where(double.IsFinite).SelectMany(marker => new[] { marker, (float)marker }),
        ];
        for (var i = 0; markers.Length > 0 && i < values.Data.Length; i++)
            if (markers.Contains(values.Data[i]))
                values.Data[i] = double.NaN;
    }

    /// <summary>The markers that the lines above a table declare. A count of missing values, or any other number on that line, is none.</summary>
    public static ValueList<string> Declared(ValueList<string> notes) =>
        [
            .. from note in notes
               where SpeaksOfGaps().IsMatch(note)
               from match in LoneNumber().Matches(note)
               let number = Timestamps.Number(match.Value)
               where IsNines(number) || Math.Abs(number) > 1e19
                   || (number < 0 && (IsSpelledLikeMarker(number) || IsDefined().IsMatch(note[..match.Index])))
               select match.Value,
        ];

    /// <summary>
    /// Puts gaps where a file says so: at markers that it declares, and at one such as −999 that has a code or a column to itself. Gives
    /// whether it has any such marker.
    /// </summary>
    public static bool Believe(InputFile file, Matrix values, ValueList<string> declared, SideColumn[] sides)
    {
        IEnumerable<string> Flagged(int column)
        {
            var own = values.RowSpan(column).ToArray();
            var least = own.Where(double.IsFinite).DefaultIfEmpty().Min();
            bool Flags(SideColumn side)
            {
                var (codes, first) = (side.Column.Cells.Texts, Array.IndexOf(own, least));
                return codes[first] != "" && own.Index().All(row => double.IsNaN(row.Item) || row.Item == least == (codes[row.Index] == codes[first]));
            }
            return least <= -99 && IsNines(least)
                && (!own.Any(value => value > least) || sides.Any(side => side.Cells.Count <= SideColumns.MostCodes && Flags(side)))
                    ? [Spell(least)]
                    : [];
        }
        ValueList<string> markers =
            [.. declared.Concat(Enumerable.Range(0, values.Rows).Where(k => sides.Length > 0 || values[k, 0] <= -999).SelectMany(Flagged)).DistinctBy(Timestamps.Number)];
        if (markers is [])
            return false;
        var before = values.Data.Count(double.NaN);
        Blank(values, markers);
        if (values.Data.Count(double.NaN) - before is > 0 and var count)
            file.Warn("declared-marker", $"It marks gaps with {Wording.List(markers)}, so {count} of its values were taken as missing.");
        return true;
    }

    /// <summary>The warning for values that are far from the others at their node in the way that markers are, or null.</summary>
    public static Warning? Suspects(TimeSeries series)
    {
        var found = Work.Map(series.Nodes.Count, node => Find(series.ByNode.RowSpan(node)));
        var node = Array.FindIndex(found, markers => markers.Count > 0);
        if (node < 0)
            return null;
        string[] spellings = [.. found.SelectMany(markers => markers).Select(Spell).Distinct()];
        var values = series.ByNode.RowSpan(node);
        var count = found.Select((markers, i) => markers.Sum(marker => series.ByNode.RowSpan(i).Count(marker))).Sum();
        return new Warning(
            "suspect-marker",
            $"{series.Place(values.IndexOf(found[node][0]), node)} is {spellings[0]}, far from its other values, and was read as a number"
                + $"{(count > 1 ? $"; {count} values are like it" : "")}. If it marks a gap, the results are wrong until you set "
                + $"'missing: {(spellings.Length == 1 ? spellings[0] : $"[{Wording.List(spellings)}]")}'."
        );
    }

    /// <summary>The suspects among a node's values. Each one found is set aside, since a larger marker can hide a smaller.</summary>
    private static List<double> Find(ReadOnlySpan<double> values)
    {
        List<double> suspects = [];
        var (lows, highs) = Extremes(values);
        while (lows.Count > 1 && highs.Count > 1 && suspects.Count < 3)
        {
            var isLow = IsSuspect(values, lows, highs[0]) || IsSuspect(values, lows, highs[1]) && IsSpelledLikeMarker(highs[0]);
            if (!isLow && !IsSuspect(values, highs, lows[0]))
                break;
            var suspect = isLow ? lows[0] : highs[0];
            suspects.Add(suspect);
            lows.Remove(suspect);
            highs.Remove(suspect);
        }
        return suspects;
    }

    /// <summary>
    /// Whether the first of some distinct values, listed from one end inwards, is a marker, given the value at the far end.
    /// </summary>
    private static bool IsSuspect(ReadOnlySpan<double> values, List<double> inwards, double farEnd)
    {
        var candidate = inwards[0];
        var gap = Math.Abs(candidate - inwards[1]);
        var range = Math.Abs(farEnd - inwards[1]);
        if (inwards.Count < FewestDistinct)
            return IsSpelledLikeMarker(candidate) && gap > 10 * Math.Max(range, Math.Abs(inwards[1])) || gap > 1e6 * Math.Max(range, 1);

        if (gap > AbsurdDistance * range)
            return true;

        // A discharge or a price can range more widely than −999 lies below it, but does not leap from its lowest values to there.
        var isLoneNegative = candidate < 0 && inwards[1] >= 0 && gap > FarDistance * (inwards[^1] - inwards[1]);
        if (IsSpelledLikeMarker(candidate))
            return gap > ClearDistance * range || isLoneNegative;
        return values.Count(candidate) > 1
            ? gap > FarDistance * range || isLoneNegative
            : isLoneNegative && double.IsInteger(candidate) && gap > range;
    }

    /// <summary>The lowest and the highest distinct values, each from its end inwards.</summary>
    private static (List<double> Lows, List<double> Highs) Extremes(ReadOnlySpan<double> values)
    {
        const int Kept = FewestDistinct + 3;
        static double Keep(List<double> sorted, double value)
        {
            if (sorted.BinarySearch(value) is < 0 and var place)
                sorted.Insert(~place, value);
            if (sorted.Count > Kept)
                sorted.RemoveAt(Kept);
            return sorted.Count < Kept ? double.PositiveInfinity : sorted[^1];
        }

        List<double> lows = [];
        List<double> negatedHighs = [];
        var lowBar = double.PositiveInfinity;
        var highBar = double.NegativeInfinity;
        foreach (var value in values)
        {
            if (value < lowBar)
                lowBar = Keep(lows, value);
            if (value > highBar)
                highBar = -Keep(negatedHighs, -value);
        }
        return (lows, negatedHighs.ConvertAll(value => -value));
    }

    /// <summary>Whether a number is all nines, one digit three times or more, or the end of a 16-bit range.</summary>
    private static bool IsSpelledLikeMarker(double value)
    {
        var digits = Spell(Math.Abs(value)).Replace(".", "");
        return digits is "99" or "32767" or "32768" or "65535" || (digits.Length >= 3 && digits.All(digit => digit == digits[0]));
    }

    private static bool IsNines(double value) => Spell(Math.Abs(value)).Replace(".", "") is { Length: > 1 } digits && digits.All(digit => digit == '9');

    [GeneratedRegex(@"missing|no[ _-]?data|fill[ _]?value|fehl(wert|end)|lücke|manquant|faltante|ontbrek", RegexOptions.IgnoreCase)]
    private static partial Regex SpeaksOfGaps();

    /// <summary>Text that ends as "missing value: " or "no data = " does.</summary>
    [GeneratedRegex(@"(missing|no[ _-]?data|fill|fehlwert)[ _]?(values?|data|code)?\s*[:=]\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex IsDefined();

    [GeneratedRegex(@"(?<![\w.-])-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?(?![\w%/-])")]
    private static partial Regex LoneNumber();

    /// <summary>A value as the user would type it: in single precision if that is how it was stored.</summary>
    private static string Spell(double value) =>
        (
            (float)value == value && Math.Abs(value) is < 1e7 or > 1e15
                ? ((float)value).ToString(CultureInfo.InvariantCulture)
                : Cells.Spell(value)
        ).Replace('E', 'e');
}

using System.Text.RegularExpressions;

namespace GraphSupOU.IO;

/// <summary>
/// The values that the user or the file itself says are no measurements. <see cref="Screening"/> finds those that nobody declares.
/// </summary>
internal static partial class GapMarkers
{
    /// <summary>
    /// Turns the listed markers that are numbers into NaN. −999 matches −999.0, and −999.9 its nearest value in single precision.
    /// </summary>
    public static void Blank(Matrix values, ValueList<string> listed)
    {
        double[] markers = [.. listed.Select(Timestamps.Number).Where(double.IsFinite).SelectMany(BothPrecisions)];
        for (var i = 0; markers.Length > 0 && i < values.Data.Length; i++)
            if (markers.Contains(values.Data[i]))
                values.Data[i] = double.NaN;
    }

    /// <summary>The piece with gaps where its notes or its columns of codes say so, and with the values that stood there.</summary>
    /// <param name="piece">The piece, whose values are changed in place.</param>
    /// <param name="notes">The lines above its table.</param>
    /// <param name="sides">Its columns that are no nodes.</param>
    /// <param name="columns">The place in the table of each of its columns of values.</param>
    public static Piece Believe(Piece piece, ValueList<string> notes, SideColumn[] sides, int[] columns)
    {
        var values = piece.Values;
        double[] markers = [.. Declared(notes).Concat(Enumerable.Range(0, values.Rows).SelectMany(k => Flagged(values, k, sides)))];
        markers = [.. markers.Distinct().SelectMany(BothPrecisions)];
        double[] explained =
            [.. from note in notes from match in Explained().Matches(note) select Timestamps.Number(match.Groups[1].Value)];
        var validities = Validities([.. sides.Where(side => HeadingHints.IsValidity(side.Column))], columns);
        Matrix? taken = null;
        for (var k = 0; k < values.Rows && markers.Length + explained.Length + validities.Count > 0; k++)
        {
            double[] codes = [.. markers, .. Apart(values.RowSpan(k), explained)];
            double[][] flags = [.. validities[k]];
            for (var row = 0; row < values.Columns; row++)
                if (!double.IsNaN(values[k, row]) && (codes.Contains(values[k, row]) || flags.Any(flag => flag[row] <= 0)))
                {
                    taken ??= Matrix.Create(values.Rows, values.Columns, (_, _) => double.NaN);
                    taken[k, row] = values[k, row];
                    values[k, row] = double.NaN;
                }
        }
        return piece with { Declared = taken };
    }

    /// <summary>
    /// The flags for each column of values. A lone column headed by one word is for the whole row, and any other for the column before it.
    /// </summary>
    private static ILookup<int, double[]> Validities(SideColumn[] flags, int[] columns) =>
        flags is [var only] && Cells.Words(only.Column.Heading).Length == 1
            ? Enumerable.Range(0, columns.Length).ToLookup(k => k, _ => only.Column.Cells.Numbers)
            : flags.ToLookup(
                side => Math.Max(Array.FindLastIndex(columns, column => column < side.Column.Index), 0), side => side.Column.Cells.Numbers);

    private static double[] BothPrecisions(double marker) => [marker, (float)marker];

    /// <summary>
    /// The markers that the lines above a table declare. A count of missing values, or any other number on that line, is none.
    /// </summary>
    private static IEnumerable<double> Declared(ValueList<string> notes) =>
        from note in notes
        from sentence in note.Split(". ")
        where SpeaksOfGaps().IsMatch(sentence)
        from match in LoneNumber().Matches(sentence)
        let number = Timestamps.Number(match.Value)
        let isCount = number > 0 && Counted().IsMatch(sentence[(match.Index + match.Length)..])
        where (Markers.IsNines(number) && !isCount) || Math.Abs(number) > 1e19
            || (number < 0 && (Markers.IsSpelledAsOne(number) || IsDefined().IsMatch(sentence[..match.Index])))
        select number;

    /// <summary>A marker such as −999 that has a code or a column to itself.</summary>
    private static double[] Flagged(Matrix values, int column, SideColumn[] sides)
    {
        var own = sides.Length > 0 || values[column, 0] <= -999 ? values.RowSpan(column).ToArray() : [];
        var least = own.Where(double.IsFinite).DefaultIfEmpty().Min();
        bool Flags(SideColumn side)
        {
            var (codes, first) = (side.Column.Cells.Texts, Array.IndexOf(own, least));
            return codes[first] != ""
                && own.Index().All(row => double.IsNaN(row.Item) || row.Item == least == (codes[row.Index] == codes[first]));
        }
        return least <= -99 && Markers.IsNines(least)
            && (!own.Any(value => value > least) || sides.Any(side => side.Cells.Count <= SideColumns.MostCodes && Flags(side)))
                ? [least]
                : [];
    }

    /// <summary>A note may explain the codes of any column. Those that lie well outside a column's other values are its own.</summary>
    private static double[] Apart(ReadOnlySpan<double> values, double[] explained)
    {
        double[] others = explained is [] ? [] : [.. Vectors.Present(values).ToArray().Except(explained)];
        var (least, most) = others.Length > 1 ? (others.Min(), others.Max()) : (double.NaN, double.NaN);
        return Array.FindAll(
            explained, code => Math.Abs(code) >= 9 && Math.Max(code - most, least - code) > Markers.ClearDistance * (most - least));
    }

    [GeneratedRegex(@"missing|no[ _-]?data|fill[ _]?value|fehl(wert|end)|lücke|manquant|faltante|ontbrek", RegexOptions.IgnoreCase)]
    private static partial Regex SpeaksOfGaps();

    /// <summary>Text that starts as what follows the number in "99 missing values" does.</summary>
    [GeneratedRegex(@"^\s+(missing (values|rows|days)|(values|rows|days) (are )?missing)", RegexOptions.IgnoreCase)]
    private static partial Regex Counted();

    /// <summary>Text that ends as "missing value: " or "no data = " does.</summary>
    [GeneratedRegex(@"(missing|no[ _-]?data|fill|fehlwert)[ _]?(values?|data|code)?\s*[:=]\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex IsDefined();

    [GeneratedRegex(@"(?<![\w.-])-?[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?(?![\w%/-])")]
    private static partial Regex LoneNumber();

    /// <summary>A number with its meaning, as in "997 = patches".</summary>
    [GeneratedRegex(@"(?<![\w.-])(-?[0-9]+(\.[0-9]+)?)\s*[=:]\s*\p{L}")]
    private static partial Regex Explained();
}

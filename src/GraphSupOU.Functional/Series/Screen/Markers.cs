namespace GraphSupOU.Functional;

/// <summary>
/// Numbers such as −999 that stand for a gap. They give themselves away by their distance, their spelling or their repeats.
/// </summary>
internal static class Markers
{
    /// <summary>No flood or crash lies this many times the range of all other values beyond them.</summary>
    private const double AbsurdDistance = 1000;

    /// <summary>
    /// A switch between 0 and any size is real, so among few values only a format's own filler, such as 1e20, is that far.
    /// </summary>
    private const double AbsurdDistanceOfFew = 1e14;

    /// <summary>A real extreme this many ranges out does not come twice with all its digits the same.</summary>
    private const double FarDistance = 3;

    /// <summary>A number that is spelled like a marker, or that its file explains, need only be this many ranges out.</summary>
    public const double ClearDistance = 0.5;

    /// <summary>
    /// A range says little of counts or flags with fewer distinct values than this. It is then taken to be this many times as wide.
    /// </summary>
    private const int FewestDistinct = 8, Widening = 20;

    /// <summary>A file may have this many markers at each end, such as −999 and −888 for two kinds of gap.</summary>
    private const int MostAtOneEnd = 6;

    private static readonly double[] Usual = [-999, -999.9, -9999, -99999];

    /// <summary>The rows of a node's markers.</summary>
    public static List<int> RowsIn(ReadOnlySpan<double> values)
    {
        var lows = Outermost(values, -1);
        var highs = Outermost(values, 1);
        double[] markers = [.. AtEnd(values, lows, highs), .. AtEnd(values, highs, lows), .. Inside(values, lows)];
        List<int> rows = [];
        for (var row = 0; markers.Length > 0 && row < values.Length; row++)
            if (markers.Contains(values[row]))
                rows.Add(row);
        return rows;
    }

    /// <summary>Whether a number is all nines, one digit three times or more, or the end of a 16-bit range.</summary>
    public static bool IsSpelledAsOne(double value) =>
        IsNines(value) || IsWordLimit(value) || (Digits(value) is { Length: >= 3 } digits && digits.All(digit => digit == digits[0]));

    public static bool IsNines(double value) => Digits(value) is { Length: > 1 } digits && digits.All(digit => digit == '9');

    private static bool IsWordLimit(double value) => Digits(value) is "32767" or "32768" or "65535";

    /// <summary>A number's digits as they were typed: in single precision if that is how it was stored.</summary>
    private static string Digits(double value)
    {
        var size = Math.Abs(value);
        return ((float)size == size ? Invariant($"{(float)size}") : Invariant($"{size}")).Replace(".", "");
    }

    /// <summary>The most of a node's outermost values at one end that are all markers, given the values at the other end.</summary>
    private static double[] AtEnd(ReadOnlySpan<double> values, double[] inwards, double[] opposite)
    {
        for (var count = Math.Min(MostAtOneEnd, inwards.Length - 1); count > 0; count--)
        {
            var (next, isFew) = (inwards[count], inwards.Length < count + FewestDistinct);

            // The other end may have markers too, which must not widen the range.
            var farEnd = opposite.Where((value, rank) => rank >= MostAtOneEnd || !IsSpelledAsOne(value)).DefaultIfEmpty(next).First();
            var range = isFew ? Widening * Math.Max(Math.Abs(farEnd - next), Math.Max(Math.Abs(next), 1)) : Math.Abs(farEnd - next);
            var passed = 0;
            while (passed < count && IsMarker(values, inwards[passed], inwards.AsSpan(count), range, isFew))
                passed++;
            if (passed == count)
                return inwards[..count];
        }
        return [];
    }

    /// <summary>
    /// Net flows and prices can pass −999. It is a marker among them if it comes again and again, and the numbers next to it do not.
    /// </summary>
    private static List<double> Inside(ReadOnlySpan<double> values, double[] lows)
    {
        List<double> markers = [];
        foreach (var marker in Usual.Where(marker => lows is [var least, ..] && least <= marker))
            if (values.Count(marker) is >= 3 and var count
                && count > 3 * values.ToArray().Count(value => value != marker && Math.Abs(value - marker) <= 2))
                markers.Add(marker);
        return markers;
    }

    private static bool IsMarker(ReadOnlySpan<double> values, double candidate, ReadOnlySpan<double> others, double range, bool areFew)
    {
        var gap = Math.Abs(candidate - others[0]);
        if (candidate == 0)
            return false;
        if (gap > (areFew ? AbsurdDistanceOfFew : AbsurdDistance) * range)
            return true;

        // A discharge can range more widely than −999 lies below it, but does not leap from its lowest values to there.
        var isLoneNegative = !areFew && candidate < 0 && others[0] >= 0 && gap > FarDistance * (others[^1] - others[0]);
        if (!isLoneNegative && gap <= ClearDistance * range)
            return false;

        // One flood in a hundred is spelled like 555 or 99, but not twice.
        var repeats = values.Count(candidate) > 1;
        if (IsSpelledAsOne(candidate)
            && (repeats || candidate < 0 || IsWordLimit(candidate) || (IsNines(candidate) && Digits(candidate).Length > 2)))
            return true;

        // A little below values that reach down to 0 is a standby draw, or a trace of rain.
        var isStandby = gap < -2 * candidate && gap < Vectors.MeanOfPresent(values) / 2 && IsAmongLows(values, candidate);
        return !areFew && (repeats
            ? gap > FarDistance * range || (isLoneNegative && !isStandby)
            : isLoneNegative && double.IsInteger(candidate) && gap > range);
    }

    /// <summary>Whether a node is often 0, or is low in the rows that follow a value. A marker falls among values of any size.</summary>
    private static bool IsAmongLows(ReadOnlySpan<double> values, double candidate)
    {
        double[] all = [.. values];
        double[] following = [.. all.Skip(1).Where((value, before) => all[before] == candidate && !double.IsNaN(value))];
        return 10 * values.Count(0.0) >= values.Length || following is []
            || Vectors.Median(following) < Vectors.Quantile(Vectors.Sorted(Vectors.Present(values)), 0.25);
    }

    /// <summary>The lowest distinct values for the side −1, and the highest for 1, from the end inwards.</summary>
    private static double[] Outermost(ReadOnlySpan<double> values, int side)
    {
        const int Kept = FewestDistinct + MostAtOneEnd;
        SortedSet<double> kept = [];
        var bar = double.NegativeInfinity;
        foreach (var value in values)
            if (side * value > bar && kept.Add(side * value) && kept.Count > Kept)
            {
                kept.Remove(kept.Min);
                bar = kept.Min;
            }
        return [.. kept.Reverse().Select(value => side * value)];
    }
}

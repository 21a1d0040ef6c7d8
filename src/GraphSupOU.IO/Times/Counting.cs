namespace GraphSupOU.IO;

/// <summary>Tells numbers that count, as a clock's do, from numbers that measure.</summary>
internal static class Counting
{
    /// <summary>In fewer rows than this, measurements count by chance.</summary>
    public const int FewestRows = 10;

    /// <summary>
    /// Whether numbers could be one part of a time: nearly all rows leave them as they are, move them by one step, or start them again.
    /// Small counts pass too, so this only narrows a search.
    /// </summary>
    public static bool IsSteady(double[] numbers)
    {
        var moves = numbers.Zip(numbers.Skip(1), (one, next) => next - one).CountBy(move => move).Select(pair => pair.Value);
        return numbers.Length >= FewestRows && moves.OrderDescending().Take(4).Sum() >= 0.9 * (numbers.Length - 1);
    }

    /// <summary>
    /// Whether numbers move by one step at an even pace, and go the other way only to start again. Rounding and a few gaps are allowed.
    /// </summary>
    public static bool CountsLikeClock(ReadOnlySpan<double> numbers)
    {
        const int MovesToJudge = 100;
        List<(double Size, int Wait)> moves = [];
        for (int row = 1, last = 0; row < numbers.Length && moves.Count < MovesToJudge; row++)
            if (numbers[row] != numbers[last])
            {
                moves.Add((numbers[row] - numbers[last], row - last));
                last = row;
            }
        if (moves.Count < FewestRows - 1)
            return false;

        var step = moves.Select(move => move.Size).Order().ElementAt(moves.Count / 2);
        var wait = moves.Select(move => move.Wait).Order().ElementAt(moves.Count / 2);
        var steps = moves.Count(move => Math.Abs(move.Size - step) <= 0.02 * Math.Abs(step));
        var restarts = moves.Count(move => move.Size / step <= -2.9);
        var onPace = moves.Count(move => Math.Abs(move.Wait - wait) <= 0.15 * wait);
        return steps >= 0.7 * moves.Count && steps + restarts >= 0.9 * moves.Count && onPace >= 0.8 * moves.Count;
    }

    /// <summary>
    /// Whether numbers count like a clock and are whole, as a day of the year or a row's number is. A steady meter's are not.
    /// </summary>
    public static bool IsClockOrCounter(ReadOnlySpan<double> numbers) =>
        CountsLikeClock(numbers) && numbers.ToArray().All(double.IsInteger);

    /// <summary>
    /// The share of the gaps between distinct values that have the usual length. Months of 28 and 31 days count as alike.
    /// </summary>
    public static double Evenness(long[] ascending)
    {
        var gaps = Vectors.Create(Math.Max(ascending.Length - 1, 0), i => ascending[i + 1] - ascending[i]);
        var usual = gaps.Length == 0 ? 0 : gaps.Order().ElementAt(gaps.Length / 2);
        return gaps.Length == 0 ? 1 : (double)gaps.Count(gap => Math.Abs(gap - usual) <= 0.11 * usual) / gaps.Length;
    }
}

namespace GraphSupOU.IO;

/// <summary>
/// Finds the rows that belong to the day or year after the one that they are listed under. A gas day runs from 06:00 to 05:00,
/// a meter's day may end at 00:00, and a water year runs from October to September. Sorting such rows as written would shuffle them.
/// </summary>
internal static class Carry
{
    /// <summary>
    /// For each row, the days or years to add to its label; or null if none are needed, or none would put the rows in order.
    /// </summary>
    /// <param name="labels">Each row's day or year, as a count.</param>
    /// <param name="places">Where in that day or year it lies, from 0 to 1.</param>
    /// <param name="nodes">In long form, each row's node.</param>
    public static int[]? Find(long[] labels, double[] places, string[]? nodes)
    {
        // A clock change steps back by up to a twelfth of a day.
        const double Slack = 1.0 / 12;
        var shifts = new int[labels.Length];
        double Time(int row) => labels[row] + shifts[row] + places[row];
        foreach (var node in Enumerable.Range(0, labels.Length).GroupBy(row => nodes?[row]))
        {
            int[] rows = [.. labels[node.First()] > labels[node.Last()] ? node.Reverse() : node];
            Shift(Runs(rows, labels), places, shifts, Time);
            if (rows.Zip(rows.Skip(1), (one, next) => Time(next) - Time(one)).Any(step => step < -Slack))
                return null;
        }
        return shifts.Any(shift => shift != 0) ? shifts : null;
    }

    /// <summary>The stretches of rows that share a label.</summary>
    private static List<int[]> Runs(int[] rows, long[] labels)
    {
        List<int[]> runs = [];
        for (int start = 0, end = 1; end <= rows.Length; end++)
            if (end == rows.Length || labels[rows[end]] != labels[rows[start]])
            {
                runs.Add(rows[start..end]);
                start = end;
            }
        return runs;
    }

    /// <summary>
    /// Where a run's place falls back by over half a cycle, moves the rows after that forwards, or else those before it back.
    /// </summary>
    private static void Shift(List<int[]> runs, double[] places, int[] shifts, Func<int, double> time)
    {
        int Turn(int[] run) => Enumerable.Range(1, run.Length - 1).FirstOrDefault(i => places[run[i]] < places[run[i - 1]] - 0.5);
        for (var r = 0; r < runs.Count; r++)
        {
            var run = runs[r];
            var turn = Turn(run);
            var isLast = r == runs.Count - 1;
            var hasRoomAfter = isLast ? r == 0 || time(run[0]) - 1 <= time(runs[r - 1][^1]) : time(run[^1]) + 1 <= time(runs[r + 1][0]);

            // A file that starts in the middle of a cycle has no turn in its first run.
            var startsAfterTurn = r == 0 && turn == 0 && !isLast && Turn(runs[1]) > 0;
            if (hasRoomAfter && (turn > 0 || startsAfterTurn))
                Array.ForEach(run[turn..], row => shifts[row] = 1);
            else
                Array.ForEach(run[..turn], row => shifts[row] = -1);
        }
    }
}

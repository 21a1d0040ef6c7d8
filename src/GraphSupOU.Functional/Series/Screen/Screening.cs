namespace GraphSupOU.Functional;

/// <summary>Why a value cannot be real.</summary>
public enum SuspectReason
{
    /// <summary>It is a number such as −999, far from the node's others, that stands for a gap.</summary>
    Marker,

    /// <summary>Its file says that it is a code, or that it is not valid.</summary>
    Declared,

    /// <summary>It is in a long run of one reading, at a node that never repeats like that elsewhere.</summary>
    Stuck,

    /// <summary>It leaps far from the rows on either side, as a misplaced decimal point does.</summary>
    Slip,
}

/// <summary>A value that was taken for a gap.</summary>
/// <param name="Row">Its row in the series, from 0.</param>
/// <param name="Node">Its node.</param>
/// <param name="Value">The value.</param>
/// <param name="Reason">Why it cannot be real.</param>
public sealed record SuspectValue(int Row, string Node, double Value, SuspectReason Reason);

/// <summary>A series with gaps in place of the values that cannot be real.</summary>
/// <param name="Series">The series.</param>
/// <param name="Suspects">Those values, node by node.</param>
public sealed record ScreenedSeries(TimeSeries Series, ValueList<SuspectValue> Suspects);

/// <summary>Finds the values that cannot be real. A zero is never one of them.</summary>
public static class Screening
{
    /// <summary>Turns markers, stuck runs and lone slips into gaps. Reading a file does this unless it is told not to.</summary>
    /// <param name="series">The series, in its own units.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<ScreenedSeries> Screen(this TimeSeries series, Execution? execution = null) =>
        Work.Run<ScreenedSeries>(execution, () =>
        {
            var values = series.ByNode.Copy();
            var suspects = Blank(values, series.Nodes);
            return new ScreenedSeries(suspects is [] ? series : series.With(values), suspects);
        });

    /// <summary>Some suspects in a few sentences: their number, and the first of each kind.</summary>
    internal static string Describe(IReadOnlyList<SuspectValue> suspects, Func<int, string> when)
    {
        static string Kind(SuspectReason reason) =>
            reason switch
            {
                SuspectReason.Marker => "as a marker",
                SuspectReason.Declared => "as the file declares",
                SuspectReason.Stuck => "in a stuck run",
                SuspectReason.Slip => "as a lone slip",
            };
        var kinds =
            from alike in suspects.GroupBy(suspect => suspect.Reason)
            let first = alike.First()
            select Invariant($"{alike.Count():N0} {Kind(alike.Key)}{(alike.Count() > 1 ? ", first" : ":")} {first.Value:G7} at '{first.Node}' on {when(first.Row)}");
        return (suspects.Count == 1
            ? "One value cannot be real, and was taken as a gap"
            : Invariant($"{suspects.Count:N0} values cannot be real, and were taken as gaps"))
            + $" ({string.Join("; ", kinds)}). To take every number as it stands, set 'suspect: keep'.";
    }

    /// <summary>Screens some values in place. They have one row per node.</summary>
    internal static ValueList<SuspectValue> Blank(Matrix values, ValueList<string> nodes)
    {
        List<SuspectValue> Take(int node, IEnumerable<int> rows, SuspectReason reason)
        {
            List<SuspectValue> taken = [.. rows.Select(row => new SuspectValue(row, nodes[node], values[node, row], reason))];
            taken.ForEach(suspect => values[node, suspect.Row] = double.NaN);
            return taken;
        }

        // Markers would pass for stuck runs, and either would hide a slip. So each kind is gone before the next is looked for.
        var markers = Work.Map(values.Rows, node => Take(node, Markers.RowsIn(values.RowSpan(node)), SuspectReason.Marker));
        var stuck = Work.Map(values.Rows, node => Take(node, StuckRuns.RowsIn(values.RowSpan(node)), SuspectReason.Stuck));
        var repeated = Work.Map(values.Rows, node => Take(node, RepeatedSlips.RowsIn(values.RowSpan(node)), SuspectReason.Slip));
        var slips = Slips.RowsIn(values);
        return
        [
            .. Enumerable.Range(0, values.Rows).SelectMany(node =>
                markers[node].Concat(stuck[node]).Concat(repeated[node]).Concat(Take(node, slips[node], SuspectReason.Slip))
                    .OrderBy(suspect => suspect.Row)),
        ];
    }
}

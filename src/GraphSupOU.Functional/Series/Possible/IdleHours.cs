namespace GraphSupOU.Functional;

/// <summary>
/// The places in a cycle at which a node stands still, as solar power does at night or a shop on Sundays. An hour near dawn or dusk is idle
/// for only part of the year. Each matrix has one row per node and one column per row of the cycle.
/// </summary>
/// <param name="Cycle">The cycle, of a whole number of rows.</param>
/// <param name="Year">The year, or null if the rows have no place in one.</param>
/// <param name="Values">The node's value while it is idle, in its own units; or NaN if it never is.</param>
/// <param name="FirstDays">The day on which it becomes so. Days are counted from the record's first row, and go round each year.</param>
/// <param name="DayCounts">The number of days for which it stays so.</param>
/// <param name="Margins">How far each node strays from that value, as a standby draw does.</param>
internal sealed record IdleHours(Cycle Cycle, Cycle? Year, Matrix Values, Matrix FirstDays, Matrix DayCounts, ValueList<double> Margins)
{
    public const int Days = 365;

    private readonly Cached<(long First, int Rows), (int[] Phases, int[] Days)> places = new();

    public int Period => Values.Columns;

    /// <summary>Whether a node is not idle at one of the rows for which it has some <see cref="Levels"/>.</summary>
    public static bool IsFree(double[]? levels, int row) => levels is null || double.IsNaN(levels[row]);

    /// <summary>For a node, its value at each of some rows where it is idle and NaN at the others; or null if it never is.</summary>
    public Func<int, double[]?> Levels(long firstRow, int rows)
    {
        var (phases, days) = places.Get(
            (firstRow, rows), _ => (Cycle.Parts(firstRow, rows, Period), Year?.Parts(firstRow, rows, Days) ?? new int[rows]));
        return node =>
            !Values.RowSpan(node).ContainsAnyExcept(double.NaN) ? null : Vectors.Create(rows, t =>
                Season.Phase(days[t] - (int)FirstDays[node, phases[t]], Days) < DayCounts[node, phases[t]]
                    ? Values[node, phases[t]]
                    : double.NaN);
    }
}

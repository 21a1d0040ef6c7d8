namespace GraphSupOU.Functional;

/// <summary>
/// What generated records are drawn from. Each node's normal scores have a free memory and shocks that are correlated with the other
/// nodes', and are turned into values by its own distribution at that time of year.
/// </summary>
/// <param name="Cells">The times of day and year.</param>
/// <param name="Marginals">Each node's distribution in each cell.</param>
/// <param name="Memory">The memory of its scores.</param>
/// <param name="Shocks">The shocks.</param>
/// <param name="AreCounts">Whether each node's values are whole numbers.</param>
internal sealed record RecordModel(
    SeasonCells Cells, ValueList<ValueList<Marginal>> Marginals, FreeMemory Memory, JointShocks Shocks, ValueList<bool> AreCounts)
{
    /// <summary>Correlations are matched on pilots with about this many values in all, and on no more pilots than this.</summary>
    private const int PilotValues = 2_000_000, MostPilots = 16;

    /// <summary>A node with more gaps than this share takes its distribution from its completed record.</summary>
    private const double MostGaps = 0.2;

    private readonly Cached<(long, int), int[]> cellsOf = new();
    private readonly Cached<(int Node, int Rows), MemoryPaths> fromStart = new();

    public static RecordModel Of(LongRunInput input)
    {
        var (series, values) = (input.Series, input.Record.Drawn);
        var (nodes, rows, layout) = (values.Rows, values.Columns, SeasonCells.For(input.Seasons, series.Rows));
        var cells = layout.Of(0, rows);
        var allRows = Enumerable.Range(0, rows).ToLookup(t => cells[t]);
        ILookup<int, int> RowsOf(int node) =>
            series.Missing[node] is var gaps && (gaps == 0 || gaps > MostGaps * rows)
                ? allRows
                : Enumerable.Range(0, rows).Where(t => !double.IsNaN(series[t, node])).ToLookup(t => cells[t]);
        ValueList<ValueList<Marginal>> marginals = new(
            Work.Map(nodes, node => layout.Marginals([.. values.RowSpan(node)], RowsOf(node), input.Bounds[node]), "distributions")
        );
        var independent = new RecordModel(
            layout,
            marginals,
            ScoreMemory.Of(values, marginals, layout, ScoreMemory.OwnRecord),
            new(Matrix.Identity(nodes), Matrix.Identity(nodes), 2),
            new(Work.Map(nodes, node => series.Column(node).All(value => double.IsNaN(value) || double.IsInteger(value))))
        );

        Matrix Pilot(JointShocks shocks, int seed) => input.Seasons.Anomalies((independent with { Shocks = shocks }).Draw(-1 - seed, rows));
        return independent with
        {
            Shocks = JointShocks.Matching(input.Seasons.Anomalies(values), Pilot, Math.Clamp(PilotValues / nodes / rows, 1, MostPilots)),
        };
    }

    /// <summary>A record that starts at the real one's first time, with one row per node.</summary>
    public Matrix Draw(long seed, int rows) =>
        Draw(seed, 0, rows, (node, shocks) =>
            fromStart.Get((node, rows), _ => new(new MemoryFilter(Memory, node), rows)).Simulate(shocks.Span)
        );

    /// <summary>Some rows from a first one on, given the function that turns a node's shocks into its scores.</summary>
    public Matrix Draw(long seed, long firstRow, int rows, Action<int, Memory<double>> toScores)
    {
        var (values, cells) = (Shocks.Draw(new SeededRandom(seed), rows), CellsOf(firstRow, rows));
        Work.For(values.Rows, node =>
        {
            toScores(node, values.Data.AsMemory(node * rows, rows));
            Marginal.Undo(values.RowSpan(node), Marginals[node].Span, cells);
            if (AreCounts[node])
                TensorPrimitives.Round<double>(values.RowSpan(node), values.RowSpan(node));
        });
        return values;
    }

    /// <summary>Shows a node's filter some of its values, from a first row on.</summary>
    public MemoryFilter Seen(MemoryFilter filter, int node, long firstRow, ReadOnlySpan<double> values)
    {
        var cells = CellsOf(firstRow, values.Length);
        for (var t = 0; t < values.Length; t++)
            filter.Add(Marginals[node][cells[t]].ScoreOf(values[t]));
        return filter;
    }

    private int[] CellsOf(long firstRow, int rows) => cellsOf.Get((firstRow, rows), _ => Cells.Of(firstRow, rows));
}

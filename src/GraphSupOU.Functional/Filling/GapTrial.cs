namespace GraphSupOU.Functional;

/// <summary>
/// A rehearsal of filling: observed values are hidden in the pattern of the real gaps, moved along in time, and filled likewise.
/// </summary>
internal sealed class GapTrial
{
    /// <summary>At least this many values are hidden, if the series can spare them.</summary>
    private const int FewestHidden = 2000;

    /// <summary>A rehearsal gains nothing from more values than this, so a larger series lends it the stretch with the usual share of gaps.</summary>
    private const int MostValues = 2_000_000;

    private const int MostRounds = 200, Stretches = 32;

    /// <summary>
    /// Under this share the model is clearly better than straight lines, with which it ties at a half, and it stands alone.
    /// </summary>
    private const double LeastLineShare = 0.25;

    /// <summary>A node's own hidden values are joined by this many like the other nodes', which steadies its share.</summary>
    private const double PooledValues = 10;

    /// <summary>For each node, the share of straight lines in the best estimate for a row in which every node is missing.</summary>
    private readonly double[] lineShares;

    /// <param name="series">The series.</param>
    /// <param name="graph">The network.</param>
    /// <param name="drawn">Its values with the gaps drawn, from which the search starts.</param>
    public GapTrial(TimeSeries series, Graph graph, Matrix drawn)
    {
        if (series.ByNode.Data.Length > MostValues)
            (series, drawn) = Stretch(series, drawn);
        var (values, trial) = (series.ByNode.Data, series.With(Hidden(series)));
        lineShares = new double[series.Nodes.Count];
        if (trial.Missing.Contains(series.Rows) || trial.Missing.SequenceEqual(series.Missing))
            return;
        var (mean, spread) = new GapChain(trial, graph, start: drawn).Summarise();
        var (lines, cells) = Lines(trial);
        var (skills, hidden) = (new Skill[lineShares.Length], Array.FindAll(cells, cell => !double.IsNaN(values[cell])));
        foreach (var cell in hidden)
        {
            var (error, move) = ((values[cell] - mean.Data[cell]) / spread.Data[cell], (lines[cell] - mean.Data[cell]) / spread.Data[cell]);
            skills[cell / series.Rows] = Skill.Sum([skills[cell / series.Rows], new(error * move, move * move)]);
        }
        var (all, weight) = (Skill.Sum(skills), PooledValues / Math.Max(hidden.Length, 1));
        lineShares = Array.ConvertAll(skills, own =>
            Skill.Sum([own, new(weight * all.Gain, weight * all.Cost)]).BestStrength is >= LeastLineShare and var share ? share : 0
        );
        var estimate = Mended(trial, mean).Data;
        Errors = [.. values.Select((value, cell) => (value - estimate[cell]) / spread.Data[cell]).Where(double.IsFinite)];
    }

    /// <summary>The errors at the hidden values, each over its standard deviation.</summary>
    public double[] Errors { get; } = [];

    /// <summary>
    /// The model's estimates, moved towards straight lines in rows where every node is missing as far as that helped in the rehearsal.
    /// There the nodes cannot inform each other, and what they share may be smoother than the model knows.
    /// </summary>
    public Matrix Mended(TimeSeries series, Matrix mean)
    {
        if (lineShares.All(share => share == 0))
            return mean;
        var (mended, (lines, cells)) = (mean.Copy(), Lines(series));
        foreach (var cell in cells)
            mended.Data[cell] = double.Lerp(mean.Data[cell], lines[cell], lineShares[cell / series.Rows]);
        return mended;
    }

    /// <summary>Straight lines across the gaps in the series' own units, on its present scale; and the cells of its empty rows.</summary>
    private static (double[] Lines, int[] Cells) Lines(TimeSeries series)
    {
        int[] nodes = [.. Enumerable.Range(0, series.Nodes.Count)],
            empty = [.. Enumerable.Range(0, series.Rows).Where(t => Array.TrueForAll(nodes, node => double.IsNaN(series[t, node])))];
        if (empty is [])
            return ([], []);
        var (lines, adjustmentsOf) = (series.Restore().ByNode, NodeAdjustments.At(series.Adjustments, series.ContextAt(0), series.Rows));
        Work.For(nodes.Length, node =>
        {
            GapFilling.Interpolate(lines.RowSpan(node));
            adjustmentsOf(node).Apply(lines.RowSpan(node));
        });
        return (lines.Data, [.. from node in nodes from t in empty where double.IsFinite(lines[node, t]) select node * series.Rows + t]);
    }

    private static (TimeSeries Series, Matrix Drawn) Stretch(TimeSeries series, Matrix drawn)
    {
        var blocks = new TimeBlock(0, series.Rows).Split(Math.Max(series.Rows / Math.Max(MostValues / series.Nodes.Count, 1000), 1));
        var gaps = Array.ConvertAll(blocks, block => Enumerable.Range(0, series.Nodes.Count).Sum(node => series.ByNode.RowSpan(node)[block.Range].Count(double.NaN)));
        var usual = gaps.Where(count => count > 0).Average();
        var chosen = blocks[Enumerable.Range(0, blocks.Length).Where(k => gaps[k] > 0).MinBy(k => Math.Abs(gaps[k] - usual))];
        return (series.Slice(chosen.Start, chosen.Length).OrThrow(), chosen.Of(drawn).ToMatrix());
    }

    private static Matrix Hidden(TimeSeries series)
    {
        var (hidden, rows, gaps, count) = (series.ByNode.Copy(), series.Rows, new GapEquations(series).Gaps, 0);
        var byStretch = gaps.ToLookup(cell => (long)(cell % rows) * Stretches / rows);
        var (random, most) = (new SeededRandom(3), (hidden.Data.Length - gaps.Length) / 8);
        for (var round = 0; round < MostRounds && count < Math.Min(FewestHidden, most); round++)
        {
            // Where the gaps are many, only some stretches of their pattern are copied.
            var shift = random.Next(rows);
            foreach (var cell in byStretch.Where(_ => random.NextDouble() * gaps.Length < most).SelectMany(stretch => stretch))
                if (cell - cell % rows + (cell % rows + shift) % rows is var moved && !double.IsNaN(hidden.Data[moved]))
                    (hidden.Data[moved], count) = (double.NaN, count + 1);
        }
        return hidden;
    }
}

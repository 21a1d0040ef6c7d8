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
    /// <param name="draws">The fewest draws by which the gaps' errors are sized.</param>
    public GapTrial(TimeSeries series, Graph graph, int draws)
    {
        (series, var drawn) = series.ByNode.Data.Length > MostValues ? Stretch(series) : (series, series.Filled);
        var (values, trial) = (series.ByNode.Data, series.With(Hidden(series)));
        lineShares = new double[series.Nodes.Count];
        if (trial.Missing.Contains(series.Rows) || trial.Missing.SequenceEqual(series.Missing))
            return;

        // The start holds the values that were hidden, and must be forgotten.
        var chain = new GapChain(trial, graph, drawn).Settled(errorLeft: 0.1);
        var (cells, (means, spreads)) = (chain.Cells, chain.Summarise(draws));
        var (lines, skills) = (Lines(trial, cells), new Skill[lineShares.Length]);
        int[] hidden = [.. Enumerable.Range(0, cells.Length).Where(i => !double.IsNaN(values[cells[i]] + lines[i]))];
        foreach (var i in hidden)
        {
            var (error, move) = ((values[cells[i]] - means[i]) / spreads[i], (lines[i] - means[i]) / spreads[i]);
            skills[cells[i] / series.Rows] = Skill.Sum([skills[cells[i] / series.Rows], new(error * move, move * move)]);
        }
        var (all, weight) = (Skill.Sum(skills), PooledValues / Math.Max(hidden.Length, 1));
        lineShares = Array.ConvertAll(skills, own =>
            Skill.Sum([own, new(weight * all.Gain, weight * all.Cost)]).BestStrength is >= LeastLineShare and var share ? share : 0
        );
        Errors = [.. Mended(trial, cells, means).Select((estimate, i) => (values[cells[i]] - estimate) / spreads[i]).Where(double.IsFinite)];
    }

    /// <summary>The errors at the hidden values, each over its standard deviation.</summary>
    public double[] Errors { get; } = [];

    /// <summary>
    /// The model's estimates, moved towards straight lines in rows where every node is missing as far as that helped in the rehearsal.
    /// There the nodes cannot inform each other, and what they share may be smoother than the model knows.
    /// </summary>
    public double[] Mended(TimeSeries series, int[] cells, double[] means) =>
        lineShares.All(share => share == 0)
            ? means
            : [.. Lines(series, cells).Select((line, i) => double.IsNaN(line) ? means[i] : double.Lerp(means[i], line, lineShares[cells[i] / series.Rows]))];

    /// <summary>At each gap in an empty row, a straight line in the series' own units, on its present scale. Other gaps get NaN.</summary>
    private static double[] Lines(TimeSeries series, int[] cells)
    {
        var missing = new int[series.Rows];
        Array.ForEach(cells, cell => missing[cell % series.Rows]++);
        var (lines, adjustmentsOf) = (Gaps.Lines(series.Restore()), NodeAdjustments.At(series.Adjustments, series.ContextAt(0), series.Rows));
        Work.For(lines.Rows, node => adjustmentsOf(node).Apply(lines.RowSpan(node)));
        return Array.ConvertAll(cells, cell => missing[cell % series.Rows] == lines.Rows && double.IsFinite(lines.Data[cell]) ? lines.Data[cell] : double.NaN);
    }

    private static (TimeSeries Series, Matrix Drawn) Stretch(TimeSeries series)
    {
        var blocks = new TimeBlock(0, series.Rows).Split(Math.Max(series.Rows / Math.Max(MostValues / series.Nodes.Count, 1000), 1));
        var gaps = Array.ConvertAll(blocks, block => Enumerable.Range(0, series.Nodes.Count).Sum(node => series.ByNode.RowSpan(node)[block.Range].Count(double.NaN)));
        var usual = gaps.Where(count => count > 0).Average();
        var chosen = blocks[Enumerable.Range(0, blocks.Length).Where(k => gaps[k] > 0).MinBy(k => Math.Abs(gaps[k] - usual))];
        return (series.Slice(chosen.Start, chosen.Length).OrThrow(), chosen.Of(series.Filled).ToMatrix());
    }

    private static Matrix Hidden(TimeSeries series)
    {
        var (hidden, rows, gaps, count) = (series.ByNode.Copy(), series.Rows, Gaps.Cells(series), 0);
        var byStretch = gaps.ToLookup(cell => (long)(cell % rows) * Stretches / rows);
        var (random, most) = (new SeededRandom(3), (hidden.Data.Length - gaps.Length) / 8);
        for (var round = 0; round < MostRounds && count < Math.Min(FewestHidden, most); round++)
        {
            // Where the gaps are many, only some stretches of their pattern are copied.
            var shift = random.Next(rows);
            foreach (var cell in byStretch.Where(_ => random.NextDouble() * gaps.Length < most).SelectMany(stretch => stretch))
            {
                var (node, t) = Math.DivRem(cell, rows);
                var moved = node * rows + (t + shift) % rows;
                count += double.IsNaN(hidden.Data[moved]) ? 0 : 1;
                hidden.Data[moved] = double.NaN;
            }
        }
        return hidden;
    }
}

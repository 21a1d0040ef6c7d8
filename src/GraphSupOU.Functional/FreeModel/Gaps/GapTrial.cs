namespace GraphSupOU.Functional;

/// <summary>
/// A rehearsal of filling: observed values are hidden in the pattern of the real gaps, moved along in time, and filled likewise.
/// </summary>
internal static class GapTrial
{
    /// <summary>At least this many values are hidden, if the series can spare them.</summary>
    private const int FewestHidden = 2000;

    /// <summary>
    /// A rehearsal gains nothing from more values than this, so a larger series lends it the stretch with the usual share of gaps.
    /// </summary>
    private const int MostValues = 2_000_000;

    private const int MostRounds = 200, Stretches = 32;

    /// <summary>The errors at the hidden values, each over its standard deviation. There are none if nothing can be hidden.</summary>
    /// <param name="series">The series.</param>
    /// <param name="drawn">Its values with a draw in the gaps.</param>
    /// <param name="graph">The network.</param>
    /// <param name="draws">The fewest draws by which the gaps' errors are sized.</param>
    public static double[] Errors(TimeSeries series, Matrix drawn, Graph graph, int draws)
    {
        (series, drawn) = series.ByNode.Data.Length > MostValues ? Stretch(series, drawn) : (series, drawn);
        var (values, trial) = (series.ByNode.Data, series.With(Hidden(series)));
        if (trial.Missing.Contains(series.Rows) || trial.Missing.SequenceEqual(series.Missing))
            return [];

        // The start holds the values that were hidden, and must be forgotten.
        var chain = new GapChain(trial, graph, drawn).Settled(errorLeft: 0.1);
        var (means, spreads) = chain.Summarise(draws);
        return [.. chain.Cells.Select((cell, i) => (values[cell] - means[i]) / spreads[i]).Where(double.IsFinite)];
    }

    private static (TimeSeries Series, Matrix Drawn) Stretch(TimeSeries series, Matrix drawn)
    {
        var blocks = new TimeBlock(0, series.Rows).Split(Math.Max(series.Rows / Math.Max(MostValues / series.Nodes.Count, 1000), 1));
        var gaps = Array.ConvertAll(blocks, block => series.Order.Sum(node => series.ByNode.RowSpan(node)[block.Range].Count(double.NaN)));
        var usual = gaps.Where(count => count > 0).Average();
        var chosen = blocks[Enumerable.Range(0, blocks.Length).Where(k => gaps[k] > 0).MinBy(k => Math.Abs(gaps[k] - usual))];
        return (series.Slice(chosen.Start, chosen.Length).OrThrow(), chosen.Of(drawn).ToMatrix());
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

namespace GraphSupOU.Functional;

/// <summary>
/// The means of blocks that end at a node's last value, and are whole years where there are enough. A year's mean is nearly normal, and
/// equally precise in every year, however skewed and seasonal its rows are.
/// </summary>
/// <param name="Kept">The blocks that count, from 0: those with over half as many values as the fullest.</param>
/// <param name="Means">Their means.</param>
/// <param name="Start">The row at which block 0 starts.</param>
/// <param name="Length">The rows in a block.</param>
internal sealed record YearlyMeans(ValueList<int> Kept, double[] Means, double Start, double Length)
{
    /// <summary>Blocks are whole seasons if there are then this many. They are never more than this.</summary>
    public const int FewestBlocks = 8, MostBlocks = 40;

    /// <summary>The means of some values that have no season, with NaN in their gaps.</summary>
    public static YearlyMeans Of(ReadOnlySpan<double> values, IEnumerable<double> periods)
    {
        var end = values.LastIndexOfAnyExcept(double.NaN) + 1;
        double[] seen = [.. values[Math.Max(values.IndexOfAnyExcept(double.NaN), 0)..end]];
        var unit = periods.Where(period => FewestBlocks * period <= seen.Length).DefaultIfEmpty(1).Max();
        var length = unit * Math.Max(Math.Ceiling(Math.Floor(seen.Length / unit + 0.01) / MostBlocks), 1);
        var count = (int)(seen.Length / length + 0.01);
        int Edge(int block) => Math.Max(seen.Length - (int)Math.Round((count - block) * length), 0);
        var present = Vectors.Create(count, block => Vectors.Present(seen.AsSpan(Edge(block)..Edge(block + 1))).Length);
        ValueList<int> kept = [.. Enumerable.Range(0, count).Where(block => 2 * present[block] > present.Max())];
        double[] means = [.. kept.Select(block => Vectors.MeanOfPresent(seen.AsSpan(Edge(block)..Edge(block + 1))))];
        return new(kept, means, end - count * length, length);
    }

    /// <summary>The correlations among some blocks, under fractional noise whose memory has the strength d.</summary>
    public static Matrix FractionalNoise(ValueList<int> blocks, double d)
    {
        var correlations = Vectors.Create(blocks[^1] + 1, _ => 1);
        for (var lag = 1; lag < correlations.Length; lag++)
            correlations[lag] = correlations[lag - 1] * (lag - 1 + d) / (lag - d);
        return Matrix.Create(blocks.Count, blocks.Count, (i, j) => correlations[Math.Abs(blocks[i] - blocks[j])]);
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// What a block's last row says of the blocks that follow. A model of the blocks' means cannot see that a dry month ended in a flood.
/// So its shocks are regressed on how far each earlier block's last row stood from what that block's mean would suggest.
/// </summary>
internal static class LastRow
{
    /// <summary>What the very last row adds to the scores of the next blocks, with one row per node.</summary>
    /// <param name="model">The model of the blocks' means.</param>
    /// <param name="means">Those means.</param>
    /// <param name="ends">The last row of each block.</param>
    /// <param name="ahead">The number of blocks to follow.</param>
    public static Matrix Effect(RecordModel model, TimeSeries means, LongRunInput ends, int ahead)
    {
        var ofMeans = model.Distribution.ToScores(means).OrThrow().ByNode;
        var ofEnds = SeasonalDistribution.Of(ends).Scores;
        var news = ofEnds.Plus(-Slope(ofEnds, ofMeans), ofMeans);
        var shocks = model.Memory.Basis.Join(Channels.Of(model.Shocks.Values.ByNode, model.Memory.Basis.Count));
        var slope = Slope(new TimeBlock(1, means.Rows).Of(shocks).ToMatrix(), new TimeBlock(0, means.Rows - 1).Of(news).ToMatrix());
        var expected = Matrix.Create(news.Rows, ahead, (node, block) => block == 0 ? Math.Max(slope, 0) * news[node, means.Rows - 1] : 0);
        return NetworkPaths.Departures(model.Memory, expected);
    }

    /// <summary>One slope through the origin, for all nodes together.</summary>
    private static double Slope(Matrix values, Matrix on) => Vectors.Dot(values.Data, on.Data) / (Vectors.Dot(on.Data, on.Data) + 1);
}

namespace GraphSupOU.IO;

/// <summary>Notices weights that look like distances, which would make the farthest nodes the closest neighbours.</summary>
internal static class DistanceLookalike
{
    /// <summary>The nodes that are looked at. Their 9,880 triangles are enough for a share, and cost nothing.</summary>
    private const int MostNodes = 40;

    /// <summary>A table of distances has one for every pair, but for a few nodes that share a place.</summary>
    private const double LeastFilled = 0.8;

    /// <summary>
    /// A far node is about equally far from two near ones, so in most triangles of distances the two longest sides are the more alike.
    /// Of closeness, such as 1/distance, it is the two smallest. For random places the share is about 0.7, and so 0.3 for closeness.
    /// </summary>
    private const double LikeDistances = 0.6;

    /// <summary>The share below which weights are taken for closeness. See <see cref="LikeDistances"/>.</summary>
    private const double LikeCloseness = 1 - LikeDistances;

    /// <summary>How far rounding may take a side beyond the sum of the other two.</summary>
    private const double Slack = 1.05;

    public static InputException Refusal(string evidence) =>
        new(
            "looks-like-distances",
            $"Its weights look like distances: {evidence}. A larger weight is a stronger tie, so the farthest nodes would count the most. "
                + "If they are distances, set 'distances: true' with 'nearest' or 'within' (as flags, such as --distances --nearest 2). "
                + "If they are strengths, set 'distances: false' (--distances false)."
        );

    public static void Check(Graph graph, GraphLayout layout)
    {
        // Three edges in a list are just a triangle.
        var count = Math.Min(graph.Size, MostNodes);
        if (count < (layout == GraphLayout.Edges ? 4 : 3))
            return;
        int[] nodes = [.. Enumerable.Range(0, count).Select(i => i * graph.Size / count)];
        double Weight(int i, int j) => Math.Max(graph.Adjacency[i, j], graph.Adjacency[j, i]);
        double[] weights = [.. from i in nodes from j in nodes where i < j && Weight(i, j) > 0 select Weight(i, j)];
        if (weights.Length < LeastFilled * count * (count - 1) / 2 || weights.Min() == weights.Max())
            return;

        double[][] triangles =
        [
            .. from i in nodes
            from j in nodes
            from k in nodes
            where i < j && j < k
            let sides = new[] { Weight(i, j), Weight(j, k), Weight(i, k) }.Order().ToArray()
            where sides[0] > 0
            select sides,
        ];
        var areMetric = triangles.All(sides => sides[2] <= Slack * (sides[0] + sides[1]));
        var share = triangles.Count(sides => sides[2] / sides[1] < sides[1] / sides[0]) / (double)triangles.Length;

        // Weights up to 1 are usually correlations or shares, so they need both signs.
        if (weights.Max() > 1 ? areMetric || share >= LikeCloseness : areMetric && share >= LikeDistances)
            throw Refusal($"all or most pairs of nodes have one, from {Wording.Number(weights.Min())} to {Wording.Number(weights.Max())}");
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// An order of the nodes that comes from their values. Wherever a method must break a tie, sample some nodes or draw for each in turn, it
/// follows this order. So results depend neither on the nodes' names nor on the order of the columns.
/// </summary>
internal static class NodeOrder
{
    /// <summary>
    /// Fixed noise, repeated as needed, with which each node's values are correlated.
    /// That has no unit, and says next to nothing about a node.
    /// </summary>
    private static readonly double[] Noise = NewNoise();

    /// <summary>The nodes' places in this order. Names part only those whose values are the same.</summary>
    public static int[] Of(TimeSeries series)
    {
        (double Likeness, double Mean) Mark(int node)
        {
            double[] seen = [.. Vectors.Present(series.ByNode.RowSpan(node))];
            if (seen is [] || TimeSeries.IsConstant(seen))
                return (0, seen.FirstOrDefault());
            var mean = Vectors.Mean(seen);
            Vectors.Affine(1, seen, -mean, seen);
            var likeness = new TimeBlock(0, seen.Length).Chunks(Noise.Length).Sum(
                part => Vectors.Dot(seen.AsSpan(part.Range), Noise.AsSpan(0, part.Length)));
            return (Math.Round(likeness / Vectors.Norm(seen), 8), mean);
        }
        var marks = Work.Map(series.Nodes.Count, Mark);
        return [.. NodeNames.ByName(series.Nodes).OrderBy(node => marks[node])];
    }

    private static double[] NewNoise()
    {
        var noise = new double[1024];
        new SeededRandom(5).FillNormal(noise);
        return noise;
    }
}

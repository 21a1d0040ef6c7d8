namespace GraphSupOU.Functional;

/// <summary>Runs a <see cref="NetworkMemory"/> backwards, from shocks to values. All matrices have one row per node.</summary>
internal static class NetworkPaths
{
    /// <summary>The departures from a forecast that some shocks cause. Both are in the units of the values.</summary>
    public static Matrix Departures(NetworkMemory memory, Matrix shocks)
    {
        var channels = ErrorsOf(memory, shocks.RowsOver(memory.Scales.Span));
        for (var channel = 0; channel < channels.Count; channel++)
            memory.Filters.Steady[channel].Drive(channels[channel]);
        return memory.ValuesOf(channels);
    }

    /// <summary>Makes centred paths of some length from a seed, with normal shocks that the nodes draw in a given order.</summary>
    public static Func<int, long, Matrix> Sampler(NetworkMemory memory, int[] order)
    {
        var root = Cholesky.WithRidge(memory.ShockCovariance.Among(order)).Lower;
        var ranks = NodeNames.Ranks(order);
        return (rows, seed) =>
        {
            var shocks = Matrix.Unset(order.Length, rows);
            new SeededRandom(seed).FillNormal(shocks.Data);
            MatrixProduct.ApplyInPlace(root, shocks, "shocks", lowerTriangular: true);
            var channels = ErrorsOf(memory, Matrix.Stack(Array.ConvertAll(ranks, rank => shocks.View.RowRange(rank, 1))));
            Work.For(channels.Count, channel =>
            {
                // The first errors are larger than the settled ones, since they also hold the state from which the path starts.
                Vectors.Scale(1 / Math.Sqrt(memory.Filters.Steady[channel].Variance), channels[channel]);
                new MemoryFilter(memory.Free, channel).Simulate(channels[channel]);
            });
            return memory.ValuesOf(channels);
        };
    }

    private static Channels ErrorsOf(NetworkMemory memory, Matrix shocks) => memory.Basis.Split(memory.LeadFilter.Restore(shocks));
}

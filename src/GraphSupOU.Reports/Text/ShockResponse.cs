namespace GraphSupOU.Reports;

/// <summary>
/// What a fitted family makes of <see cref="ShockLife"/>: how a departure from the usual at one node fades there, and spreads to its
/// neighbours.
/// </summary>
/// <param name="Lags">Some numbers of rows later, from 0.</param>
/// <param name="Own">The share of it that is expected at that node then, as a mean over the nodes.</param>
/// <param name="Neighbour">The share that is expected at each of its neighbours.</param>
internal sealed record ShockResponse(double[] Lags, double[] Own, double[] Neighbour)
{
    private const int MostModes = 64;

    public static ShockResponse Of(Fit fit, double[] lags)
    {
        var graph = fit.Graph;
        var all = graph.Spectrum.OrderBy(value => value.Real).ToArray();
        var count = Math.Min(all.Length, MostModes);
        var values = Enumerable.Range(0, count).Select(i => all[(2 * i + 1) * all.Length / (2 * count)]).ToArray();
        var ofMode = fit.Observation.OfModes(fit.Dynamics, lags);
        var modes = Array.ConvertAll(values, value => ofMode(value) is var shape ? Vectors.Scaled(1 / shape[0], shape) : []);
        var own = Vectors.Create(lags.Length, h => modes.Average(mode => mode[h]));
        if (!graph.IsDirected)
            return new(
                lags,
                own,
                Vectors.Create(lags.Length, h => values.Zip(modes, (value, mode) => value.Real * (mode[h] - own[h])).Average())
            );

        // Along one edge, a node passes on its share of what flows into the next.
        var share =
            (double)Enumerable.Range(0, graph.Size).Count(node => graph.Averaging.ColumnsOf(node).Count > 0)
            / Math.Max(graph.Averaging.Count, 1);
        double[] Hops(double lag) => fit.Observation.HopSeries(fit.Mixing, fit.NetworkEffect, (int)lag, 2);
        return new(lags, own, Array.ConvertAll(lags, lag => lag == 0 ? 0 : share * Hops(lag)[1] / Hops(0)[0]));
    }
}

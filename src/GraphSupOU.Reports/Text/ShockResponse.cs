namespace GraphSupOU.Reports;

/// <summary>What a fit means in practice: how a departure from the usual at one node fades there, and spreads to its neighbours.</summary>
/// <param name="Lags">Some numbers of rows later, from 0.</param>
/// <param name="Own">The share of it that is expected at that node then, as a mean over the nodes.</param>
/// <param name="Neighbour">The share that is expected at each of its neighbours.</param>
internal sealed record ShockResponse(double[] Lags, double[] Own, double[] Neighbour)
{
    private const int MostModes = 64;

    public static ShockResponse Of(Fit fit, int rows)
    {
        var graph = fit.Graph;
        double[] lags =
        [
            0,
            .. Enumerable.Range(0, 80).Select(k => Math.Round(Math.Pow(1.2, k))).Distinct().Where(lag => lag <= Math.Max(rows / 10, 4)),
        ];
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

    public Headline Describe(TimeAxis? time, bool isDirected)
    {
        var peak = Enumerable.Range(0, Lags.Length).MaxBy(h => Math.Abs(Neighbour[h]));
        var neighbour = isDirected ? "A node just downstream" : "Each neighbour";
        var spread =
            Math.Abs(Neighbour[peak]) < 0.005
                ? "Next to none of it passes to other nodes."
                : Invariant(
                    $"{neighbour} {(Neighbour[peak] > 0 ? "takes up" : "moves the other way by")} {100 * Math.Abs(Neighbour[peak]):0}% of it, {Durations.Span(time, Lags[peak])} later."
                );
        return new(
            "How long does a shock last?",
            $"An unusual value at one node falls to half {When(0.5, time)}, and to a tenth {When(0.1, time)}. {spread}",
            "This is what the fitted model expects if one node alone is away from its usual level, as a mean over the nodes. Shocks that strike many nodes at once fade differently."
        )
        {
            Figure = "shock",
        };
    }

    private string When(double share, TimeAxis? time)
    {
        var after = Array.FindIndex(Own, left => left <= share);
        return after < 0 ? $"only after more than {Durations.Span(time, Lags[^1])}"
            : after == 1 ? $"within {Durations.Span(time, 1)}"
            : $"in {Durations.Span(time, double.Lerp(Lags[after - 1], Lags[after], (Own[after - 1] - share) / (Own[after - 1] - Own[after])))}";
    }
}

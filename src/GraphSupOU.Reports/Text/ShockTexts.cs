namespace GraphSupOU.Reports;

/// <summary>How long a shock lasts, in a sentence. It is what the data show, and rests on no fit.</summary>
internal static class ShockTexts
{
    /// <summary>A share that passes to a neighbour is told if it is this large, and this many standard errors.</summary>
    private const double LeastShare = 0.02, LeastErrors = 2;

    public static Headline Describe(ShockLife shock, TimeAxis? time, Graph graph)
    {
        string When(double? rows) =>
            rows is not { } known ? $"only after more than {Durations.Span(time, shock.Lags[^1])}"
            : known <= 1 ? $"within {Durations.Span(time, 1)}"
            : $"in {Durations.Span(time, known)}";

        // Long after a shock has gone, what seems to pass is chance.
        int[] clear =
        [
            .. Enumerable.Range(1, shock.Lags.Count - 1).Where(h =>
                shock.Lags[h - 1] <= 2 * (shock.Half ?? double.PositiveInfinity)
                && Math.Abs(shock.Neighbour[h]) > Math.Max(LeastShare, LeastErrors * shock.NeighbourErrors[h])),
        ];
        var peak = clear.DefaultIfEmpty().MaxBy(h => Math.Abs(shock.Neighbour[h]));
        var spread =
            graph.Averaging.Count == 0 ? ""
            : peak == 0 ? " No clear share of it passes to its neighbours."
            : Invariant(
                $" {(graph.IsDirected ? "A node just downstream" : "A neighbour")} {(shock.Neighbour[peak] > 0 ? "takes up" : "moves the other way by")} ")
                + Invariant($"{100 * Math.Abs(shock.Neighbour[peak]):0}% of it, {Durations.Span(time, shock.Lags[peak])} later.");
        return new(
            "How long does a shock last?",
            $"An unusual value at one node falls to half {When(shock.Half)}, and to a tenth {When(shock.Tenth)}.{spread}",
            "This comes from the data, with no model: each node some rows ahead is regressed on all nodes now, and a typical node's own slope is read off. "
                + "Shocks that strike many nodes at once fade differently."
        )
        {
            Figure = "shock",
        };
    }
}

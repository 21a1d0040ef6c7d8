using MathNet.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// A correction of one node's chances of passing one threshold, by how its past chances turned out. Errors have one shape in all seasons
/// and at all levels, which may be wrong just where a threshold lies, as in a river's lowest winter flows.
/// </summary>
/// <param name="Threshold">The threshold.</param>
/// <param name="Horizons">The horizons at which it was measured.</param>
/// <param name="Lines">At each, the line from a chance's log odds to the corrected ones.</param>
internal sealed record ChanceCalibration(Threshold Threshold, ValueList<int> Horizons, ValueList<(double Shift, double Slope)> Lines)
{
    /// <summary>
    /// It is measured on about this many past forecasts in all, from no fewer and no more origins than these if the history has them.
    /// </summary>
    private const int PastForecasts = 3_000_000, FewestOrigins = 500, MostOrigins = 20_000;

    /// <summary>Each horizon that is measured is this many times the one before.</summary>
    private const int HorizonRatio = 3;

    /// <summary>Before any past chance is seen, the shift is 0 and the slope 1, give or take these.</summary>
    private const double ShiftDoubt = 1, SlopeDoubt = 0.25;

    private const int NewtonSteps = 12;

    /// <summary>Each node's corrections, one for each of its thresholds, from the forecasts that a chain makes within a history.</summary>
    public static ChanceCalibration[][] Of(ForecastChain chain, History history, ValueList<Threshold> thresholds, int furthest)
    {
        var (nodes, usable) = (chain.Graph.Nodes, 3 * history.Rows / 4);
        ValueList<int> horizons = [.. Enumerable.Range(0, 9).Select(k => Math.Min((int)Math.Pow(HorizonRatio, k), furthest)).Distinct()
            .Where(h => 2 * h < usable)];
        Threshold[][] own = [.. nodes.Select(node => Threshold.For(node, thresholds))];
        if (horizons is [] || own.All(each => each is []))
            return [.. own.Select(each => Array.ConvertAll(each, threshold => new ChanceCalibration(threshold, [1], [(0, 1)])))];

        var count = Math.Min(Math.Clamp(PastForecasts / nodes.Count / horizons.Count, FewestOrigins, MostOrigins), usable - horizons[^1]);
        var origins = new Origins(history.Rows - horizons[^1] - count, count);
        var (forecastsOf, valuesOf) = (chain.Forecast(history, origins, horizons), history.Restored(new(0, history.Rows)));

        // Later forecasts count for more, since a series and its errors may have changed.
        var weights = Vectors.Create(count, i => 2 * Math.Pow((i + 1.0) / count, 2));
        ChanceCalibration[] OfNode(int node)
        {
            var (forecasts, values) = (forecastsOf(node), valuesOf(node));
            return Array.ConvertAll(own[node], threshold =>
            {
                // Undoing a transform changes last digits, which must not carry a value across the threshold that it equals.
                var (chances, edge) = (forecasts.Chances(threshold), threshold.BeforeRounding(forecasts.Possible.Step));
                (double, double) Line(int horizon, int k) =>
                    Fit(
                        [
                            .. from i in Enumerable.Range(0, count)
                               let value = values[origins[i] + horizon]
                               where chances[k * count + i] is > 0 and < 1 && !double.IsNaN(value)
                               select (SpecialFunctions.Logit(chances[k * count + i]), edge.IsPassedBy(value),
                                   weights[i] / Math.Sqrt(horizon)),
                        ]
                    );
                return new ChanceCalibration(threshold, horizons, [.. horizons.Select(Line)]);
            });
        }
        return Work.Map(nodes.Count, node => own[node] is [] ? [] : OfNode(node), "chances");
    }

    /// <summary>
    /// The corrected chances of some forecasts: those from every origin at the first of some horizons, then at the second, and so on.
    /// </summary>
    public double[] Chances(NodeForecasts forecasts, ValueList<int> horizons)
    {
        var chances = forecasts.Chances(Threshold);
        foreach (var (k, block) in new TimeBlock(0, chances.Length).Split(horizons.Count).Index())
        {
            var (below, above, share) = Ladder.Between(Horizons, horizons[k]);
            var shift = double.Lerp(Lines[below].Shift, Lines[above].Shift, share);
            var slope = double.Lerp(Lines[below].Slope, Lines[above].Slope, share);
            foreach (ref var chance in chances.AsSpan(block.Range))
                chance = chance is > 0 and < 1 ? SpecialFunctions.Logistic(shift + slope * SpecialFunctions.Logit(chance)) : chance;
        }
        return chances;
    }

    /// <summary>
    /// A logistic regression of what happened on the log odds, by Newton's method with short steps.
    /// Forecasts that overlap are not independent, so their cases weigh less.
    /// </summary>
    private static (double Shift, double Slope) Fit((double Odds, bool Passed, double Weight)[] cases)
    {
        double shift = 0, slope = 1;
        for (var step = 0; step < NewtonSteps; step++)
        {
            double onShift = 1 / (ShiftDoubt * ShiftDoubt), onSlope = 1 / (SlopeDoubt * SlopeDoubt), onBoth = 0;
            double pullShift = -shift * onShift, pullSlope = (1 - slope) * onSlope;
            foreach (var (odds, passed, weight) in cases)
            {
                var chance = SpecialFunctions.Logistic(shift + slope * odds);
                var (miss, spread) = (weight * ((passed ? 1 : 0) - chance), weight * chance * (1 - chance));
                pullShift += miss;
                pullSlope += miss * odds;
                onShift += spread;
                onBoth += spread * odds;
                onSlope += spread * odds * odds;
            }
            var determinant = onShift * onSlope - onBoth * onBoth;
            var (byShift, bySlope) =
                ((onSlope * pullShift - onBoth * pullSlope) / determinant, (onShift * pullSlope - onBoth * pullShift) / determinant);
            var shortening = Math.Max(Math.Abs(byShift) + Math.Abs(bySlope) / SlopeDoubt, 1);
            shift += byShift / shortening;
            slope += bySlope / shortening;
        }
        return (shift, Math.Max(slope, 0));
    }
}

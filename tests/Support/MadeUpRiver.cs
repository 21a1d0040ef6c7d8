using MathNet.Numerics.Distributions;

namespace GraphSupOU.Tests;

/// <summary>
/// Daily flows from a rainfall and runoff model, which shares nothing with the product's. Storms wet a soil that dries fastest in summer,
/// and what the soil sheds drains through a quick store and a slow one. Each gauge adds its own catchment to yesterday's flow above it.
/// </summary>
/// <param name="Quick">The days in which the quick store drains by a factor of e.</param>
/// <param name="Slow">Those of the slow store.</param>
/// <param name="Loss">The flow that is lost into the bed at each gauge, which can make it run dry.</param>
internal sealed record MadeUpRiver(double Quick = 4, double Slow = 60, double Loss = 0)
{
    public static Graph Graph(int gauges) =>
        Functional.Graph.FromEdges(Enumerable.Range(1, gauges - 1).Select(gauge => new Edge($"{gauge}", $"{gauge + 1}")), directed: true)
            .OrThrow();

    /// <summary>Some years from 1 January 1980, at gauges that are numbered downstream.</summary>
    public TimeSeries Flows(int years, int gauges, int seed)
    {
        const int Lead = 730;
        var (random, rows) = (new Random(seed), (int)Math.Ceiling(365.25 * years));
        double[] soil = new double[gauges], quick = new double[gauges], slow = new double[gauges], flows = new double[gauges];
        var (values, climate) = (new double[rows, gauges], 0.0);
        for (var t = -Lead; t < rows; t++)
        {
            climate = 0.998 * climate + 0.01 * Normal.Sample(random, 0, 1);
            var storm = random.NextDouble() < 0.3 * Math.Exp(climate) ? -8 * Math.Log(1 - random.NextDouble()) : 0;
            for (var gauge = gauges - 1; gauge >= 0; gauge--)
            {
                var rain = storm * Math.Exp(0.3 * Normal.Sample(random, 0, 1));
                var shed = rain * Math.Min(soil[gauge] * soil[gauge] / 10_000, 1);
                soil[gauge] += rain - shed - soil[gauge] * 0.025 * (1 - 0.8 * double.CosPi(2 * t / 365.25));
                quick[gauge] += 0.6 * shed - quick[gauge] / Quick;
                slow[gauge] += 0.4 * shed - slow[gauge] / Slow;
                flows[gauge] = Math.Max(quick[gauge] / Quick + slow[gauge] / Slow + (gauge > 0 ? flows[gauge - 1] : 0) - Loss, 0);
                if (t >= 0)
                    values[t, gauge] = flows[gauge];
            }
        }
        return TimeSeries.Create(Enumerable.Range(1, gauges)
            .Select(gauge => $"{gauge}"), values, time: TimeAxis.Every(TimeSpan.FromDays(1), new(1980, 1, 1)).OrThrow())
            .OrThrow();
    }
}

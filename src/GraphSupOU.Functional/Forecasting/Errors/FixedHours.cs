using System.Globalization;

namespace GraphSupOU.Functional;

/// <summary>The places in a cycle at which a node is always at its bound, as solar power is at night. Nothing is uncertain there.</summary>
/// <param name="Cycle">The cycle, of a whole number of rows.</param>
/// <param name="Values">In the original units, one row per node and one column per row of the cycle; NaN where the node is free.</param>
internal sealed record FixedHours(Cycle Cycle, Matrix Values)
{
    private const int FewestCycles = 7;

    /// <summary>Rain, which is often at its bound, can stay there at some hour by chance. This is the most chance allowed.</summary>
    private const double MostChance = 0.001;

    /// <summary>What undoing the adjustments may add to a value, as a share of the node's range.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A value has left its bound if it is further from it than this share of the node's size.</summary>
    private const double LeastDeparture = 1e-6;

    public int Period => Values.Columns;

    /// <summary>
    /// The value of each forecast that is certain, with NaN for the others, as a function of the node. An hour is let go if the node was
    /// off its bound at the last such hour that the origin has seen, as when the days grow longer than any in training.
    /// </summary>
    public Func<int, double[]> At(History history, Origins origins, ValueList<int> horizons, ValueList<UsualSizes> usual)
    {
        var seen = new TimeBlock(Math.Max(origins.First + 1 - Period, 0), origins.Last + 1);
        var phases = Cycle.Parts(history.Context.FirstRow + seen.Start, seen.Length + horizons.Max(), Period);
        var (originalOf, targets) = (history.Restored(seen), origins.Targets(horizons));
        return node =>
        {
            var original = originalOf(node);
            return Vectors.Create(targets.Length, i =>
            {
                var (target, cyclesAhead) = (targets[i] - seen.Start, (horizons[i / origins.Count] + Period - 1) / Period);
                var (value, last) = (Values[node, phases[target]], target - cyclesAhead * Period);
                var slack = LeastDeparture * (Math.Abs(value) + usual[node].LevelSpread);
                return last >= 0 && phases[last] == phases[target] && Math.Abs(original[last] - value) > slack ? double.NaN : value;
            });
        };
    }

    /// <summary>Whether a node and a row of a history are at a fixed hour.</summary>
    public Func<int, int, bool> Within(History history)
    {
        var phases = Cycle.Parts(history.Context.FirstRow, history.Rows, Period);
        return (node, row) => !double.IsNaN(Values[node, phases[row]]);
    }

    /// <summary>The fixed hours of the cycle that has the greatest share of them in the training rows, or null if none has any.</summary>
    public static FixedHours? Find(History history, ValueList<Cycle> cycles)
    {
        FixedHours Along(Cycle cycle)
        {
            var (period, rows) = ((int)cycle.Period, history.Rows);
            var (phases, latest) = (cycle.Parts(0, rows, period), new TimeBlock(rows - FewestCycles * period, rows));
            var (latestOf, allOf) = (history.Restored(latest), history.Restored(new(0, rows)));

            // Most nodes show in their last few cycles that they have none.
            double[] OfNode(int node) =>
                AtBounds(latestOf(node), phases.AsSpan(latest.Range), period, double.PositiveInfinity) is var own && own.All(double.IsNaN)
                    ? own
                    : AtBounds(allOf(node), phases, period, MostChance);
            return new(cycle, Matrix.FromRows(Work.Map(history.Values.Rows, OfNode)));
        }
        static double Share(FixedHours hours) => Math.Round(hours.Values.Data.Average(value => double.IsNaN(value) ? 0 : 1), 9);
        return cycles.Where(cycle => double.IsInteger(cycle.Period) && history.Rows >= FewestCycles * cycle.Period)
            .Select(Along).Where(hours => Share(hours) > 0).MaxBy(Share);
    }

    private static double[] AtBounds(double[] values, ReadOnlySpan<int> phases, int period, double mostChance)
    {
        var found = Vectors.Create(period, _ => double.NaN);
        double[] seen = Array.FindAll(values, double.IsFinite);
        if (seen.Length == 0)
            return found;
        var (least, most) = (TensorPrimitives.Min<double>(seen), TensorPrimitives.Max<double>(seen));
        var slack = Rounding * (most - least);
        foreach (var bound in new[] { least, most })
        {
            var (counts, atBound) = (new int[period], new int[period]);
            for (var t = 0; t < values.Length; t++)
                if (!double.IsNaN(values[t]))
                {
                    counts[phases[t]]++;
                    atBound[phases[t]] += Math.Abs(values[t] - bound) <= slack ? 1 : 0;
                }
            var share = (double)atBound.Sum() / seen.Length;
            for (var phase = 0; phase < period; phase++)
                if (counts[phase] > 1 && atBound[phase] == counts[phase] && period * Math.Pow(share, counts[phase]) <= mostChance)
                    found[phase] = Math.Abs(bound) <= slack ? 0 : double.Parse(Invariant($"{bound:G12}"), CultureInfo.InvariantCulture);
        }
        return found;
    }
}

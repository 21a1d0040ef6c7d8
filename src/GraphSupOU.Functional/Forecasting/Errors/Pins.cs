using System.Globalization;

namespace GraphSupOU.Functional;

/// <summary>The places in a cycle at which a node is always at its bound, as solar power is at night. Nothing is uncertain there.</summary>
/// <param name="Cycle">The cycle, of a whole number of rows.</param>
/// <param name="Values">In the original units, one row per node and one column per row of the cycle; NaN where the node is free.</param>
internal sealed record Pins(Cycle Cycle, Matrix Values)
{
    private const int FewestCycles = 7;

    /// <summary>
    /// A series that is often at its bound, such as rain, can stay there at some hour by chance. This is the most chance allowed.
    /// </summary>
    private const double MostChance = 0.001;

    /// <summary>What undoing the adjustments may add to a value, as a share of the node's range.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The pins of the cycle that has the most, or null if none has any.</summary>
    public static Pins? Find(TimeSeries series, ValueList<Cycle> cycles)
    {
        var context = series.ContextAt(0);
        Pins Along(Cycle cycle)
        {
            var period = (int)cycle.Period;
            var phases = cycle.Parts(0, series.Rows, period);
            double[] OfLast(int node, int rows)
            {
                double[] values = [.. series.ByNode.RowSpan(node)[^rows..]];
                foreach (var adjustment in series.Adjustments.Reverse())
                    adjustment.Undo(node, context.After(series.Rows - rows), values);
                return AtBounds(values, phases.AsSpan(^rows..), period, rows < series.Rows ? double.PositiveInfinity : MostChance);
            }

            // Most nodes show in their last few cycles that they have none.
            var found = Work.Map(series.Nodes.Count, node =>
                OfLast(node, FewestCycles * period) is var recent && recent.All(double.IsNaN) ? recent : OfLast(node, series.Rows));
            return new(cycle, new Matrix(found.Length, period, [.. found.SelectMany(row => row)]));
        }
        static double Share(Pins pins) => Math.Round(pins.Values.Data.Average(value => double.IsNaN(value) ? 0 : 1), 9);
        return cycles.Where(cycle => double.IsInteger(cycle.Period) && series.Rows >= FewestCycles * cycle.Period)
            .Select(Along).Where(pins => Share(pins) > 0).MaxBy(Share);
    }

    /// <summary>The place in the cycle of each of some consecutive rows.</summary>
    public int[] Phases(long firstRow, int rows) => Cycle.Parts(firstRow, rows, Values.Columns);

    /// <summary>Whether a value in the original units is off its pin, given the size of that node's values.</summary>
    public static bool IsOff(double value, double pin, double size) => Math.Abs(value - pin) > 1e3 * Rounding * size;

    private static double[] AtBounds(double[] values, ReadOnlySpan<int> phases, int period, double mostChance)
    {
        var pins = Vectors.Create(period, _ => double.NaN);
        double[] seen = Array.FindAll(values, double.IsFinite);
        if (seen.Length == 0)
            return pins;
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
                    pins[phase] = Math.Abs(bound) <= slack ? 0 : double.Parse(Invariant($"{bound:G12}"), CultureInfo.InvariantCulture);
        }
        return pins;
    }
}

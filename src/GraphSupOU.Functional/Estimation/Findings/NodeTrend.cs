using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>The straight line through a node's or a total's values, with their season removed.</summary>
/// <param name="Name">The node's or the total's name.</param>
/// <param name="Slope">The change per year, or per row if there are no timestamps.</param>
/// <param name="Interval">Its 95% interval, which allows for the trends that memory makes by chance.</param>
public sealed record NodeTrend(string Name, double Slope, Interval Interval)
{
    /// <summary>
    /// A slope's variance rests on the few slowest frequencies, so it is known only as well as a variance from this many values.
    /// With that, paths with no trend are given one about 5% of the time under long memory, and less often under short.
    /// </summary>
    private const double Degrees = 5;

    /// <summary>The two-sided p-value of the test that there is no trend.</summary>
    public double PValue { get; internal init; }

    /// <summary>The trend in each row of some values.</summary>
    /// <param name="names">Their names.</param>
    /// <param name="values">The values without their season, and with gaps drawn.</param>
    /// <param name="isObserved">Whether a node's value in a row was observed. Only those make its slope.</param>
    /// <param name="time">Their timestamps.</param>
    internal static NodeTrend[] Of(ValueList<string> names, Matrix values, Func<int, int, bool> isObserved, TimeAxis? time)
    {
        var rows = values.Columns;
        double[] SlopeWeights(Func<int, bool> counts)
        {
            var centre = Enumerable.Range(0, rows).Where(counts).DefaultIfEmpty().Average();
            var weights = Vectors.Create(rows, t => counts(t) ? t - centre : 0);
            return Vectors.Scaled(1 / Math.Max(Vectors.Dot(weights, weights), 1e-300), weights);
        }

        // The memory is that of what the line leaves, with the power that any line takes from the slowest frequencies put back.
        var (whole, line, rest) = (SlopeWeights(_ => true), Vectors.Create(rows, t => t), values.Copy());
        Work.For(values.Rows, node => Vectors.AddScaled(-Vectors.Dot(whole, values.RowSpan(node)), line, rest.RowSpan(node)));
        var parts = new MemoryParts(rows, []);
        var memory = parts.Sum(
            FreeMemoryFit.Variances(parts, parts.Bands.Periodograms(rest).Transpose().RowsOver(parts.Bands.LeftByLine()).Transpose())
        );
        var (perYear, critical) = (time is null ? 1 : Durations.DaysInYear / time.DaysPerRow(), StudentT.InvCDF(0, 1, Degrees, 0.975));
        return Work.Map(
            values.Rows,
            node =>
            {
                var weights = SlopeWeights(t => isObserved(node, t));
                var (slope, error) = (
                    perYear * Vectors.Dot(weights, values.RowSpan(node)),
                    perYear * Math.Sqrt(memory.VarianceOf(node, weights))
                );
                return new NodeTrend(names[node], slope, new(slope - critical * error, slope + critical * error))
                {
                    PValue = error > 0 ? 2 * StudentT.CDF(0, 1, Degrees, -Math.Abs(slope / error)) : 1,
                };
            },
            "trends"
        );
    }
}

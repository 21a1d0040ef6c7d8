using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Many samples of the rows that follow a filter's. Their gains do not depend on the values, and change ever more slowly, so they are
/// found once and held over stretches that grow by a tenth each. A row then costs a few multiplications.
/// </summary>
internal sealed class MemoryPaths
{
    private readonly double[] poles;
    private readonly List<(TimeBlock Rows, double Spread, double[] Gain)> stretches = [];

    /// <param name="filter">The filter, which is used up.</param>
    /// <param name="rows">The rows in a sample.</param>
    public MemoryPaths(MemoryFilter filter, int rows)
    {
        poles = filter.Poles;
        for (int start = 0, seen = 0, end; start < rows; start = end)
        {
            end = Math.Min(start + 1 + start / 10, rows);
            for (; seen < (start + end - 1) / 2; seen++)
                filter.Add(0);
            stretches.Add((new(start, end), Math.Sqrt(filter.Variance), Vectors.Scaled(1 / Math.Sqrt(filter.Variance), filter.Gain)));
        }
    }

    /// <summary>Turns independent shocks of variance 1, in place, into a sample that goes on from a filter's state, or from none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Simulate(Span<double> shocks, double[]? state = null)
    {
        static Span<Vector<double>> Lanes(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());
        Span<Vector<double>> p = Lanes(poles), x = Lanes(state is null ? new double[poles.Length] : [.. state]);
        foreach (var (rows, spread, gain) in stretches)
        {
            var g = Lanes(gain);
            foreach (ref var value in shocks[rows.Range])
            {
                Vector<double> shock = new(value), sum = default;
                for (int re = 0, im = p.Length / 2; im < p.Length; re++, im++)
                {
                    var (stateRe, stateIm) = (x[re], x[im]);
                    sum += stateRe;
                    x[re] = p[re] * stateRe - p[im] * stateIm + shock * g[re];
                    x[im] = p[re] * stateIm + p[im] * stateRe + shock * g[im];
                }
                value = Vector.Sum(sum) + spread * value;
            }
        }
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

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
    public unsafe void Simulate(Span<double> shocks, double[]? state = null)
    {
        var (cells, offset) = Scratch.RentAligned(poles.Length);
        (state ?? new double[poles.Length]).CopyTo(cells.AsSpan(offset, poles.Length));
        nint half = poles.Length / 2;
        foreach (var (rows, spread, gain) in stretches)
            fixed (double* p = poles, g = gain, x = &cells[offset])
                foreach (ref var value in shocks[rows.Range])
                {
                    Vector<double> shock = new(value), sum = default;
                    for (nint re = 0, im = half; re < half; re += Vector<double>.Count, im += Vector<double>.Count)
                    {
                        Vector<double> a = Vector.Load(x + re), b = Vector.Load(x + im), c = Vector.Load(p + re), d = Vector.Load(p + im);
                        sum += a;
                        Vector.MultiplyAddEstimate(c, a, Vector.MultiplyAddEstimate(-d, b, shock * Vector.Load(g + re))).Store(x + re);
                        Vector.MultiplyAddEstimate(c, b, Vector.MultiplyAddEstimate(d, a, shock * Vector.Load(g + im))).Store(x + im);
                    }
                    value = Vector.Sum(sum) + spread * value;
                }
        Scratch.Return(cells);
    }
}

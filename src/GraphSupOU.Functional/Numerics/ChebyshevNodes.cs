using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>Polynomial interpolation on [−1, 1] at Chebyshev points, in barycentric form.</summary>
internal sealed class ChebyshevNodes(int count)
{
    private readonly double[] barycentric = Vectors.Create(count, i => (i % 2 == 0 ? 1 : -1) * double.SinPi((i + 0.5) / count));

    /// <summary>The points, ascending.</summary>
    public double[] Points { get; } = Vectors.Create(count, i => -double.CosPi((i + 0.5) / count));

    /// <summary>The weight of each point's value in the interpolant at x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Weights(double x, Span<double> weights)
    {
        // The tiny term matters only at a point itself, where it gives that point all the weight.
        var i = 0;
        for (; i + Vector<double>.Count <= weights.Length; i += Vector<double>.Count)
            (
                new Vector<double>(barycentric, i) / (new Vector<double>(x) - new Vector<double>(Points, i) + new Vector<double>(1e-200))
            ).CopyTo(weights[i..]);
        for (; i < weights.Length; i++)
            weights[i] = barycentric[i] / (x - Points[i] + 1e-200);
        Vectors.Scale(1 / Vectors.Sum(weights), weights);
    }
}

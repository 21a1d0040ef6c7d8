namespace GraphSupOU.Functional;

/// <summary>Polynomial interpolation on [−1, 1] at Chebyshev points, in barycentric form.</summary>
internal sealed class ChebyshevNodes(int count)
{
    private readonly double[] barycentric = Vectors.Create(count, i => (i % 2 == 0 ? 1 : -1) * double.SinPi((i + 0.5) / count));

    /// <summary>The points, ascending.</summary>
    public double[] Points { get; } = Vectors.Create(count, i => -double.CosPi((i + 0.5) / count));

    /// <summary>The weight of each point's value in the interpolant at x.</summary>
    [System.Runtime.CompilerServices.MethodImpl(System.Runtime.CompilerServices.MethodImplOptions.AggressiveOptimization)]
    public void Weights(double x, Span<double> weights)
    {
        var total = 0.0;
        for (var i = 0; i < weights.Length; i++)
            total += weights[i] = barycentric[i] / (x - Points[i] + 1e-200);
        Vectors.Scale(1 / total, weights);
    }
}

using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// What taking the mean over each row does to one exponential e^(−r·t), with time t in rows. For a process of variance 1 with that
/// autocorrelation, the means have the variance 2·Taper(r), and at a lag h ≥ 1 the covariance Mean(r)²·e^(−r(h − 1)).
/// </summary>
internal static class RowMeans
{
    /// <summary>Below this the closed forms cancel, and 16 terms of their series are exact to double precision.</summary>
    private const double SeriesBelow = 0.5;

    /// <summary>∫₀¹ e^(−ru) du = (1 − e^(−r))/r.</summary>
    public static double Mean(double r) => r == 0 ? 1 : Vectors.OneMinusExp(r) / r;

    /// <summary>∫₀¹ (1 − u)·e^(−ru) du = (r − 1 + e^(−r))/r².</summary>
    public static double Taper(double r) => r < SeriesBelow ? Series(r, 2) : (1 - Mean(r)) / r;

    public static Complex Mean(Complex r) =>
        r.Imaginary == 0 ? Mean(r.Real)
        : r.Magnitude < SeriesBelow ? Series(r, 1)
        : (1 - Complex.Exp(-r)) / r;

    public static Complex Taper(Complex r) =>
        r.Imaginary == 0 ? Taper(r.Real)
        : r.Magnitude < SeriesBelow ? Series(r, 2)
        : (1 - Mean(r)) / r;

    /// <summary>Σ_j (−r)ʲ/(j + order)!, by Horner's rule.</summary>
    private static T Series<T>(T r, int order)
        where T : INumberBase<T>
    {
        var sum = T.One;
        for (var j = 16 + order; j > order; j--)
            sum = T.One - r * sum / T.CreateChecked(j);
        return sum / T.CreateChecked(order);
    }
}

using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// The test of Diebold and Mariano (1995), with the small-sample correction of Harvey, Leybourne and Newbold (1997).
/// </summary>
internal static class DieboldMariano
{
    /// <summary>The statistic and its two-sided p-value, from one difference in loss per origin.</summary>
    public static (double Statistic, double PValue) Test(ReadOnlySpan<double> differences, int horizon)
    {
        var (n, mean) = (differences.Length, Vectors.Mean(differences));
        if (n < 2 * horizon + 2)
            return (0, 1);
        var centred = new double[n];
        Vectors.Affine(1, differences, -mean, centred);

        // Forecasts from origins less than a horizon apart overlap. Bartlett's weights keep the variance positive, and need twice that.
        var lags = Math.Min(Math.Max(2 * (horizon - 1), (int)Math.Cbrt(n)), n - 1);
        var variance = Vectors.Dot(centred, centred);
        for (var lag = 1; lag <= lags; lag++)
            variance += 2 * (1 - lag / (lags + 1.0)) * Vectors.Dot(centred.AsSpan(lag), centred.AsSpan(0, n - lag));
        if (!(variance > 0))
            return (0, 1);
        var statistic = mean * n / Math.Sqrt(variance) * Math.Sqrt((n + 1 - 2 * horizon + horizon * (horizon - 1.0) / n) / n);
        return (statistic, 2 * StudentT.CDF(0, 1, n - 1, -Math.Abs(statistic)));
    }
}

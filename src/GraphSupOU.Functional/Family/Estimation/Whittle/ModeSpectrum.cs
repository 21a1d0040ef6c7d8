using MathNet.Numerics.RootFinding;

namespace GraphSupOU.Functional;

/// <summary>One mode's fitted spectrum at the nodes of the grid: f = Variance·Shape + Noise.</summary>
/// <param name="Shape">The process's spectrum for unit variance.</param>
/// <param name="Variance">The process's variance in this mode.</param>
/// <param name="Noise">The measurement noise's.</param>
internal sealed record ModeSpectrum(double[] Shape, double Variance, double Noise)
{
    public double[] Values
    {
        get
        {
            var values = new double[Shape.Length];
            Vectors.Affine(Variance, Shape, Noise, values);
            return values;
        }
    }

    /// <summary>
    /// The spectrum with the variance that fits a projected periodogram best. Without noise that is the mean of I over the shape.
    /// </summary>
    public static ModeSpectrum Profile(double[] shape, double noise, double[] periodogram, double[] shares)
    {
        var noiseless = MeanRatio(periodogram, shape);
        if (noise == 0)
            return new ModeSpectrum(shape, noiseless, 0);

        // The loss's derivative with respect to the variance, which is searched on a log scale.
        double Slope(double logShare)
        {
            double variance = noiseless * Math.Exp(logShare),
                sum = 0;
            for (var b = 0; b < shape.Length; b++)
            {
                var f = variance * shape[b] + noise;
                sum += noiseless * shape[b] / f * (shares[b] - periodogram[b] / f);
            }
            return sum;
        }

        const double Least = -25,
            Most = 5;
        var best =
            Slope(Least) < 0 && Brent.TryFindRoot(Slope, Least, Most, 1e-10, 200, out var root) ? root
            : Slope(Most) < 0 ? Most
            : Least;
        return new ModeSpectrum(shape, noiseless * Math.Exp(best), noise);
    }

    /// <summary>The mean over the frequencies of log f + I/f − 1.</summary>
    public double Loss(double[] periodogram, double[] shares)
    {
        var values = Values;
        var misfit = MeanRatio(periodogram, values) - 1;
        TensorPrimitives.Log<double>(values, values);
        return Vectors.Dot(shares, values) + misfit;
    }

    private static double MeanRatio(double[] periodogram, double[] spectrum)
    {
        var ratios = new double[spectrum.Length];
        TensorPrimitives.Divide<double>(periodogram, spectrum, ratios);
        return Vectors.Sum(ratios);
    }
}

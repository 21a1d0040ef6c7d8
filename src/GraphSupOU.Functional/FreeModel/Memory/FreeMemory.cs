using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>One term of an autocovariance: exp(−h/Life)·cos(2π·Frequency·h) at a lag of h rows.</summary>
/// <param name="Life">The rows over which it falls by a factor of e.</param>
/// <param name="Frequency">Cycles per row. It is 0 for a shock that only fades, and above 0 for a wave of a season that moves.</param>
public readonly record struct Fading(double Life, double Frequency = 0)
{
    internal bool IsSeasonal => Frequency > 0;

    /// <summary>The complex number whose powers have the term as their real part.</summary>
    internal Complex Pole => Complex.FromPolarCoordinates(Math.Exp(-1 / Life), 2 * Math.PI * Frequency);
}

/// <summary>
/// The memory of some series, called channels. Each has a mixing measure of its own on one grid of rates, of which the complex ones are
/// seasons that fade and renew.
/// </summary>
/// <param name="Terms">The terms that the channels share.</param>
/// <param name="Weights">One row per channel and one column per term. They give the autocovariance at every lag but 0.</param>
/// <param name="Variances">Each channel's variance, of which the part beyond the weights' sum is noise.</param>
internal sealed record FreeMemory(ValueList<Fading> Terms, Matrix Weights, ValueList<double> Variances)
{
    public int Channels => Variances.Count;

    /// <summary>The period, in rows, of its slowest wave; or 0 if it has none.</summary>
    public double LongestPeriod => Terms.Where(term => term.IsSeasonal).Select(term => 1 / term.Frequency).DefaultIfEmpty().Max();

    /// <summary>The sum of the channels, as one of variance 1.</summary>
    public FreeMemory Pooled()
    {
        var total = Variances.Sum();
        return new(Terms, Matrix.Create(1, Channels, (_, _) => 1 / total) * Weights, [1]);
    }

    /// <summary>A channel's autocovariance at lags 0, 1, ….</summary>
    public double[] Autocovariances(int channel, int lags)
    {
        const int Block = 128;
        double[] sum = new double[lags], real = new double[Math.Min(Block, lags)], imaginary = new double[real.Length];
        foreach (var (k, term) in Terms.Index())
        {
            // A block of lags takes the pole's first powers, times the power that it has reached by then.
            var (pole, step, end) = (term.Pole, Complex.One, (int)Math.Min(lags, Math.Ceiling(40 * term.Life + 2)));
            for (var lag = 0; lag < Math.Min(Block, end); lag++, step *= pole)
                (real[lag], imaginary[lag]) = (step.Real, step.Imaginary);
            Complex power = Weights[channel, k];
            for (var first = 0; first < end; first += Block, power *= step)
            {
                var part = sum.AsSpan(first, Math.Min(Block, end - first));
                Vectors.AddScaled(power.Real, real.AsSpan(0, part.Length), part);
                Vectors.AddScaled(-power.Imaginary, imaginary.AsSpan(0, part.Length), part);
            }
        }
        sum[0] = Variances[channel];
        return sum;
    }

    /// <summary>The variance of the sum of some consecutive rows of a channel: n·γ(0) + 2·Σ (n − h)·γ(h), in closed form.</summary>
    public double VarianceOfSum(int channel, double rows)
    {
        var variance = rows * Variances[channel];
        foreach (var (k, term) in Terms.Index())
        {
            // With the rate r = −log p, Σ (n − h)·pʰ = p·(n²·Taper(nr) − n·Taper(r))/Mean(r)², in which nothing cancels for a long life.
            var rate = new Complex(1 / term.Life, -2 * Math.PI * term.Frequency);
            var mean = RowMeans.Mean(rate);
            var triangle = term.Pole * rows * (rows * RowMeans.Taper(rows * rate) - RowMeans.Taper(rate)) / (mean * mean);
            variance += 2 * Weights[channel, k] * triangle.Real;
        }
        return rows == 0 ? 0 : variance;
    }

    /// <summary>The variance of a weighted sum of consecutive rows of a channel.</summary>
    public double VarianceOf(int channel, ReadOnlySpan<double> weights)
    {
        // A filter whose gains are the terms at lag 1 adds to each weight its covariance with all those before it.
        var fresh = new MemoryFilter(this, channel);
        double[] met = [.. weights];
        new SteadyFilter([.. fresh.Poles], [.. fresh.Gain], 1).Drive(met);
        return (Variances[channel] - 2) * Vectors.Dot(weights, weights) + 2 * Vectors.Dot(weights, met);
    }

    /// <summary>The matrix that turns a <see cref="MemoryFilter.State"/> into predictions, with one row per horizon.</summary>
    public Matrix Readout(IReadOnlyList<int> horizons)
    {
        var width = MemoryFilter.WidthFor(Terms.Count);
        var readout = new Matrix(horizons.Count, 2 * width);
        foreach (var (h, horizon) in horizons.Index())
            foreach (var (k, term) in Terms.Index())
            {
                var (size, (sine, cosine)) = (
                    Math.Exp(-Math.Min((horizon - 1) / term.Life, 200)),
                    double.SinCosPi(2 * term.Frequency * (horizon - 1))
                );
                (readout[h, k], readout[h, width + k]) = (size * cosine, -size * sine);
            }
        return readout;
    }
}

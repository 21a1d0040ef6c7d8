using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// The fit of Gᵢ·k^(−2d) to some periodograms Iᵢ(k), with one d for all and a level Gᵢ for each.
/// It minimises the mean over i of log mean_k Iᵢ(k)·e^(2d·v_k), where v_k is log k less its mean (Robinson, 1995).
/// </summary>
internal sealed class PowerLaw
{
    /// <summary>The range searched, from a series differenced once too often to one smoother than a random walk.</summary>
    private const double Least = -1;
    private const double Most = 1.5;

    private readonly Matrix power;
    private readonly int skipped;

    /// <summary>Fits the first frequencies of periodograms that lie one to a row, from k = 1, perhaps without the very first.</summary>
    public PowerLaw(Matrix power, int frequencies, int skipped = 0)
    {
        this.power = power;
        this.skipped = skipped;
        Logs = Vectors.Create(frequencies - skipped, k => Math.Log(skipped + k + 1));
        Vectors.Affine(1, Logs, -Vectors.Mean(Logs), Logs);

        // The loss is convex, and its slope is the mean of 2·v_k times the ratios.
        double Slope(double d) => Vectors.Dot(Logs, RatiosAt(d));
        D = MathNet.Numerics.RootFinding.Brent.TryFindRoot(Slope, Least, Most, 1e-7, 100, out var root) ? root
            : Slope(Least) >= 0 ? Least
            : Most;
    }

    public double D { get; }

    /// <summary>v_k.</summary>
    public double[] Logs { get; }

    /// <summary>At each frequency, the mean over the periodograms of their ratio to the fitted law.</summary>
    public double[] Ratios => RatiosAt(D);

    /// <summary>The estimate with its interval. The scatter of the pooled ratios shows how far the series move together.</summary>
    public MemoryEstimate Estimate(int rows, double level)
    {
        var degrees = Logs.Length - 2;
        var scatter = power.Rows == 1 ? 1 : Math.Max(Ratios.Sum(ratio => (ratio - 1) * (ratio - 1)) / degrees, 1.0 / power.Rows);
        var critical = power.Rows == 1 ? Normal.InvCDF(0, 1, (1 + level) / 2) : StudentT.InvCDF(0, 1, degrees, (1 + level) / 2);
        var reach = critical * Math.Sqrt(scatter / (4 * Vectors.Dot(Logs, Logs)));
        return new MemoryEstimate(Logs.Length, (double)rows / Logs.Length, D, new Interval(D - reach, D + reach));
    }

    private double[] RatiosAt(double d)
    {
        var flattening = Vectors.Scaled(2 * d, Logs);
        TensorPrimitives.Exp<double>(flattening, flattening);
        var sum = new double[Logs.Length];
        for (var i = 0; i < power.Rows; i++)
        {
            var own = power.RowSpan(i).Slice(skipped, Logs.Length);
            Vectors.AddScaled(Logs.Length / Math.Max(Vectors.Dot(own, flattening), 1e-300) / power.Rows, own, sum);
        }
        TensorPrimitives.Multiply<double>(sum, flattening, sum);
        return sum;
    }
}

using System.Numerics;
using MathNet.Numerics.Integration;

namespace GraphSupOU.Functional;

/// <summary>What a row of a series records.</summary>
public enum Sampling
{
    /// <summary>The process at one instant, as a thermometer's reading is.</summary>
    Point,

    /// <summary>The mean or sum of the process over the row's interval, as hourly power and daily discharge are.</summary>
    Average,

    /// <summary>For an estimator: whichever fits best.</summary>
    Auto,
}

/// <summary>How a process is recorded, and so the one source of the autocovariances of its rows. Lags here count rows.</summary>
/// <param name="Delta">The time between rows.</param>
/// <param name="Sampling">Whether rows are instants or means.</param>
/// <param name="Noise">The variance of the white measurement noise at each node.</param>
internal sealed record Observation(double Delta, Sampling Sampling, double Noise = 0)
{
    /// <summary>Away from time 0 the autocorrelation is smooth over a row, and six points integrate it to about 1e-9.</summary>
    private static readonly GaussLegendreRule Rule = new(0, 1, 6);

    /// <summary>Near time 0 a quick shock is over within a sliver of the row, so the first row is cut into these panels.</summary>
    private static readonly double[] FirstRowPanels = [0, 1e-4, 1e-3, 0.005, 0.02, 0.07, 0.2, 0.5, 1];

    public bool IsAveraged => Sampling == Sampling.Average;

    /// <summary>The recording in words, to follow "the rows are".</summary>
    public string Description => (IsAveraged ? "means over their interval" : "readings at an instant") + (Noise > 0 ? " with noise" : "");

    public static Error? CheckKnown(Sampling sampling) =>
        Check.That(
            sampling is Sampling.Point or Sampling.Average,
            $"Here the sampling must be point or average. Only an estimator can choose it."
        );

    /// <summary>
    /// The real part of a mode's autocovariance at lags that are 0 or at least 1, without noise,
    /// over the variance that the mode has at an instant.
    /// </summary>
    public double[] OfMode(Dynamics dynamics, Complex eigenvalue, double[] lags) => OfModes(dynamics, lags)(eigenvalue);

    /// <summary><see cref="OfMode"/> as a function of the eigenvalue, which shares the work between many modes.</summary>
    public Func<Complex, double[]> OfModes(Dynamics dynamics, double[] lags)
    {
        if (!IsAveraged)
            return eigenvalue => dynamics.ModeAutocorrelations(eigenvalue, Vectors.Scaled(Delta, lags));
        var refinement = dynamics.Graph.Modes?.AreReal == true ? 1 : dynamics.Drifts.Max(drift => drift.Refinement);
        var resolution = new Resolution(2 * (lags.Max() + 1) * Delta, 10, refinement);
        var atoms = dynamics.Parts.Select(part => part.Mixing.Discretise(resolution)).ToArray();
        var afterFirst = Array.ConvertAll(lags, lag => Math.Max(lag - 1, 0));
        return eigenvalue =>
        {
            var sum = new double[lags.Length];
            var term = new double[lags.Length];
            var variance = 0.0;
            foreach (var ((share, rate), own) in dynamics.ModeParts(eigenvalue).Zip(atoms))
                for (var i = 0; i < own.Count; i++)
                {
                    var decay = rate * (own.Rates[i] * Delta);
                    variance += share * own.Shares[i] * 2 * RowMeans.Taper(decay).Real;
                    AddLagged(share * own.Shares[i], decay, afterFirst, term, sum);
                }
            return Vectors.Create(lags.Length, h => lags[h] == 0 ? variance : sum[h]);
        };
    }

    /// <summary>
    /// The matrix R for which one part of a process, with variance V, has the covariance R·V between a row and the one a lag before.
    /// At lag 0 the variance of a row is the symmetric part of R·V.
    /// </summary>
    public Matrix Propagator(Dynamics dynamics, int part, int lag)
    {
        if (!IsAveraged)
            return dynamics.PartAutocorrelation(part, lag * Delta);
        var (times, weights) = Window(lag);
        return dynamics.Drifts[part].WeightedAutocorrelation(dynamics.Parts[part].Mixing, times, weights);
    }

    /// <summary>
    /// The same matrix for the variance of the mean of N rows, to a few digits: (2/N)·∫ (1 − h/N)·R(h) dh, taken over log h.
    /// A series that is taken about its own mean lacks that much of every covariance.
    /// </summary>
    public Matrix PropagatorOfMean(Dynamics dynamics, int part, int rows)
    {
        const double ShortestLag = 0.01;
        var rule = new GaussLegendreRule(Math.Log(ShortestLag), Math.Log(rows), 24);
        var lags = Array.ConvertAll(rule.Abscissas, Math.Exp);
        var weights = Vectors.Create(lags.Length, i => 2 * rule.Weights[i] * lags[i] / rows * (1 - lags[i] / rows));
        return dynamics.Drifts[part].WeightedAutocorrelation(
            dynamics.Parts[part].Mixing, Vectors.Scaled(Delta, lags), weights, isRough: true);
    }

    /// <summary>
    /// The first coefficients of <see cref="Propagator"/> as a power series in Āᵀ, for a measure with one network effect.
    /// </summary>
    public double[] HopSeries(MixingMeasure mixing, double effect, int lag, int terms)
    {
        var (times, weights) = Window(lag);
        var series = new double[terms];
        for (var i = 0; i < times.Length; i++)
            if (times[i] == 0)
                series[0] += weights[i];
            else
                mixing.AddHopChances(times[i], weights[i], series);
        for (var (k, power) = (1, -effect); k < terms; k++, power *= -effect)
            series[k] *= power;
        return series;
    }

    /// <summary>The covariance between a model's row and the one a lag before, with the noise.</summary>
    public Matrix Autocovariance(SupOUModel model, int lag)
    {
        var covariance = IsAveraged
            ? model.Dynamics.Sum(part => Propagator(model.Dynamics, part, lag) * model.PartVariances[part])
            : lag == 0 ? model.Variance : model.Autocovariance(lag * Delta);
        return lag > 0 ? covariance : covariance.Symmetrised().Plus(Noise, Matrix.Identity(model.Graph.Size));
    }

    /// <summary>
    /// The times and weights with which the autocorrelation at instants gives that between rows: ∫ (1 − |u|)·φ(|lag + u|·Δ) du.
    /// </summary>
    public (double[] Times, double[] Weights) Window(int lag)
    {
        if (!IsAveraged)
            return ([lag * Delta], [1]);
        List<double> times = [];
        List<double> weights = [];
        for (var row = Math.Max(lag - 1, 0); row <= lag; row++)
        {
            var panels = row == 0 ? FirstRowPanels : [0, 1];
            for (var k = 1; k < panels.Length; k++)
                for (var i = 0; i < Rule.Order; i++)
                {
                    var width = panels[k] - panels[k - 1];
                    var time = row + panels[k - 1] + width * Rule.Abscissas[i];
                    times.Add(time * Delta);
                    weights.Add((lag == 0 ? 2 : 1) * width * Rule.Weights[i] * (1 - Math.Abs(time - lag)));
                }
        }
        return ([.. times], [.. weights]);
    }

    /// <summary>Adds weight·Mean(r)²·e^(−r·lag) for each lag.</summary>
    private static void AddLagged(double weight, Complex decay, double[] lags, double[] scratch, double[] sum)
    {
        var first = weight * RowMeans.Mean(decay) * RowMeans.Mean(decay);
        if (decay.Imaginary != 0)
        {
            for (var h = 0; h < lags.Length; h++)
                sum[h] += (first * Complex.Exp(-decay * lags[h])).Real;
            return;
        }

        // The vector exponential takes a slow path for arguments near underflow.
        Vectors.Affine(-decay.Real, lags, 0, scratch);
        TensorPrimitives.Max(scratch, -200.0, scratch);
        TensorPrimitives.Exp<double>(scratch, scratch);
        Vectors.AddScaled(first.Real, scratch, sum);
    }
}

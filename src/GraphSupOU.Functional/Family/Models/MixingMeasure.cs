using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>Whether the autocovariances can be summed.</summary>
public enum MemoryClass
{
    /// <summary>The autocovariances have a finite sum.</summary>
    ShortMemory,

    /// <summary>The autocovariances fall so slowly that their sum is infinite.</summary>
    LongMemory,
}

/// <summary>The law π of the rate θ at which a shock fades. It decides the shape of the autocorrelation, and so the memory.</summary>
public abstract record MixingMeasure
{
    private protected MixingMeasure() { }

    /// <summary>m = ∫ θ⁻¹ π(dθ), the mean life of a shock.</summary>
    public abstract double MeanInverseRate { get; }

    /// <summary>Whether φ is integrable.</summary>
    public MemoryClass Memory => TailIndex <= 2 + 1e-12 ? MemoryClass.LongMemory : MemoryClass.ShortMemory;

    /// <summary>The α for which φ(x) falls as x^(1−α). It is infinite if φ falls exponentially.</summary>
    internal abstract double TailIndex { get; }

    /// <summary>
    /// Its rates, if it has only a few. Such a measure has short memory by construction, and can be simulated rate by rate.
    /// </summary>
    internal virtual ValueList<double>? FewRates => null;

    /// <summary>The c of a measure that holds its own network effects, or null if the model gives it one.</summary>
    internal virtual double? OwnNetworkEffect => null;

    /// <summary>Every shock fades at one rate λ: the graph OU process.</summary>
    public static Fin<MixingMeasure> OrnsteinUhlenbeck(double rate) => Exponentials([rate], [1]);

    /// <summary>A shock fades at rate λᵢ with probability wᵢ.</summary>
    public static Fin<MixingMeasure> Exponentials(IEnumerable<double> rates, IEnumerable<double> weights) =>
        ExponentialMixing.Create([.. rates], [.. weights]);

    /// <summary>θ has a Gamma law with shape α and rate β. The memory is long for α ≤ 2.</summary>
    public static Fin<MixingMeasure> Gamma(double alpha, double rate = 1) => GammaMixing.Create(alpha, rate);

    /// <summary>A discrete measure on pairs (θ₁, θ₂), in which each kind of shock has its own network effect.</summary>
    public static Fin<MixingMeasure> Pairs(IEnumerable<MixingPair> pairs) => PairMixing.Create([.. pairs]);

    /// <summary>A shock's rate comes from each of some measures with a given probability.</summary>
    public static Fin<MixingMeasure> Mixture(IEnumerable<MixingMeasure> measures, IEnumerable<double> weights) =>
        MixtureMixing.Create([.. measures], [.. weights]);

    /// <summary>Gamma mixing with shape α and rate β, except that a given share of the shocks all fade at one quick rate.</summary>
    public static Fin<MixingMeasure> GammaPlusOrnsteinUhlenbeck(
        double alpha,
        double rate,
        double quickRate,
        double quickWeight
    ) =>
        Gamma(alpha, rate).Bind(slow => OrnsteinUhlenbeck(quickRate).Bind(quick => Mixture([slow, quick], [1 - quickWeight, quickWeight])));

    /// <summary>The measure with a density of your own, which need not integrate to 1.</summary>
    /// <param name="density">The density of θ.</param>
    /// <param name="lower">The least θ at which it is positive. State both bounds for a density narrower than about 1% of its mode.</param>
    /// <param name="upper">The greatest θ at which it is positive.</param>
    public static Fin<MixingMeasure> FromDensity(
        Func<double, double> density,
        double lower = 0,
        double upper = double.PositiveInfinity
    ) => DensityMixing.Create(density, lower, upper);

    /// <summary>φ(x) = m⁻¹ ∫ θ⁻¹ e^(−θ|x|) π(dθ), the autocorrelation of a node with no neighbours.</summary>
    public double Autocorrelation(double time) => Autocorrelation(new Complex(Math.Abs(time), 0)).Real;

    /// <summary>φ in the right half-plane, which the complex modes of a directed graph need.</summary>
    internal virtual Complex Autocorrelation(Complex time) => Discretise(Resolution.Exact(time.Magnitude)).Transform(time);

    /// <summary>φ(scale·t) at many times t ≥ 0 at once.</summary>
    internal virtual double[] Autocorrelations(double scale, ReadOnlySpan<double> times) =>
        Discretise(Resolution.Exact(scale * TensorPrimitives.Max(times))).Transform(scale, times);

    /// <summary>Adds a multiple of the chances that a shock which is still felt has made 0, 1, 2, … hops in a given time.</summary>
    internal virtual void AddHopChances(double time, double weight, Span<double> chances)
    {
        // The Poisson law of k hops has the relative width 1/√k, which the grid of rates must resolve.
        var atoms = Discretise(Resolution.Exact(2 * time) with { Refinement = Math.Max(1.5, Math.Sqrt(chances.Length) / 2) });
        for (var i = 0; i < atoms.Count; i++)
        {
            var mean = atoms.Rates[i] * time;
            HopWeights.Add(weight * atoms.Shares[i], -mean, k => mean / k, chances);
        }
    }

    /// <summary>A sum of exponentials that stands in for the measure.</summary>
    internal abstract RateAtoms Discretise(Resolution resolution);

    /// <summary>Draws θ from π, or if <paramref name="lasting"/> from θ⁻¹π/m, the law among shocks that are still felt.</summary>
    internal abstract Func<SeededRandom, double> RateSampler(bool lasting);

    /// <summary>The parameters under the names that fits use, so that a study can find the truth.</summary>
    internal virtual IEnumerable<KeyValuePair<string, double>> NamedValues => [];

    /// <summary>The independent processes, each with one network effect, whose sum has this measure.</summary>
    internal virtual IReadOnlyList<MixingPart> Parts(double networkEffect) => [new MixingPart(1, networkEffect, this)];
}

/// <summary>A share of the shocks that all have one network effect c.</summary>
internal sealed record MixingPart(double Weight, double NetworkEffect, MixingMeasure Mixing)
{
    /// <summary>The part's share of m.</summary>
    public double Mass => Weight * Mixing.MeanInverseRate;
}

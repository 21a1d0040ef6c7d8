using System.Numerics;
using MathNet.Numerics;

namespace GraphSupOU.Functional;

/// <summary>Gamma mixing: m = β/(α − 1) and φ(x) = (1 + x/β)^(1−α).</summary>
public sealed record GammaMixing : MixingMeasure
{
    internal GammaMixing(double alpha, double rate) => (Alpha, Rate) = (alpha, rate);

    /// <summary>The shape α, above 1. The smaller it is, the longer the memory.</summary>
    public double Alpha { get; }

    /// <summary>The rate β of the Gamma law, which is a time. The paper fixes it at 1.</summary>
    public double Rate { get; }

    /// <inheritdoc/>
    public override double MeanInverseRate => Rate / (Alpha - 1);

    internal override double TailIndex => Alpha;

    internal override IEnumerable<KeyValuePair<string, double>> NamedValues => [new("alpha", Alpha), new("rate", Rate)];

    internal static Fin<MixingMeasure> Create(double alpha, double rate) =>
        Check.Build<MixingMeasure>(
            () => new GammaMixing(alpha, rate),
            Check.That(
                alpha is > 1 and <= 1e6,
                $"alpha must be above 1 (or the process has no mean) and at most a million, but is {alpha}."
            ),
            Check.Positive(rate, "The rate")
        );

    internal override Complex Autocorrelation(Complex time) => Complex.Exp((1 - Alpha) * Complex.Log(1 + time / Rate));

    internal override double[] Autocorrelations(double scale, ReadOnlySpan<double> times)
    {
        var (values, width) = (new double[times.Length], Vector<double>.Count);
        for (var t = 0; t < times.Length && times.Length >= width; t += width)
        {
            // The last vector overlaps the one before it.
            var at = Math.Min(t, times.Length - width);
            Vector.Exp((1 - Alpha) * Vector.Log(new Vector<double>(times[at..]) * (scale / Rate) + Vector<double>.One)).CopyTo(values, at);
        }
        return times.Length >= width ? values : base.Autocorrelations(scale, times);
    }

    /// <summary>A Poisson law whose mean has a Gamma law is negative binomial.</summary>
    internal override void AddHopChances(double time, double weight, Span<double> chances) =>
        HopWeights.Add(weight, (1 - Alpha) * Vectors.LogOnePlus(time / Rate), k => time / (Rate + time) * (Alpha + k - 2) / k, chances);

    internal override Func<SeededRandom, double> RateSampler(bool lasting) =>
        random => random.NextGamma(lasting ? Alpha - 1 : Alpha) / Rate;

    /// <summary>
    /// The trapezoid rule in u = log(βθ), where the density is ∝ exp((α − 1)u − eᵘ). It converges geometrically as the step shrinks.
    /// Below the slowest rate that matters the remaining nodes form geometric series, which are summed into one atom.
    /// </summary>
    internal override RateAtoms Discretise(Resolution resolution)
    {
        double shape = Alpha - 1,
            exponent = Math.Log(10) * (resolution.Digits + 1);
        var step = 1 / Math.Sqrt(Math.Pow(exponent / 9, 2) + shape * exponent / 12) / resolution.Refinement;
        var centre = Math.Log(Alpha);
        var logScale = Math.Log(step) - SpecialFunctions.GammaLn(shape);
        var slowest = Math.Log(Math.Min(resolution.SlowestRate * Rate, Math.Pow(10, -resolution.Digits / 2)));
        double LogShare(double u) => shape * u - Math.Exp(u) + logScale;

        var top = centre;
        while (LogShare(top + step) > -exponent - 12)
            top += step;
        List<double> rates = [],
            shares = [];
        var u = top;
        for (; u > slowest && (u > centre || LogShare(u) > -exponent - 25); u -= step)
        {
            rates.Add(Math.Exp(u) / Rate);
            shares.Add(Math.Exp(LogShare(u)));
        }
        double Tail(double power) => Math.Exp(power * u + logScale) / Vectors.OneMinusExp(power * step);
        if (u <= slowest && Tail(shape) - Tail(shape + 1) is > 1e-200 and var rest)
        {
            rates.Add((Tail(shape + 1) - Tail(shape + 2)) / rest / Rate);
            shares.Add(rest);
        }
        return new RateAtoms([.. rates], new(Vectors.Scaled(1 / shares.Sum(), [.. shares])));
    }
}

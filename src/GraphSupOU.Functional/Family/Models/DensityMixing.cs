using MathNet.Numerics.Integration;

namespace GraphSupOU.Functional;

/// <summary>A user's density, held as the nodes of an adaptive Gauss–Legendre rule in log θ.</summary>
internal sealed record DensityMixing(RateAtoms Atoms, double PowerAtZero) : MixingMeasure
{
    private const double Slowest = 1e-20,
        Fastest = 1e15;
    private static readonly GaussLegendreRule Rule = new(0, 1, 10);

    /// <summary>The mean of θ under θ⁻¹π/m is 1/m.</summary>
    public override double MeanInverseRate => 1 / Vectors.Dot(Atoms.Rates.Span, Atoms.Shares.Span);

    /// <summary>A density that behaves as θ^(α−1) near zero has the memory of Gamma mixing with that α.</summary>
    internal override double TailIndex => PowerAtZero + 1;

    internal static Fin<MixingMeasure> Create(Func<double, double> density, double lower, double upper)
    {
        if (
            Check.That(
                lower >= 0 && upper > Math.Max(lower, Slowest) && lower < Fastest,
                $"The density's support must have 0 ≤ lower < upper, but is {lower} to {upper}."
            ) is
            { } error
        )
            return error;
        double from = Math.Log(Math.Max(lower, Slowest)),
            to = Math.Log(Math.Min(upper, Fastest));
        var nodes = Integrate(density, from, to);
        if (nodes.Find(node => !(node.Mass >= 0 && double.IsFinite(node.Mass))) is { } bad)
            return CodedError.Invalid(
                Invariant(
                    $"The density is {density(bad.Rate)} at θ = {bad.Rate:G4}. It must be finite and not negative: mend it, or narrow its bounds."
                )
            );

        // In u = log θ the measure θ⁻¹π has the density p(eᵘ), which below the slowest node is taken to be a power of θ.
        var power = lower < Slowest && density(Slowest) > 0 ? Math.Log2(density(2 * Slowest) / density(Slowest)) : double.PositiveInfinity;
        if (!(power > 1e-9))
            return CodedError.Invalid(
                "The density does not fall to 0 as θ does, so ∫θ⁻¹π(dθ) is infinite and no process has it. Give it a lower bound above 0."
            );
        if (double.IsFinite(power))
            nodes.Insert(0, new Node(Slowest * power / (power + 1), density(Slowest) / power));
        double total = nodes.Sum(node => node.Mass),
            mean = nodes.Sum(node => node.Mass * node.Rate);
        nodes.RemoveAll(node => !(node.Mass > 1e-30 * total || node.Mass * node.Rate > 1e-18 * mean));
        return Check.Build<MixingMeasure>(
            () =>
                new DensityMixing(new RateAtoms([.. nodes.Select(node => node.Rate)], [.. nodes.Select(node => node.Mass / total)]), power),
            Check.That(total > 0, $"The density is 0 wherever it was tried. If it is a narrow peak, give its lower and upper bounds."),
            Check.That(
                upper <= Fastest || !(density(Fastest) * Fastest > 1e-6 * mean),
                $"The density has no finite integral, or a tail too heavy to find it. Give it an upper bound."
            )
        );
    }

    internal override RateAtoms Discretise(Resolution resolution) => Atoms.PoolBelow(resolution.SlowestRate);

    internal override Func<SeededRandom, double> RateSampler(bool lasting) => Atoms.Sampler(lasting);

    internal static Fin<MixingMeasure> FromNodes(ValueList<double> rates, ValueList<double> shares, double powerAtZero) =>
        Check.Build<MixingMeasure>(
            () => new DensityMixing(new RateAtoms(rates, shares), powerAtZero),
            Check.That(
                rates.Count > 0 && rates.Count == shares.Count && rates.All(rate => rate > 0),
                $"A density needs rates above 0, and one share for each."
            )
        );

    /// <summary>Halves each panel until halving changes its integral by next to nothing.</summary>
    private static List<Node> Integrate(Func<double, double> density, double from, double to)
    {
        Node[] Panel(double start, double width) =>
            [
                .. Rule
                    .Abscissas.Select(x => Math.Exp(start + width * x))
                    .Zip(Rule.Weights, (rate, weight) => new Node(rate, width * weight * density(rate))),
            ];

        var count = (int)Math.Ceiling(to - from);
        var first = Enumerable.Range(0, count).Select(i => from + (to - from) * i / count).ToArray();
        var tolerance = 1e-14 * first.Sum(start => Panel(start, (to - from) / count).Sum(node => node.Mass));
        var nodes = new List<Node>();

        void Refine(double start, double width)
        {
            var whole = Panel(start, width);
            var halves = Panel(start, width / 2).Concat(Panel(start + width / 2, width / 2)).Sum(node => node.Mass);
            if (
                Math.Abs(whole.Sum(node => node.Mass) - halves) > Math.Max(tolerance, 1e-13 * halves)
                && width > 1e-12
                && nodes.Count < 20_000
            )
            {
                Refine(start, width / 2);
                Refine(start + width / 2, width / 2);
            }
            else
                nodes.AddRange(whole);
        }

        Array.ForEach(first, start => Refine(start, (to - from) / count));
        nodes.Sort((a, b) => a.Rate.CompareTo(b.Rate));
        return nodes;
    }

    private sealed record Node(double Rate, double Mass);
}

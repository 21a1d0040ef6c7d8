using static System.FormattableString;

namespace GraphSupOU.Testing;

/// <summary>The laws that every mixing measure obeys. It needs no test framework: assert that the list is empty.</summary>
public static class MixingConformance
{
    /// <summary>A sentence for each law that the measure breaks.</summary>
    /// <param name="mixing">The measure, such as one from <see cref="MixingMeasure.FromDensity"/>.</param>
    /// <param name="expectedAutocorrelation">φ in closed form, if you know it, to compare with.</param>
    public static ValueList<string> Violations(MixingMeasure mixing, Func<double, double>? expectedAutocorrelation = null) =>
        [.. OfAutocorrelation(mixing, expectedAutocorrelation).Concat(OfModels(mixing)).OfType<string>()];

    private static IEnumerable<string?> OfAutocorrelation(MixingMeasure mixing, Func<double, double>? expected)
    {
        Func<double, double> phi = mixing.Autocorrelation;
        var life = mixing.MeanInverseRate;
        yield return Near("φ(0)", phi(0), 1, 1e-12);
        yield return Near("−m·φ′(0)", (1 - phi(1e-7 * life)) / 1e-7, 1, 1e-3);
        foreach (var x in new[] { 0.01 * life, 0.3 * life, life, 5 * life, 100 * life })
        {
            double a = phi(x),
                b = phi(2 * x),
                c = phi(3 * x);
            yield return c >= 0 && b <= a && b * b <= a * c + 1e-13
                ? null
                : Invariant($"φ is not positive, falling and log-convex from {x} on.");
            yield return expected is null ? null : Near(Invariant($"φ({x})"), a, expected(x), 1e-8);
        }
        var (far, further) = (phi(1e9 * life), phi(2e9 * life));
        yield return (far > 0 && further / far > 0.5 - 1e-4) == (mixing.Memory == MemoryClass.LongMemory)
            ? null
            : $"The tail of φ does not agree with {mixing.Memory}.";
    }

    /// <summary>
    /// A symmetric graph called directed takes the route that assumes no eigenbasis, and so checks the route through the modes.
    /// </summary>
    private static IEnumerable<string?> OfModels(MixingMeasure mixing)
    {
        var adjacency = Matrix.From(
            new double[,]
            {
                { 0, 1, 2 },
                { 1, 0, 0 },
                { 2, 0, 0 },
            }
        );
        SupOUModel On(Graph graph) => SupOUModel.Create(graph, (mixing as PairMixing)?.MeanNetworkEffect ?? -0.6, mixing).OrThrow();
        SupOUModel byModes = On(Graph.FromAdjacency(adjacency).OrThrow()),
            bySeries = On(Graph.FromAdjacency(adjacency, directed: true).OrThrow());
        var life = mixing.MeanInverseRate;
        foreach (var lag in new[] { 0, 0.5 * life, 20 * life })
            yield return Near(
                Invariant($"The autocovariance at lag {lag} with no eigenbasis"),
                bySeries.Autocovariance(lag)[0, 2] / life,
                byModes.Autocovariance(lag)[0, 2] / life,
                1e-8
            );
        var alone = On(Graph.Path(1).OrThrow());
        yield return Near(
            "A lone node's autocovariance, over m/2,",
            alone.Autocovariance(life)[0, 0] / (life / 2),
            mixing.Autocorrelation(life),
            1e-9
        );
    }

    private static string? Near(string what, double actual, double expected, double tolerance) =>
        Math.Abs(actual - expected) <= tolerance ? null : Invariant($"{what} is {actual}, but should be {expected}.");
}

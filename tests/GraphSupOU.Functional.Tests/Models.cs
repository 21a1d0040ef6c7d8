namespace GraphSupOU.Functional.Tests;

/// <summary>The models that several tests simulate.</summary>
internal static class Models
{
    public static MixingMeasure Gamma(double alpha, double rate = 1) => MixingMeasure.Gamma(alpha, rate).OrThrow();

    /// <summary>The paper's design: standard normal jumps at intensity 5.</summary>
    public static SupOUModel WithJumps(Graph graph, double c, MixingMeasure mixing) =>
        SupOUModel
            .Create(graph, c, mixing, LevyBasis.CompoundPoisson(5, JumpLaw.StandardNormal(graph.Nodes.Count).OrThrow()).OrThrow())
            .OrThrow();

    public static SupOUModel Paper { get; } = WithJumps(Reference.Portugal, -0.8, Gamma(1.5));

    public static SupOUModel Small { get; } = WithJumps(Graph.Path(4).OrThrow(), -0.5, Gamma(5));

    public static TimeSeries Path(this SupOUModel model, int rows, long seed = 1) => model.Simulate(rows, seed).OrThrow();

    public static string[] Codes(this Fit fit) => [.. fit.Warnings.Select(warning => warning.Code)];
}

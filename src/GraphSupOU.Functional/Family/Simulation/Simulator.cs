namespace GraphSupOU.Functional;

/// <summary>The spacing and the start of a simulated path.</summary>
public sealed record SimulationOptions
{
    /// <summary>The time between rows, Δ.</summary>
    public double Delta { get; init; } = 1;

    /// <summary>Whether each row is the process at an instant, as by default, or its exact mean over the row.</summary>
    public Sampling Sampling { get; init; }

    /// <summary>Start from zero this many rows early, as the paper does. By default the path starts from the stationary law.</summary>
    public int? BurnIn { get; init; }
}

/// <summary>Sample paths in time linear in their length. One seed gives one path at any thread count.</summary>
public static class Simulator
{
    /// <summary>About an hour's arithmetic.</summary>
    private const double MostOperations = 2e13;

    /// <summary>A path of a model.</summary>
    public static Fin<TimeSeries> Simulate(
        this SupOUModel model,
        int rows,
        long seed,
        SimulationOptions? options = null,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        options ??= new SimulationOptions();
        if (Refusal(model, rows, options) is { } error)
            return error;
        var path = new Matrix(model.Graph.Size, rows);
        for (var part = 0; part < model.Dynamics.Parts.Count; part++)
            PartSimulation.AddTo(path, model, part, options, SeededRandom.Split(seed, part));
        return Check
            .All(
                Check.That(
                    double.IsFinite(Vectors.Sum(path.Data)),
                    $"The path is not finite. Use smaller shocks, and check any sampler of your own."
                )
            )
            .Map(_ => new TimeSeries(model.Graph.Nodes, path, options.Delta));
    }

    /// <summary>
    /// A path like the series that was fitted: on its scale, without season or trend. It has the fit's sampling and measurement noise,
    /// and the drift of any seasons that were found to move.
    /// </summary>
    /// <param name="fit">The fit, with its Lévy moments. An indefinite Σ̂ is repaired.</param>
    /// <param name="rows">The length of the path.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="jumpIntensity">The rate of normal jumps that make up the shocks. By default the shocks are Gaussian.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<TimeSeries> Simulate(this Fit fit, int rows, long seed, double? jumpIntensity = null, Execution? execution = null)
    {
        TimeSeries WithDrift(TimeSeries path) =>
            fit.MovingWaves is [_, ..] waves
                ? path.With(path.ByNode + SeasonalDrift.Draw(fit.Series!, fit.Graph, waves, rows, SeededRandom.Split(seed, -2)))
                : path;
        return Work.Run(execution, () => fit.SteadyPath(rows, seed, jumpIntensity).Map(WithDrift));
    }

    /// <summary>A path with no drift of the seasons, which can be fitted as it is.</summary>
    internal static Fin<TimeSeries> SteadyPath(this Fit fit, int rows, long seed, double? jumpIntensity) =>
        ModelOf(fit, jumpIntensity).Bind(model => Observed(model, fit, rows, seed));

    /// <summary>The fitted process, with shocks that can be drawn.</summary>
    internal static Fin<SupOUModel> ModelOf(Fit fit, double? jumpIntensity) =>
        from model in fit.ToModel()
        let covariance = model.Dynamics.Repaired(model.Levy.Covariance)
        from valid in Check.All(Check.Positive(jumpIntensity ?? 1, "The intensity"))
        let d = model.Graph.Size
        select new SupOUModel(
            model.Graph,
            model.NetworkEffect,
            model.Mixing,
            jumpIntensity is not { } intensity
                ? new LevyMoments(model.Levy.Mean, covariance)
                : new SumBasis([
                    new LevyMoments(model.Levy.Mean, new Matrix(d, d)),
                    new CompoundPoissonBasis(
                        intensity,
                        new EllipticalJumps(new(new double[d]), 1 / intensity * covariance, double.PositiveInfinity)
                    ),
                ])
        );

    /// <summary>A path of <see cref="ModelOf"/>, with the fit's spacing and noise.</summary>
    internal static Fin<TimeSeries> Observed(SupOUModel model, Fit fit, int rows, long seed) =>
        model
            .Simulate(rows, seed, new SimulationOptions { Delta = fit.Delta, Sampling = fit.Sampling })
            .Map(path =>
            {
                if (fit.NoiseVariance == 0)
                    return path;
                var normals = new Matrix(path.Nodes.Count, rows);
                new SeededRandom(SeededRandom.Split(seed, -1)).FillNormal(normals.Data);
                return path.With(path.ByNode.Plus(Math.Sqrt(fit.NoiseVariance), normals));
            });

    /// <summary>The error for a path that is invalid or too large, found before any work is done.</summary>
    internal static Error? Refusal(SupOUModel model, int rows, SimulationOptions options)
    {
        if (
            (
                Check.AtLeast(rows, 1, "The number of rows")
                ?? Check.Positive(options.Delta, "The time between rows (delta)")
                ?? Check.AtLeast(options.BurnIn ?? 0, 0, "The burn-in")
                ?? Observation.CheckKnown(options.Sampling)
            ) is
            { } invalid
        )
            return invalid;
        double d = model.Graph.Size,
            steps = (double)rows + (options.BurnIn ?? 0),
            jumps = steps * options.Delta * model.Levy.JumpStreams.Sum(stream => stream.Intensity);
        var recursions = model.Mixing.FewRates?.Count ?? JumpPath.MostRecursions(steps, model.Dynamics.MeanDrift.Refinement);
        var state = recursions * (model.Graph.IsDirected ? d * d : d);
        var operations = jumps * (500 + 40 * d + d * d / 4) + steps * (state + d * d);
        return Limits.CheckCells(steps * (d + 3), "The path", "Simulate fewer rows.")
            ?? Limits.CheckCells(
                state,
                "The simulator's state on this directed graph",
                "Use fewer nodes, or a sum of exponentials as the mixing measure."
            )
            ?? Check.That(
                operations <= MostOperations,
                "too-large",
                $"This path has about {jumps:0.#e+0} jumps in {steps:N0} rows, and would take some {operations / MostOperations:N0} hours. Use fewer rows or a lower intensity; Gaussian shocks stand in well for very many small jumps."
            );
    }
}

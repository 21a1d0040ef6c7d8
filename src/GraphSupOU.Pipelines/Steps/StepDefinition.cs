namespace GraphSupOU.Pipelines;

/// <summary>A kind of step: its name, what it needs and gives, and the function that reads its options into a planner.</summary>
internal sealed record StepDefinition(
    string Name,
    string Help,
    Stage Needs,
    Stage Gives,
    Func<SectionReader, Planner> Read,
    Nesting Allowed = Nesting.Anywhere
)
{
    public Shape<Planner> Options => Shape.Record(Read);

    /// <summary>
    /// For a step that fits: what its estimator alone adds to a fit in result.json, under the step's name. Null for other fits.
    /// </summary>
    public Func<Fit, System.Text.Json.Nodes.JsonNode?>? FitDetails { get; init; }

    /// <summary>Every step, in the order of the reference.</summary>
    public static ValueList<StepDefinition> All =>
        field ??= [
            LoadStep.Definition,
            SimulateStep.Definition,
            TransformStep.Definition,
            DetrendStep.Definition,
            RegressStep.Definition,
            FillStep.Definition,
            SaveStep.Definition,
            AutocovarianceStep.Definition,
            SpectralRadiiStep.Definition,
            MinimiseLossStep.Definition,
            LevyMomentsStep.Definition,
            LossSurfaceStep.Definition,
            WhittleStep.Definition,
            GmmStep.Definition,
            LocalWhittleStep.Definition,
            CompareGraphsStep.Definition,
            BootstrapStep.Definition,
            MonteCarloStep.Definition,
            ForecastStep.Definition,
            SaveModelStep.Definition,
            BacktestStep.Definition,
            OutlookStep.Definition,
            GenerateStep.Definition,
        ];

    /// <summary>The planner of a step that needs no finer check than its place in the order.</summary>
    public static Planner Running(Func<RunState, Fin<RunState>> run) => outline => new PlannedStep(outline, run);
}

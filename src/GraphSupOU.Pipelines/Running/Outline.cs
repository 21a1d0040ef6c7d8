namespace GraphSupOU.Pipelines;

/// <summary>What the steps so far have made, as far as a later step can need it.</summary>
[Flags]
internal enum Stage
{
    None = 0,
    Graph = 1,
    Series = 2,
    Autocovariance = 4,
    Radii = 8,
    Fit = 16,
}

/// <summary>Where a list of steps stands.</summary>
[Flags]
internal enum Nesting
{
    Top = 1,
    MonteCarlo = 2,
    Backtest = 4,
    Anywhere = Top | MonteCarlo | Backtest,
}

/// <summary>What is known, before any work, of the state that a step will find.</summary>
internal sealed record Outline(Checker Checker)
{
    public Stage Has { get; init; }

    public Nesting Nesting { get; init; } = Nesting.Top;

    /// <summary>False once an earlier step was faulty, after which finer checks would only report its consequences.</summary>
    public bool IsSure { get; init; } = true;

    public int Lags { get; init; }

    public ValueList<PlannedFit> Fits { get; init; } = [];

    /// <summary>The files that the steps name, within the output folder.</summary>
    public ValueList<string> Outputs { get; init; } = [];

    /// <summary>The names of the steps so far.</summary>
    public ValueList<string> Done { get; init; } = [];

    /// <summary>The named fit, or else the last one. It must have its Lévy moments.</summary>
    public Fin<string> FitNamed(string? name) =>
        Fits.LastOrDefault(fit => fit.Name == (name ?? fit.Name)) is not { } found
            ? new CodedError(
                "unknown-fit",
                $"There is no earlier fit named '{name}', only {Wording.Names(Fits.Select(fit => fit.Name))}.{Wording.DidYouMean(name ?? "", Fits.Select(fit => fit.Name))}"
            )
        : found.HasLevy ? found.Name
        : new CodedError("step-order", $"The fit '{found.Name}' has no Lévy moments yet. Put the step 'levy-moments' before this one.");

    /// <summary>The outline with more files to write, none of which may leave the output folder or be written twice.</summary>
    public Fin<Outline> Writing(params string[] paths) =>
        Check
            .All([.. paths.Select(path => OutputFolder.CheckName(path, Outputs))])
            .Map(_ => this with { Outputs = [.. Outputs, .. paths] });
}

internal sealed record PlannedFit(string Name, bool HasLevy, SweepMember? Sweep = null);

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
            ? new CodedError("unknown-fit", $"There is no earlier fit named '{name}', only {Wording.Names(Fits.Select(fit => fit.Name))}.{Wording.DidYouMean(name ?? "", Fits.Select(fit => fit.Name))}")
            : found.HasLevy ? found.Name : new CodedError("step-order", $"The fit '{found.Name}' has no Lévy moments yet. Put the step 'levy-moments' before this one.");

    /// <summary>The outline with more files to write, none of which may leave the output folder or be written twice.</summary>
    public Fin<Outline> Writing(params string[] paths) => Check.All([.. paths.Select(path => OutputFolder.CheckName(path, Outputs))]).Map(_ => this with { Outputs = [.. Outputs, .. paths] });
}

internal sealed record PlannedFit(string Name, bool HasLevy, SweepMember? Sweep = null);

/// <summary>A step that has been checked: the outline after it, and its work.</summary>
internal sealed record PlannedStep(Outline After, Func<RunState, Fin<RunState>> Run);

/// <summary>Checks a step against what comes before it.</summary>
internal delegate Fin<PlannedStep> Planner(Outline before);

/// <summary>A checked list of steps.</summary>
internal sealed record Plan(ValueList<(StepCall Call, PlannedStep Step)> Steps, Outline After)
{
    public static Plan Of(ValueList<StepCall> calls, Outline outline)
    {
        var steps = new List<(StepCall, PlannedStep)>();
        foreach (var call in calls)
        {
            if (call.Definition is not { } definition)
            {
                outline = outline with { IsSure = false, Has = ~Stage.None };
                continue;
            }
            var misplaced = Misplaced(definition, outline);
            var planned = misplaced is null ? call.Planner?.Invoke(outline) : Fin<PlannedStep>.Fail(misplaced);
            foreach (var error in planned?.Errors().Where(_ => outline.IsSure || misplaced is not null) ?? [])
                outline.Checker.Fault(call.Line, error.Id, misplaced is null ? $"In '{definition.Name}': {error.Message}" : error.Message);
            if (planned is { IsSucc: true } step)
                steps.Add((call, (PlannedStep)step));
            outline = planned is { IsSucc: true } ? steps[^1].Item2.After : outline with { IsSure = outline.IsSure && (definition.Gives & (Stage.Fit | Stage.Autocovariance)) == 0 && definition.Name != "levy-moments" };

            // A new series makes the autocovariances of the old one stale.
            var kept = definition.Gives.HasFlag(Stage.Series) ? ~(Stage.Autocovariance | Stage.Radii) : definition.Gives.HasFlag(Stage.Autocovariance) ? ~Stage.Radii : ~Stage.None;
            outline = outline with { Has = outline.Has & kept | definition.Gives, Done = [.. outline.Done, definition.Name] };
        }
        return new Plan([.. steps], outline);
    }

    /// <summary>Runs the steps in turn, up to the first that fails. The state that was reached comes back either way.</summary>
    public (RunState State, Error? Failure) Run(RunState state, Func<string, Func<Fin<RunState>>, Fin<RunState>>? around = null)
    {
        foreach (var (call, step) in Steps)
        {
            Work.ThrowIfCancelled();
            Fin<RunState> Attempt() => step.Run(state);
            var next = around is null ? Attempt() : around(call.Definition!.Name, Attempt);
            if (next.IsFail)
                return (state, (Error)next.Explain(message => message.StartsWith("line ", StringComparison.Ordinal) ? message : $"line {call.Line}, '{call.Definition!.Name}': {message}"));
            state = (RunState)next;
        }
        return (state, null);
    }

    private static Error? Misplaced(StepDefinition step, Outline outline)
    {
        var providers = (step.Needs & ~outline.Has) switch
        {
            Stage.None => null,
            Stage.Autocovariance => "'autocovariance', after any change to the series",
            Stage.Radii => "'spectral-radii'",
            Stage.Fit => "'minimise-loss', 'whittle' or 'gmm'",
            _ => outline.Nesting == Nesting.MonteCarlo ? "'simulate'" : "'load' or 'simulate'",
        };
        return Check.That(step.Allowed.HasFlag(outline.Nesting), "step-order",
                $"'{step.Name}' cannot stand inside '{Json.Word(outline.Nesting)}', which would not keep or use what it makes. Move it out.")
            ?? Check.That(providers is null, "step-order", $"'{step.Name}' needs the step {providers} before it.");
    }
}

namespace GraphSupOU.Pipelines;

/// <summary>A step that has been checked: the outline after it, and its work.</summary>
internal sealed record PlannedStep(Outline After, Func<RunState, Fin<RunState>> Run);

/// <summary>Checks a step against what comes before it.</summary>
internal delegate Fin<PlannedStep> Planner(Outline before);

/// <summary>A checked list of steps.</summary>
internal sealed record Plan(ValueList<(StepCall Call, PlannedStep Step)> Steps, Outline After)
{
    /// <summary>Whether the terminal shows only the answers.</summary>
    public bool IsBrief { get; init; }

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
            var step = Checked(call, definition, outline);
            if (step is not null)
                steps.Add((call, step));
            outline = Advance(step?.After ?? outline with { IsSure = outline.IsSure && !ShapesLaterSteps(definition) }, definition);
        }
        return new Plan([.. steps], outline);
    }

    /// <summary>The error for inner steps that add no fit, unless a fault of their own is the cause.</summary>
    public Error? CheckFits(int added) =>
        Check.That(added > 0 || !After.IsSure, "step-order", $"Its steps fit nothing. Add 'whittle', 'gmm' or 'minimise-loss'.");

    /// <summary>Runs the steps in turn, up to the first that fails. The state that was reached comes back either way.</summary>
    public (RunState State, Error? Failure) Run(RunState state, Func<string, Func<Fin<RunState>>, Fin<RunState>>? around = null)
    {
        foreach (var (call, step) in Steps)
        {
            Work.ThrowIfCancelled();
            Fin<RunState> Attempt() => step.Run(state);
            var next = around is null ? Attempt() : around(call.Definition!.Name, Attempt);
            if (next.IsFail)
                return (
                    state,
                    (Error)
                        next.Explain(message =>
                            message.StartsWith("line ", StringComparison.Ordinal)
                                ? message
                                : $"line {call.Line}, '{call.Definition!.Name}': {message}"
                        )
                );
            state = call.Definition is { Needs: Stage.Series, Gives: Stage.Series }
                ? (RunState)next with { Preparing = [.. state.Preparing, new(state.Series.Adjustments.Count, step.Run)] }
                : (RunState)next;
        }
        return (state, null);
    }

    /// <summary>The step as planned, or null once its faults have gone to the checker.</summary>
    private static PlannedStep? Checked(StepCall call, StepDefinition definition, Outline outline)
    {
        if (Misplaced(definition, outline) is CodedError misplaced)
        {
            outline.Checker.Fault(call.Line, misplaced.Code, misplaced.Message);
            return null;
        }
        if (call.Planner?.Invoke(outline) is not { } planned)
            return null;
        foreach (var error in planned.Errors().Where(error => outline.IsSure || error.Code is "unsafe-output" or "missing-key"))
            outline.Checker.Fault(call.Line, error.Code, $"In '{definition.Name}': {error.Message}");
        return planned.IsSucc ? (PlannedStep)planned : null;
    }

    /// <summary>Whether later steps are checked against this one's fits or lags.</summary>
    private static bool ShapesLaterSteps(StepDefinition step) =>
        step.Gives.HasFlag(Stage.Fit) || step.Gives.HasFlag(Stage.Autocovariance) || step == LevyMomentsStep.Definition;

    /// <summary>A new series makes the autocovariances of the old one stale, and new autocovariances the radii.</summary>
    private static Outline Advance(Outline outline, StepDefinition step)
    {
        var stale = step.Gives switch
        {
            Stage.Series => Stage.Autocovariance | Stage.Radii,
            Stage.Autocovariance => Stage.Radii,
            _ => Stage.None,
        };
        return outline with { Has = (outline.Has & ~stale) | step.Gives, Done = [.. outline.Done, step.Name] };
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
        return Check.That(
            step.Allowed.HasFlag(outline.Nesting),
            "step-order",
            $"'{step.Name}' cannot stand inside '{Json.Word(outline.Nesting)}', which would not keep or use what it makes. Move it out."
        ) ?? Check.That(providers is null, "step-order", $"'{step.Name}' needs the step {providers} before it.");
    }
}

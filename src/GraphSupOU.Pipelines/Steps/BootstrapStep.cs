namespace GraphSupOU.Pipelines;

internal static class BootstrapStep
{
    public static StepDefinition Definition { get; } = new(
        "bootstrap",
        "Gives a fit parametric bootstrap intervals, in place of any that it has.",
        Needs: Stage.Fit, Gives: Stage.None, Read, Nesting.Top | Nesting.MonteCarlo
    );

    private static Planner Read(SectionReader options)
    {
        var fit = options.Maybe("fit", Shape.Name, "The fit's name. By default, the last fit.");
        var runs = options.Optional("runs", Shape.Whole(2, 1_000_000), 200, "The number of simulated paths.");
        var seed = options.Optional("seed", Shape.Integer, 1, "The seed.");
        var level = FitSyntax.Level(options);

        Fin<RunState> Run(RunState state, string name) =>
            from named in state.FitNamed(name)
            from plan in BootstrapPlan.For(named.Fit, named.Series, state.Seed(seed))
            from records in state.Store.Runs("bootstrap", runs, run => [plan.Run(run)])
            from result in state.Store.IsShard ? named.Fit : plan.Finish([.. records.Select(run => run[0])], level)
            select state.Replacing([named with { Fit = result }]);

        options.Require(() => Bootstrap.CheckSettings(runs, level));
        return outline => outline.FitNamed(fit).Map(name => new PlannedStep(outline, state => Run(state, name)));
    }
}

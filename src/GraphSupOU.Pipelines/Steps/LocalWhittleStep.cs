namespace GraphSupOU.Pipelines;

internal static class LocalWhittleStep
{
    public static StepDefinition Definition { get; } = new(
        "local-whittle",
        "Estimates the memory parameter d with no model, and weighs it in the findings of this series' fits. 'whittle' and 'gmm' do so themselves.",
        Needs: Stage.Series, Gives: Stage.None, Read
    );

    /// <summary>The state with every fit of the profile's series informed by it.</summary>
    public static RunState Informing(RunState state) =>
        state.Analysis.Memory is not { } profile
            ? state
            : state.Replacing([
                .. state
                    .Analysis.Fits.Where(named => ReferenceEquals(named.Series, profile.Series) && named.Fit.Findings.Count > 0)
                    .Select(named => named with { Fit = named.Fit.WithMemory(profile) }),
            ]);

    private static Planner Read(SectionReader options)
    {
        var level = FitSyntax.Level(options);
        Fin<RunState> Run(RunState state) =>
            state.Series.Rows < LocalWhittle.FewestRows
                ? state.Warn(
                    "local-whittle", [new(WarningCodes.TooShortForD, $"d needs {LocalWhittle.FewestRows} rows, so it was not estimated.")])
                : state
                    .Series.MemoryProfile(state.Graph, level)
                    .Map(profile => Informing(state.With(analysis => analysis with { Memory = profile })));
        options.Require(() => Check.Level(level));
        return StepDefinition.Running(Run);
    }
}

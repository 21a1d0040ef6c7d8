namespace GraphSupOU.Pipelines;

internal static class SaveStep
{
    public static StepDefinition Definition { get; } =
        new("save", "Writes the series as it now stands.", Stage.Series, Stage.None, Read, Nesting.Top);

    public static Error? CheckFormat(string path) =>
        Check.That(
            Path.GetExtension(path).ToUpperInvariant() is ".CSV" or ".PARQUET",
            $"The path must end in .csv or .parquet, but is '{path}'."
        );

    private static Planner Read(SectionReader options)
    {
        var path = options.Required("path", Shape.Path, "A .csv or .parquet file, relative to the output folder.");
        options.Require(() => CheckFormat(path));
        Fin<RunState> Run(RunState state) => state.Writing(OutputFile.Of(path, () => OutputTable.Of(state.Series)));
        return outline => outline.Writing(path).Map(after => new PlannedStep(after, Run));
    }
}

namespace GraphSupOU.Pipelines;

internal static class LoadStep
{
    public const string SuspectFile = "suspect.csv";

    public static StepDefinition Definition { get; } = new(
        "load",
        "Reads a series from delimited text, Parquet, xlsx or NetCDF, and joins the graph to it by node name.",
        Needs: Stage.None, Gives: Stage.Series, Read, Nesting.Top
    );

    private static Planner Read(SectionReader options)
    {
        var paths = options.Required(
            "path",
            Shape.Input.OneOrMore(),
            "The file, relative to the pipeline file. Several files, or those of a folder, are joined on time."
        );
        var source = options.Maybe("source", Shape.Text, "Where to get the file. It is shown if the file is absent.");
        var reading = SeriesSyntax.Read(options);
        var coordinates = options.Optional("coordinates", Shape.Flag, true, "Whether coordinates in the series serve as the graph's 'nodes' do.");
        options.Require(() => ResultExtensions.Together(reading.Problems));
        return outline =>
        {
            string[] files = [.. paths.SelectMany(path => Register(outline.Checker, path, source))];
            return new PlannedStep(outline, state => Load(state, paths, files, reading, coordinates));
        };
    }

    /// <summary>
    /// The files that a path stands for, which take a folder's place among the pipeline's inputs. Its graph is not among them.
    /// </summary>
    public static string[] Register(Checker checker, string path, string? source)
    {
        var input = checker.Inputs[path] with { Source = source };
        if (!Directory.Exists(path))
            return [(checker.Inputs[path] = input).Path];
        checker.Inputs.Remove(path);
        string[] files = [.. PieceJoin.Expand(path).Except(checker.Inputs.Keys)];
        foreach (var file in files)
            checker.Inputs[file] = input with
            {
                Path = file,
                FoundIn = path,
                Written = $"{input.Written.TrimEnd('/')}/{Path.GetFileName(file)}",
            };
        return files;
    }

    private static Fin<RunState> Load(RunState state, ValueList<string> paths, string[] files, SeriesOptions options, bool usesSites) =>
        from loaded in SeriesFile.Read(
            Wording.List(paths, 3),
            files,
            [.. paths],
            options with
            {
                ExpectedNodes = () => state.GraphSource?.Load(null, []) is { IsSucc: true } graph ? ((Loaded<Graph>)graph).Value.Nodes : null,
            }
        )
        let sites = usesSites ? loaded.Sites : []
        from joined in state.Warn("The series file", loaded.Warnings.Select(NamingTheList)).WithGraph(loaded.Value.Nodes, sites)
        select WithSuspects(joined, loaded).With(analysis => analysis with { Original = loaded.Value, Series = loaded.Value }) with
        {
            Truth = null,
            Preparing = [],
            Source = (files, options),
        };

    private static Warning NamingTheList(Warning warning) =>
        warning.Code == WarningCodes.SuspectValues ? warning with { Message = $"{warning.Message} {SuspectFile} lists them." } : warning;

    /// <summary>The state with a list of the values that were taken as gaps, in this file and in any that was loaded before.</summary>
    private static RunState WithSuspects(RunState state, Loaded<TimeSeries> loaded)
    {
        if (loaded.Suspects is [])
            return state;
        string When(int row) => loaded.Value.Time?.Format(row) ?? Invariant($"{row + 1}");
        ValueList<(string Time, SuspectValue Value)> all = [.. state.Suspects, .. loaded.Suspects.Select(suspect => (When(suspect.Row), suspect))];
        var list = OutputFile.Of(SuspectFile, () => new OutputTable([
            new TextColumn("time", [.. all.Select(each => each.Time)]),
            new TextColumn("node", [.. all.Select(each => each.Value.Node)]),
            new NumberColumn("value", all.Select(each => each.Value.Value)),
            new TextColumn("reason", [.. all.Select(each => Json.Word(each.Value.Reason))]),
        ]));
        return state with { Suspects = all, Files = [.. state.Files.Where(file => file.Path != SuspectFile), list] };
    }
}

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
        var coordinates = options.Optional(
            "coordinates", Shape.Flag, true, "Whether coordinates in the series serve as the graph's 'nodes' do.");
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
                ExpectedNodes = () =>
                    state.GraphSource?.Load(null, []) is { IsSucc: true } graph ? ((Loaded<Graph>)graph).Value.Nodes : null,
            }
        )
        let sites = usesSites ? loaded.Sites : []
        let blank = BlankNodes(loaded.Value, state.GraphSource, sites)
        let series = loaded.Value.WithNodes([.. loaded.Value.Nodes.Except(blank.Select(site => site.Node))])
        let warned = state.Warn("The series file", [.. loaded.Warnings.Select(NamingTheList), .. TakenAsSites(blank)])
        from joined in WithGraph(warned, loaded.Value.Nodes, series.Nodes, sites)
        select WithSuspects(joined, loaded).With(analysis => analysis with { Original = series, Series = series }) with
        {
            BlankNodes = blank,
            Truth = null,
            Preparing = [],
            Source = (files, options),
        };

    /// <summary>
    /// The places of the columns that have no values, where those are known. A fault in their file is reported with the graph.
    /// </summary>
    private static ValueList<Site> BlankNodes(TimeSeries series, GraphSource? source, ValueList<Site> own)
    {
        string[] blank = [.. series.Nodes.Where((_, node) => series.Missing[node] == series.Rows)];
        if (blank is [] || blank.Length == series.Nodes.Count)
            return [];
        var places = source?.Places?.Invoke(series.Nodes).Match(loaded => loaded.Value, _ => []) ?? own;
        return [.. blank.Join(places, name => name, site => site.Node, (_, site) => site)];
    }

    private static Warning[] TakenAsSites(ValueList<Site> blank) =>
        blank is []
            ? []
            : [new(WarningCodes.TakenAsSites, $"These have coordinates and no values, so they are estimated from the other nodes: {Wording.Names(blank.Select(site => site.Node))}.")];

    /// <summary>The state with the graph of the nodes that have values. Its file may name the others, or not.</summary>
    private static Fin<RunState> WithGraph(RunState state, ValueList<string> all, ValueList<string> kept, ValueList<Site> sites)
    {
        var without = state.WithGraph(kept, [.. sites.IntersectBy(kept, site => site.Node)]);
        return without.IsSucc || kept == all
            ? without
            : from whole in state.WithGraph(all, sites)
              from graph in whole.Graph.Subgraph(kept)
              select whole.With(analysis => analysis with { Graph = graph });
    }

    private static Warning NamingTheList(Warning warning) =>
        warning.Code == WarningCodes.SuspectValues ? warning with { Message = $"{warning.Message} {SuspectFile} lists them." } : warning;

    /// <summary>The state with a list of the values that were taken as gaps, in this file and in any that was loaded before.</summary>
    private static RunState WithSuspects(RunState state, Loaded<TimeSeries> loaded)
    {
        if (loaded.Suspects is [])
            return state;
        string When(int row) => loaded.Value.Time?.Format(row) ?? Invariant($"{row + 1}");
        ValueList<(string Time, SuspectValue Value)> all =
            [.. state.Suspects, .. loaded.Suspects.Select(suspect => (When(suspect.Row), suspect))];
        var list = OutputFile.Of(SuspectFile, () => new OutputTable([
            new TextColumn("time", [.. all.Select(each => each.Time)]),
            new TextColumn("node", [.. all.Select(each => each.Value.Node)]),
            new NumberColumn("value", all.Select(each => each.Value.Value)),
            new TextColumn("reason", [.. all.Select(each => Json.Word(each.Value.Reason))]),
        ]));
        return state with { Suspects = all, Files = [.. state.Files.Where(file => file.Path != SuspectFile), list] };
    }
}

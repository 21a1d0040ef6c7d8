using GraphSupOU.IO;

namespace GraphSupOU.Cli;

/// <summary>The flags that name a series and its graph, and say how to read and prepare it.</summary>
internal sealed class SeriesFlags
{
    private readonly Argument<string[]> series = new("series")
    {
        Description = "The series: delimited text, Parquet, xlsx or NetCDF. Several files, or those of a folder, are joined on time.",
        Arity = ArgumentArity.OneOrMore,
    };
    private readonly Option<string> graph = new("--graph", "--edges")
    {
        Description =
            "An edge list, an adjacency matrix, GAL, GraphML or the like. Without it or coordinates, the nodes have no neighbours.",
        HelpName = "FILE",
    };
    private readonly Option<string> sites = new("--nodes")
    {
        Description =
            "The nodes' coordinates, for --sites and the report's map. With no --graph, near nodes are joined: see --nearest and --within.",
        HelpName = "FILE",
    };
    private readonly Option<string[]> periods = new("--period")
    {
        Description =
            "A season, in rows, such as 24 or 365.25. Repeat it, or write 24,168, for several. By default the day, week and year are tested; none turns that off.",
        HelpName = "ROWS",
    };
    private readonly Option<bool> trend = new("--trend")
    {
        Description = "Remove a trend too. That also removes the slowest part of any long memory.",
    };
    private readonly Option<bool> harmonic = new("--harmonic")
    {
        Description = "Remove seasons by sine waves, as for a fractional period. One period of data is then enough.",
    };
    private readonly Option<string> transform = new("--transform")
    {
        Description =
            "sqrt, log, log1p, logit, standardise or none. Results undo it. auto takes sqrt if the data are skewed, and is the default unless there is a covariate.",
        HelpName = "NAME",
    };

    /// <param name="command">The command.</param>
    /// <param name="prepares">Whether it transforms and detrends the series as it is told, and does not find its own scale.</param>
    public SeriesFlags(Command command, bool prepares = true)
    {
        if (!prepares)
            transform.Description =
                "It has no effect here, since each node's own distribution is used. It is accepted as in the other commands.";
        command.Add(series);
        foreach (
            var flag in prepares ? [graph, sites, periods, trend, harmonic, transform] : new Option[] { graph, sites, periods, transform }
        )
            command.Add(flag);
        DataFlags.RefuseUnknownFlags(command, series);
        Network = new(
            command,
            GraphSource.Syntax,
            ["directed", "weight", "ends", "drop-self-loops", "subset", "distances", "within", "nearest"]
        );
        Load = DataFlags.LoadFlags(command);
    }

    public KeyFlags Network { get; }

    public KeyFlags Load { get; }

    /// <summary>The file or folder after which the output folder is named.</summary>
    public string Name(ParseResult parsed) => Files(parsed)[0];

    public LanguageExt.Fin<SeriesRequest> Request(ParseResult parsed)
    {
        var given = parsed.GetValue(periods) ?? [];
        var lists = Array.ConvertAll(given is ["none" or "auto"] ? [] : given, text =>
            Array.ConvertAll(text.Split(','), Timestamps.Number)
        );
        ValueList<double> lengths = [.. lists.SelectMany(list => list)];
        return Check.All(
                        Check.That(lengths.All(double.IsFinite), $"--period takes a number of rows, such as 24; or auto or none."),
                        Check.That(
                            lists.All(list => list.SequenceEqual(list.Order())),
                            $"List periods from the shortest, such as 24,168, and write a fraction with a point, such as 365.25."
                        ),
            DataFlags.CheckExist(Files(parsed)))
            .Map(_ => new SeriesRequest(Files(parsed), Load.Values(parsed))
            {
                Graph = parsed.GetValue(graph),
                GraphOptions = Network.Values(parsed),
                Sites = parsed.GetValue(sites),
                Periods = given is [] or ["auto"] ? null : lengths,
                Trend = parsed.GetValue(trend),
                Harmonic = parsed.GetValue(harmonic),
                Transform = parsed.GetValue(transform),
            });
    }

    private ValueList<string> Files(ParseResult parsed) =>
        DataFlags.WithoutGraph(parsed.GetRequiredValue(series), parsed.GetValue(graph), parsed.GetValue(sites));
}

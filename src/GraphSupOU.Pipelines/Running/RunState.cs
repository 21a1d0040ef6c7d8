namespace GraphSupOU.Pipelines;

/// <summary>A file that a run will write once all its steps have succeeded.</summary>
internal sealed record OutputFile(string Path, Action<Stream> Write)
{
    public static OutputFile Of(string path, string text) => new(path, stream => stream.Write(System.Text.Encoding.UTF8.GetBytes(text)));

    public static OutputFile Of(string path, Func<OutputTable> table) => new(path, stream => table().Write(stream, path));
}

/// <summary>A step that changed the series, which a backtest may have to repeat.</summary>
/// <param name="AdjustmentsBefore">The number of adjustments that the series had before it.</param>
/// <param name="Run">Its work.</param>
internal sealed record PreparingStep(int AdjustmentsBefore, Func<RunState, Fin<RunState>> Run);

/// <summary>What passes from step to step.</summary>
internal sealed record RunState(GraphSource? GraphSource, RunStore Store)
{
    public Analysis Analysis { get; init; } = new();

    /// <summary>The folder that the files will go to, if they are to be written.</summary>
    public string? OutputFolder { get; init; }

    public ScaledAutocovariances? Autocovariances { get; init; }

    /// <summary>The model behind a simulated series.</summary>
    public SupOUModel? Truth { get; init; }

    /// <summary>The files of a series that was loaded, and how they were read.</summary>
    public (string[] Files, SeriesOptions Options)? Source { get; init; }

    /// <summary>The steps that have changed the series since it was loaded or simulated.</summary>
    public ValueList<PreparingStep> Preparing { get; init; } = [];

    /// <summary>The values that were taken as gaps in loading, each with its time or its row from 1.</summary>
    public ValueList<(string Time, SuspectValue Value)> Suspects { get; init; } = [];

    /// <summary>The places of the columns that were loaded with no values. They are not in the series or the graph.</summary>
    public ValueList<Site> BlankNodes { get; init; } = [];

    public ValueList<OutputFile> Files { get; init; } = [];

    /// <summary>The forecasters trained so far, which a forecast and a saved model share.</summary>
    public ValueList<(string Fit, ForecasterOptions Options, Forecaster Forecaster)> Forecasters { get; init; } = [];

    /// <summary>Inside a study, the seed of this run. There a failed fit is recorded and the other fits go on.</summary>
    public long? RunSeed { get; init; }

    public ValueList<FitRecord> FailedFits { get; init; } = [];

    public TimeSeries Series => Analysis.Series!;

    /// <summary>The graph, or where there is none the series' nodes with no edges.</summary>
    public Graph Graph => Analysis.Graph ?? Graph.Isolated(Series.Nodes).OrThrow();

    public RunState With(Func<Analysis, Analysis> change) => this with { Analysis = change(Analysis) };

    public RunState Writing(params IEnumerable<OutputFile> files) => this with { Files = [.. Files, .. files] };

    public RunState Warn(string source, IEnumerable<Warning> warnings) =>
        With(analysis =>
            analysis with
            {
                Warnings =
                [
                    .. analysis.Warnings.Union(warnings.Select(warning => warning with { Message = $"{source}: {warning.Message}" })),
                ],
            }
        );

    /// <summary>
    /// The state with the graph read, in the order of some nodes if they are given, and with any places that came with them.
    /// </summary>
    public Fin<RunState> WithGraph(ValueList<string>? nodes, ValueList<Site>? sites = null) =>
        (GraphSource ?? (sites is [_, _, ..] ? GraphSource.OfSites : null))?.Load(nodes, sites ?? []) is { } graph
            ? graph.Map(loaded =>
                With(analysis => analysis with { Graph = loaded.Value })
                    .Warn(GraphSource is null ? "The series file" : "The graph file", loaded.Warnings))
            : this;

    /// <summary>A seed for a step: its own, which inside a study is mixed with the run's.</summary>
    public long Seed(long own) => RunSeed is { } run ? SeededRandom.Split(run, own) : own;

    public Fin<NamedFit> FitNamed(string name) =>
        Analysis.Fits.FirstOrDefault(named => named.Name == name)
        ?? Fin<NamedFit>.Fail(new CodedError("fit-failed", $"The fit '{name}' failed, so there is nothing to go on from."));

    public RunState Replacing(IEnumerable<NamedFit> fits) =>
        With(analysis =>
            analysis with
            {
                Fits = [.. analysis.Fits.Select(old => fits.FirstOrDefault(named => named.Name == old.Name) ?? old)],
            }
        );
}

namespace GraphSupOU.Reports;

/// <summary>A fit, its name, and the series that it was fitted to.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Fit">The fit.</param>
/// <param name="Series">The series, as it was after any transform and detrending.</param>
public sealed record NamedFit(string Name, Fit Fit, TimeSeries Series);

/// <summary>A loss surface and its name.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Surface">The surface.</param>
/// <param name="Truth">The true α and c, if it is a known model's surface and not the data's.</param>
public sealed record NamedSurface(string Name, LossSurface Surface, (double Alpha, double NetworkEffect)? Truth = null);

/// <summary>A forecast, its name, and the series that it continues.</summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Forecast">The forecast.</param>
/// <param name="History">The series before it, in the original units.</param>
public sealed record NamedForecast(string Name, Forecast Forecast, TimeSeries History)
{
    /// <summary>The free model that made it, if that was fitted to this series.</summary>
    public JudgedModel? FreeModel { get; init; }
}

/// <summary>A free model, and whether it fits its series.</summary>
/// <param name="Memory">The model.</param>
/// <param name="Finding">The answer, as <see cref="FreeModelFinding.Judge"/> gives it.</param>
public sealed record JudgedModel(NetworkMemory Memory, Finding Finding);

/// <summary>Everything that a run found. A report has a section for each part that is present.</summary>
public sealed record Analysis
{
    private readonly Cached<(TimeSeries, Graph), ShockLife?> shocks = new();
    private readonly Cached<Graph, ValueList<Site>> layouts = new();

    /// <summary>The series as it was read or simulated.</summary>
    public TimeSeries? Original { get; init; }

    /// <summary>The series after any transform and detrending.</summary>
    public TimeSeries? Series { get; init; }

    /// <summary>The series with its gaps filled, if that was asked for.</summary>
    public FilledSeries? Filled { get; init; }

    /// <summary>The network.</summary>
    public Graph? Graph { get; init; }

    /// <summary>The empirical eigenvalue curve.</summary>
    public SpectralRadii? Radii { get; init; }

    /// <summary>The fits.</summary>
    public ValueList<NamedFit> Fits { get; init; } = [];

    /// <summary>The memory as the slow variation shows it, if it was estimated apart from any fit.</summary>
    public MemoryProfile? Memory { get; init; }

    /// <summary>The graphs that were compared, best first.</summary>
    public ValueList<GraphScore> Graphs { get; init; } = [];

    /// <summary>The loss surfaces.</summary>
    public ValueList<NamedSurface> Surfaces { get; init; } = [];

    /// <summary>The Monte Carlo study.</summary>
    public Study? Study { get; init; }

    /// <summary>The forecasts.</summary>
    public ValueList<NamedForecast> Forecasts { get; init; } = [];

    /// <summary>The backtest.</summary>
    public Backtest? Backtest { get; init; }

    /// <summary>The outlook for the long run.</summary>
    public Outlook? Outlook { get; init; }

    /// <summary>The generated records, with their lows and their check.</summary>
    public GeneratedRecords? Records { get; init; }

    /// <summary>The places with no data, if any were estimated.</summary>
    public SiteModel? Sites { get; init; }

    /// <summary>The warnings that belong to no fit or forecast.</summary>
    public ValueList<Warning> Warnings { get; init; } = [];

    /// <summary>The sweep and the N* of each of the study's fits that is part of one.</summary>
    internal ValueList<SweepMember> StudySweeps { get; init; } = [];

    /// <summary>Every warning once, led by the names of the fits that raised it.</summary>
    internal ValueList<Warning> AllWarnings =>
        [
            .. Warnings.Where(warning =>
                !Fits.SelectMany(named => named.Fit.Warnings).Any(own => warning.Message.EndsWith(own.Message, StringComparison.Ordinal))
            ),
            .. Fits.SelectMany(named => named.Fit.Warnings.Select(warning => new { warning, named.Name }))
                .GroupBy(pair => pair.warning, pair => pair.Name)
                .Select(names => names.Key with { Message = $"{Wording.List(names, 3)}: {names.Key.Message}" }),
            .. Forecasts.SelectMany(named => named.Forecast.Warnings).Concat(Backtest?.Warnings ?? []).Distinct(),
            .. (Outlook?.Warnings ?? []).Union(Records?.Warnings ?? []),
        ];

    /// <summary>The fits worth a description of their own: of a sweep over the number of lags, only the one nearest to the usual.</summary>
    internal IEnumerable<NamedFit> Featured =>
        Fits.GroupBy(named => named.Fit.Estimator is TwoStepEstimator ? named.Fit.Family.Name : $" {named.Name}")
            .Select(group => group.MinBy(
                named => named.Fit.Estimator is TwoStepEstimator paper ? Math.Abs(paper.Lags - TwoStepEstimator.UsualLags) : 0)!);

    /// <summary>A fit by the paper's estimator that stands beside a leading fit by another, for comparison; or null.</summary>
    internal NamedFit? Compared =>
        Leading is { Fit.Findings.Count: > 0, Fit.Estimator: not TwoStepEstimator } leading && leading.Fit["alpha"] is not null
            ? Featured.FirstOrDefault(named => named.Fit.Estimator is TwoStepEstimator && named.Fit["alpha"] is not null)
            : null;

    /// <summary>The estimates of d to show: those behind the leading fit's findings, or else any.</summary>
    internal MemoryProfile? LeadingMemory => Leading?.Fit.MemoryProfile ?? Memory;

    /// <summary>How a shock fades and spreads in the leading fit's series, if that fit has findings.</summary>
    internal ShockLife? Shock => Leading is { Fit.Findings.Count: > 0 } leading ? ShockOf(leading) : null;

    /// <summary>The same for any fit's series, or null if that is too short.</summary>
    internal ShockLife? ShockOf(NamedFit named) =>
        shocks.Get((named.Series, named.Fit.Graph), _ => ShockLife.Of(named.Series, named.Fit.Graph) is { IsSucc: true } found
            ? found.OrThrow()
            : null);

    /// <summary>A fit as it stands in a sentence.</summary>
    internal string Called(NamedFit named) => Fits.Count > 1 ? PlainNames.Of(named.Name) : "the fitted model";

    /// <summary>The nodes' coordinates, or else a layout that is worked out once.</summary>
    internal ValueList<Site> SitesOf(Graph graph) => graph.Sites ?? layouts.Get(graph, SpringLayout.Of);

    /// <summary>The fit whose findings lead: the first that answers the most questions.</summary>
    internal NamedFit? Leading => Featured.MaxBy(named => 2 * named.Fit.Findings.Count + (named.Fit.Estimator.ChoosesFamily ? 1 : 0));
}

/// <summary>A fit that is one of several at different N*.</summary>
internal sealed record SweepMember(string Fit, string Sweep, int Lags);

using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>result.json. It holds no path, clock time or duration, so the same inputs give the same bytes.</summary>
internal static class ResultJson
{
    private const int Version = 1,
        MostForecastCells = 20_000;

    public static string Of(Analysis analysis) =>
        Json.ToText(
            new JsonObject
            {
                ["version"] = Version,
                ["series"] = (analysis.Series?.Nodes ?? analysis.Graph?.Nodes) is not { } nodes
                    ? null
                    : new JsonObject
                    {
                        ["nodes"] = Json.Of(nodes),
                        ["rows"] = analysis.Series?.Rows,
                        ["delta"] = analysis.Series?.Delta,
                        ["start"] = analysis.Series?.Time?.Format(0),
                        ["end"] = analysis.Series?.Time?.Format(analysis.Series.Rows - 1),
                        ["prepared"] = Json.Of(
                            analysis.Series?.Adjustments.Select(adjustment => adjustment.Describe(analysis.Series.Time)) ?? []
                        ),
                    },
                ["graph"] = analysis.Graph is not { } graph
                    ? null
                    : new JsonObject { ["directed"] = graph.IsDirected, ["edges"] = graph.Edges.Count },
                ["responses"] = Json.List(analysis.Series?.Responses ?? [], response => new JsonObject
                {
                    ["covariate"] = response.Covariate,
                    ["effects"] = Json.List(response.Effects, Of),
                    ["at"] = Json.Of(response.At),
                    ["curve"] = Json.Of(response.Curve.Select(point => point.Value)),
                    ["lower"] = Json.Of(response.Curve.Select(point => point.Interval.Lower)),
                    ["upper"] = Json.Of(response.Curve.Select(point => point.Interval.Upper)),
                }),
                ["spectralRadii"] = analysis.Radii is { } radii ? Json.Of(radii.Values) : null,
                ["fits"] = Json.List(analysis.Fits, named => FitJson.Of(named.Name, named.Fit, analysis.ShockOf(named))),
                ["localWhittle"] = analysis.LeadingMemory is { } profile ? Of(profile) : null,
                ["graphs"] = Json.List(analysis.Graphs, score => new JsonObject
                {
                    ["name"] = score.Name,
                    ["relativeError"] = Json.Of(score.RelativeError),
                    ["c"] = score.Fit.NetworkEffect,
                    ["shufflePValue"] = Json.Of(score.ShufflePValue),
                }),
                ["lossSurfaces"] = Json.List(analysis.Surfaces, Of),
                ["study"] = analysis.Study is not { } study
                    ? null
                    : new JsonObject { ["runs"] = study.Runs, ["fits"] = Json.List(study.Fits, Of) },
                ["forecasts"] = Json.List(analysis.Forecasts, Of),
                ["backtest"] = analysis.Backtest is { } backtest ? Of(backtest) : null,
                ["outlook"] = analysis.Outlook is { } outlook ? LongRunOutput.ToJson(outlook, analysis.Series?.Time) : null,
                ["records"] = analysis.Records is { } records ? LongRunOutput.ToJson(records) : null,
                ["sites"] = analysis.Sites is { } sites ? LongRunOutput.ToJson(sites) : null,
                ["warnings"] = Of(analysis.AllWarnings),
            }
        );

    public static JsonArray Of(IEnumerable<Warning> warnings) =>
        Json.List(warnings, warning => new JsonObject { ["code"] = warning.Code, ["message"] = warning.Message });

    public static JsonObject Levy(ValueList<double> mean, Matrix covariance) =>
        new()
        {
            ["mean"] = Json.Of(mean),
            ["variance"] = Json.Of(covariance.Diagonal()),
            ["covariance"] = mean.Count > ResultTables.LargestInline ? null : Json.Of(covariance),
        };

    private static JsonObject Of(Effect effect) =>
        new()
        {
            ["name"] = effect.Name,
            ["estimate"] = Json.Of(effect.Value),
            ["interval"] = Json.Of([effect.Interval.Lower, effect.Interval.Upper]),
        };

    private static JsonObject Of(MemoryProfile profile) =>
        new()
        {
            ["frequencies"] = Json.Of(profile.Pooled.Select(estimate => estimate.Frequencies)),
            ["d"] = Json.Of(profile.Pooled.Select(estimate => estimate.D)),
            ["lower"] = Json.Of(profile.Pooled.Select(estimate => estimate.Interval.Lower)),
            ["upper"] = Json.Of(profile.Pooled.Select(estimate => estimate.Interval.Upper)),
            ["levelShifts"] = new JsonObject
            {
                ["pValue"] = profile.LevelShifts.PValue,
                ["remainingD"] = Json.Of(profile.LevelShifts.RemainingD),
                ["explainsMemory"] = profile.LevelShifts.ExplainsMemory,
            },
            ["verdict"] = Json.Word(profile.Finding.Verdict),
        };

    private static JsonObject Of(NamedSurface named) =>
        new()
        {
            ["name"] = named.Name,
            ["truth"] = named.Truth is var (alpha, effect) ? new JsonObject { ["alpha"] = alpha, ["c"] = effect } : null,
            ["alpha"] = Json.Of(named.Surface.Alphas),
            ["c"] = Json.Of(named.Surface.NetworkEffects),
            ["loss"] = Json.Of(named.Surface.Loss),
        };

    private static JsonObject Of(FitSummary fit) =>
        new()
        {
            ["name"] = fit.Name,
            ["failed"] = fit.Failed,
            ["failures"] = Json.List(fit.Failures, Of),
            ["doubts"] = Json.List(fit.Doubts, Of),
            ["parameters"] = Json.Map(
                fit.Parameters,
                parameter => parameter.Name,
                parameter => new JsonObject
                {
                    ["truth"] = Json.Of(parameter.Truth),
                    ["median"] = Json.Of(parameter.Median),
                    ["bias"] = Json.Of(parameter.Bias),
                    ["rmse"] = Json.Of(parameter.Rmse),
                    ["medianAbsoluteError"] = Json.Of(parameter.MedianAbsoluteError),
                    ["coverage"] = Json.Of(parameter.Coverage),
                    ["runs"] = parameter.Values.Count,
                    ["runsWithInterval"] = parameter.RunsWithInterval,
                }
            ),
            ["levy"] = fit is { LevyMean: { } mean, LevyCovariance: { } covariance } ? Levy(mean, covariance) : null,
        };

    private static JsonObject Of(RunCount count) =>
        new()
        {
            ["code"] = count.Code,
            ["runs"] = count.Runs,
            ["firstRun"] = count.FirstRun,
            ["message"] = count.Message,
        };

    private static JsonObject Of(NamedForecast named)
    {
        var forecast = named.Forecast;
        JsonArray? Small(Matrix values) => values.Data.Length > MostForecastCells ? null : Json.Of(values);
        return new()
        {
            ["name"] = named.Name,
            ["horizon"] = forecast.Point.Rows,
            ["level"] = forecast.Level,
            ["settings"] = Of(forecast.Settings),
            ["findings"] = Json.List(named.FreeModel is { } free ? [free.Finding] : Array.Empty<Finding>(), FitJson.Of),
            ["nodes"] = Json.Of(forecast.Nodes),
            ["times"] = forecast.Time is { } time
                ? Json.Of(Enumerable.Range(0, forecast.Point.Rows).Select(row => time.Format(row)))
                : null,
            ["point"] = Small(forecast.Point),
            ["lower"] = Small(forecast.Lower),
            ["upper"] = Small(forecast.Upper),
            ["totals"] = Json.List(forecast.Totals, total => new JsonObject
            {
                ["name"] = total.Name,
                ["point"] = Json.Of(total.Point),
                ["lower"] = Json.Of(total.Lower),
                ["upper"] = Json.Of(total.Upper),
            }),
        };
    }

    private static JsonObject? Of(ForecasterOptions? settings) =>
        settings is null ? null : new()
        {
            ["method"] = Json.Word(settings.Method),
            ["correct"] = settings.UseCorrection,
            ["allNodes"] = settings.UseAllNodes,
            ["keepSign"] = settings.KeepsSign,
            ["freeMemory"] = settings.UseFreeMemory,
            ["intervals"] = Json.Word(settings.Intervals),
        };

    private static JsonObject Of(Backtest backtest) =>
        new()
        {
            ["horizons"] = Json.Of(backtest.Horizons),
            ["trainingRows"] = backtest.TrainingRows,
            ["origins"] = backtest.Origins,
            ["models"] = Json.List(backtest.Models, Of),
            ["tests"] = Json.List(backtest.Tests, test => new JsonObject
            {
                ["model"] = test.Model,
                ["baseline"] = test.Baseline,
                ["horizon"] = test.Horizon,
                ["statistic"] = test.Statistic,
                ["pValue"] = test.PValue,
                ["verdict"] = test.Verdict,
            }),
        };

    private static JsonObject Of(BacktestScore model) =>
        new([
            new("name", model.Name),
            new("families", Json.Of(model.Families)),
            new("settings", Of(model.Settings)),
            .. ForecastTables.Scores.Select(score => KeyValuePair.Create(score.Name, (JsonNode?)Json.Of(score.Of(model)))),
        ]);
}

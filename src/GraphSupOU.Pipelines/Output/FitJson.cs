using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>One fit in result.json.</summary>
internal static class FitJson
{
    public static JsonObject Of(string name, Fit fit) =>
        new()
        {
            ["name"] = name,
            ["estimator"] = fit.Estimator.Name,
            ["family"] = fit.Family.Name,
            ["lags"] = (fit.Estimator as TwoStepEstimator)?.Lags ?? (fit.Estimator as GmmEstimator)?.Lags,
            ["mixing"] = ModelWriter.ToJson(fit.Mixing),
            ["c"] = fit.NetworkEffect,
            ["noise"] = fit.NoiseVariance,
            ["memory"] = fit.Mixing.Memory == MemoryClass.LongMemory ? "long" : "short",
            ["loss"] = Json.Of(fit.Loss),
            ["status"] = Json.Word(fit.Status),
            ["estimates"] = Json.Map(fit.Estimates, estimate => estimate.Name, estimate => Json.Of(estimate.Value)),
            ["standardErrors"] = Each(fit.Estimates, estimate => Json.Of(estimate.StandardError)),
            ["intervals"] = Each(fit.Estimates, Interval),
            ["intervalMethod"] = fit.IntervalMethod,
            ["findings"] = Json.List(fit.Findings, finding => new JsonObject
            {
                ["topic"] = finding.Topic,
                ["question"] = finding.Question,
                ["verdict"] = Json.Word(finding.Verdict),
                ["evidence"] = finding.Evidence,
                ["pValue"] = Json.Of(finding.PValue),
            }),
            ["comparison"] = fit.Whittle is not { Comparison.Count: > 0 } details
                ? null
                : Json.List(details.Comparison, score => new JsonObject
                {
                    ["family"] = score.Fit.Family.Name,
                    ["criterion"] = Json.Of(score.Criterion),
                    ["effectiveParameters"] = Json.Of(score.EffectiveParameters),
                    ["mixing"] = ModelWriter.ToJson(score.Fit.Mixing),
                    ["c"] = score.Fit.NetworkEffect,
                    ["loss"] = Json.Of(score.Fit.Loss),
                    ["status"] = Json.Word(score.Fit.Status),
                }),
            ["gmm"] = fit.Gmm is { } gmm ? Of(gmm) : null,
            ["warnings"] = ResultJson.Of(fit.Warnings),
            ["levy"] = fit.Levy is { } levy ? ResultJson.Levy(levy.Mean, levy.Covariance) : null,
        };

    private static JsonObject Of(GmmDetails gmm) =>
        new()
        {
            ["moments"] = gmm.Moments,
            ["parameters"] = gmm.Parameters,
            ["weight"] = Json.Word(gmm.Weight),
            ["jTest"] = gmm.JTest is not { } test
                ? null
                : new JsonObject
                {
                    ["statistic"] = Json.Of(test.Statistic),
                    ["degreesOfFreedom"] = test.DegreesOfFreedom,
                    ["pValue"] = Json.Of(test.PValue),
                },
            ["weakDependence"] = gmm.Dependence is not { } dependence
                ? null
                : new JsonObject
                {
                    ["lags"] = Json.Of(dependence.Lags),
                    ["zeta"] = Json.Of(dependence.Zeta),
                    ["bound"] = Json.Of(dependence.Bound),
                    ["extraMoments"] = dependence.ExtraMoments,
                    ["allowsNormalLimit"] = dependence.AllowsNormalLimit,
                },
            ["levyStandardErrors"] = Each(gmm.LevyEstimates, estimate => Json.Of(estimate.StandardError)),
            ["levyIntervals"] = Each(gmm.LevyEstimates, Interval),
        };

    private static JsonNode? Interval(Estimate estimate) =>
        estimate.Interval is { } interval ? Json.Of([interval.Lower, interval.Upper]) : null;

    /// <summary>A value for each parameter, or null if none has one.</summary>
    private static JsonObject? Each(ValueList<Estimate> estimates, Func<Estimate, JsonNode?> value) =>
        estimates.Any(estimate => estimate.Interval is not null)
            ? Json.Map(estimates.DistinctBy(estimate => estimate.Name), estimate => estimate.Name, value)
            : null;
}

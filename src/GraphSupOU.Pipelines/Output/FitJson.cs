using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>One fit in result.json.</summary>
internal static class FitJson
{
    /// <summary>What every fit has, and before its warnings a key for each estimator that has details of its own.</summary>
    public static JsonObject Of(string name, Fit fit, ShockLife? shock)
    {
        var fields = Common(name, fit);
        fields.Insert(
            fields.IndexOf("warnings"), "shock", new JsonObject { ["half"] = Json.Of(shock?.Half), ["tenth"] = Json.Of(shock?.Tenth) });
        foreach (var step in StepDefinition.All.Where(step => step.FitDetails is not null))
            fields.Insert(fields.IndexOf("warnings"), step.Name, step.FitDetails!(fit));
        return fields;
    }

    private static JsonObject Common(string name, Fit fit) =>
        new()
        {
            ["name"] = name,
            ["estimator"] = fit.Estimator.Name,
            ["family"] = fit.Family.Name,
            ["lags"] = (fit.Estimator as TwoStepEstimator)?.Lags ?? (fit.Estimator as GmmEstimator)?.LagCount,
            ["mixing"] = MixingJson.Of(fit.Mixing),
            ["c"] = fit.NetworkEffect,
            ["noise"] = fit.NoiseVariance,
            ["sampling"] = Json.Word(fit.Sampling),
            ["localWhittle"] = fit.MemoryProfile is not null,
            ["redrawGapsFrom"] = fit.Estimator is TwoStepEstimator ? 1 : MultipleImputation.LeastShare,
            ["movingSeasons"] = fit.MovingWaves is null ? null : Json.Of(fit.MovingPeriods),
            ["memory"] = fit.Mixing.Memory == MemoryClass.LongMemory ? "long" : "short",
            ["loss"] = Json.Of(fit.Loss),
            ["status"] = Json.Word(fit.Status),
            ["estimates"] = Json.Map(fit.Estimates, estimate => estimate.Name, estimate => Json.Of(estimate.Value)),
            ["standardErrors"] = Each(fit.Estimates, estimate => Json.Of(estimate.StandardError)),
            ["intervals"] = Each(fit.Estimates, Interval),
            ["intervalMethod"] = fit.IntervalMethod,
            ["findings"] = Json.List(fit.Findings, Of),
            ["shufflePValue"] = Json.Of(fit.Evidence.Shuffles?.PValue),
            ["samplings"] = fit.Samplings.Count == 0
                ? null
                : Json.List(fit.Samplings, score => new JsonObject
                {
                    ["sampling"] = Json.Word(score.Fit.Sampling),
                    ["noise"] = score.Fit.NoiseVariance,
                    ["family"] = score.Fit.Family.Name,
                    ["criterion"] = Json.Of(score.Criterion),
                    ["c"] = score.Fit.NetworkEffect,
                }),
            ["comparison"] = fit.Comparison.Count == 0
                ? null
                : Json.List(fit.Comparison, score => new JsonObject
                {
                    ["family"] = score.Fit.Family.Name,
                    ["criterion"] = Json.Of(score.Criterion),
                    ["effectiveParameters"] = Json.Of(score.EffectiveParameters),
                    ["mixing"] = MixingJson.Of(score.Fit.Mixing),
                    ["c"] = score.Fit.NetworkEffect,
                    ["loss"] = Json.Of(score.Fit.Loss),
                    ["status"] = Json.Word(score.Fit.Status),
                }),
            ["warnings"] = ResultJson.Of(fit.Warnings),
            ["levy"] = fit.Levy is { } levy ? ResultJson.Levy(levy.Mean, levy.Covariance) : null,
        };

    public static JsonNode? Interval(Estimate estimate) =>
        estimate.Interval is { } interval ? Json.Of([interval.Lower, interval.Upper]) : null;

    /// <summary>A value for each parameter, or null if none has one.</summary>
    public static JsonObject? Each(ValueList<Estimate> estimates, Func<Estimate, JsonNode?> value) =>
        estimates.Any(estimate => estimate.Interval is not null)
            ? Json.Map(estimates.DistinctBy(estimate => estimate.Name), estimate => estimate.Name, value)
            : null;

    public static JsonObject Of(Finding finding) =>
        new()
        {
            ["topic"] = finding.Topic,
            ["question"] = finding.Question,
            ["verdict"] = Json.Word(finding.Verdict),
            ["summary"] = finding.Summary,
            ["evidence"] = finding.Evidence,
            ["pValue"] = Json.Of(finding.PValue),
        };
}

using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>What only a GMM fit has in result.json.</summary>
internal static class GmmJson
{
    public static JsonObject Of(GmmDetails gmm) =>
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
            ["levyStandardErrors"] = FitJson.Each(gmm.LevyEstimates, estimate => Json.Of(estimate.StandardError)),
            ["levyIntervals"] = FitJson.Each(gmm.LevyEstimates, FitJson.Interval),
        };
}

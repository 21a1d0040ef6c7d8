namespace GraphSupOU.Functional;

/// <summary>How well one candidate graph serves a series.</summary>
/// <param name="Name">The graph's name in results.</param>
/// <param name="Fit">The fit on it.</param>
/// <param name="RelativeError">
/// The fitted model's one-step error on the rows that it was fitted to, over that of the same model with no edges. Lower is better.
/// </param>
/// <param name="ShufflePValue">The share of the graph's own shuffles that do as well, or null if it has no edges.</param>
public sealed record GraphScore(string Name, Fit Fit, double RelativeError, double? ShufflePValue);

/// <summary>
/// Several graphs for one series. Their likelihoods are in different bases and do not compare, so they are ranked by what they predict.
/// </summary>
public static class GraphComparison
{
    /// <summary>The score of each named graph, best first.</summary>
    /// <param name="series">The series.</param>
    /// <param name="graphs">The graphs by name.</param>
    /// <param name="estimatorFor">The estimator for a graph. By default it is the one that suits it, with the family chosen.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<ValueList<GraphScore>> CompareGraphs(
        this TimeSeries series,
        IEnumerable<KeyValuePair<string, Graph>> graphs,
        Func<Graph, Estimator>? estimatorFor = null,
        Execution? execution = null
    )
    {
        estimatorFor ??= Estimator.For;
        Fin<ValueList<double>> Errors(Fit fit, PredictionMethod method) =>
            fit.ToForecaster(series, new() { UseCorrection = false, Intervals = IntervalKind.Constant, Method = method })
                .Map(forecaster => forecaster.Errors.Calibration.Scales.Row(0));

        // The joint predictor sees fewer past rows than the others, so a graph that needs it is compared with a rival that uses it too.
        var rivals = new Cached<PredictionMethod, Fin<ValueList<double>>>();
        Fin<GraphScore> Score(string name, Graph graph, Fit noEdges) =>
            from fit in estimatorFor(graph).Fit(series, graph)
            let method = ModelPredictor.MethodFor(fit.Graph, fit.Mixing, fit.NoiseVariance)
            from errors in Errors(fit, method)
            from rival in rivals.Get(method == PredictionMethod.Joint ? method : PredictionMethod.Modes, own => Errors(noEdges, own))
            let relative = Math.Exp(errors.Zip(rival, (own, alone) => Math.Log(own / alone)).Average())
            select new GraphScore(name, fit, relative, fit.Evidence.Shuffles?.PValue);

        return Work.Run(execution, () =>
            from isolated in Graph.Isolated(series.Nodes)
            from noEdges in estimatorFor(isolated).Fit(series, isolated)
            from scores in graphs.Select(each => Score(each.Key, each.Value, noEdges).Explain(why => $"The graph '{each.Key}': {why}"))
                .Collect()
            select scores.OrderBy(score => score.RelativeError).ToValueList()
        );
    }
}

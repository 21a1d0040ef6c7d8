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
        using var scope = Work.Enter(execution);
        estimatorFor ??= Estimator.For;
        Fin<(Fit Fit, ValueList<double> Errors)> Try(Graph graph) =>
            from fit in estimatorFor(graph).Fit(series, graph)
            from forecaster in fit.ToForecaster(
                series,
                new()
                {
                    UseCorrection = false,
                    Intervals = IntervalKind.Constant,
                    Method = graph.IsDirected ? PredictionMethod.Joint : PredictionMethod.Modes,
                }
            )
            select (fit, forecaster.Errors.Calibration.Scales.Row(0));

        return
            from none in Graph.Isolated(series.Nodes).ToFin().Bind(Try)
            from scores in graphs
                .Select(named =>
                    Try(named.Value)
                        .Explain(message => $"The graph '{named.Key}': {message}")
                        .Map(trial => new GraphScore(
                            named.Key,
                            trial.Fit,
                            Math.Exp(trial.Errors.Zip(none.Errors, (own, alone) => Math.Log(own / alone)).Average()),
                            trial.Fit.Evidence.Shuffles?.PValue
                        ))
                )
                .Collect()
            select scores.OrderBy(score => score.RelativeError).ToValueList();
    }
}

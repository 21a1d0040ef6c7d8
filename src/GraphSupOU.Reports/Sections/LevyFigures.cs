namespace GraphSupOU.Reports;

/// <summary>The Lévy moments of the leading fit, or their medians in a study.</summary>
internal static class LevyFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        if (
            analysis.Featured.Prepend(analysis.Leading).FirstOrDefault(named => named?.Fit.Levy is not null) is { Fit.Levy: { } levy } named
        )
            return
            [
                .. Moments($"by {analysis.Called(named)}", levy.Mean, levy.Covariance, named.Series.Nodes),
                .. levy.Mean.Count < 2
                    ? []
                    : new Figure[]
                    {
                        new("sample-covariance", "The sample covariance of the series that was fitted.", () =>
                            HeatMap.OfNodes(SampleMoments.Of(named.Series).Variance(), named.Series.Nodes, "covariance")
                        ),
                    },
            ];
        return
            StudyFigures.Featured(analysis).FirstOrDefault(fit => fit.LevyMean?.Count == analysis.Graph?.Size)
                is { LevyMean: { } mean, LevyCovariance: { } covariance } summary
            ? Moments($"as medians over the runs of {PlainNames.Of(summary.Name)}", mean, covariance, analysis.Graph!.Nodes)
            : [];
    }

    /// <summary>After detrending the mean is zero, and an axis that magnified its rounding error would suggest otherwise.</summary>
    private static ValueList<double> WithoutRounding(ValueList<double> mean, Matrix covariance) =>
        [.. mean.Select((value, i) => value * value < 1e-20 * Math.Abs(covariance[i, i]) ? 0 : value)];

    private static IEnumerable<Figure> Moments(string source, ValueList<double> mean, Matrix covariance, ValueList<string> nodes) =>
        nodes.Count < 2
            ? []
            :
            [
                new("levy-mean", $"The Lévy mean μ, {source}.", () =>
                    LineChart.Of(
                        Chart.Names("node", nodes, horizontal: true),
                        Chart.Scale("mean per unit time"),
                        new Curve("mean", LineChart.Count(0, nodes.Count), WithoutRounding(mean, covariance), 0, Stroke.Dots)
                    ) with
                    {
                        Numbers = new OutputTable([new TextColumn("node", nodes), new NumberColumn("mean", mean)]),
                    }
                ),
                new("levy-covariance", $"The Lévy covariance Σ, {source}.", () => HeatMap.OfNodes(covariance, nodes, "covariance")),
            ];
}

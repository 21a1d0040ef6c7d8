namespace GraphSupOU.Reports;

/// <summary>Fits against the data, mode by mode.</summary>
internal static class ModeFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis) =>
        analysis.Fits.Where(named => named.Fit.Modes.Count > 0).Take(4).SelectMany(named => Of(named, analysis.Called(named)));

    private static IEnumerable<Figure> Of(NamedFit named, string called)
    {
        ModeFit[] modes = [.. named.Fit.Modes.OrderByDescending(mode => mode.Eigenvalue)];
        var (unit, perRow) = Chart.TimeUnit(named.Series.Time);
        var lags = Vectors.Create(modes[0].Empirical.Count, lag => lag * perRow);
        (int Mode, string Name)[] shown = [(0, "broadest"), (modes.Length / 2, "middle"), (modes.Length - 1, "most local")];
        yield return new(
            "mode-autocorrelations",
            $"How alike values some time apart are, in the data (points) and by {called} (lines){(modes.Length > 2 ? ", for three patterns across the network" : "")}. A good fit runs through the points.",
            () =>
                LineChart.Of(
                    Chart.Scale($"time apart, in {unit}"),
                    Chart.Scale("autocorrelation"),
                    [
                        .. shown
                            .DistinctBy(each => each.Mode)
                            .SelectMany((each, i) => Pair(each.Name, lags, modes[each.Mode].Empirical, modes[each.Mode].Fitted, i)),
                    ]
                )
        )
        {
            ShowsFit = !named.Fit.Evidence.Spreads.Any(spread => spread.IsWrong),
        };
        if (named.Fit.Evidence.Spreads is [_, ..] spreads)
            yield return new(
                "spread-of-means",
                "How much means over longer and longer spans differ from one to the next, in the data (points) and by the fit (lines).",
                () =>
                    LineChart.Of(
                        Chart.LogScale($"span, in {unit}"),
                        Chart.LogScale("spread, over that from row to row"),
                        [
                            .. spreads
                                .GroupBy(spread => spread.IsTotal)
                                .SelectMany(
                                    (own, i) =>
                                        Pair(
                                            own.Key ? "total" : "nodes",
                                            [.. own.Select(each => each.Rows * perRow)],
                                            [.. own.Select(each => each.Seen)],
                                            [.. own.Select(each => each.Fitted)],
                                            i
                                        )
                                ),
                        ]
                    )
            )
            {
                ShowsFit = spreads.Any(spread => spread.IsWrong),
            };
        if (modes.Length < 3 || named.Fit.Graph.Averaging.Count == 0)
            yield break;
        double[] eigenvalues = [.. modes.Select(mode => mode.Eigenvalue)];
        yield return new(
            "fit-per-mode",
            $"Empirical (points) and fitted (lines) autocorrelations for {called} in every mode. The slope across the modes is the network effect.",
            () =>
                LineChart.Of(
                    Chart.Scale("the mode's eigenvalue a"),
                    Chart.Scale("autocorrelation"),
                    [
                        .. new[] { 1, 5, 20 }
                            .Where(lag => lag < lags.Length)
                            .SelectMany(
                                (lag, i) =>
                                    Pair(
                                        $"{Durations.Span(named.Series.Time, lag)} apart",
                                        eigenvalues,
                                        [.. modes.Select(mode => mode.Empirical[lag])],
                                        [.. modes.Select(mode => mode.Fitted[lag])],
                                        i
                                    )
                            ),
                    ]
                )
        );
    }

    private static Curve[] Pair(string name, double[] x, ValueList<double> empirical, ValueList<double> fitted, int colour) =>
        [new(name, x, empirical, colour, Stroke.Dots), new($"{name}, fitted", x, fitted, colour) { InLegend = false }];
}

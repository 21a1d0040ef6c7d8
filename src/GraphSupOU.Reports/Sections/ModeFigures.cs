namespace GraphSupOU.Reports;

/// <summary>Fits against the data, mode by mode.</summary>
internal static class ModeFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis) =>
        analysis.Fits.Where(named => named.Fit.Modes.Count > 0).Take(4).SelectMany(Of);

    private static IEnumerable<Figure> Of(NamedFit named)
    {
        ModeFit[] modes = [.. named.Fit.Modes.OrderByDescending(mode => mode.Eigenvalue)];
        var lags = LineChart.Count(0, modes[0].Empirical.Count);
        yield return new(
            "mode-autocorrelations",
            $"Empirical (points) and fitted (lines) autocorrelations for '{named.Name}'{(modes.Length > 2 ? ", in the smoothest mode, a middle one and the roughest" : "")}. A mode's eigenvalue is a.",
            () =>
                LineChart.Of(
                    Chart.Scale("lag, in rows"),
                    Chart.Scale("autocorrelation"),
                    [
                        .. new[] { 0, modes.Length / 2, modes.Length - 1 }
                            .Distinct()
                            .SelectMany(
                                (j, i) =>
                                    Pair(
                                        Invariant($"a = {Math.Round(modes[j].Eigenvalue, 2) + 0.0:0.00}"),
                                        lags,
                                        modes[j].Empirical,
                                        modes[j].Fitted,
                                        i
                                    )
                            ),
                    ]
                )
        );
        if (modes.Length < 3 || named.Fit.Graph.Averaging.Count == 0)
            yield break;
        double[] eigenvalues = [.. modes.Select(mode => mode.Eigenvalue)];
        yield return new(
            "fit-per-mode",
            $"Empirical (points) and fitted (lines) autocorrelations for '{named.Name}' in every mode. The slope across the modes is the network effect.",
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
                                        $"lag {lag}",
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

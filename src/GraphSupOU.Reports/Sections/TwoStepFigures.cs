using OxyPlot;

namespace GraphSupOU.Reports;

/// <summary>The paper's estimator: its curve, its sweep over N*, and its loss.</summary>
internal static class TwoStepFigures
{
    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        var surfaces = analysis.Surfaces;
        var sweeps = analysis
            .Fits.Where(named => named.Fit.Estimator is TwoStepEstimator)
            .GroupBy(named => named.Fit.Family.Name, named => named.Fit)
            .Where(sweep => sweep.Count() > 2)
            .ToArray();
        if (analysis.Radii is { } radii)
        {
            var fits = analysis.Featured.Where(named => named.Fit.Estimator is TwoStepEstimator).Take(6).ToArray();
            yield return new(
                "eigenvalues",
                $"The leading eigenvalue of R̂(h) at each lag{(fits.Length > 0 ? ", and the curves fitted to it" : "")}.",
                () => Curves(radii, fits)
            );

            // A sweep and a surface cost next to nothing once the radii are known, so a Gamma fit gets them unasked.
            if (
                fits.FirstOrDefault(named => named.Fit.Family == MixingFamily.Gamma) is
                { Fit: { Estimator: TwoStepEstimator estimator, Graph.SpectralRadius: > 0 } fit } gamma
            )
            {
                var alphas = Vectors.Create(60, i => 1.02 + i * Math.Clamp(2 * fit["alpha"]!.Value - 2, 2, 100) / 59);
                if (
                    surfaces.Count == 0
                    && radii.LossSurface(fit.Graph, alphas, Vectors.Create(67, j => -0.99 + 0.03 * j), estimator.Lags)
                        is { IsSucc: true } surface
                )
                    surfaces = [new NamedSurface(gamma.Name, surface.OrThrow())];
                var lags = Enumerable.Range(1, 20).Select(i => i * radii.Values.Count / 20).Where(count => count >= 5).Distinct();
                if (
                    sweeps.Length == 0
                    && lags.Count() > 2
                    && radii.Sweep(fit.Graph, fit.Family, lags, estimator.AlphaMax) is { IsSucc: true } sweep
                )
                    sweeps = [.. sweep.OrThrow().GroupBy(each => each.Family.Name)];
            }
        }
        foreach (var name in new[] { "alpha", "c" }.Where(name => sweeps.Any(sweep => sweep.First()[name] is not null)))
            yield return new($"{name}-against-lags", $"The estimate of {name} against N*, the number of lags in the loss.", () =>
                LineChart.Of(
                    Chart.Scale("N*"),
                    Chart.Scale(name),
                    [
                        .. sweeps
                            .Where(sweep => sweep.First()[name] is not null)
                            .Select((sweep, i) => Sweep(sweep.Key, [.. sweep.OrderBy(LagsOf)], name, i)),
                    ]
                )
            );
        foreach (var named in surfaces)
            yield return new(
                "loss-surface",
                $"The paper's loss{(surfaces.Count > 1 ? $" for {PlainNames.Of(named.Name)}" : "")}. The cross marks {(named.Truth is null ? "its minimum" : "the truth")}. Along a dark valley α and c are hard to tell apart.",
                () => Surface(named)
            );
    }

    private static double LagsOf(Fit fit) => ((TwoStepEstimator)fit.Estimator).Lags;

    private static Curve Sweep(string family, Fit[] fits, string name, int colour) =>
        new(family, [.. fits.Select(LagsOf)], [.. fits.Select(fit => fit[name]!.Value)], colour, Stroke.LineAndDots);

    private static Chart Curves(SpectralRadii radii, NamedFit[] fits)
    {
        var lags = LineChart.Count(1, radii.Values.Count);
        return LineChart.Of(
            Chart.Scale("lag, in rows"),
            Chart.Scale("eigenvalue"),
            [
                new Curve("empirical", lags, radii.Values, -1, Stroke.Dots),
                .. fits.Select(
                    (named, i) =>
                        new Curve(
                            Invariant($"{PlainNames.Label(named.Fit.Family.Name)}, N* = {LagsOf(named.Fit)}"),
                            lags,
                            named.Fit.Mixing.Autocorrelations(
                                Drift.SmoothestRate(named.Fit.Graph, named.Fit.NetworkEffect) * named.Fit.Delta,
                                lags
                            ),
                            i,
                            i % 2 == 0 ? Stroke.Line : Stroke.Dashed
                        )
                ),
            ]
        );
    }

    private static Chart Surface(NamedSurface named)
    {
        var (alphas, effects, loss) = named.Surface;
        var (alpha, effect) = named.Truth ?? Tables.Lowest(named.Surface);
        static (double Start, double Size) Extent(ValueList<double> grid) =>
            (grid[^1] - grid[0]) / Math.Max(grid.Count - 1, 1) is > 0 and var step
                ? (grid[0] - step / 2, step * grid.Count)
                : (grid[0] - 0.5, 1);
        var (across, up) = (Extent(effects), Extent(alphas));
        var plot = Chart.NewPlot(Chart.Scale("c"), Chart.Scale("alpha"));
        foreach (var axis in plot.Axes)
            (axis.MinimumPadding, axis.MaximumPadding) = (0, 0);
        var logs = Matrix.Create(loss.Rows, loss.Columns, (i, j) => Math.Log10(Math.Max(loss[i, j], 1e-8)));
        HeatMap.Paint(plot, logs, new OxyRect(across.Start, up.Start, across.Size, up.Size), "log10 loss", aboutZero: false);
        plot.Series.Add(LineChart.ToSeries(new Curve("", [effect], [alpha], 1, Stroke.Cross) { InLegend = false }));
        return new Chart(
            plot,
            new OutputTable([
                new NumberColumn("alpha", alphas.SelectMany(value => effects.Select(_ => value))),
                new NumberColumn("c", alphas.SelectMany(_ => effects)),
                new NumberColumn("loss", loss.Data.AsMemory()),
            ])
        );
    }
}

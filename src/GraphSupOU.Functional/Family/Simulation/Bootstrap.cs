namespace GraphSupOU.Functional;

/// <summary>Parametric bootstrap intervals for any fit.</summary>
public static class Bootstrap
{
    /// <summary>Above this many jumps a row, the shocks are as good as Gaussian.</summary>
    private const double MostJumpsPerRow = 50;

    /// <summary>
    /// The fit with intervals from refitting paths of the fitted model. <see cref="Fit.IntervalMethod"/> says what was assumed.
    /// </summary>
    /// <param name="fit">A fit with its Lévy moments.</param>
    /// <param name="series">
    /// The series that was fitted, which sets the length of the paths, their gaps and the weight of their tails.
    /// </param>
    /// <param name="runs">The number of paths.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="level">The coverage of the intervals.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<Fit> WithBootstrapIntervals(
        this Fit fit,
        TimeSeries series,
        int runs,
        long seed,
        double level = 0.95,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        return
            from valid in Check.All(CheckSettings(runs, level))
            from plan in BootstrapPlan.For(fit, series, seed)
            from result in plan.Finish(Work.Map(runs, plan.Run, "bootstrap"), level)
            select result;
    }

    internal static Error? CheckSettings(int runs, double level) =>
        Check.Level(level)
        ?? Check.That(
            runs * (1 - level) >= 0.999,
            $"Intervals at level {level} need at least {Math.Ceiling(0.999 / (1 - level))} runs, but there are {runs}."
        );

    /// <summary>
    /// The intensity at which normal jumps give the series' kurtosis, or infinity for Gaussian
    /// shocks. It is measured on the changes from row to row, which long memory does not distort.
    /// Excess kurtosis is inversely proportional to the intensity, so one pilot path fixes it.
    /// </summary>
    internal static Fin<double> MatchingIntensity(Fit fit, double kurtosis, long seed) =>
        fit.SteadyPath(Math.Clamp(400_000 / fit.Graph.Size, 2000, 50_000), seed, 1 / fit.Delta)
            .Map(pilot =>
                ExcessKurtosis(pilot) / kurtosis is > 0 and < MostJumpsPerRow and var perRow
                    ? Math.Max(perRow, 0.01) / fit.Delta
                    : double.PositiveInfinity
            );

    /// <summary>The mean over the nodes of the excess kurtosis of their changes.</summary>
    internal static double ExcessKurtosis(TimeSeries series) =>
        Work.Map(series.Nodes.Count, node =>
            {
                var squares = Enumerable
                    .Range(1, series.Rows - 1)
                    .Select(t => Math.Pow(series[t, node] - series[t - 1, node], 2))
                    .Where(double.IsFinite)
                    .ToArray();
                return Vectors.Dot(squares, squares) / squares.Length / Math.Pow(Vectors.Mean(squares), 2) - 3;
            })
            .Where(double.IsFinite)
            .DefaultIfEmpty(0)
            .Average();
}

namespace GraphSupOU.Functional;

/// <summary>Does the free model fit? Its paths get the same check as those of the paper's family.</summary>
public static class FreeModelFinding
{
    internal const string Topic = "free-model-fits";

    /// <summary>The paths hold about this many values in all. A larger series is compared stretch by stretch.</summary>
    private const int PathValues = 2_000_000;

    private const int MostPaths = 40;

    /// <summary>A stretch has at least this many rows, however many nodes there are.</summary>
    private const int FewestRows = 1000;

    /// <summary>
    /// Whether paths of a free model look like a series, in their variance, their changes, their correlation and their persistence.
    /// </summary>
    /// <param name="memory">The model.</param>
    /// <param name="series">The series, on the scale that was fitted. It may have gaps.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<Finding> Judge(this NetworkMemory memory, TimeSeries series, Execution? execution = null) =>
        Work.Run(execution, () =>
            Check.All(NetworkMemory.CheckColumns(series, memory.Nodes)).Map(_ => Answer(PathsBeside(memory, series))));

    /// <summary>The check, or null if the series is too short. Each stretch and each path is taken about its own mean.</summary>
    internal static PathCheck? PathsBeside(NetworkMemory memory, TimeSeries series)
    {
        var nodes = series.Nodes.Count;
        var stretches = new TimeBlock(0, series.Rows).Split(Math.Max(series.Rows / Math.Max(PathValues / nodes, FewestRows), 1));
        var rows = stretches[0].Length;
        var centred = Gaps.Filled(series).Copy();
        Work.For(nodes, node =>
        {
            foreach (var stretch in stretches)
                Vectors.Centre(centred.RowSpan(node)[stretch.Range]);
        });
        PathFigures Expected()
        {
            var simulate = NetworkPaths.Sampler(memory, series.Order);
            var paths = Work.Map(Math.Clamp(PathValues / nodes / rows, 1, MostPaths), seed =>
            {
                var path = simulate(rows, seed);
                return PathFigures.Of(path.RowsLess(path.RowMeans()), new(0, rows));
            });
            return new(
                paths.Average(own => own.Variance),
                paths.Average(own => own.Changes),
                paths.Average(own => own.Correlation),
                paths.Average(own => own.Persistence)
            );
        }
        return PathCheck.Of(centred, Expected);
    }

    private static Finding Answer(PathCheck? check)
    {
        var (verdict, summary) = check switch
        {
            null => (Verdict.Unclear, "There are too few rows to compare its paths with the data."),
            { Fault: { } fault } =>
                (Verdict.No, $"A path simulated from it {fault} than the data. A backtest will tell whether that matters."),
            _ => (Verdict.Yes, "A path simulated from it varies and persists as the data do."),
        };
        return new(Topic, "Does the free model fit?", verdict, check?.Figures ?? "") { Summary = summary };
    }
}

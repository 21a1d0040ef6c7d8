namespace GraphSupOU.Functional;

// A series that these take or give is on the scale that was fitted: after any transform, and without its seasons.
public sealed partial record NetworkMemory
{
    /// <summary>The free model of a series, which may have gaps.</summary>
    /// <param name="series">The series, after any transform and with its seasons removed. Those seasons may still move.</param>
    /// <param name="graph">The network, along which nodes lead one another. Without one, the data alone say which do.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<NetworkMemory> Fit(TimeSeries series, Graph? graph = null, Execution? execution = null) =>
        Work.Run(execution, () =>
            from valid in Check.All(series.CheckRows(FreeMemoryFit.FewestRows, "The free model"), series.CheckRange())
            from aligned in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes)
            select NetworkFit.Of(series, aligned, Gaps.Filled(series).RowMeans(), MovingSeasons.Find(series))
        );

    /// <summary>The expected values of the rows that follow a series. Its level is taken to be unknown, and it may have gaps.</summary>
    public Fin<TimeSeries> Predict(TimeSeries series, int horizon, Execution? execution = null) =>
        Work.Run(execution, () =>
            from valid in Check.All(CheckLength(horizon))
            from whole in Condition(series)
            let last = new Origins(series.Rows - 1, 1)
            let ahead = NetworkPrediction.Of(this, whole.ByNode.RowsLess(Means), last, [.. Enumerable.Range(1, horizon)])
            select AsSeries(Matrix.Beside([.. ahead.Select(row => row.View)]), series.Delta, series.Time?.From(series.Rows))
        );

    /// <summary>
    /// A series with each gap at its mean, given all that was observed; or with a seed, with a random draw of all the gaps.
    /// </summary>
    public Fin<TimeSeries> Condition(TimeSeries series, long? seed = null, Execution? execution = null) =>
        Work.Run(execution, () =>
            Check.All(CheckColumns(series, Nodes)).Bind(_ => series.HasGaps ? Gaps.Given(this, series, seed) : series));

    /// <summary>The shocks behind a series, with one column per channel: the errors in predicting each row from those before it.</summary>
    public Fin<TimeSeries> ToShocks(TimeSeries scores) =>
        Check.All(CheckColumns(scores, Nodes), CheckWhole(scores)).Map(_ =>
        {
            var errors = ChannelsOf(scores.ByNode.RowsLess(Means));
            Work.For(errors.Count, channel => new MemoryFilter(Free, channel).Whiten(errors[channel]));
            return new TimeSeries(Channels, WithoutLeads(errors), scores.Delta, scores.Time);
        });

    /// <summary>The series that some shocks drive. This undoes <see cref="ToShocks"/>.</summary>
    public Fin<TimeSeries> ToScores(TimeSeries shocks) =>
        Check.All(CheckColumns(shocks, Channels), CheckWhole(shocks)).Map(_ =>
        {
            var atNodes = Basis.Join(Functional.Channels.Of(shocks.ByNode, Basis.Count));
            var led = Basis.Split(LeadFilter.Restore(atNodes) - atNodes).Stacked();
            var channels = Functional.Channels.Of(shocks.ByNode + led, Basis.Count);
            Work.For(channels.Count, channel => new MemoryFilter(Free, channel).Drive(channels[channel]));
            return AsSeries(ValuesOf(channels), shocks.Delta, shocks.Time);
        });

    /// <summary>A path that is driven by normal shocks. It starts from a random state, as if it had always been running.</summary>
    public Fin<TimeSeries> Simulate(int rows, long seed, Execution? execution = null) =>
        Work.Run(execution, () =>
            Check.All(CheckLength(rows)).Map(
                _ => AsSeries(NetworkPaths.Sampler(this, [.. Enumerable.Range(0, Nodes.Count)])(rows, seed), 1, null)));

    /// <summary>The shocks in some errors, with one row per channel.</summary>
    internal Matrix WithoutLeads(Channels errors)
    {
        var atNodes = Basis.Join(errors.Copy());
        return errors.Stacked() + Basis.Split(LeadFilter.Remove(atNodes) - atNodes).Stacked();
    }

    internal static Error? CheckColumns(TimeSeries series, ValueList<string> names) =>
        Check.That(series.Nodes == names, $"The series has the columns {series.Nodes}, but needs {names}, in that order.");

    private static Error? CheckWhole(TimeSeries series) => Check.That(!series.HasGaps, $"The series has gaps. Fill them first.");

    private Error? CheckLength(int rows) =>
        Check.AtLeast(rows, 1, "The number of rows")
            ?? Limits.CheckCells((double)rows * Free.Channels, "The result", "Ask for fewer rows.");

    private TimeSeries AsSeries(Matrix centred, double delta, TimeAxis? time) =>
        new(Nodes, centred.RowsLess(new(Vectors.Scaled(-1, Means.Span))), delta, time);
}

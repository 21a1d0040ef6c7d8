namespace GraphSupOU.Functional;

/// <summary>
/// Scenarios that reach a year or more ahead, or that would otherwise run dry where the data never do. They are paths of the history's
/// <see cref="RecordModel"/>, so they start from the present and keep the distribution, the droughts and the memory of the real record,
/// whatever transform the forecast was fitted on.
/// </summary>
internal static class LongScenarios
{
    /// <summary>With no timestamps, a scenario is long from this many rows.</summary>
    private const int LongWithoutTimes = 200;

    /// <summary>
    /// The path with a given number. It is null where the forecast's own paths serve: if the scenario is short, covariates shape it, the
    /// history is not three times as long as a year or a season, a node has next to no values or none in some season, or too little has been
    /// seen since a lasting change.
    /// </summary>
    public static Func<int, Matrix>? Sampler(ForecastChain chain, History history, int horizon, long seed, Func<int, bool> reachesZero)
    {
        ValueList<double> periods = [.. history.Adjustments.SelectMany(each => each.Periods)];
        var year = history.Time is { } time ? Durations.DaysInYear / time.DaysPerRow() : periods.DefaultIfEmpty(LongWithoutTimes).Max();
        var isLong = horizon >= Math.Floor(year) && (history.Time is not null || horizon >= LongWithoutTimes);
        var isKnown = history.Rows >= Math.Max(3 * year, LongWithoutTimes) && !history.Adjustments.OfType<Regression>().Any();
        if (!chain.Predictor.ReadsEveryRow || !isKnown)
            return null;
        var restored = history.Restored(new(0, history.Rows));
        bool WouldRunDry(int node) =>
            reachesZero(node) && Vectors.Present(restored(node)) is [_, ..] seen && PossibleValues.IsAlwaysPositive(seen);
        if (!isLong && !Enumerable.Range(0, chain.Graph.Size).Any(WouldRunDry))
            return null;
        var values = Matrix.FromRows(Work.Map(chain.Graph.Size, restored));
        var options = new RecordModelOptions
        {
            Periods = history.Time is null ? periods : null,
            Min = chain.Limits.Given.Min,
            Max = chain.Limits.Given.Max,
            NodeBounds = chain.Limits.Given.NodeBounds,
        };
        var present = LongRunInput.Of(new(chain.Graph.Nodes, values, 1, history.Time), chain.Graph, options)
            .Bind(whole => LastingChanges.Since(whole, ChangeRule.Follow));
        if (present.IsFail || present.OrThrow() is not { Unseen.Any: false } input)
            return null;
        var model = RecordModel.Of(input.AtPresent());
        return path => model.DrawPath(SeededRandom.Split(seed, path), horizon);
    }
}

using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// Scenarios that reach a year or more ahead. They are paths of the history's <see cref="RecordModel"/>, so they keep the distribution, the
/// droughts and the memory of the real record, whatever transform the forecast was fitted on. Their first rows are moved onto the
/// forecast's own distribution, which knows more of the present.
/// </summary>
internal static class LongScenarios
{
    /// <summary>With no timestamps, a scenario is long from this many rows.</summary>
    private const int LongWithoutTimes = 200;

    /// <summary>The forecast's share falls to nothing over this part of a year.</summary>
    private const double NearShare = 0.25;

    /// <summary>The paths' own distribution in those rows is measured on this many of them, which hold no more values than this.</summary>
    private const int Pilots = 400, PilotValues = 10_000_000;

    /// <summary>The normal scores at which the two distributions are matched.</summary>
    private static readonly double[] Scores = [-3, -2, -1, 0, 1, 2, 3];

    /// <summary>
    /// The path with a given number. It is null where the forecast's own paths serve: if the scenario is short, covariates shape it, the
    /// history is not three times as long as a year or a season, a node has next to no values or
    /// none in some season, or too little has been
    /// seen since a lasting change.
    /// </summary>
    public static Func<int, Matrix>? Sampler(ForecastChain chain, History history, NodeForecasts[] forecasts, long seed)
    {
        var horizon = forecasts[0].Point.Length;
        ValueList<double> periods = [.. history.Adjustments.SelectMany(each => each.Periods)];
        var year = history.Time is { } time ? Durations.DaysInYear / time.DaysPerRow() : periods.DefaultIfEmpty(LongWithoutTimes).Max();
        var isLong = horizon >= Math.Floor(year) && (history.Time is not null || horizon >= LongWithoutTimes);
        var isKnown = history.Rows >= Math.Max(3 * year, LongWithoutTimes) && !history.Adjustments.OfType<Regression>().Any();
        if (!chain.Predictor.ReadsEveryRow || !isKnown || !isLong)
            return null;
        var values = Matrix.FromRows(Work.Map(chain.Graph.Size, history.Restored(new(0, history.Rows))));
        var options = new RecordModelOptions
        {
            Periods = history.Time is null ? periods : null,
            Min = chain.Limits.Given.Min,
            Max = chain.Limits.Given.Max,
            NodeBounds = chain.Limits.Given.NodeBounds,
        };
        var present = LongRunInput.Of(new(chain.Graph.Nodes, values, 1, history.Time), chain.Graph, options).Bind(LastingChanges.Since);
        if (present.IsFail || present.OrThrow() is not { Unseen.Any: false } input)
            return null;
        var model = RecordModel.Of(input.AtPresent());
        var near = Math.Clamp(PilotValues / Pilots / values.Rows, 1, (int)Math.Ceiling(NearShare * year));
        var towardsForecast = Matching(Work.Map(Pilots, pilot => model.DrawPath(SeededRandom.Split(seed, ~pilot), near)), forecasts);
        return number =>
        {
            var path = model.DrawPath(SeededRandom.Split(seed, number), horizon);
            for (var node = 0; node < path.Rows; node++)
                for (var h = 0; h < near; h++)
                {
                    var moved = double.Lerp(towardsForecast(node, h, path[node, h]), path[node, h], Math.Pow((double)h / near, 2));
                    path[node, h] = input.Rule.ByNode[node].Nearest(moved);
                }
            return path;
        };
    }

    /// <summary>For a node, a row and a value: the forecast's quantile at the rank which that value has among some pilot paths.</summary>
    private static Func<int, int, double, double> Matching(Matrix[] pilots, NodeForecasts[] forecasts)
    {
        var rows = pilots[0].Columns;
        var byNode = Work.Map(forecasts.Length, node => (
            Ranks: Enumerable.Range(0, rows).Select(h => new Marginal(Vectors.Sorted(Array.ConvertAll(pilots, pilot => pilot[node, h]))))
                .ToArray(),
            Quantiles: Matrix.FromRows(Array.ConvertAll(Scores, score => forecasts[node].Quantile(Normal.CDF(0, 1, score))[..rows]))
                .Transpose()
        ));
        return (node, h, value) => Vectors.Between(byNode[node].Quantiles.RowSpan(h), byNode[node].Ranks[h].ScoreOf(value) - Scores[0]);
    }
}

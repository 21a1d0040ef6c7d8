namespace GraphSupOU.Functional;

/// <summary>One forecast beside what then happened.</summary>
/// <param name="Actual">What happened.</param>
/// <param name="Point">The forecast.</param>
/// <param name="Lower">The lower end of its interval.</param>
/// <param name="Upper">The upper end.</param>
/// <param name="Crps">The continuous ranked probability score of its whole distribution.</param>
/// <param name="Brier">The squared error of its chances of passing the node's thresholds, or NaN if there are none.</param>
/// <param name="Spell">How rough the node was at the origin.</param>
internal readonly record struct Outcome(double Actual, double Point, double Lower, double Upper, double Crps, double Brier, Spell Spell);

/// <summary>Whether an origin is in a node's calmest fifth, its roughest, or neither.</summary>
internal enum Spell : byte { Usual, Calm, Rough }

/// <summary>The scores of single forecasts. A backtest gives their means.</summary>
internal static class Scores
{
    /// <summary>The number of quantiles that stand for a distribution.</summary>
    private const int Quantiles = 20;

    /// <summary>The changes up to an origin whose mean size says how rough it is.</summary>
    private const int RecentChanges = 12;

    public static double SquaredError(Outcome row) => (row.Actual - row.Point) * (row.Actual - row.Point);

    public static double AbsoluteError(Outcome row) => Math.Abs(row.Actual - row.Point);

    public static double Covered(Outcome row) => row.Lower <= row.Actual && row.Actual <= row.Upper ? 1 : 0;

    /// <summary>The width, plus a penalty for the distance to a value outside (Gneiting and Raftery, 2007).</summary>
    public static double IntervalScore(Outcome row, double level) =>
        row.Upper - row.Lower + 2 / (1 - level) * (Math.Max(row.Lower - row.Actual, 0) + Math.Max(row.Actual - row.Upper, 0));

    /// <summary>A node's forecasts beside what happened, given its spell at each of their origins.</summary>
    public static Outcome[] Outcomes(
        NodeForecasts forecasts, double[] actual, Spell[] spells, BacktestOptions options, ChanceCalibration[] thresholds)
    {
        var (point, (lower, upper), crps) = (forecasts.Point, forecasts.Interval(options.Level), Crps(forecasts, actual));
        var brier = Brier(forecasts, actual, thresholds, options.Horizons);
        return [.. actual.Select(
            (value, i) => new Outcome(value, point[i], lower[i], upper[i], crps[i], brier[i], spells[i % spells.Length]))];
    }

    /// <summary>The squared difference between each chance and what happened, as 1 or 0, averaged over some thresholds.</summary>
    private static double[] Brier(NodeForecasts forecasts, double[] actual, ChanceCalibration[] thresholds, ValueList<int> horizons)
    {
        var sums = new double[actual.Length];
        foreach (var own in thresholds)
            foreach (var (i, chance) in own.Chances(forecasts, horizons).Index())
                sums[i] += Math.Pow(chance - (own.Threshold.IsPassedBy(actual[i]) ? 1 : 0), 2);
        TensorPrimitives.Divide(sums, thresholds.Length, sums);
        return sums;
    }

    /// <summary>The CRPS of each forecast, which is twice the pinball loss of its quantiles, averaged over all probabilities.</summary>
    private static double[] Crps(NodeForecasts forecasts, double[] actual)
    {
        var scores = new double[actual.Length];
        for (var k = 0; k < Quantiles; k++)
        {
            var probability = (k + 0.5) / Quantiles;
            var quantiles = forecasts.Quantile(probability);
            for (var i = 0; i < actual.Length; i++)
                scores[i] += 2.0 / Quantiles * ((actual[i] - quantiles[i]) * (probability - 0.5) + Math.Abs(actual[i] - quantiles[i]) / 2);
        }
        return scores;
    }

    /// <summary>The spell in which each origin finds a node.</summary>
    public static Spell[] Spells(ValueList<double> values, TimeBlock origins)
    {
        var changes = Vectors.Create(values.Count, t => t == 0 ? double.NaN : Math.Abs(values[t] - values[t - 1]));
        double Roughness(int origin) => Vectors.MeanOfPresent(changes.AsSpan(Math.Max(origin + 1 - RecentChanges, 1)..(origin + 1)));
        var roughness = Vectors.Create(origins.Length, i => Roughness(origins.Start + i));
        double[] sorted = [.. roughness.Where(double.IsFinite).Order()];

        // Values that tie with a limit but for rounding are within it.
        var (calm, rough) = ((1 + 1e-9) * Vectors.Quantile(sorted, 0.2), (1 - 1e-9) * Vectors.Quantile(sorted, 0.8));
        return Array.ConvertAll(roughness, size => size <= calm ? Spell.Calm : size >= rough ? Spell.Rough : Spell.Usual);
    }
}

/// <summary>A mean that can be added to, since it keeps its sum and count.</summary>
internal readonly record struct Mean(double Sum, int Count)
{
    public double Value => Sum / Count;

    public static Mean Of(Outcome[] rows, Func<Outcome, double> score) => new(rows.Sum(score), rows.Length);

    public static Mean operator +(Mean a, Mean b) => new(a.Sum + b.Sum, a.Count + b.Count);
}

/// <summary>The mean scores of some forecasts.</summary>
internal readonly record struct MeanScores(
    Mean Squared, Mean Absolute, Mean Crps, Mean Interval, Mean Coverage, Mean Rough, Mean Calm, Mean Brier)
{
    public static MeanScores Of(Outcome[] rows, double level) =>
        new(
            Mean.Of(rows, Scores.SquaredError),
            Mean.Of(rows, Scores.AbsoluteError),
            Mean.Of(rows, row => row.Crps),
            Mean.Of(rows, row => Scores.IntervalScore(row, level)),
            Mean.Of(rows, Scores.Covered),
            Mean.Of(Array.FindAll(rows, row => row.Spell == Spell.Rough), Scores.Covered),
            Mean.Of(Array.FindAll(rows, row => row.Spell == Spell.Calm), Scores.Covered),
            Mean.Of(Array.FindAll(rows, row => !double.IsNaN(row.Brier)), row => row.Brier)
        );

    public static MeanScores operator +(MeanScores a, MeanScores b) =>
        new(a.Squared + b.Squared, a.Absolute + b.Absolute, a.Crps + b.Crps, a.Interval + b.Interval,
            a.Coverage + b.Coverage, a.Rough + b.Rough, a.Calm + b.Calm, a.Brier + b.Brier);

    /// <summary>The scores at each horizon, as a result gives them.</summary>
    public static BacktestScore ToResult(string name, MeanScores[] byHorizon)
    {
        ValueList<double> Each(Func<MeanScores, Mean> score) => [.. byHorizon.Select(scores => score(scores).Value)];
        ValueList<double> rmse = [.. Each(own => own.Squared).Select(Math.Sqrt)];
        return new(name, rmse, Each(own => own.Absolute), Each(own => own.Crps), Each(own => own.Coverage))
        {
            Count = [.. byHorizon.Select(scores => scores.Squared.Count)],
            IntervalScore = Each(own => own.Interval),
            Brier = Each(own => own.Brier),
            RoughCoverage = Each(own => own.Rough),
            CalmCoverage = Each(own => own.Calm),
        };
    }
}

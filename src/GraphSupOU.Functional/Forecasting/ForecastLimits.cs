namespace GraphSupOU.Functional;

/// <summary>What one node's forecasts may be. Each array has an entry for each forecast.</summary>
/// <param name="Possible">Its bounds and step.</param>
/// <param name="Widened">The bounds of each forecast, if the latest data have passed those that were learned.</param>
/// <param name="IdleLevels">The node's value where it is idle, with NaN for the other forecasts; or null if it never is.</param>
/// <param name="Margin">How far it strays from that value.</param>
internal sealed record NodeLimits(PossibleValues Possible, Interval[]? Widened, double[]? IdleLevels, double Margin);

/// <summary>
/// The values that forecasts may take. What was learned in training gives way to what has been seen since, up to each origin.
/// </summary>
/// <param name="Learned">The rule of the training series.</param>
/// <param name="Given">The caller's bounds, which never give way.</param>
/// <param name="Nodes">The nodes.</param>
internal sealed record ForecastLimits(PossibleRule Learned, ValueBounds Given, ValueList<string> Nodes)
{
    /// <summary>
    /// A value has left its idle level if it is further from it than this share of the node's size, or than twice its margin.
    /// </summary>
    private const double LeastDeparture = 1e-6;

    /// <summary>
    /// The value of each forecast at an idle hour, with NaN for the others, as a function of the node. An hour is let go if the last such
    /// hour that the origin has seen should have been idle and was not, as when the days grow longer than any in training.
    /// </summary>
    public static Func<int, double[]?> IdleLevels(IdleHours idle, History history, Origins origins, ValueList<int> horizons)
    {
        var seen = new TimeBlock(Math.Max(origins.First + 1 - idle.Period, 0), origins.Last + 1);
        var levelsOf = idle.Levels(history.Context.FirstRow + seen.Start, seen.Length + horizons.Max());
        var (originalOf, targets) = (history.Restored(seen), origins.Targets(horizons));
        return node =>
        {
            if (levelsOf(node) is not { } levels)
                return null;
            var original = originalOf(node);
            var slack = 2 * idle.Margins[node] + LeastDeparture * original.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max();
            return Vectors.Create(targets.Length, i =>
            {
                var target = targets[i] - seen.Start;
                var last = target - (horizons[i / origins.Count] + idle.Period - 1) / idle.Period * idle.Period;
                return last >= 0 && Math.Abs(original[last] - levels[last]) > slack ? double.NaN : levels[target];
            });
        };
    }

    /// <summary>The limits of the forecasts at some horizons from some origins, as a function of the node.</summary>
    public Func<int, NodeLimits> At(History history, Origins origins, ValueList<int> horizons, int rowsRead)
    {
        var idleOf = Learned.Idle is { } idle && history.IsPlaced ? IdleLevels(idle, history, origins, horizons) : null;
        var read = new TimeBlock(Math.Max(origins.First + 1 - rowsRead, 0), origins.Last + 1);
        var originalOf = history.Restored(read);
        return node =>
        {
            var (learned, given) = (Learned.ByNode[node], Given.Of(Nodes[node]));
            var mayGiveWay = double.IsFinite(learned.Bounds.Upper) || learned.Bounds.Lower is not (0 or double.NegativeInfinity);
            var reached = mayGiveWay ? Reached(learned, originalOf(node))[(origins.First - read.Start)..] : [];
            Interval[]? widened = reached.All(own => own == learned)
                ? null
                : [.. from _ in horizons from own in reached select own.Within(given).Bounds];
            return new(learned.Within(given), widened, idleOf?.Invoke(node), Learned.Idle?.Margins[node] ?? 0);
        };
    }

    /// <summary>
    /// After each of some values, a rule with its bounds moved out to hold all so far. A least value of 0 is a sign, and stays.
    /// </summary>
    private static PossibleValues[] Reached(PossibleValues rule, double[] values) =>
        Array.ConvertAll(values, value =>
        {
            var ((lower, upper), slack) = (rule.Bounds, 1e-9 * Math.Abs(value));
            if (value > upper + slack)
                rule = new(new(lower, value), 0);
            else if (value < lower - slack && lower != 0)
                rule = new(new(value, upper), 0);
            return rule;
        });
}

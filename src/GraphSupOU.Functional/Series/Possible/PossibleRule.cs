namespace GraphSupOU.Functional;

/// <summary>
/// The values that each node can take at each time, as its record shows them. Forecasts, fills, outlooks and records all keep to it.
/// </summary>
/// <param name="ByNode">Each node's bounds and step.</param>
/// <param name="Idle">The times at which nodes stand still, or null if there are none.</param>
internal sealed record PossibleRule(ValueList<PossibleValues> ByNode, IdleHours? Idle)
{
    /// <summary>A long record's bounds are read from about this many of its values, with its least and its greatest among them.</summary>
    private const int SampleValues = 4000;

    public Interval[] Bounds => [.. ByNode.Select(node => node.Bounds)];

    /// <summary>The rule of a series in its own units, whatever has been done to it since.</summary>
    /// <param name="series">The series.</param>
    /// <param name="keepsSign">Whether nodes get a least value.</param>
    /// <param name="periods">Any periods of its seasons, besides the calendar's and those that were removed.</param>
    public static PossibleRule Of(TimeSeries series, bool keepsSign = true, ValueList<double>? periods = null)
    {
        var adjustmentsOf = NodeAdjustments.At(series.Adjustments, series.ContextAt(0), series.Rows);
        var search = new IdleSearch(series, periods ?? []);
        var nodes = Work.Map(series.Nodes.Count, node =>
        {
            double[] values = [.. series.ByNode.RowSpan(node)];
            adjustmentsOf(node).Undo(values);
            var sample = SortedSample(values);
            var idle = search.At(values, sample);
            var possible = PossibleValues.Of(values, sample, hasNights: idle.Any(each => each.HasNights));
            return (Possible: keepsSign
                ? possible
                : possible with { Bounds = possible.Bounds with { Lower = double.NegativeInfinity } }, Idle: idle);
        });
        return new([.. nodes.Select(node => node.Possible)], search.Best([.. nodes.Select(node => node.Idle)]));
    }

    /// <summary>The rule with a caller's bounds in place of its own.</summary>
    public PossibleRule Within(ValueBounds given, ValueList<string> nodes) =>
        this with { ByNode = [.. ByNode.Zip(nodes, (own, node) => own.Within(given.Of(node)))] };

    /// <summary>Moves some values, with one row per node, to the nearest that are within its bounds at their time. NaN stays NaN.</summary>
    public void Confine(Matrix values, long firstRow)
    {
        var levelsOf = Idle?.Levels(firstRow, values.Columns);
        Work.For(values.Rows, node =>
        {
            var own = values.RowSpan(node);
            var levels = levelsOf?.Invoke(node) ?? [];
            for (var t = 0; t < levels.Length; t++)
                if (!double.IsNaN(levels[t]))
                    own[t] = Math.Clamp(own[t], levels[t] - Idle!.Margins[node], levels[t] + Idle.Margins[node]);
            TensorPrimitives.Clamp<double>(own, ByNode[node].Bounds.Lower, ByNode[node].Bounds.Upper, own);
        });
    }

    /// <summary>A series in its own units, with each gap at an idle time set to what the node is then.</summary>
    public TimeSeries WithIdleGapsSet(TimeSeries series)
    {
        if (Idle is null || !series.HasGaps)
            return series;
        var levelsOf = Idle.Levels(0, series.Rows);
        var levels = Work.Map(series.Nodes.Count, levelsOf);
        return series.With(Matrix.Create(levels.Length, series.Rows, (node, t) =>
            double.IsNaN(series[t, node]) && levels[node] is { } own ? own[t] : series[t, node]));
    }

    /// <summary>
    /// The stride that leaves up to about a number of values. It has no factor in common with a day or a week, so every hour is kept.
    /// </summary>
    public static int StrideFor(int count, int wanted) =>
        count < 5 * wanted
            ? 1
            : Enumerable.InfiniteSequence(count / wanted, 1).First(
                each => MathNet.Numerics.Euclid.GreatestCommonDivisor(each, 2 * 3 * 5 * 7) == 1);

    private static double[] SortedSample(double[] values)
    {
        var seen = Vectors.Present(values);
        var stride = StrideFor(seen.Length, SampleValues);
        var sample = new double[(seen.Length + stride - 1) / stride];
        for (var i = 0; i < sample.Length; i++)
            sample[i] = seen[i * stride];
        Array.Sort(sample);
        if (sample.Length > 0)
            (sample[0], sample[^1]) = (TensorPrimitives.Min(seen), TensorPrimitives.Max(seen));
        return sample;
    }
}

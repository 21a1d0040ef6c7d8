namespace GraphSupOU.Functional;

/// <summary>
/// How small and how large a node has been over any stretch of its training rows, in its own units. New data far outside that are in other
/// units, or come from a process that the model has not seen.
/// </summary>
/// <param name="Long">Its sizes over long stretches.</param>
/// <param name="Brief">Those over a few rows, by which little data and the very latest are judged.</param>
internal sealed record NodeSizes(StretchSizes Long, StretchSizes Brief)
{
    /// <summary>The rows in a long stretch and in a brief one, and the latest rows by which new data are judged.</summary>
    private const int LongRows = 100, BriefRows = 10, RecentRows = 500;

    /// <summary>
    /// New data may be this many times the largest long stretch, or this small a part of the smallest. Fewer rows may be larger still.
    /// </summary>
    private const double MostGrowth = 2.5, MostShrinking = 5;

    /// <summary>The same for a brief stretch, which a record flood or drought can fill.</summary>
    private const double MostBriefGrowth = 4, MostBriefShrinking = 10;

    /// <summary>
    /// A level that has moved, with changes like the old ones, is followed up to this many times as far. Kelvin lie beyond that.
    /// </summary>
    private const double MostShift = 4;

    public static ValueList<NodeSizes> Of(History training)
    {
        var valuesOf = training.Restored(new(0, training.Rows));
        return new(Work.Map(training.Values.Rows, node =>
        {
            double[] values = [.. Vectors.Present(valuesOf(node))];
            return new NodeSizes(StretchSizes.Over(values, LongRows), StretchSizes.Over(values, BriefRows));
        }));
    }

    /// <summary>The error for the nodes whose latest data are unlike that, or have lost their sign; or null.</summary>
    public static Error? Check(ValueList<NodeSizes> trained, PossibleRule rule, History history, ValueList<string> nodes)
    {
        var valuesOf = history.Restored(new(Math.Max(history.Rows - RecentRows, 0), history.Rows));
        string? Unlike(NodeSizes usual, int node) =>
            Vectors.Present(valuesOf(node)).ToArray() is [_, ..] values && usual.Long.MostSize > 0
                ? usual.Unlike(values, nodes[node]) ?? Negative(values, rule.ByNode[node], nodes[node])
                : null;
        var unlike = trained.Select(Unlike).OfType<string>().ToArray();
        return unlike is [] ? null : new CodedError(
            "unlike-training",
            $"These data are of quite another size than those the model was trained on: {Wording.List(unlike, 3)}. "
                + "Give them in the same units. If the change is real, fit again."
        );
    }

    private static string? Negative(double[] values, PossibleValues possible, string name) =>
        values.Length >= BriefRows && possible.Bounds.Lower >= 0 && Vectors.Quantile([.. values.Order()], 0.75) < 0
            ? $"'{name}' is negative (it never was)"
            : null;

    /// <summary>How a node's latest values are unlike these sizes, or null.</summary>
    private string? Unlike(double[] values, string name)
    {
        var growth = MostGrowth * Math.Max(1.0 * LongRows / values.Length, 1);
        var briefly = values.Length >= BriefRows ? values[^BriefRows..] : [];
        return Larger(values, Long, growth, 0.75, name)
            ?? (values.Length >= LongRows ? Smaller(values, Long, MostShrinking, name) : null)
            ?? (briefly is [] ? null : Larger(briefly, Brief, MostBriefGrowth, 0.5, name))
            ?? (briefly is [] || values.Length >= LongRows ? null : Smaller(values, Brief, MostBriefShrinking, name));
    }

    /// <summary>A few extreme values must not raise the size, so it is no more than a quantile.</summary>
    private static string? Larger(double[] values, StretchSizes usual, double growth, double probability, string name)
    {
        var latest = StretchSizes.Over(values, values.Length);
        var size = Math.Min(latest.MostSize, Vectors.Quantile([.. values.Select(Math.Abs).Order()], probability));
        return size > growth * (latest.MostChange > usual.MostChange ? 1 : MostShift) * usual.MostSize
            ? $"'{name}' is about {Wording.Number(size)} (it was at most {Wording.Number(usual.MostSize)})"
            : null;
    }

    /// <summary>An outage or a dry spell of zeros is no sign of other units.</summary>
    private static string? Smaller(double[] values, StretchSizes usual, double shrinking, string name) =>
        StretchSizes.Over(values, values.Length).LeastPeak is var peak && peak > 1e-9 * usual.LeastPeak
            && peak < usual.LeastPeak / shrinking
            ? $"'{name}' stays under {Wording.Number(peak)} (it always reached {Wording.Number(usual.LeastPeak)})"
            : null;
}

/// <summary>The extremes of a node's sizes over stretches of one length.</summary>
/// <param name="LeastPeak">The least that the greatest size in a stretch has been.</param>
/// <param name="MostSize">The greatest mean size.</param>
/// <param name="MostChange">The greatest mean change from row to row.</param>
internal sealed record StretchSizes(double LeastPeak, double MostSize, double MostChange)
{
    public static StretchSizes Over(double[] values, int rows)
    {
        if (values is [])
            return new(0, 0, 0);
        double leastPeak = double.PositiveInfinity, mostSize = 0, mostChange = 0;
        foreach (var stretch in new TimeBlock(0, values.Length).Split(Math.Max(values.Length / rows, 1)))
        {
            ReadOnlySpan<double> own = values.AsSpan(stretch.Range);
            leastPeak = Math.Min(leastPeak, Math.Abs(TensorPrimitives.MaxMagnitude(own)));
            mostSize = Math.Max(mostSize, TensorPrimitives.SumOfMagnitudes(own) / own.Length);
            mostChange = Math.Max(mostChange, Vectors.NormOfChanges(own) / Math.Sqrt(own.Length));
        }
        return new(leastPeak, mostSize, mostChange);
    }
}

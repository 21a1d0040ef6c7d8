namespace GraphSupOU.Functional;

/// <summary>
/// How small and how large a node has been over any stretch of its training rows, in its own units. New data far outside that are in other
/// units, or come from a process that the model has not seen.
/// </summary>
/// <param name="LeastPeak">The least that the greatest size in a stretch has been.</param>
/// <param name="MostSize">The greatest mean size.</param>
/// <param name="MostChange">The greatest mean change from row to row.</param>
internal sealed record NodeSizes(double LeastPeak, double MostSize, double MostChange)
{
    /// <summary>The rows in a stretch, and the latest rows by which new data are judged.</summary>
    private const int StretchRows = 100, RecentRows = 500;

    /// <summary>New data may be this many times the largest stretch, or this small a part of the smallest. Fewer rows may be larger still.</summary>
    private const double MostGrowth = 2.5, MostShrinking = 5;

    /// <summary>A level that has moved, with changes like the old ones, is followed up to this many times as far. Kelvin lie beyond that.</summary>
    private const double MostShift = 4;

    public static ValueList<NodeSizes> Of(History training)
    {
        var valuesOf = training.Restored(new(0, training.Rows));
        return new(Work.Map(training.Values.Rows, node =>
        {
            double[] values = [.. Vectors.Present(valuesOf(node))];
            var stretches = new TimeBlock(0, values.Length).Split(Math.Max(values.Length / StretchRows, 1));
            var each = Array.ConvertAll(stretches, rows => OfStretch(values.AsSpan(rows.Range)));
            return new NodeSizes(each.Min(own => own.LeastPeak), each.Max(own => own.MostSize), each.Max(own => own.MostChange));
        }));
    }

    /// <summary>The error for the nodes whose latest data are unlike that, or null.</summary>
    public static Error? Check(ValueList<NodeSizes> trained, History history, ValueList<string> nodes)
    {
        var valuesOf = history.Restored(new(Math.Max(history.Rows - RecentRows, 0), history.Rows));
        var unlike = trained.Select((usual, node) => usual.Unlike([.. Vectors.Present(valuesOf(node))], nodes[node])).OfType<string>().ToArray();
        return unlike is [] ? null : new CodedError(
            "unlike-training",
            $"These data are of quite another size than those the model was trained on: {Wording.List(unlike, 3)}. "
                + "Give them in the same units. If the change is real, fit again."
        );
    }

    private static NodeSizes OfStretch(ReadOnlySpan<double> values) =>
        values.IsEmpty ? new(0, 0, 0) : new(
            Math.Abs(TensorPrimitives.MaxMagnitude(values)),
            TensorPrimitives.SumOfMagnitudes(values) / values.Length,
            Vectors.NormOfChanges(values) / Math.Sqrt(values.Length)
        );

    /// <summary>How a node's latest values are unlike these sizes, or null. An outage or a dry spell of zeros is no such sign.</summary>
    private string? Unlike(double[] values, string name)
    {
        if (values is [] || MostSize == 0)
            return null;
        var latest = OfStretch(values);

        // A few extreme values must not raise it.
        var size = Math.Min(latest.MostSize, Vectors.Quantile([.. values.Select(Math.Abs).Order()], 0.75));
        var allowed = MostGrowth * Math.Max(1.0 * StretchRows / values.Length, 1) * (latest.MostChange > MostChange ? 1 : MostShift);
        var isSmall = values.Length >= StretchRows && latest.LeastPeak > 1e-9 * LeastPeak && latest.LeastPeak < LeastPeak / MostShrinking;
        return size > allowed * MostSize ? $"'{name}' is about {Wording.Number(size)} (it was at most {Wording.Number(MostSize)})"
            : isSmall ? $"'{name}' stays under {Wording.Number(latest.LeastPeak)} (it always reached {Wording.Number(LeastPeak)})"
            : null;
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// Some adjustments as they act on one node at some rows. What they subtract there is worked out once, so that many sets of values, such
/// as quantiles and scenarios, can be taken through them cheaply.
/// </summary>
/// <param name="adjustments">The adjustments, in the order in which they were made.</param>
/// <param name="node">The node.</param>
/// <param name="parts">What each subtracts at each of the rows, or null for one that changes the units.</param>
internal sealed class NodeAdjustments(ValueList<Adjustment> adjustments, int node, double[]?[] parts)
{
    /// <summary>The adjustments at some consecutive rows, as a function of the node.</summary>
    public static Func<int, NodeAdjustments> At(ValueList<Adjustment> adjustments, AdjustmentContext context, int rows)
    {
        var partsOf = adjustments.Select(adjustment => adjustment.PartAt(context, rows)).ToArray();
        return node => new(adjustments, node, Array.ConvertAll(partsOf, part => part?.Invoke(node)));
    }

    /// <summary>The same at a selection of those rows, in any order.</summary>
    public NodeAdjustments Pick(int[] rows) =>
        new(adjustments, node, Array.ConvertAll(parts, part => part is null ? null : Array.ConvertAll(rows, row => part[row])));

    /// <summary>Adjusts one value for each row, in place.</summary>
    public void Apply(Span<double> values)
    {
        for (var i = 0; i < parts.Length; i++)
            if (parts[i] is { } part)
                Vectors.AddScaled(-1, part, values);
            else
                adjustments[i].Apply(node, values);
    }

    /// <summary>Brings one value for each row back to the original units, in place.</summary>
    public void Undo(Span<double> values)
    {
        for (var i = parts.Length - 1; i >= 0; i--)
            if (parts[i] is { } part)
                Vectors.AddScaled(1, part, values);
            else
                adjustments[i].Undo(node, values);
    }

    /// <summary>Adds back the seasons, and whatever else was subtracted since the last change of units.</summary>
    public void AddSeasons(Span<double> values)
    {
        foreach (var part in parts.Reverse().TakeWhile(part => part is not null))
            Vectors.AddScaled(1, part, values);

        // A gap in a covariate leaves that part unknown.
        Gaps.Bridge(values);
    }
}

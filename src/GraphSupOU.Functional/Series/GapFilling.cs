namespace GraphSupOU.Functional;

/// <summary>Values for the gaps in a series.</summary>
internal static class GapFilling
{
    /// <summary>A copy of the values, one row per node, with every gap filled.</summary>
    public static Matrix Draw(Matrix byNode)
    {
        var filled = byNode.Copy();
        Work.For(filled.Rows, node => Interpolate(filled.RowSpan(node)));
        return filled;
    }

    /// <summary>Bridges each gap with a straight line, and repeats the nearest value at the ends.</summary>
    public static void Interpolate(Span<double> values)
    {
        for (int start; (start = values.IndexOf(double.NaN)) >= 0;)
        {
            var end = start;
            while (end < values.Length && double.IsNaN(values[end]))
                end++;
            var after = end < values.Length ? values[end] : start > 0 ? values[start - 1] : 0;
            var before = start > 0 ? values[start - 1] : after;
            for (var t = start; t < end; t++)
                values[t] = before + (after - before) * (t - start + 1) / (end - start + 1);
            values = values[(end - 1)..];
        }
    }
}

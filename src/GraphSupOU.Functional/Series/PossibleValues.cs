namespace GraphSupOU.Functional;

/// <summary>The values that a node can take, as far as its record shows them. The rule is the same in any unit.</summary>
/// <param name="Bounds">The least and the greatest, which may be infinite.</param>
/// <param name="Step">The amount of which all are multiples: 1 for counts, 0.1 for readings to one decimal, and 0 if there is none.</param>
public sealed record PossibleValues(Interval Bounds, double Step)
{
    /// <summary>An extreme is judged by this share of the values, and by no fewer than this many.</summary>
    private const double OuterShare = 0.01;
    private const int FewestOuter = 10;

    /// <summary>Values that differ by this share of the largest are equal. Undoing a transform leaves errors of that size.</summary>
    private const double Rounding = 1e-12;

    /// <summary>A step is looked for down to this share of the largest value.</summary>
    private const double FinestStep = 1e-6;

    /// <summary>The possible value that is nearest to a given one.</summary>
    public double Nearest(double value)
    {
        Span<double> within = [Math.Clamp(value, Bounds.Lower, Bounds.Upper)];
        Round(within);
        return within[0];
    }

    /// <summary>Rounds some values to whole steps, in place.</summary>
    internal void Round(Span<double> values)
    {
        if (Step == 0)
            return;

        // Dividing by 10 gives the number that is written 0.3, and multiplying by 0.1 does not. Adding 0 turns −0 into 0.
        Vectors.Scale(1 / Step, values);
        TensorPrimitives.Round<double>(values, values);
        TensorPrimitives.Divide(values, Step < 1 ? 1 / Step : 1, values);
        Vectors.Affine(Math.Max(Step, 1), values, 0, values);
    }

    /// <summary>Whether a record has values, and none of them is negative. Such a node stays so.</summary>
    internal static bool IsNeverNegative(ReadOnlySpan<double> values) =>
        values.Length > 0 && TensorPrimitives.Min(values) >= -Rounding * TensorPrimitives.Max(values);

    /// <summary>Whether some values are all above 0, by more than rounding.</summary>
    internal static bool IsAlwaysPositive(ReadOnlySpan<double> values) =>
        TensorPrimitives.Min(values) > Rounding * TensorPrimitives.Max(values);

    /// <summary>The bounds of a weighted sum of nodes.</summary>
    internal static Interval OfSum(Interval[] nodes, double[] weights)
    {
        double End(int side) =>
            nodes.Zip(weights, (own, weight) => weight == 0 ? 0 : weight * (weight * side > 0 ? own.Upper : own.Lower)).Sum();
        return new(End(-1), End(1));
    }

    /// <summary>Some values, with those that are beyond a bound, or at it but for rounding, put exactly there.</summary>
    internal double[] WithExactBounds(ReadOnlySpan<double> values)
    {
        var slack = Rounding * Math.Abs(TensorPrimitives.MaxMagnitude(Vectors.Present(values) is [_, ..] seen ? seen : [0.0]));
        double[] exact = [.. values];
        foreach (ref var value in exact.AsSpan())
            value = value <= Bounds.Lower + slack ? Bounds.Lower : value >= Bounds.Upper - slack ? Bounds.Upper : value;
        return exact;
    }

    /// <summary>The rule for one node's record, whose values come sorted too. The user's bounds stand where they are given.</summary>
    internal static PossibleValues Of(ReadOnlySpan<double> record, double[] sorted, double? min, double? max)
    {
        var size = Math.Max(-sorted[0], sorted[^1]);
        var outer = (int)Math.Ceiling(Math.Max(OuterShare * sorted.Length, FewestOuter));
        var hasFloor = outer <= sorted.Length && sorted[outer - 1] - sorted[0] <= Rounding * size;
        var lower = hasFloor && Math.Abs(sorted[0]) > Rounding * size ? sorted[0] : IsNeverNegative(sorted) ? 0 : double.NegativeInfinity;
        var upper = outer <= sorted.Length && HasCeiling(record, sorted, outer, size) ? sorted[^1] : double.PositiveInfinity;
        var bounds = new Interval(min ?? Math.Min(lower, max ?? lower), max ?? Math.Max(upper, min ?? upper));
        if (StepOf(sorted, size) is not (> 0 and var step))
            return new(bounds, 0);

        // The bounds move inwards to whole steps, so that rounding cannot pass them.
        var free = new PossibleValues(new(double.NegativeInfinity, double.PositiveInfinity), step);
        var inner = new Interval(
            free.Nearest(step * Math.Ceiling(bounds.Lower / step - 1e-4)),
            free.Nearest(step * Math.Floor(bounds.Upper / step + 1e-4))
        );
        return inner.Lower <= inner.Upper ? new(inner, step) : new(bounds, 0);
    }

    /// <summary>
    /// Whether the greatest values crowd against a limit, as a wind farm's do. They are then far closer together than those that follow
    /// them. In a normal sample they are about as far apart, and in a river's record much further. A rising series crowds its last
    /// values too, so they must also come at different times.
    /// </summary>
    private static bool HasCeiling(ReadOnlySpan<double> record, double[] sorted, int outer, double size)
    {
        var spread = sorted[^1] - sorted[^outer];
        var following = sorted[^outer] - sorted[^Math.Min(10 * outer, sorted.Length / 2)];
        var (first, last) = (record.Length, 0);
        for (var t = 0; t < record.Length; t++)
            if (record[t] >= sorted[^outer])
                (first, last) = (Math.Min(first, t), t);
        var isCrowded = 3 * spread < following && 10 * spread < sorted[^1] - sorted[sorted.Length / 2];
        return spread <= Rounding * size || (isCrowded && 3 * (last - first) > sorted.Length);
    }

    /// <summary>The greatest common divisor of the values, by Euclid's method on the gaps between them; or 0 if they have none.</summary>
    private static double StepOf(double[] sorted, double size)
    {
        const double Slack = 1e-4;
        double[] gaps = [.. sorted.Skip(1).Zip(sorted, (next, value) => next - value).Where(gap => gap > Rounding * size)];
        var step = gaps is [] ? 0 : gaps.Min();
        foreach (var multiple in gaps.Append(Math.Abs(sorted[0])))
            for (var larger = multiple; step >= FinestStep * size && Math.Abs(Math.IEEERemainder(larger, step)) > Slack * step;)
                (larger, step) = (step, Math.Abs(Math.IEEERemainder(larger, step)));
        if (step < FinestStep * size || step == 0)
            return sorted.All(value => Math.Abs(value - Math.Round(value)) <= Rounding * size) && size is >= 1 and < 1e9 ? 1 : 0;

        // The largest value gives the step most precisely. A whole step, or a whole fraction, is then made exact.
        step = size / Math.Round(size / step);
        var whole = step > 0.75 ? Math.Round(step) : 1 / Math.Round(1 / step);
        return Math.Abs(whole - step) < 1e-9 * step ? whole : step;
    }
}

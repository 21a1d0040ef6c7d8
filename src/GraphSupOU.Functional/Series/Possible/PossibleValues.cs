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

    internal static Interval Unbounded { get; } = new(double.NegativeInfinity, double.PositiveInfinity);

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

    /// <summary>A value without the last digits that undoing a transform may have changed. One that is near enough to 0 is 0.</summary>
    internal static double Tidy(double value, double slack) =>
        Math.Abs(value) <= slack ? 0 : double.Parse(Invariant($"{value:G13}"), System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>The rule for one node.</summary>
    /// <param name="record">Its values.</param>
    /// <param name="sorted">All of them or a sample, from the least to the greatest.</param>
    /// <param name="hasNights">Whether it stands still at its least for part of each day.</param>
    internal static PossibleValues Of(ReadOnlySpan<double> record, double[] sorted, bool hasNights = false)
    {
        if (sorted is [])
            return new(Unbounded, 0);
        var size = Math.Max(-sorted[0], sorted[^1]);
        var outer = (int)Math.Ceiling(Math.Max(OuterShare * sorted.Length, FewestOuter));
        var hasFloor = outer <= sorted.Length && sorted[outer - 1] - sorted[0] <= Rounding * size;
        var lower = hasFloor || hasNights ? Tidy(sorted[0], Rounding * size) : IsNeverNegative(sorted) ? 0 : double.NegativeInfinity;
        var hasCeiling = outer <= sorted.Length
            && (HasCeiling(record, sorted, outer, size) || (hasNights && HasClearSky(record, sorted, outer)));
        var upper = hasCeiling ? Tidy(sorted[^1], Rounding * size) : double.PositiveInfinity;
        return new PossibleValues(new(lower, upper), StepOf(sorted, size)).Within((null, null));
    }

    /// <summary>
    /// The rule with a caller's bounds, where those are given. They move inwards to whole steps, so that rounding cannot pass them.
    /// </summary>
    internal PossibleValues Within((double? Min, double? Max) given)
    {
        var (min, max) = given;
        var bounds = new Interval(
            min ?? (Bounds.Lower > max ? double.NegativeInfinity : Bounds.Lower),
            max ?? (Bounds.Upper < min ? double.PositiveInfinity : Bounds.Upper)
        );
        var free = new PossibleValues(Unbounded, Step);
        var inner = new Interval(
            free.Nearest(Step * Math.Ceiling(bounds.Lower / Step - 1e-4)),
            free.Nearest(Step * Math.Floor(bounds.Upper / Step + 1e-4))
        );
        return Step > 0 && inner.Lower <= inner.Upper ? new(inner, Step) : new(bounds, 0);
    }

    /// <summary>
    /// Whether a node that has nights is held to its greatest value, as solar power is by a clear sky. That value comes only at noon in one
    /// season, so few crowd against it. But the greatest hundredth, and the best of the first half of the record, come near it.
    /// </summary>
    private static bool HasClearSky(ReadOnlySpan<double> record, double[] sorted, int outer)
    {
        var near = sorted[^1] - (sorted[^1] - sorted[0]) / 5;
        return sorted[^outer] >= near && record[..(record.Length / 2)].ToArray().Any(value => value >= near);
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
        return spread <= Rounding * size || (isCrowded && 3 * (last - first) > Vectors.Present(record).Length);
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

using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>A function by its values at evenly spaced knots. It is straight between them, and level beyond.</summary>
/// <param name="First">The first knot.</param>
/// <param name="Step">The distance from each knot to the next.</param>
/// <param name="Values">The values, of which there are at least two.</param>
internal sealed record Lookup(double First, double Step, ValueList<double> Values)
{
    private readonly double density = 1 / Step;

    /// <summary>The table of a function between two ends.</summary>
    public static Lookup Of(double first, double last, int knots, Func<double, double, double> atKnotWithStep)
    {
        var step = last > first ? (last - first) / (knots - 1) : 1;
        return new(first, step, new(Vectors.Create(knots, k => atKnotWithStep(first + k * step, step))));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double At(double x)
    {
        var values = Values.Span;
        var place = (x - First) * density;
        place = place > values.Length - 1 ? values.Length - 1 : place > 0 ? place : 0;
        var below = Math.Min(double.ConvertToIntegerNative<int>(place), values.Length - 2);
        return values[below] + (place - below) * (values[below + 1] - values[below]);
    }
}

namespace GraphSupOU.Functional;

/// <summary>The side of a threshold on which values count. A value that equals it is on neither.</summary>
public enum Side
{
    /// <summary>Greater values.</summary>
    Above,

    /// <summary>Smaller values.</summary>
    Below,
}

/// <summary>A limit in the data's own units, such as a legal one or the wind speed at which a turbine stops.</summary>
/// <param name="Side">The side on which it is passed.</param>
/// <param name="Value">The limit.</param>
/// <param name="Name">
/// The node, site or total that it is for. With none it is for all that have no threshold of their own on that side.
/// </param>
public sealed record Threshold(Side Side, double Value, string? Name = null)
{
    /// <summary>It as it stands in a sentence, such as "above 50".</summary>
    internal string InWords => $"{(Side == Side.Above ? "above" : "below")} {Wording.Number(Value)}";

    internal bool IsPassedBy(double value) => Side == Side.Above ? value > Value : value < Value;

    /// <summary>The threshold that a value must pass before it is rounded to whole steps, to pass this one after.</summary>
    internal Threshold BeforeRounding(double step) =>
        step == 0 ? this
        : Side == Side.Above ? this with { Value = step * (Math.Floor(Value / step + 1e-6) + 0.5) }
        : this with { Value = step * (Math.Ceiling(Value / step - 1e-6) - 0.5) };

    /// <summary>Those of some thresholds that are for a node, site or total.</summary>
    internal static Threshold[] For(string name, ValueList<Threshold> all) =>
        [.. all.Where(each => each.Name == name || (each.Name is null && !all.Any(own => own.Name == name && own.Side == each.Side)))
            .Distinct()];

    internal static Error? Problem(ValueList<Threshold> all) =>
        Check.That(all.All(each => double.IsFinite(each.Value)), $"Each threshold in 'above' and 'below' must be a finite number.");

    /// <summary>The error for a threshold whose name is none of some nodes, sites and totals.</summary>
    internal static Error? CheckNames(ValueList<Threshold> all, ValueList<string> names) =>
        NodeNames.Match(
            [.. all.Select(each => each.Name).OfType<string>().Distinct()], "'above' and 'below'", names, "the results", allowSpare: true)
            .FirstError();
}

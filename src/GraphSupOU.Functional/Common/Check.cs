namespace GraphSupOU.Functional;

/// <summary>Argument checks. Each gives an error or null, and all that fail are reported together.</summary>
internal static class Check
{
    public static Error? That(bool holds, FormattableString otherwise) => holds ? null : CodedError.Invalid(Invariant(otherwise));

    public static Error? That(bool holds, string id, FormattableString otherwise) =>
        holds ? null : new CodedError(id, Invariant(otherwise));

    public static Error? Positive(double value, string name) =>
        That(value > 0 && double.IsFinite(value), $"{name} must be a finite number above 0, but is {value}.");

    public static Error? AtLeast(long value, long least, string name) =>
        That(value >= least, $"{name} must be at least {least}, but is {value}.");

    public static Error? Share(double value, string name) => That(value is >= 0 and <= 1, $"{name} must be from 0 to 1, but is {value}.");

    public static Error? Bounds(double? min, double? max) =>
        That((min ?? double.MinValue) < (max ?? double.MaxValue), $"The least value, {min}, must be below the greatest, {max}.");

    public static Error? Level(double level) =>
        That(level is > 0 and < 1, $"The level must lie between 0 and 1, such as 0.95, but is {level}.");

    /// <summary>For smart constructors: builds the value if no check failed.</summary>
    public static Fin<T> Build<T>(Func<T> build, params Error?[] checks) => All(checks).Map(_ => build());

    /// <summary>For steps: the head of a LINQ query that goes on only if no check failed.</summary>
    public static Fin<bool> All(params Error?[] checks) => ResultExtensions.Together(checks) is { } errors ? errors : true;
}

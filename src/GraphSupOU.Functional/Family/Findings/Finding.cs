namespace GraphSupOU.Functional;

/// <summary>The short answer to a question.</summary>
public enum Verdict
{
    /// <summary>The evidence does not settle it.</summary>
    Unclear,

    /// <summary>The evidence says yes.</summary>
    Yes,

    /// <summary>The evidence says no.</summary>
    No,
}

/// <summary>A question about the data, answered in words.</summary>
/// <param name="Topic">
/// A stable code: <c>long-memory</c>, <c>graph-matters</c>, <c>model-fits</c>, <c>free-model-fits</c> or <c>trend</c>.
/// </param>
/// <param name="Question">The question.</param>
/// <param name="Verdict">The short answer.</param>
/// <param name="Evidence">The figures behind it, in a sentence or two.</param>
/// <param name="PValue">The p-value of the test, if there is one.</param>
public sealed record Finding(string Topic, string Question, Verdict Verdict, string Evidence, double? PValue = null)
{
    /// <summary>The answer in one sentence, with no statistics. An unclear one says what would settle it.</summary>
    public string Summary { get; init; } = "";

    internal static string Describe(double p) => p < 0.001 ? "p < 0.001" : Invariant($"p = {p:0.000}");

    /// <summary>A value to two decimal places, with its interval.</summary>
    internal static string Describe(double value, Interval interval) =>
        Invariant($"{value:0.00} ({interval.Lower:0.00} to {interval.Upper:0.00})");

    internal static string Describe(Interval interval) => $"{Within(interval.Lower, interval)} to {Within(interval.Upper, interval)}";

    /// <summary>A value to the precision of an interval, if it has one.</summary>
    internal static string Within(double value, Interval? interval) =>
        interval is null ? Wording.Number(value) : Wording.Number(value, interval.Lower, interval.Upper);
}

namespace GraphSupOU.Functional;

/// <summary>A reason to doubt a result that was computed all the same.</summary>
/// <param name="Code">A stable code in words, such as <c>at-bound</c>.</param>
/// <param name="Message">The doubt, its evidence and what to try.</param>
public sealed record Warning(string Code, string Message);

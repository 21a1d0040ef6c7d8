namespace GraphSupOU.IO;

/// <summary>What a file held, with whatever had to be assumed or left out in reading it.</summary>
/// <param name="Value">The contents.</param>
/// <param name="Warnings">The assumptions.</param>
public sealed record Loaded<T>(T Value, ValueList<Warning> Warnings)
{
    /// <summary>The places of a series' nodes, in their order, if its files give them all.</summary>
    public ValueList<Site> Sites { get; init; } = [];

    /// <summary>The values of a series that could not be real, and were taken as gaps.</summary>
    public ValueList<SuspectValue> Suspects { get; init; } = [];
}

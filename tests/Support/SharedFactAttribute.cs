namespace GraphSupOU.Tests;

/// <summary>A test that reads ../shared, and is reported as skipped where that is absent.</summary>
public sealed class SharedFactAttribute : FactAttribute
{
    public SharedFactAttribute() => Skip = Repository.WhyNoSharedData;
}

public sealed class SharedTheoryAttribute : TheoryAttribute
{
    public SharedTheoryAttribute() => Skip = Repository.WhyNoSharedData;
}

using FsCheck.Xunit;

namespace GraphSupOU.Tests;

/// <summary>A property that tries the same cases in every run.</summary>
public sealed class SeededPropertyAttribute : PropertyAttribute
{
    public SeededPropertyAttribute() => (Replay, MaxTest, QuietOnSuccess) = ("20250212,8839", 50, true);
}

using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using FsCheck.Xunit;
using Xunit.Sdk;

namespace GraphSupOU.Tests;

/// <summary>
/// A property that tries the same cases in every run, unless SUPOU_TEST_SEED gives another seed.
/// <c>dotnet test --filter Category=Property</c> runs these alone.
/// </summary>
[TraitDiscoverer("Xunit.Sdk.TraitDiscoverer", "xunit.core")]
public sealed class SeededPropertyAttribute : PropertyAttribute, ITraitAttribute
{
    private const ulong UsualSeed = 20250212;

    /// <summary>xUnit reads a trait from the arguments of its attribute's constructor, which is all that these two are for.</summary>
    [SuppressMessage("Style", "IDE0060", Justification = "xUnit reads them.")]
    public SeededPropertyAttribute(string trait = "Category", string value = "Property") =>
        (Replay, MaxTest, QuietOnSuccess) = ($"{Seed()},8839", 50, true);

    private static ulong Seed()
    {
        var text = Environment.GetEnvironmentVariable("SUPOU_TEST_SEED");
        if (string.IsNullOrEmpty(text))
            return UsualSeed;
        return ulong.TryParse(text, CultureInfo.InvariantCulture, out var seed)
            ? seed
            : throw new InvalidOperationException($"SUPOU_TEST_SEED must be a whole number that is not negative, but is '{text}'.");
    }
}

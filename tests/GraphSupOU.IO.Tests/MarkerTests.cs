using MathNet.Numerics.Distributions;

namespace GraphSupOU.IO.Tests;

public sealed class MarkerTests
{
    /// <summary>Values that are level ± spread on the log scale, or on their own if the level is zero.</summary>
    [Theory]
    [InlineData(-999, 1, 7, 1)]
    [InlineData(-9, 2, 3, 0.5)]
    [InlineData(-1, 1, 4, 0.05)]
    [InlineData(99.9, 1, 1.5, 0.4)]
    [InlineData(8888, 1, 3, 0.5)]
    [InlineData(1234, 2, 3, 0.3)]
    [InlineData(1e20, 1, 0, 1)]
    [InlineData(-32768, 1, 0, 30)]
    public void A_marker_is_found_by_its_distance(double marker, int count, double level, double spread)
    {
        var noise = Samples.Normal(500, 1, 2);
        var series = Samples.Series(500, 1, (t, _) =>
            t >= 7 && t < 7 + count ? marker
            : level == 0 ? spread * noise[t, 0]
            : Math.Exp(level + spread * noise[t, 0])
        );
        Assert.Equal(Enumerable.Range(7, count), series.Screen().OrThrow().Suspects.Select(suspect => suspect.Row));
    }

    [Fact]
    public void Several_markers_are_all_listed()
    {
        var series = Samples.Series(100, 1, (t, _) => t switch { 3 => -999, 4 => -9999, 5 => 999, _ => Math.Sin(t) });
        Assert.Equal([-999, -9999, 999], series.Screen().OrThrow().Suspects.Select(suspect => suspect.Value));
    }

    /// <summary>Floods, bursts of volatility, heavy-tailed returns and sparse counts, rounded as they are published.</summary>
    [SeededProperty(MaxTest = 400)]
    public void Real_extremes_are_not_markers(int seed, byte kind)
    {
        var random = new Random(seed);
        var series = Samples.Series(random.Next(100, 3000), 1, (_, _) =>
            (kind % 4) switch
            {
                0 => Math.Round(Pareto.Sample(random, 5, 1.5), 2),
                1 => Math.Round(LogNormal.Sample(random, 0, 2), 4),
                2 => Math.Round(StudentT.Sample(random, 0, 1, 2), 3),
                _ => Poisson.Sample(random, Gamma.Sample(random, 0.3, 0.3) + 1e-9),
            }
        );
        Assert.Empty(Markers.RowsIn(series.ByNode.Data));
    }
}

using System.Numerics;

namespace GraphSupOU.Functional.Tests;

public class FourierTests
{
    [Fact]
    public void Every_short_length_matches_the_defining_sum()
    {
        for (var length = 1; length <= 260; length++)
            Compare(length, Enumerable.Range(0, length));
    }

    /// <summary>Powers of two, years of days and of hours, a repeated odd prime, and lengths with a large prime.</summary>
    [Theory]
    [InlineData(2048)]
    [InlineData(65_536)]
    [InlineData(3650)]
    [InlineData(26_304)]
    [InlineData(16_807)]
    [InlineData(18_628)]
    [InlineData(100_003)]
    public void Long_lengths_match_the_defining_sum(int length)
    {
        var random = new SeededRandom(length);
        Compare(length, [0, 1, length / 2, length - 1, .. Enumerable.Range(0, 12).Select(_ => random.Next(0, length))]);
    }

    [Fact]
    public void A_quick_length_is_long_enough_and_wastes_little()
    {
        foreach (var least in Enumerable.Range(1, 3000).Concat([526_079, 1 << 28]))
        {
            Assert.InRange(Fourier.QuickLength(least), least, least * 8L / 7 + 1);
            Assert.All(FourierStrip.PrimeFactors(Fourier.QuickLength(least)), prime => Assert.InRange(prime, 2, 5));
        }
    }

    private static void Compare(int length, IEnumerable<int> frequencies)
    {
        var (x, fourier) = (new Matrix(2, length), Fourier.Of(length));
        new SeededRandom(length).FillNormal(x.Data);
        var y = x.Copy();
        fourier.Forward(y.RowSpan(0), y.RowSpan(1));
        foreach (var k in frequencies)
        {
            var sum = Complex.Zero;
            for (var t = 0; t < length; t++)
                sum += new Complex(x[0, t], x[1, t]) * Complex.FromPolarCoordinates(1, -2 * Math.PI * ((long)k * t % length) / length);
            Assert.True((sum - new Complex(y[0, k], y[1, k])).Magnitude < 1e-12 * Math.Sqrt(length), $"Frequency {k} of {length}");
        }
        fourier.Backward(y.RowSpan(0), y.RowSpan(1));
        Assert.InRange((1.0 / length * y - x).MaxAbs, 0, 1e-13);
    }
}

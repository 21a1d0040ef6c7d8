using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Blackman and Vigna's xoshiro256++, with ziggurat normals. The runtime's seeded generator is slow and may change between versions.
/// It is a <see cref="Random"/> so that MathNet's distributions and users' samplers can draw from it.
/// </summary>
internal sealed class SeededRandom(long seed) : Random(0)
{
    private const int Layers = 256;
    private const double TailStart = 3.6541528853610088,
        LayerArea = 0.004928673233974658;
    private static readonly double[] LayerWidths = BuildLayers();

    private Xoshiro state = new((ulong)Split(seed, -1), (ulong)Split(seed, -2), (ulong)Split(seed, -3), (ulong)Split(seed, -4));

    /// <summary>The seed of an independent stream, one for each index.</summary>
    public static long Split(long seed, long index) => (long)Scramble(Scramble((ulong)seed) + 0x9E3779B97F4A7C15 * (ulong)(index + 5));

    /// <summary>Uniform on the open interval (0, 1).</summary>
    public override double NextDouble() => ((long)(state.Next() >> 12) + 0.5) * (1.0 / (1L << 52));

    public override int Next() => Next(int.MaxValue);

    public override int Next(int maxValue) => (int)(NextDouble() * maxValue);

    public override int Next(int minValue, int maxValue) => (int)(minValue + (long)(NextDouble() * ((long)maxValue - minValue)));

    public override long NextInt64() => NextInt64(long.MaxValue);

    public override long NextInt64(long maxValue) => NextInt64(0, maxValue);

    public override long NextInt64(long minValue, long maxValue) =>
        minValue + (long)Math.BigMul(state.Next(), (ulong)(maxValue - minValue), out _);

    public override void NextBytes(byte[] buffer) => NextBytes(buffer.AsSpan());

    public override void NextBytes(Span<byte> buffer)
    {
        foreach (ref var item in buffer)
            item = (byte)(state.Next() >> 56);
    }

    public double NextExponential() => -Math.Log(NextDouble());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double NextNormal() => TryNormal(state.Next(), LayerWidths, out var layer, out var x) ? x : NormalFromEdge(layer, x);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FillNormal(Span<double> target)
    {
        // The state stays in registers, but for the rare draw at a layer's edge.
        var (own, widths) = (state, LayerWidths);
        foreach (ref var item in target)
            if (!TryNormal(own.Next(), widths, out var layer, out item))
            {
                state = own;
                item = NormalFromEdge(layer, item);
                own = state;
            }
        state = own;
    }

    /// <summary>Gamma with unit rate, by Marsaglia and Tsang's squeeze.</summary>
    public double NextGamma(double shape)
    {
        if (shape < 1)
            return NextGamma(shape + 1) * Math.Exp(-NextExponential() / shape);
        var offset = shape - 1.0 / 3;
        while (true)
        {
            double x = NextNormal(),
                root = 1 + x / Math.Sqrt(9 * offset),
                cube = root * root * root,
                u = NextDouble();
            if (root > 0 && (u < 1 - 0.0331 * x * x * x * x || Math.Log(u) < x * x / 2 + offset * (1 - cube + Math.Log(cube))))
                return offset * cube;
        }
    }

    protected override double Sample() => NextDouble();

    private double NormalFromEdge(int layer, double x)
    {
        while (layer == 0)
        {
            var excess = NextExponential() / TailStart;
            if (2 * NextExponential() > excess * excess)
                return Math.CopySign(TailStart + excess, x);
        }
        double bottom = Bell(LayerWidths[layer]),
            top = Bell(LayerWidths[layer + 1]);
        return bottom + NextDouble() * (top - bottom) < Bell(x) ? x : NextNormal();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool TryNormal(ulong bits, double[] widths, out int layer, out double x)
    {
        layer = (int)(bits & (Layers - 1));
        x = ((long)bits >> 11) * (1.0 / (1L << 52)) * widths[layer];
        return Math.Abs(x) < widths[layer + 1];
    }

    /// <summary>The output function of SplitMix64.</summary>
    private static ulong Scramble(ulong z)
    {
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    private static double Bell(double x) => Math.Exp(-x * x / 2);

    private static double[] BuildLayers()
    {
        var widths = new double[Layers + 1];
        (widths[0], widths[1]) = (LayerArea / Bell(TailStart), TailStart);
        for (var i = 2; i < Layers; i++)
            widths[i] = Math.Sqrt(-2 * Math.Log(LayerArea / widths[i - 1] + Bell(widths[i - 1])));
        return widths;
    }

    private struct Xoshiro(ulong s0, ulong s1, ulong s2, ulong s3)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public ulong Next()
        {
            ulong result = BitOperations.RotateLeft(s0 + s3, 23) + s0,
                third = s2 ^ s0,
                fourth = s3 ^ s1;
            (s0, s1, s2, s3) = (s0 ^ fourth, s1 ^ third, third ^ (s1 << 17), BitOperations.RotateLeft(fourth, 45));
            return result;
        }
    }
}

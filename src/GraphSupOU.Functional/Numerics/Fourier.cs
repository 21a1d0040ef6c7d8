using System.Numerics;
using System.Runtime.CompilerServices;
using FftFlat;

namespace GraphSupOU.Functional;

/// <summary>The discrete Fourier transform of any length, as a convolution of power-of-two length (Bluestein, 1970).</summary>
internal sealed class Fourier
{
    private readonly Complex[] chirp,
        filter;

    public Fourier(int length)
    {
        chirp = new Complex[length];
        filter = new Complex[BitOperations.RoundUpToPowerOf2((uint)Math.Max(2 * length - 1, 2))];
        for (var k = 0; k < length; k++)
        {
            var (sine, cosine) = double.SinCosPi((double)((long)k * k % (2L * length)) / length);
            chirp[k] = new Complex(cosine, -sine);
            filter[k] = filter[(filter.Length - k) % filter.Length] = new Complex(cosine, sine);
        }
        new FastFourierTransform(filter.Length).Forward(filter);
    }

    /// <summary>What one thread needs to transform.</summary>
    public Workspace NewWorkspace() => new(new FastFourierTransform(filter.Length), new Complex[filter.Length]);

    /// <summary>Σ_t (real[t] + i·imaginary[t])·e^(−2πikt/N), valid until the workspace is used again.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public ReadOnlySpan<Complex> Transform(ReadOnlySpan<double> real, ReadOnlySpan<double> imaginary, Workspace workspace)
    {
        var buffer = workspace.Buffer.AsSpan();
        for (var t = 0; t < chirp.Length; t++)
            buffer[t] = new Complex(real[t], imaginary[t]) * chirp[t];
        buffer[chirp.Length..].Clear();
        workspace.Fft.Forward(buffer);
        for (var k = 0; k < buffer.Length; k++)
            buffer[k] *= filter[k];
        workspace.Fft.Inverse(buffer);
        for (var k = 0; k < chirp.Length; k++)
            buffer[k] *= chirp[k];
        return buffer[..chirp.Length];
    }

    internal sealed record Workspace(FastFourierTransform Fft, Complex[] Buffer);
}

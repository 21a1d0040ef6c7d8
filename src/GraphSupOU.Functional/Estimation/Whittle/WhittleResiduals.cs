using System.Numerics;
using System.Runtime.CompilerServices;
using FftFlat;

namespace GraphSupOU.Functional;

/// <summary>
/// The modes whitened by a fitted spectrum, and the score as a sum over time. With e the whitened mode and ψ the derivative of log f,
/// the score is Σ_t e_t·Σ_{k&gt;0} ψ_k·e_{t−k}. Giving each product to its later time makes the terms nearly uncorrelated,
/// so their variance can be estimated well. Summing over the modes first keeps both their correlation and the jumps' fourth cumulant.
/// </summary>
internal sealed class WhittleResiduals
{
    public const int Lags = 10;
    private const double Step = 1e-3;
    private readonly ModeSeries data;
    private readonly ModeSpectra fitted;
    private readonly (ModeSpectra Up, ModeSpectra Down)[] moved;
    private readonly int rows,
        length;

    /// <summary>For each frequency of the padded transform, its position among the grid's nodes.</summary>
    private readonly double[] positions;

    public WhittleResiduals(ModeSeries data, ParameterSpace space, double[] point, int[] coordinates)
    {
        ModeSpectra At(int coordinate, double step) =>
            new(
                data.Grid,
                data.Graph,
                space.At([.. point.Select((value, k) => k == coordinate ? value + step : value)]) ?? space.At(point)!
            );
        (this.data, fitted, moved) = (data, At(0, 0), Array.ConvertAll(coordinates, k => (At(k, Step), At(k, -Step))));
        (rows, length) = (data.Series.Rows, (int)BitOperations.RoundUpToPowerOf2((uint)data.Series.Rows));
        positions = Vectors.Create(length / 2 + 1, k => data.Grid.PositionOf(2 * Math.PI * k / length));

        Autocorrelations = new Matrix(data.Graph.Size, Lags);
        var groups = data.Active.Where(j => data.Partner(j) >= j).Chunk(Math.Max(4, data.Active.Length / 24)).ToArray();
        var sums = Work.Map(groups.Length, group => Accumulate(groups[group]), "residuals");
        (Products, Information) = (Total(sum => sum.Products), Total(sum => sum.Information));
        ScoreVariance = CosineVariance.OfSums(Total(sum => sum.Scores)) + SlowJumps.MissedVariance(data, fitted, Total(sum => sum.Pulls));
        (PeakHeight, PeakPeriod) = sums.Max(sum => sum.Peak);

        Matrix Total(Func<Sums, Matrix> part) => sums.Select(part).Aggregate((a, b) => a + b);
    }

    /// <summary>J, the variance of the score.</summary>
    public Matrix ScoreVariance { get; }

    /// <summary>The expected Hessian of the negative log likelihood.</summary>
    public Matrix Information { get; }

    /// <summary>Σ over the modes of e_t·e_{t−h}, with one row per lag and one column per time.</summary>
    public Matrix Products { get; }

    /// <summary>The residual autocorrelations, with one row per mode.</summary>
    public Matrix Autocorrelations { get; }

    /// <summary>The highest spike in any mode's whitened periodogram, over the level around it.</summary>
    public double PeakHeight { get; }

    /// <summary>The period of that spike, in rows.</summary>
    public double PeakPeriod { get; }

    private Sums Accumulate(int[] modes)
    {
        var sums = new Sums(
            new Matrix(moved.Length, rows),
            new Matrix(Lags, rows),
            new Matrix(moved.Length, moved.Length),
            new Matrix(moved.Length, fitted.Shocks.Length)
        );
        var fft = new FastFourierTransform(length);
        Complex[] spectrum = new Complex[length],
            white = new Complex[length],
            filter = new Complex[length];
        foreach (var mode in modes)
        {
            Work.ThrowIfCancelled();
            var partner = data.Partner(mode);
            Side positive = SideOf(mode, sums),
                negative = partner == mode ? positive : SideOf(partner, sums);
            var weight = partner == mode ? 1 : 2;
            Array.Clear(spectrum);
            for (var t = 0; t < rows; t++)
                spectrum[t] = new Complex(data.Values[mode, t], partner == mode ? 0 : data.Values[partner, t]);
            fft.Forward(spectrum);
            Spread(positive.Gain, negative.Gain, filter);
            Multiply(spectrum, filter);
            sums.Peak = new[] { sums.Peak, Peak(spectrum) }.Max();
            spectrum.CopyTo(white, 0);
            fft.Inverse(white);

            for (var lag = 1; lag <= Math.Min(Lags, rows - 1); lag++)
                Autocorrelations[partner, lag - 1] = Autocorrelations[mode, lag - 1] =
                    AddProducts(weight, white.AsSpan(lag, rows - lag), white, sums.Products.RowSpan(lag - 1)[lag..]) / rows;

            // A real mode's filters and scores are real, so one complex transform carries two of them.
            for (var k = 0; k < moved.Length; k += partner == mode ? 2 : 1)
            {
                var hasSecond = partner == mode && k + 1 < moved.Length;
                Spread(positive.Slopes[k], negative.Slopes[k], filter);
                if (hasSecond)
                    SpreadImaginary(positive.Slopes[k + 1], filter);
                fft.Inverse(filter);
                filter[0] = 0;
                filter.AsSpan(length / 2).Clear();
                fft.Forward(filter);
                Multiply(filter, spectrum);
                fft.Inverse(filter);
                AddProducts(weight, white.AsSpan(0, rows), filter, sums.Scores.RowSpan(k));
                if (hasSecond)
                    AddImaginaryProducts(white.AsSpan(0, rows), filter, sums.Scores.RowSpan(k + 1));
            }
        }
        return sums;
    }

    /// <summary>
    /// The whitening gain of one row, and the slopes of its log spectrum about their means, which is what profiling its scale leaves.
    /// </summary>
    private Side SideOf(int mode, Sums sums)
    {
        var (eigenvalue, shares) = (data.Eigenvalues[mode], data.Grid.Shares);
        var best = data.Spectrum(fitted, mode);
        var spectrum = best.Values;

        // The derivative of log f with respect to the log of the mode's variance, which is 1 where there is no noise.
        var signal = Vectors.Create(shares.Length, b => best.Variance * best.Shape[b] / spectrum[b]);
        var weights = Vectors.Create(shares.Length, b => shares[b] * signal[b]);
        var slopes = Array.ConvertAll(moved, pair =>
        {
            double[] up = data.Spectrum(pair.Up, mode).Values,
                down = data.Spectrum(pair.Down, mode).Values;
            var slope = Vectors.Create(shares.Length, b => Math.Log(up[b] / down[b]) / (2 * Step));
            Vectors.AddScaled(-Vectors.Dot(weights, slope) / Vectors.Dot(weights, signal), signal, slope);
            return slope;
        });
        var terms = fitted.Terms(eigenvalue).ToArray();
        for (var k = 0; k < slopes.Length; k++)
        {
            var weighted = Vectors.Create(shares.Length, b => data.Grid.Count * shares[b] * slopes[k][b]);
            Vectors.AddScaled(1, Array.ConvertAll(slopes, slope => Vectors.Dot(slope, weighted)), sums.Information.RowSpan(k));
            TensorPrimitives.Divide<double>(weighted, spectrum, weighted);
            Vectors.AddScaled(1, Array.ConvertAll(terms, term => best.Variance * Vectors.Dot(term, weighted)), sums.Pulls.RowSpan(k));
        }
        return new Side(Array.ConvertAll(spectrum, value => 1 / Math.Sqrt(value)), slopes);
    }

    /// <summary>Interpolates functions on the grid to all the positive and negative frequencies of the padded transform.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(double[] positive, double[] negative, Complex[] target)
    {
        for (var k = 0; k < positions.Length; k++)
        {
            int below = (int)positions[k],
                above = Math.Min(below + 1, positive.Length - 1);
            var share = positions[k] - below;
            target[(length - k) & (length - 1)] = negative[below] + share * (negative[above] - negative[below]);
            target[k] = positive[below] + share * (positive[above] - positive[below]);
        }
    }

    /// <summary>Puts an even function of the frequency into the imaginary parts.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SpreadImaginary(double[] values, Complex[] target)
    {
        for (var k = 0; k < positions.Length; k++)
        {
            var below = (int)positions[k];
            var value = values[below] + (positions[k] - below) * (values[Math.Min(below + 1, values.Length - 1)] - values[below]);
            target[k] = target[(length - k) & (length - 1)] = new Complex(target[k].Real, value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddImaginaryProducts(ReadOnlySpan<Complex> real, Complex[] other, Span<double> target)
    {
        for (var t = 0; t < real.Length; t++)
            target[t] += real[t].Real * other[t].Imaginary;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Multiply(Complex[] target, Complex[] factors)
    {
        for (var k = 0; k < target.Length; k++)
            target[k] *= factors[k];
    }

    /// <summary>Adds weight·Re(conj(a_t)·b_t) to each time, and returns the unweighted sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AddProducts(double weight, ReadOnlySpan<Complex> a, Complex[] b, Span<double> target)
    {
        var total = 0.0;
        for (var t = 0; t < a.Length; t++)
        {
            var product = a[t].Real * b[t].Real + a[t].Imaginary * b[t].Imaginary;
            target[t] += weight * product;
            total += product;
        }
        return total;
    }

    /// <summary>The median of exponential ordinates is ln 2 times their mean, and is not moved by the spike itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double) Peak(Complex[] whitened)
    {
        double Power(int k) => whitened[k].Real * whitened[k].Real + whitened[k].Imaginary * whitened[k].Imaginary;
        var highest = length / 2;
        for (var k = 4 * length / rows; k < length / 2; k++)
            highest = Power(k) > Power(highest) ? k : highest;
        int reach = Math.Min(60, Math.Max(highest - 1, 8)),
            first = Math.Max(highest - reach, 1);
        var level = Vectors.Median(Enumerable.Range(first, Math.Min(highest + reach, length / 2) - first + 1).Select(Power)) / Math.Log(2);
        return (Power(highest) / level, (double)length / highest);
    }

    private sealed record Side(double[] Gain, double[][] Slopes);

    private sealed record Sums(Matrix Scores, Matrix Products, Matrix Information, Matrix Pulls)
    {
        public (double Height, double Period) Peak { get; set; }
    }
}

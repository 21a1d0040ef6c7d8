using System.Numerics;
using System.Runtime.CompilerServices;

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
    private readonly Fourier fourier;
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

        rows = data.Series.Rows;
        length = 2 * Fourier.QuickLength((rows + 1) / 2);
        fourier = Fourier.Of(length);
        positions = Vectors.Create(length / 2 + 1, k => data.Grid.PositionOf(2 * Math.PI * k / length));

        Autocorrelations = new Matrix(data.Graph.Size, Lags);
        var groups = data.Active.Where(j => data.Partner(j) >= j).Chunk(Math.Max(4, data.Active.Length / 24)).ToArray();

        // The groups are added in their order, so the sums do not depend on how many are worked on at once.
        var total = NewSums();
        var workers = Work.Map(Math.Min(Work.Threads, groups.Length), _ => (Sums: NewSums(), Scratch: new Matrix(6, length)));
        for (var first = 0; first < groups.Length; first += workers.Length)
        {
            var count = Math.Min(workers.Length, groups.Length - first);
            Work.For(count, i => Accumulate(groups[first + i], workers[i].Sums, workers[i].Scratch));
            Array.ForEach(workers[..count], worker => worker.Sums.MoveTo(total));
            Work.Report("residuals", first + count, groups.Length);
        }
        (Products, Information, (PeakHeight, PeakPeriod)) = (total.Products, total.Information, total.Peak);
        ScoreVariance = CosineVariance.OfSums(total.Scores) + SlowJumps.MissedVariance(data, fitted, total.Pulls);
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

    private Sums NewSums() =>
        new(new(moved.Length, rows), new(Lags, rows), new(moved.Length, moved.Length), new(moved.Length, fitted.Shocks.Length));

    private void Accumulate(int[] modes, Sums sums, Matrix scratch)
    {
        Span<double> real = scratch.RowSpan(0), imaginary = scratch.RowSpan(1);
        Span<double> whiteReal = scratch.RowSpan(2), whiteImaginary = scratch.RowSpan(3);
        Span<double> filterReal = scratch.RowSpan(4), filterImaginary = scratch.RowSpan(5);
        foreach (var mode in modes)
        {
            Work.ThrowIfCancelled();
            var partner = data.Partner(mode);
            Side positive = SideOf(mode, sums),
                negative = partner == mode ? positive : SideOf(partner, sums);
            var (isReal, weight) = (partner == mode, partner == mode ? 1 : 2);
            scratch.Data.AsSpan(0, 2 * length).Clear();
            data.Values.RowSpan(mode).CopyTo(real);
            if (!isReal)
                data.Values.RowSpan(partner).CopyTo(imaginary);
            fourier.Forward(real, imaginary);
            Spread(positive.Gain, negative.Gain, filterReal);
            TensorPrimitives.Multiply(real, filterReal, real);
            TensorPrimitives.Multiply(imaginary, filterReal, imaginary);
            sums.Peak = new[] { sums.Peak, Peak(scratch) }.Max();
            real.CopyTo(whiteReal);
            imaginary.CopyTo(whiteImaginary);
            fourier.Backward(whiteReal, whiteImaginary);

            for (var lag = 1; lag <= Math.Min(Lags, rows - 1); lag++)
            {
                var products = sums.Products.RowSpan(lag - 1)[lag..];
                Autocorrelations[partner, lag - 1] = Autocorrelations[mode, lag - 1] =
                    (
                        AddProducts(weight, whiteReal[lag..], whiteReal, products)
                        + (isReal ? 0 : AddProducts(weight, whiteImaginary[lag..], whiteImaginary, products))
                    ) / rows;
            }

            // A real mode's filters and scores are real, so one complex transform carries two of them.
            for (var k = 0; k < moved.Length; k += isReal ? 2 : 1)
            {
                var hasSecond = isReal && k + 1 < moved.Length;
                Spread(positive.Slopes[k], negative.Slopes[k], filterReal);
                if (hasSecond)
                    Spread(positive.Slopes[k + 1], positive.Slopes[k + 1], filterImaginary);
                else
                    filterImaginary.Clear();
                fourier.Backward(filterReal, filterImaginary);
                filterReal[0] = filterImaginary[0] = 0;
                filterReal[(length / 2)..].Clear();
                filterImaginary[(length / 2)..].Clear();
                fourier.Forward(filterReal, filterImaginary);
                Fourier.Multiply(filterReal, filterImaginary, real, imaginary);
                fourier.Backward(filterReal, filterImaginary);
                AddProducts(weight, whiteReal, filterReal, sums.Scores.RowSpan(k));
                if (hasSecond)
                    AddProducts(weight, whiteReal, filterImaginary, sums.Scores.RowSpan(k + 1));
                else if (!isReal)
                    AddProducts(weight, whiteImaginary, filterImaginary, sums.Scores.RowSpan(k));
            }
        }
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

    /// <summary>
    /// Interpolates functions on the grid to all the positive and negative frequencies of the padded transform. They are divided by its
    /// length, as the transform back needs.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(double[] positive, double[] negative, Span<double> target)
    {
        var scale = 1.0 / length;
        for (var k = 0; k < positions.Length; k++)
        {
            int below = (int)positions[k],
                above = Math.Min(below + 1, positive.Length - 1);
            var share = positions[k] - below;
            target[k == 0 ? 0 : length - k] = scale * (negative[below] + share * (negative[above] - negative[below]));
            target[k] = scale * (positive[below] + share * (positive[above] - positive[below]));
        }
    }

    /// <summary>Adds weight·a_t·b_t to each time of a target, and returns the unweighted sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double AddProducts(double weight, ReadOnlySpan<double> a, ReadOnlySpan<double> b, Span<double> target)
    {
        var (t, totals) = (0, Vector<double>.Zero);
        for (; t + Vector<double>.Count <= target.Length; t += Vector<double>.Count)
        {
            var products = new Vector<double>(a[t..]) * new Vector<double>(b[t..]);
            (new Vector<double>(target[t..]) + weight * products).CopyTo(target[t..]);
            totals += products;
        }
        var total = Vector.Sum(totals);
        for (; t < target.Length; t++)
            (target[t], total) = (target[t] + weight * a[t] * b[t], total + a[t] * b[t]);
        return total;
    }

    /// <summary>The median of exponential ordinates is ln 2 times their mean, and is not moved by the spike itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (double, double) Peak(Matrix whitened)
    {
        double Power(int k) => whitened[0, k] * whitened[0, k] + whitened[1, k] * whitened[1, k];
        var (highest, most) = (length / 2, Power(length / 2));
        for (var k = 4 * length / rows; k < length / 2; k++)
            if (Power(k) > most)
                (highest, most) = (k, Power(k));
        int reach = Math.Min(60, Math.Max(highest - 1, 8)),
            first = Math.Max(highest - reach, 1);
        var level = Vectors.Median(Enumerable.Range(first, Math.Min(highest + reach, length / 2) - first + 1).Select(Power)) / Math.Log(2);
        return (most / level, (double)length / highest);
    }

    private sealed record Side(double[] Gain, double[][] Slopes);

    private sealed record Sums(Matrix Scores, Matrix Products, Matrix Information, Matrix Pulls)
    {
        public (double Height, double Period) Peak { get; set; }

        /// <summary>Adds these to a total, and starts again from zero.</summary>
        public void MoveTo(Sums total)
        {
            foreach (
                var (own, whole) in new[]
                {
                    (Scores, total.Scores),
                    (Products, total.Products),
                    (Information, total.Information),
                    (Pulls, total.Pulls),
                }
            )
            {
                Vectors.AddScaled(1, own.Data, whole.Data);
                Array.Clear(own.Data);
            }
            total.Peak = new[] { total.Peak, Peak }.Max();
        }
    }
}

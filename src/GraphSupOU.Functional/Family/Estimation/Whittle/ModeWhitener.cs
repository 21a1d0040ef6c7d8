using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Whitens one mode after another, and adds what each gives to its sums. It owns its working space, so each thread needs its own.
/// </summary>
internal sealed class ModeWhitener
{
    private readonly ModeSeries data;
    private readonly NearbySpectra spectra;
    private readonly Fourier fourier;
    private readonly int rows;

    /// <summary>The length of the padded transform.</summary>
    private readonly int length;

    /// <summary>For each frequency of that transform, its position among the grid's nodes.</summary>
    private readonly double[] positions;

    /// <summary>The whitened mode by frequency, the same by time, and a filter that is at work on it.</summary>
    private readonly ComplexRow transform, residuals, filter;

    public ModeWhitener(ModeSeries data, NearbySpectra spectra)
    {
        this.data = data;
        this.spectra = spectra;
        rows = data.Series.Rows;
        length = 2 * Fourier.QuickLength((rows + 1) / 2);
        fourier = Fourier.Of(length);
        positions = Vectors.Create(length / 2 + 1, k => data.Grid.PositionOf(2 * Math.PI * k / length));
        transform = new(length);
        residuals = new(length);
        filter = new(length);
        Sums = new(spectra, rows);
    }

    public ScoreSums Sums { get; }

    /// <summary>Adds a real mode, or a complex one with its partner, and writes their rows of the residual autocorrelations.</summary>
    public void Add(int mode, Matrix autocorrelations)
    {
        Work.ThrowIfCancelled();
        var partner = data.Partner(mode);
        var isReal = partner == mode;
        var positive = SideOf(mode);
        var negative = isReal ? positive : SideOf(partner);
        Whiten(mode, partner, positive, negative);
        for (var lag = 1; lag <= Math.Min(WhittleResiduals.Lags, rows - 1); lag++)
            autocorrelations[partner, lag - 1] = autocorrelations[mode, lag - 1] = AddLagged(lag, isReal) / rows;
        if (isReal)
            AddRealScores(positive);
        else
            AddComplexScores(positive, negative);
    }

    private void Whiten(int mode, int partner, HalfSpectrum positive, HalfSpectrum negative)
    {
        Array.Clear(transform.Real);
        Array.Clear(transform.Imaginary);
        data.Values.RowSpan(mode).CopyTo(transform.Real);
        if (partner != mode)
            data.Values.RowSpan(partner).CopyTo(transform.Imaginary);
        fourier.Forward(transform.Real, transform.Imaginary);
        Spread(positive.Gain, negative.Gain, filter.Real);
        TensorPrimitives.Multiply<double>(transform.Real, filter.Real, transform.Real);
        TensorPrimitives.Multiply<double>(transform.Imaginary, filter.Real, transform.Imaginary);
        Sums.Peak = Sums.Peak.OrHigher(Peak());
        transform.Real.CopyTo(residuals.Real, 0);
        transform.Imaginary.CopyTo(residuals.Imaginary, 0);
        fourier.Backward(residuals.Real, residuals.Imaginary);
    }

    /// <summary>Adds e_t·e_{t−lag} at each time, and gives its sum. A complex mode counts twice, for its partner.</summary>
    private double AddLagged(int lag, bool isReal)
    {
        var products = Sums.Products.RowSpan(lag - 1)[lag..];
        var ofReal = AddProducts(isReal ? 1 : 2, residuals.Real.AsSpan(lag), residuals.Real, products);
        return isReal ? ofReal : ofReal + AddProducts(2, residuals.Imaginary.AsSpan(lag), residuals.Imaginary, products);
    }

    /// <summary>A real mode's filters and scores are real, so one complex transform carries two of them.</summary>
    private void AddRealScores(HalfSpectrum side)
    {
        for (var k = 0; k < side.Slopes.Length; k += 2)
        {
            var hasSecond = k + 1 < side.Slopes.Length;
            Spread(side.Slopes[k], side.Slopes[k], filter.Real);
            if (hasSecond)
                Spread(side.Slopes[k + 1], side.Slopes[k + 1], filter.Imaginary);
            else
                Array.Clear(filter.Imaginary);
            FilterThePast();
            AddProducts(1, residuals.Real, filter.Real, Sums.Scores.RowSpan(k));
            if (hasSecond)
                AddProducts(1, residuals.Real, filter.Imaginary, Sums.Scores.RowSpan(k + 1));
        }
    }

    private void AddComplexScores(HalfSpectrum positive, HalfSpectrum negative)
    {
        for (var k = 0; k < positive.Slopes.Length; k++)
        {
            Spread(positive.Slopes[k], negative.Slopes[k], filter.Real);
            Array.Clear(filter.Imaginary);
            FilterThePast();
            AddProducts(2, residuals.Real, filter.Real, Sums.Scores.RowSpan(k));
            AddProducts(2, residuals.Imaginary, filter.Imaginary, Sums.Scores.RowSpan(k));
        }
    }

    /// <summary>Replaces a filter ψ, given by frequency, with Σ_{k&gt;0} ψ_k·e_{t−k} by time.</summary>
    private void FilterThePast()
    {
        fourier.Backward(filter.Real, filter.Imaginary);
        filter.Real[0] = filter.Imaginary[0] = 0;
        filter.Real.AsSpan(length / 2).Clear();
        filter.Imaginary.AsSpan(length / 2).Clear();
        fourier.Forward(filter.Real, filter.Imaginary);
        Fourier.Multiply(filter.Real, filter.Imaginary, transform.Real, transform.Imaginary);
        fourier.Backward(filter.Real, filter.Imaginary);
    }

    /// <summary>
    /// The whitening gain of one row, and the slopes of its log spectrum about their means, which is what profiling its scale leaves.
    /// Its information and its pulls are added to the sums.
    /// </summary>
    private HalfSpectrum SideOf(int mode)
    {
        var (eigenvalue, shares) = (data.Eigenvalues[mode], data.Grid.Shares);
        var best = data.Spectrum(spectra.Fitted, mode);
        var spectrum = best.Values;

        // The derivative of log f with respect to the log of the mode's variance, which is 1 where there is no noise.
        var signal = Vectors.Create(shares.Length, b => best.Variance * best.Shape[b] / spectrum[b]);
        var weights = Vectors.Create(shares.Length, b => shares[b] * signal[b]);
        var slopes = Array.ConvertAll(spectra.Moved, pair =>
        {
            double[] up = data.Spectrum(pair.Up, mode).Values,
                down = data.Spectrum(pair.Down, mode).Values;
            var slope = Vectors.Create(shares.Length, b => Math.Log(up[b] / down[b]) / (2 * NearbySpectra.Step));
            Vectors.AddScaled(-Vectors.Dot(weights, slope) / Vectors.Dot(weights, signal), signal, slope);
            return slope;
        });
        var terms = spectra.Fitted.Terms(eigenvalue).ToArray();
        for (var k = 0; k < slopes.Length; k++)
        {
            var weighted = Vectors.Create(shares.Length, b => data.Grid.Count * shares[b] * slopes[k][b]);
            Vectors.AddScaled(1, Array.ConvertAll(slopes, slope => Vectors.Dot(slope, weighted)), Sums.Information.RowSpan(k));
            TensorPrimitives.Divide<double>(weighted, spectrum, weighted);
            Vectors.AddScaled(1, Array.ConvertAll(terms, term => best.Variance * Vectors.Dot(term, weighted)), Sums.Pulls.RowSpan(k));
        }
        return new HalfSpectrum(Array.ConvertAll(spectrum, value => 1 / Math.Sqrt(value)), slopes);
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
        {
            target[t] += weight * a[t] * b[t];
            total += a[t] * b[t];
        }
        return total;
    }

    /// <summary>The median of exponential ordinates is ln 2 times their mean, and is not moved by the spike itself.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private SpectralPeak Peak()
    {
        double Power(int k) => transform.Real[k] * transform.Real[k] + transform.Imaginary[k] * transform.Imaginary[k];
        var (highest, most) = (length / 2, Power(length / 2));
        for (var k = 4 * length / rows; k < length / 2; k++)
            if (Power(k) > most)
                (highest, most) = (k, Power(k));
        var reach = Math.Min(60, Math.Max(highest - 1, 8));
        var first = Math.Max(highest - reach, 1);
        var level = Vectors.Median(Enumerable.Range(first, Math.Min(highest + reach, length / 2) - first + 1).Select(Power)) / Math.Log(2);
        return new(most / level, (double)length / highest);
    }

    /// <summary>What whitens a mode at positive or at negative frequencies, and the slopes of its log spectrum there.</summary>
    private sealed record HalfSpectrum(double[] Gain, double[][] Slopes);

    private sealed class ComplexRow(int length)
    {
        public double[] Real { get; } = new double[length];

        public double[] Imaginary { get; } = new double[length];
    }
}

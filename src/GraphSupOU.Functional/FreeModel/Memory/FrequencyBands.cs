using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// The Fourier frequencies of a series in bands, within each of which a spectrum is nearly flat. They are narrow beside 0 and beside
/// each seasonal wave, and widen away from those. The frequency of a wave itself is left out, since the fixed season took its power.
/// </summary>
internal sealed class FrequencyBands
{
    /// <summary>A band is at most this share as wide as it is far from the nearest peak.</summary>
    private const double Width = 0.3;

    /// <summary>No band holds more than this share of all the frequencies.</summary>
    private const double Widest = 1.0 / 24;

    private readonly TimeBlock[] bands;

    public FrequencyBands(int rows, IEnumerable<double> waves)
    {
        double[] peaks = [0, .. waves.Select(frequency => frequency * rows)];
        var (last, found) = ((rows - 1) / 2, new List<TimeBlock>());
        for (int first = 1, size; first <= last; first += size)
        {
            var distance = peaks.Min(peak => Math.Abs(peak - first));
            size = Math.Clamp((int)Math.Min(Width * distance, Widest * last), 1, last + 1 - first);
            if (distance > 0.75)
                found.Add(new TimeBlock(first, first + size));
        }
        (Rows, bands) = (rows, [.. found]);
        Counts = Array.ConvertAll(bands, band => (double)band.Length);
    }

    public int Rows { get; }

    /// <summary>The number of frequencies in each band.</summary>
    public double[] Counts { get; }

    /// <summary>The mean periodogram in each band, with one row for each row of some values.</summary>
    public Matrix Periodograms(Matrix values)
    {
        var means = new Matrix(values.Rows, bands.Length);
        Functional.Periodograms.ForEach(values, (row, transform) =>
        {
            foreach (var (b, band) in bands.Index())
                for (var k = band.Start; k < band.End; k++)
                    means.Data[row * bands.Length + b] += Functional.Periodograms.Power(transform[k]) / Rows / band.Length;
        });
        return means;
    }

    /// <summary>What a term of unit weight, at every lag but 0, adds to the expected periodogram in each band.</summary>
    public double[] Spectrum(Fading term)
    {
        // A wide band is far from any peak, so a few of its frequencies stand for all.
        const int Samples = 4;
        var at = ExpectedPeriodogram(term, Rows);
        return Array.ConvertAll(bands, band =>
            band.Split(Math.Min(Samples, band.Length)).Sum(part => part.Length * at((part.Start + part.End - 1) / 2.0)) / band.Length);
    }

    /// <summary>
    /// 2·Σ (1 − h/N)·term(h)·cos(ωh) over 0 &lt; h &lt; N, as a function of the Fourier index. For z = pole·e^(∓iω) each half of the cosine
    /// sums to z/(1 − z)·(1 − (1 − poleᴺ)/(N·(1 − z))).
    /// </summary>
    public static Func<double, double> ExpectedPeriodogram(Fading term, int rows)
    {
        var (pole, edge) = (term.Pole, (1 - Complex.Pow(term.Pole, rows)) / rows);
        double Half(Complex z) => (z / (1 - z) * (1 - edge / (1 - z))).Real;
        return index =>
        {
            var turn = Complex.FromPolarCoordinates(1, 2 * Math.PI * index / rows);
            return Half(pole * turn) + Half(pole / turn);
        };
    }
}

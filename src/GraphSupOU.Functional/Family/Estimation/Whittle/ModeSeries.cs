using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// A series in the graph's modes, Y = W(X − X̄), with each mode's periodogram projected on a frequency grid. For a complex pair,
/// the first row's periodogram is that of the complex mode at positive frequencies, and the second row's at negative ones.
/// </summary>
internal sealed class ModeSeries
{
    private readonly double[] scales;
    private readonly Cached<ModeGroup[]> groups = new();

    public ModeSeries(TimeSeries series, Graph graph)
    {
        var (modes, sample, d) = (graph.Modes!, SampleMoments.Of(series), graph.Size);
        (Series, Graph, Mean, Eigenvalues) = (series, graph, sample.Mean, modes.Values);
        var spreads = Work.Map(d, node => Vectors.Norm(sample.Centred.RowSpan(node)));
        ScaleRatio = spreads.Max() / spreads.Min();
        Values = sample.Centred;
        MatrixProduct.ApplyInPlace(modes.ToModes, Values, "graph modes");
        scales = Work.Map(d, j => Vectors.Norm(Values.RowSpan(j)));

        // Identical columns can cancel in a mode, which then holds only rounding error.
        bool HasSignal(int j) => scales[j] > 1e-11 * Vectors.Norm(Vectors.Create(d, i => modes.ToModes[j, i] * spreads[i]));
        Active = [.. Enumerable.Range(0, d).Where(j => HasSignal(j) || HasSignal(Partner(j)))];
        Grid = new FrequencyGrid(series.Rows, modes.AreReal ? 2 : 1.25);
        (Periodograms, SlowPower) = (new double[d][], new double[d]);
        Transform();
    }

    public TimeSeries Series { get; }

    public Graph Graph { get; }

    public double[] Mean { get; }

    public Complex[] Eigenvalues { get; }

    /// <summary>One row per mode.</summary>
    public Matrix Values { get; }

    /// <summary>The modes that have any variance.</summary>
    public int[] Active { get; }

    /// <summary>The largest standard deviation of a node over the smallest.</summary>
    public double ScaleRatio { get; }

    public FrequencyGrid Grid { get; }

    /// <summary>Each mode's projected periodogram.</summary>
    public double[][] Periodograms { get; }

    /// <summary>Each mode's mean periodogram at the <see cref="SlowCount"/> lowest frequencies, over its mean at all.</summary>
    public double[] SlowPower { get; }

    /// <summary>The modes for a rough search.</summary>
    public ModeGroup[] Groups => groups.Get(() => ModeGroup.Of(this));

    /// <summary>The number of terms in the likelihood.</summary>
    public double Terms => (double)Active.Length * Grid.Count;

    public int SlowCount => Math.Clamp((int)Math.Pow(Series.Rows, 0.4), 1, Grid.Count);

    /// <summary>The other row of a complex pair. A real mode is its own partner.</summary>
    public int Partner(int mode) => mode + Math.Sign(Eigenvalues[mode].Imaginary);

    /// <summary>The Whittle loss per mode and frequency, with each mode's scale profiled out.</summary>
    public double Loss(Candidate? candidate)
    {
        const int Chunk = 64;
        if (candidate is null)
            return double.NaN;
        var spectra = new ModeSpectra(Grid, Graph, candidate);
        double Part(int chunk) => Active.Skip(chunk * Chunk).Take(Chunk).Sum(j => Spectrum(spectra, j).Loss(Periodograms[j], Grid.Shares));
        return Work.Map((Active.Length + Chunk - 1) / Chunk, Part).Sum() / Active.Length;
    }

    public ModeSpectrum Spectrum(ModeSpectra spectra, int mode) =>
        ModeSpectrum.Profile(
            spectra.Of(Eigenvalues[mode]),
            spectra.Noise == 0 ? 0 : spectra.Noise * NoiseGains[mode],
            Periodograms[mode],
            Grid.Shares
        );

    /// <summary>
    /// The variance of noise that would alone explain the changes from row to row, which is about the most that there can be.
    /// </summary>
    public double MostNoise()
    {
        var versines = Array.ConvertAll(Grid.Frequencies, frequency => 1 - Math.Cos(frequency));
        return Active.Average(j => Vectors.Dot(Periodograms[j], versines) / NoiseGains[j]);
    }

    /// <summary>What noise of unit variance at the nodes adds to each periodogram.</summary>
    public double[] NoiseGains =>
        field ??= Vectors.Create(Graph.Size, j => Graph.Modes!.NoiseGain(j) + (Partner(j) == j ? 0 : Graph.Modes.NoiseGain(Partner(j))));

    /// <summary>One complex transform serves a complex pair, or two real modes brought to one scale.</summary>
    private void Transform()
    {
        var (rows, fourier) = (Series.Rows, Fourier.Of(Series.Rows));
        int[][] pairs =
        [
            .. Active.Where(j => Partner(j) == j).Chunk(2),
            .. Active.Where(j => Partner(j) > j).Select(j => new[] { j, j + 1 }),
        ];
        Work.For(
            pairs.Length,
            () => (Real: new double[rows], Imaginary: new double[rows], Power: new double[Grid.Count + 1]),
            (index, scratch) =>
            {
                var (pair, isComplex) = (pairs[index], Partner(pairs[index][0]) != pairs[index][0]);
                var balance = isComplex ? 1 : scales[pair[0]] / scales[pair[^1]];
                Vectors.Affine(balance, Values.RowSpan(pair[^1]), 0, scratch.Imaginary);
                Values.RowSpan(pair[0]).CopyTo(scratch.Real);
                fourier.Forward(scratch.Real, scratch.Imaginary);
                for (var side = 0; side < pair.Length; side++)
                {
                    var (ahead, behind) =
                        isComplex ? (1.0 - side, side)
                        : side == 0 ? (0.5, 0.5)
                        : (0.5 / balance, -0.5 / balance);
                    Power(scratch.Real, scratch.Imaginary, ahead, behind, scratch.Power);
                    Periodograms[pair[side]] = Grid.Project(scratch.Power);
                    SlowPower[pair[side]] = Vectors.Mean(scratch.Power.AsSpan(1, SlowCount)) / Vectors.Mean(scratch.Power.AsSpan(1));
                }
            },
            "periodograms"
        );
    }

    /// <summary>|ahead·Z(ω) + behind·conj Z(−ω)|²/N.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Power(double[] real, double[] imaginary, double ahead, double behind, double[] power)
    {
        for (var k = 1; k < power.Length; k++)
        {
            double x = ahead * real[k] + behind * real[^k],
                y = ahead * imaginary[k] - behind * imaginary[^k];
            power[k] = (x * x + y * y) / real.Length;
        }
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// The independent processes of which a <see cref="FreeMemory"/> is a sum, each with variance 1: noise, the row means of OU processes on a
/// grid of lives, quick shocks that take time to rise, and for each seasonal wave a few that fade and renew.
/// </summary>
internal sealed class MemoryParts
{
    /// <summary>The shortest life in rows. With the longest at half the record, lives are at most this factor apart.</summary>
    private const double ShortestLife = 0.25, LifeRatio = 2.6;

    /// <summary>A shock that rises takes one life of the grid to do so and the next to fade, up to this many rows.</summary>
    private const double LongestRise = 4;

    private const int LivesPerWave = 3;

    /// <summary>For each part, its weight on each term.</summary>
    private readonly Matrix weights;

    /// <param name="rows">The length of the record.</param>
    /// <param name="waves">The waves of the seasons that move.</param>
    public MemoryParts(int rows, ValueList<SeasonalWave> waves)
    {
        var lives = Lives(rows, (int)Math.Ceiling(Math.Log(rows / 2.0 / ShortestLife, LifeRatio)) + 1);
        Terms =
        [
            .. lives.Select(life => new Fading(life)),
            .. from wave in waves
               from life in Geometric(wave.Period, Math.Max(rows / 3.0, 3 * wave.Period), LivesPerWave)
               select new Fading(life, wave.Frequency),
        ];
        double[] Only(int term, double weight) => Vectors.Create(Terms.Count, k => k == term ? weight : 0);
        double[] Averaged(int k) => Only(k, WeightOfMeans(lives[k]));

        // A shock that passes through two stages has the autocorrelation (b·e^(−h/b) − a·e^(−h/a))/(b − a).
        double[] Rising(int k)
        {
            var (quick, slow) = (lives[k], lives[k + 1]);
            var variance = 2 * (slow * RowMeans.Taper(1 / slow) - quick * RowMeans.Taper(1 / quick));
            return Vectors.Create(Terms.Count, j => j == k ? -quick * FirstLag(quick) / variance
                : j == k + 1 ? slow * FirstLag(slow) / variance
                : 0);
        }
        double[][] steady =
        [
            new double[Terms.Count],
            .. Enumerable.Range(0, lives.Length).Select(Averaged),
            .. Enumerable.Range(0, lives.Length - 1).Where(k => lives[k] <= LongestRise).Select(Rising),
        ];
        SteadyCount = steady.Length;
        weights = Matrix.FromRows([.. steady, .. Enumerable.Range(lives.Length, Terms.Count - lives.Length).Select(k => Only(k, 1))]);
        Bands = new FrequencyBands(rows, waves.Select(wave => wave.Frequency));
        Spectra = weights * Matrix.FromRows([.. Terms.Select(Bands.Spectrum)]);
        Vectors.Affine(1, Spectra.Data, 1, Spectra.Data);
    }

    public ValueList<Fading> Terms { get; }

    public FrequencyBands Bands { get; }

    /// <summary>Each part's expected periodogram, with one column per band.</summary>
    public Matrix Spectra { get; }

    /// <summary>The number of parts, which come first, that are not seasonal.</summary>
    public int SteadyCount { get; }

    /// <summary>Some lives in rows, evenly spaced in their logarithm, for a record of some length.</summary>
    public static double[] Lives(int rows, int count) => Geometric(ShortestLife, rows / 2.0, count);

    /// <summary>The parts of one of the waves.</summary>
    public Range OfWave(int wave) => (SteadyCount + wave * LivesPerWave)..(SteadyCount + (wave + 1) * LivesPerWave);

    /// <summary>The memory of channels that have some variance in each part, with one row per channel.</summary>
    public FreeMemory Sum(Matrix variances) =>
        new(Terms, variances * weights, new(Vectors.Create(variances.Rows, row => Vectors.Sum(variances.RowSpan(row)))));

    /// <summary>
    /// A memory's variance at each life, with one row per channel. What no term holds is noise, and goes to the first. A shock that rises
    /// has a negative weight at its quicker life, and that is taken off the next.
    /// </summary>
    public static Matrix VariancesByLife(FreeMemory memory)
    {
        var variances = Matrix.Create(memory.Channels, memory.Terms.Count, (channel, k) =>
            memory.Weights[channel, k] / (memory.Terms[k].IsSeasonal ? 1 : WeightOfMeans(memory.Terms[k].Life)));
        for (var channel = 0; channel < memory.Channels; channel++)
        {
            var carried = memory.Variances[channel] - Vectors.Sum(variances.RowSpan(channel));
            foreach (ref var variance in variances.RowSpan(channel))
                (variance, carried) = (Math.Max(variance + carried, 0), Math.Min(variance + carried, 0));
        }
        return variances;
    }

    /// <summary>The weight on its term of the row means of an OU process, if those have variance 1.</summary>
    private static double WeightOfMeans(double life) => FirstLag(life) / (2 * RowMeans.Taper(1 / life));

    /// <summary>The covariance of row means at lag 1, as a weight on the term with that life.</summary>
    private static double FirstLag(double life) => Math.Pow(RowMeans.Mean(1 / life), 2) * Math.Exp(1 / life);

    private static double[] Geometric(double first, double last, int count) =>
        Vectors.Create(count, k => first * Math.Pow(last / first, k / (count - 1.0)));
}

namespace GraphSupOU.Functional;

/// <summary>
/// A season's shape drifts, so that removing the fixed one leaves a peak in the spectrum about each of its waves.
/// This finds the waves that have such a peak.
/// </summary>
internal static class MovingSeasons
{
    /// <summary>The first waves of each season are tried, and of all those at most this many are kept.</summary>
    private const int WavesPerSeason = 12, MostWaves = 24;

    /// <summary>With fewer cycles than this, a season's drift cannot be told from the series' own slow variation.</summary>
    public const double FewestCycles = 4;

    /// <summary>This many nodes, taken evenly, stand for all.</summary>
    private const int MostNodes = 64;

    /// <summary>
    /// A wave must raise the log likelihood by this much for each independent node's worth of data. Chance does so for under one wave in a
    /// thousand.
    /// </summary>
    private const double LeastGain = 6;

    /// <summary>The waves that move, among those of the seasons that were removed from a series.</summary>
    public static ValueList<SeasonalWave> Find(TimeSeries series)
    {
        var (values, periods) = (Gaps.Filled(series), series.Adjustments.SelectMany(removed => removed.Periods));
        ValueList<SeasonalWave> tried =
        [
            .. (from period in periods.Order()
                where values.Columns >= Math.Max(FewestCycles * period, FreeMemoryFit.FewestRows)
                from k in Enumerable.Range(1, WavesPerSeason)
                where 2 * k <= period
                select new SeasonalWave(k / period, period)).DistinctBy(wave => Math.Round(wave.Frequency * values.Columns)),
        ];
        if (tried is [])
            return [];
        var some = Matrix.Stack([.. NodeNames.Evenly(series.Order, MostNodes).Select(node => values.View.RowRange(node, 1))]);
        var parts = new MemoryParts(values.Columns, tried);
        var (counts, periodograms) = (parts.Bands.Counts, parts.Bands.Periodograms(some));
        var own = periodograms.RowsOver(FreeMemoryFit.Sizes(periodograms, counts));
        var pool = Matrix.Create(1, own.Rows, (_, _) => 1.0 / own.Rows) * own;
        double Loss(params int[] waves)
        {
            var ranges = waves.Select(parts.OfWave).Prepend(..parts.SteadyCount);
            var spectra = Matrix.Stack([
                .. ranges.Select(range => parts.Spectra.View.RowRange(range.Start.Value, range.End.Value - range.Start.Value)),
            ]);
            var fitted = FreeMemoryFit.OfPool(spectra, pool, counts) * spectra;
            return Enumerable.Range(0, counts.Length).Sum(b => counts[b] * (Math.Log(fitted[0, b]) + pool[0, b] / fitted[0, b]));
        }

        int[] all = [.. Enumerable.Range(0, tried.Count)];
        var (full, worth) = (Loss(all), IndependentNodes(some));
        var gains = Work.Map(tried.Count, wave => worth * (Loss([.. all.Except([wave])]) - full));
        return
        [
            .. all.Where(wave => gains[wave] > LeastGain)
                .OrderByDescending(wave => gains[wave])
                .Take(MostWaves)
                .Order()
                .Select(wave => tried[wave]),
        ];
    }

    /// <summary>
    /// The number of independent nodes whose mean periodogram would be as precise as that of these: n²/Σr², for their correlations r.
    /// Nodes are most alike in their slow variation, so the larger of the sums for their values and for their changes is taken.
    /// </summary>
    private static double IndependentNodes(Matrix values)
    {
        static double SquaredCorrelations(Matrix series)
        {
            var centred = series.RowsLess(series.RowMeans());
            var correlations = MatrixProduct.Gram(
                centred.RowsOver(Vectors.Create(series.Rows, j => Math.Max(Vectors.Norm(centred.RowSpan(j)), 1e-150))).View
            );
            return Math.Max(Vectors.Dot(correlations.Data, correlations.Data), series.Rows);
        }
        var changes = values.View.ColumnRange(1, values.Columns - 1).ToMatrix() - values.View.ColumnRange(0, values.Columns - 1).ToMatrix();
        return values.Rows * values.Rows / Math.Max(SquaredCorrelations(values), SquaredCorrelations(changes));
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// Splits a series in two: what moving seasons add, as peaks in the spectrum of each mode of an undirected graph or else of each node; and
/// the rest. An estimator that knows no seasons is given the rest, and a path of its fit gets such peaks back.
/// </summary>
internal static class SeasonalDrift
{
    /// <summary>The series without the peaks. The filter changes no phase, so nodes lead and follow one another as they did.</summary>
    public static TimeSeries Levelled(TimeSeries series, Graph graph, ValueList<SeasonalWave> waves)
    {
        var (modes, fourier) = (graph.UndirectedModes, Fourier.Of(series.Rows));
        var values = modes is null ? Gaps.Filled(series).Copy() : modes.ToModes * Gaps.Filled(series);
        var steadyShares = SteadyShares(values, waves);
        Work.For(values.Rows, channel =>
        {
            var (shares, imaginary) = (steadyShares(channel), new double[series.Rows]);
            var real = values.RowSpan(channel);
            fourier.Forward(real, imaginary);
            for (var k = 0; k < series.Rows; k++)
            {
                var gain = Math.Sqrt(shares[k]) / series.Rows;
                (real[k], imaginary[k]) = (gain * real[k], gain * imaginary[k]);
            }
            fourier.Backward(real, imaginary);
        }, "moving seasons");
        return Gaps.WithDraw(series, modes is null ? values : modes.ToNodes * values);
    }

    /// <summary>
    /// A drift like the series' own, with one row per node. It is the peaks with random phases, which all channels share so that they
    /// drift together as they did. Each such draw repeats after the series' length, so it fades into the next over that many rows.
    /// </summary>
    public static Matrix Draw(TimeSeries series, Graph graph, ValueList<SeasonalWave> waves, int rows, long seed)
    {
        var (length, modes, fourier) = (series.Rows, graph.UndirectedModes, Fourier.Of(series.Rows));
        var values = modes is null ? Gaps.Filled(series) : modes.ToModes * Gaps.Filled(series);
        var (steadyShares, random) = (SteadyShares(values, waves), new SeededRandom(seed));
        double[][] phases =
            [.. Enumerable.Range(0, (rows - 1) / length + 2).Select(_ => Vectors.Create(length, _ => 2 * random.NextDouble()))];
        var drift = new Matrix(values.Rows, rows);
        Work.For(values.Rows, channel =>
        {
            double[] shares = steadyShares(channel), real = [.. values.RowSpan(channel)], imaginary = new double[length];
            fourier.Forward(real, imaginary);
            foreach (var (draw, phase) in phases.Index())
            {
                // The positive frequencies alone, twice as large, have the series as their real part.
                double[] turned = new double[length], other = new double[length];
                for (var k = 1; 2 * k < length; k++)
                {
                    var (sine, cosine) = double.SinCosPi(phase[k]);
                    var gain = 2 * Math.Sqrt(1 - shares[k]) / length;
                    turned[k] = gain * (cosine * real[k] - sine * imaginary[k]);
                    other[k] = gain * (sine * real[k] + cosine * imaginary[k]);
                }
                fourier.Backward(turned, other);
                for (var t = Math.Max((draw - 1) * length, 0); t < Math.Min((draw + 1L) * length, rows); t++)
                    drift[channel, t] += double.CosPi((t - (double)draw * length) / length / 2) * turned[t % length];
            }
        }, "moving seasons");
        return modes is null ? drift : modes.ToNodes * drift;
    }

    /// <summary>For a channel, the share of its spectrum that is no peak, at each frequency of its Fourier transform.</summary>
    private static Func<int, double[]> SteadyShares(Matrix values, ValueList<SeasonalWave> waves)
    {
        var (rows, parts) = (values.Columns, new MemoryParts(values.Columns, waves));
        var variances = FreeMemoryFit.Variances(parts, parts.Bands.Periodograms(values));
        var whole = parts.Sum(variances);
        var steady = parts.Sum(Matrix.Create(variances.Rows, variances.Columns, (j, k) => k < parts.SteadyCount ? variances[j, k] : 0));
        double[] Expected(int term)
        {
            var at = FrequencyBands.ExpectedPeriodogram(parts.Terms[term], rows);
            return Vectors.Create(rows / 2 + 1, index => at(index));
        }
        var terms = Matrix.FromRows(Work.Map(parts.Terms.Count, Expected));
        double[] Spectrum(FreeMemory memory, int channel) =>
            Vectors.Plus(memory.Variances[channel], terms.WeightedRows(memory.Weights.RowSpan(channel)));
        return channel =>
        {
            var (kept, all) = (Spectrum(steady, channel), Spectrum(whole, channel));
            return Vectors.Create(rows, k => k == 0 ? 1 : Math.Min(kept[Math.Min(k, rows - k)] / all[Math.Min(k, rows - k)], 1));
        };
    }
}

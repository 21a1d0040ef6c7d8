namespace GraphSupOU.Functional;

/// <summary>Runs a <see cref="NetworkMemory"/> on from some origins, with no more shocks and with each channel's level unknown.</summary>
internal static class NetworkPrediction
{
    /// <summary>The leads are followed this many rows ahead. By then they have passed on all that they had.</summary>
    private const int LedRows = 12;

    /// <summary>
    /// Before any row is seen, the level is taken to be within about two standard errors of the training mean. So a few rows move it
    /// little, and many rows decide it. One that is over two of its own standard errors away is believed sooner.
    /// </summary>
    private const double Doubt = 2 * 2;

    /// <summary>For each horizon, the centred predictions, with one row per node and one column per origin.</summary>
    /// <param name="memory">The model.</param>
    /// <param name="centred">The values less their means, with one row per node and no gaps up to the last origin.</param>
    /// <param name="origins">The rows from which to predict.</param>
    /// <param name="horizons">The horizons.</param>
    /// <param name="knowsLevel">Whether the level is known to be the mean.</param>
    public static Matrix[] Of(NetworkMemory memory, Matrix centred, Origins origins, IReadOnlyList<int> horizons, bool knowsLevel = false)
    {
        var channels = memory.ChannelsOf(
            centred.Columns == origins.Last + 1 ? centred : new TimeBlock(0, origins.Last + 1).Of(centred).ToMatrix());
        var readout = memory.Free.Readout(horizons);
        Channels[] Blank(int count) => [.. Enumerable.Range(0, count).Select(_ => memory.Basis.Zeros(origins.Count))];
        var predictions = Blank(horizons.Count);
        var lastErrors = Blank(memory.LeadFilter.Lags);
        void Predict(int channel)
        {
            var filter = new MemoryFilter(memory.Free, channel);
            var varianceOfLevel = Doubt * memory.Free.VarianceOfSum(channel, memory.Rows) / Math.Pow(memory.Rows, 2);
            var states = Matrix.Unset(origins.Count, readout.Columns);
            var levels = new double[origins.Count];
            var errors = channels[channel];
            for (int i = 0, next = 0; i < origins.Count; next = origins[i++] + 1)
            {
                filter.Whiten(errors[next..(origins[i] + 1)]);
                levels[i] = knowsLevel ? 0 : Level(filter, varianceOfLevel);
                filter.State.CopyTo(states.RowSpan(i));
                Vectors.AddScaled(-levels[i], filter.StateOfOnes, states.RowSpan(i));
                for (var lag = 0; lag < lastErrors.Length && lag <= origins[i]; lag++)
                    lastErrors[lag][channel][i] = errors[origins[i] - lag] - levels[i] * filter.ErrorOfOne;
            }
            var aboutLevels = MatrixProduct.Of(readout.View, states.View.Transposed);
            for (var h = 0; h < predictions.Length; h++)
                TensorPrimitives.Add<double>(levels, aboutLevels.RowSpan(h), predictions[h][channel]);
        }
        Work.For(channels.Count, Predict, origins.Count > 1 ? "forecasting" : null);
        AddLeads(memory, Array.ConvertAll(lastErrors, memory.Basis.Join), horizons, predictions);
        return Work.Map(predictions.Length, h => memory.ValuesOf(predictions[h]));
    }

    /// <summary>The prediction of a row from those before it. Rows are asked for in order, and may be written in between.</summary>
    public static Func<int, double[]> RowByRow(NetworkMemory memory, Matrix centred)
    {
        var filters = Work.Map(memory.Free.Channels, channel => new MemoryFilter(memory.Free, channel));
        Matrix[] lastErrors = [.. Enumerable.Repeat(new Matrix(centred.Rows, 1), memory.LeadFilter.Lags)];
        var known = 0;
        return row =>
        {
            var fresh = memory.ChannelsOf(new TimeBlock(known, row).Of(centred).ToMatrix());
            known = row;
            for (var channel = 0; channel < filters.Length; channel++)
                filters[channel].Whiten(fresh[channel]);
            for (var t = Math.Max(fresh.Columns - lastErrors.Length, 0); t < fresh.Columns; t++)
                lastErrors = [memory.Basis.Join(fresh.Part(new(t, t + 1))), .. lastErrors[..^1]];
            var next = memory.Basis.Split(memory.LeadFilter.Ahead(lastErrors).First());
            for (var channel = 0; channel < filters.Length; channel++)
                next[channel][0] += filters[channel].Next;
            return memory.ValuesOf(next).Data;
        };
    }

    /// <summary>The leads foretell the next few errors, and each channel remembers those as it does any other.</summary>
    private static void AddLeads(NetworkMemory memory, Matrix[] lastErrors, IReadOnlyList<int> horizons, Channels[] predictions)
    {
        var furthest = horizons.Max();
        Channels[] led =
            [.. memory.LeadFilter.Ahead(lastErrors).Take(Math.Min(LedRows, furthest)).Select(errors => memory.Basis.Split(errors.Copy()))];
        Work.For(memory.Free.Channels, channel =>
        {
            var response = new double[furthest];
            response[0] = 1;
            memory.Filters.Steady[channel].Drive(response);
            foreach (var (h, horizon) in horizons.Index())
                for (var step = 1; step <= Math.Min(led.Length, horizon); step++)
                    Vectors.AddScaled(response[horizon - step], led[step - 1][channel], predictions[h][channel]);
        });
    }

    private static double Level(MemoryFilter filter, double varianceBefore) =>
        filter.Level
        * Math.Max(
            varianceBefore / (varianceBefore + filter.LevelVariance),
            Shrinkage.KeptShare(filter.Level * filter.Level, Doubt * filter.LevelVariance)
        );
}

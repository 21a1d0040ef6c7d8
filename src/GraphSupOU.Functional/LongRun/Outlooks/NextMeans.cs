using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// The law of the mean over the next span. The record is cut into blocks, about twelve to a span, and the <see cref="RecordModel"/> of
/// their means gives paths from the present. So the cost does not grow with the span, and a total is the sum of its nodes on every path.
/// </summary>
internal static class NextMeans
{
    private const int BlocksInSpan = 12, Paths = 2000;

    /// <summary>The waves of each season that are taken out before a drift is looked for.</summary>
    private const int SeasonWaves = 3;

    /// <summary>A span up to this long is followed row by row, since much of it then hangs on the very last.</summary>
    private const int MostSingleRows = 48;

    /// <summary>
    /// Doubt about the model widens the law as a t law's is, with this many degrees of freedom for each span in the record. With that,
    /// the 80% range covers about 80% of simulated paths, on average over short and long memory.
    /// </summary>
    private const double DegreesPerSpan = 0.8, FewestDegrees = 3;

    /// <summary>
    /// A season that was seen once holds that year's weather. The paths then lack that weather's variance, and their middle is wrong by as
    /// much again. This factor on their spread restores the coverage of simulated quarters.
    /// </summary>
    private const double OnceRoundWidening = 1.5;

    /// <summary>For each channel, a sorted sample of its next mean over the months that it has seen.</summary>
    public static double[][] Of(LongRunInput input, int span)
    {
        var rows = input.Series.Rows;
        var length = BlockLength(span, rows, input.Seasons.Periods);
        var (past, ahead) = ((int)(rows / length + 1e-9), (int)Math.Ceiling(span / length - 1e-9));
        int Edge(int block) =>
            Math.Clamp(rows + (int)Math.Round((block - past) * length, MidpointRounding.ToPositiveInfinity), 0, rows + span);
        TimeBlock[] blocks = [.. Enumerable.Range(0, past + ahead).Select(block => new TimeBlock(Edge(block), Edge(block + 1)))];

        // Gaps must vary as real values do, except in the latest span, which sets the state from which the paths start.
        var (record, bounds) = (input.Record, input.Rule.Bounds);
        Matrix Known(int block) => block < past - ahead ? record.Drawn : record.Expected;
        var means = new Matrix(input.Series.Nodes.Count, past);
        Work.For(means.Rows, node =>
        {
            for (var b = 0; b < past; b++)
                means[node, b] = Vectors.Mean(Known(b).RowSpan(node)[blocks[b].Range]);
        });
        ValueList<double> periods = [.. input.Seasons.Periods.Select(period => period / length).Where(period => period >= 2)];
        var seasons = new Seasons(periods, HarmonicSeason.FirstOf(periods, _ => SeasonWaves), null);

        // A block's mean has its node's bounds, but neither its step nor its idle hours.
        var rule = new PossibleRule([.. input.Rule.ByNode.Select(own => length > 1 ? own with { Step = 0 } : own)], null);
        LongRunInput OfBlocks(Matrix values) => new(new(input.Series.Nodes, values, 1), seasons, input.Graph, rule, input.Totals);
        var ofMeans = input.Changes == ChangeRule.Follow ? OfBlocks(means).AtPresent() : OfBlocks(means);
        var model = RecordModel.Of(ofMeans, ModelUse.Foretelling);
        var ends = Matrix.Create(means.Rows, past, (node, b) => Known(b)[node, blocks[b].End - 1]);
        var shifts = length > 1 ? LastRow.Effect(model, ofMeans.Series, OfBlocks(ofMeans.Level?.ToPresent(ends) ?? ends), ahead) : null;

        var weights = Work.Map(input.Names.Count, channel => Weights(input.OpenRows(channel, rows, span), blocks[past..], rows));
        double[] MeansOf(int path)
        {
            // The level of a short record is in doubt. Its nodes' errors may all lean one way, so they are drawn as if they did.
            var values = model.DrawPath(SeededRandom.Split(1, path), ahead, shifts);
            var lean = Normal.InvCDF(0, 1, (path + 0.5) / Paths);
            for (var node = 0; node < values.Rows; node++)
                foreach (ref var value in values.RowSpan(node))
                    value = Math.Clamp(value + lean * record.MeanErrors[node], bounds[node].Lower, bounds[node].Upper);
            var next = Vectors.Create(weights.Length, channel => Vectors.Dot(weights[channel], input.Channel(values, channel)));
            return input.Sites is null ? next : WithSiteErrors(input, next, span, SeededRandom.Split(2, path));
        }
        var byChannel = Matrix.FromRows(Work.Map(Paths, MeansOf, "outlook")).Transpose();
        var degrees = Math.Max(DegreesPerSpan * rows / span, FewestDegrees);
        var chances = Vectors.Create(Paths, i => Normal.CDF(0, 1, StudentT.InvCDF(0, 1, degrees, (i + 0.5) / Paths)));
        return Work.Map(byChannel.Rows, channel =>
        {
            var sorted = Vectors.Sorted(byChannel.RowSpan(channel));
            var widening = Widening(input, channel, span, Vectors.Deviation(sorted));
            var (middle, own) = (Vectors.Quantile(sorted, 0.5), input.BoundsOf(bounds, channel));
            return Array.ConvertAll(
                chances, chance => Math.Clamp(double.Lerp(middle, Vectors.Quantile(sorted, chance), widening), own.Lower, own.Upper));
        });
    }

    /// <summary>
    /// The rows in a block. A season that is about as long would beat against the blocks and pass for noise, so a block holds either a
    /// whole number of its cycles or a quarter of one.
    /// </summary>
    public static double BlockLength(int span, int rows, ValueList<double> periods)
    {
        const int FarApart = 8;
        var length = span <= MostSingleRows ? 1 : (double)span / BlocksInSpan;
        foreach (var period in periods.Reverse())
            if (period < 4 * length && length < FarApart * period)
                length = period > 2 * length ? period / 4 : Math.Max(Math.Round(length / period), 1) * period;
        return Math.Max(Math.Min(length, (double)rows / FreeMemoryFit.FewestRows), 1);
    }

    /// <summary>The channels' means on one path, in place, with what the sites do not share with the nodes.</summary>
    private static double[] WithSiteErrors(LongRunInput input, double[] means, int span, long seed)
    {
        var estimates = means.AsSpan(input.Series.Nodes.Count..input.Places);
        var errors = input.Sites!.NextMeans(estimates, span, seed);
        Vectors.AddScaled(-1, estimates, errors);
        Vectors.AddScaled(1, errors, estimates);
        for (var total = input.Places; total < means.Length; total++)
            means[total] += Vectors.Dot(input.SitesIn(total), errors);
        return means;
    }

    /// <summary>The factor on the spread of a node's or total's paths. A year that is only assumed may be nothing but weather.</summary>
    private static double Widening(LongRunInput input, int channel, int span, double spread)
    {
        if (input.Seasons.Periods is not [.., var longest] || !SeasonTest.IsOnceRound(input.Series.Rows, longest) || !(spread > 0))
            return 1;
        double[] values = [.. input.Channel(input.Record.Expected, channel)];
        double[] past = [.. values.Chunk(span).Where(rows => rows.Length == span).Select(Enumerable.Average)];
        return double.Hypot(OnceRoundWidening, input.Seasons.IsYearAssumed && past.Length > 1 ? Vectors.Deviation(past) / spread : 0);
    }

    /// <summary>Each block's share of the rows that count. All are NaN if none does.</summary>
    private static double[] Weights(bool[] counts, TimeBlock[] blocks, int firstRow)
    {
        var sizes = Array.ConvertAll(blocks, block => (double)counts.AsSpan(block.Start - firstRow, block.Length).Count(true));
        return Array.ConvertAll(sizes, size => size / Vectors.Sum(sizes));
    }
}

namespace GraphSupOU.Functional;

/// <summary>What a report draws of generated records, beside the real one.</summary>
/// <param name="Leading">The node or total that it leads with.</param>
/// <param name="Seasonal">The quantiles of the nodes' mean through the season, with a row for each of 10%, 50% and 90%.</param>
/// <param name="Spreads">The scales in rows, and at each the median node's spread of means over its real spread of rows.</param>
/// <param name="Years">A middling year of each node and total, from the real record and from the first generated one.</param>
internal sealed record RecordPictures(
    string Leading,
    (Matrix Real, Matrix Generated) Seasonal,
    ValueList<(int Scale, double Real, double Generated)> Spreads,
    ValueList<(string Name, SampleYear Real, SampleYear Generated)> Years)
{
    /// <summary>The storage of one node or total over a range of drafts, if any was asked for.</summary>
    public ValueList<Storage> Storage { get; init; } = [];

    /// <summary>The drafts that it cannot keep up, for its losses.</summary>
    public ValueList<double> Draining { get; init; } = [];

    /// <summary>The spells of the leading node, site or total, or of the first that has a threshold.</summary>
    public SpellPicture? Spells { get; init; }

    /// <summary>The real mean of that node or total.</summary>
    public double StorageMean { get; init; }

    /// <summary>The months and hours that the leading node or total never saw.</summary>
    public SeasonParts Unseen { get; init; }

    public static RecordPictures Of(
        LongRunInput input, RecordYears years, RecordStatistics real, RecordStatistics[] generated, SampleYear[] samples)
    {
        Matrix Mean(Func<RecordStatistics, Matrix> part) => 1.0 / generated.Length * generated.Select(part).Aggregate((a, b) => a + b);
        double Median(Matrix spreads, int scale) =>
            Vectors.Median(spreads.Column(scale).Zip(real.Spreads.Column(0), (own, unit) => own / unit).Where(double.IsFinite));
        var spreads = Mean(record => record.Spreads);
        var realYears = SampleYear.Of(input, input.Series.ByNode, years);
        return new(
            input.Names[input.Leading],
            (real.Seasonal, Mean(record => record.Seasonal)),
            [.. RecordMeasures.Scales(input.Series.Rows).Select((scale, k) => (scale, Median(real.Spreads, k), Median(spreads, k)))],
            [.. input.Names.Select((name, channel) => (name, realYears[channel], samples[channel]))]
        )
        {
            Unseen = input.UnseenBy(input.Leading),
        };
    }
}

/// <summary>A stretch of one node or total, to be looked at. It is a year, or several where a year has few rows.</summary>
/// <param name="Rows">Its rows in its record.</param>
/// <param name="Step">The rows of which each value is the mean.</param>
/// <param name="Values">The values.</param>
internal sealed record SampleYear(TimeBlock Rows, int Step, ValueList<double> Values)
{
    /// <summary>The points of all nodes and totals together, and the fewest and the most of each.</summary>
    private const int Points = 110_000, FewestPoints = 74, MostPoints = 1100;

    private const int FewestRows = 120, RowsWithoutYears = 365;

    /// <summary>For each node and total, among its years with the fewest gaps, the one whose mean is in the middle.</summary>
    public static SampleYear[] Of(LongRunInput input, Matrix values, RecordYears years)
    {
        var length =
            Math.Min(years.Blocks is [] ? RowsWithoutYears : Math.Max(years.Blocks.Min(year => year.Length), FewestRows), values.Columns);
        var step = (length - 1) / Math.Clamp(Points / input.Names.Count, FewestPoints, MostPoints) + 1;
        int[] starts = [.. years.Blocks.Select(year => year.Start).Where(start => start + length <= values.Columns).DefaultIfEmpty()];
        return Work.Map(input.Names.Count, channel =>
        {
            double[] own = [.. input.Channel(values, channel)];
            var fullest = starts.GroupBy(start => own.AsSpan(start, length).Count(double.NaN)).MinBy(alike => alike.Key)!;
            var middle = fullest.OrderBy(start => Vectors.MeanOfPresent(own.AsSpan(start, length))).ElementAt(fullest.Count() / 2);
            var rows = new TimeBlock(middle, middle + length);
            return new SampleYear(rows, step, [.. rows.Chunks(step).Select(some => Vectors.MeanOfPresent(own.AsSpan(some.Range)))]);
        });
    }
}

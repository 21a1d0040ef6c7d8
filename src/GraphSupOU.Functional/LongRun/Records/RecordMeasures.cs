namespace GraphSupOU.Functional;

/// <summary>The statistics of one record, real or generated, by which the two are compared.</summary>
/// <param name="ByNode">One row for each of <see cref="Names"/> and one column per node. One that the record cannot show is NaN.</param>
/// <param name="Spreads">The standard deviation of the means over each scale, with one row per scale and one column per node.</param>
/// <param name="Seasonal">
/// The 10%, 50% and 90% quantiles of the nodes' mean, with one column for each twelfth of the longest season.
/// </param>
/// <param name="YearlyLows">For each window, each node's and total's lowest mean in each year.</param>
internal sealed record RecordStatistics(Matrix ByNode, Matrix Spreads, Matrix Seasonal, Matrix[] YearlyLows)
{
    public const int Mean = 0, Spread = 1, YearlySpread = 2, YearToYear = 3, BetweenNodes = 4;

    public static ValueList<string> Names { get; } =
        ["mean", "standard deviation", "spread of yearly means", "correlation from year to year", "correlation with the other nodes"];

    /// <summary>The numbers of rows, each four times the last, whose means a record holds at least eight of.</summary>
    public static int[] Scales(int rows) => [.. Enumerable.Range(0, 15).Select(k => 1 << (2 * k)).TakeWhile(scale => 8 * scale <= rows)];

    /// <summary>
    /// The whole years of a record: the calendar's, or with no timestamps the cycles of its longest season. A part at either end is left
    /// out.
    /// </summary>
    public static TimeBlock[] Years(TimeSeries series, Seasons seasons)
    {
        if (series.Time is null && seasons.Periods is [])
            return [];
        long YearOf(int row) => series.Time is { } time ? time.DaysOf(row).First.Year : (long)Math.Floor(row / seasons.Periods[^1]);
        int[] starts = [.. Enumerable.Range(0, series.Rows + 1).Where(row => YearOf(row) != YearOf(row - 1))];
        return [.. starts.Zip(starts.Skip(1), (start, end) => new TimeBlock(start, end))];
    }

    /// <summary>The function that gives the statistics of any record as long as a real one.</summary>
    public static Func<Matrix, RecordStatistics> For(LongRunInput input, TimeBlock[] years, int[] windows)
    {
        var (rows, time) = (input.Series.Rows, input.Series.Time);
        var (scales, fit) = (Scales(rows), Seasons.Fitter(input.Seasons.Waves(rows), rows));
        var month = time is null ? 1 : (int)Math.Clamp(Math.Round(30 / time.DaysPerRow()), 1, Math.Max(rows / 24, 1));
        var parts = input.Seasons.Periods is [.., var longest]
            ? Cycle.Of(longest, time).Parts(0, rows, (int)Math.Min(longest, 12))
            : new int[rows];
        var rowsOfPart = Enumerable
            .Range(0, rows)
            .GroupBy(t => parts[t])
            .OrderBy(part => part.Key)
            .Select(part => part.ToArray())
            .ToArray();
        return values =>
        {
            var (byNode, spreads, monthly) = (
                new Matrix(Names.Count, values.Rows),
                new Matrix(scales.Length, values.Rows),
                new Matrix(values.Rows, rows / month)
            );
            Work.For(values.Rows, node =>
            {
                double[] own = [.. values.RowSpan(node)];
                var (anomalies, yearly) = (fit(own), Array.ConvertAll(years, year => Vectors.Mean(own.AsSpan(year.Range))));
                TensorPrimitives.Subtract<double>(own, anomalies, anomalies);
                (byNode[Mean, node], byNode[Spread, node], byNode[YearlySpread, node]) = (
                    Vectors.Mean(own),
                    Deviation(own),
                    Deviation(yearly)
                );
                byNode[YearToYear, node] = yearly.Length > 3 ? Vectors.Dot(Unit(yearly[1..]), Unit(yearly[..^1])) : double.NaN;
                Unit(BlockMeans(anomalies, month)).CopyTo(monthly.RowSpan(node));
                for (var k = 0; k < scales.Length; k++, anomalies = BlockMeans(anomalies, 4))
                    spreads[k, node] = Deviation(anomalies);
            });
            var (all, mean) = (
                monthly.WeightedRows(Vectors.Create(values.Rows, _ => 1)),
                values.WeightedRows(Vectors.Create(values.Rows, _ => 1.0 / values.Rows))
            );
            for (var node = 0; node < values.Rows; node++)
                byNode[BetweenNodes, node] =
                    (Vectors.Dot(monthly.RowSpan(node), all) - Vectors.Dot(monthly.RowSpan(node), monthly.RowSpan(node)))
                    / (values.Rows - 1);
            var sorted = Array.ConvertAll(rowsOfPart, part => part.Select(t => mean[t]).Order().ToArray());
            var channels = input.WithTotals(values);
            return new(
                byNode,
                spreads,
                Matrix.Create(3, sorted.Length, (k, part) => Vectors.Quantile(sorted[part], 0.1 + 0.4 * k)),
                Array.ConvertAll(windows, window => Matrix.FromRows(Work.Map(channels.Rows, j => Lows(channels.RowSpan(j), years, window))))
            );
        };
    }

    public static double Deviation(ReadOnlySpan<double> values) =>
        values.Length < 2 ? double.NaN : Vectors.Norm(Vectors.Plus(-Vectors.Mean(values), values)) / Math.Sqrt(values.Length - 1);

    /// <summary>In each year, the lowest mean over a window that ends in it.</summary>
    private static double[] Lows(ReadOnlySpan<double> values, TimeBlock[] years, int window)
    {
        var (sums, lows) = (new double[values.Length + 1], new double[years.Length]);
        LagBlocks.Accumulate(values, 0, sums);
        foreach (var (k, year) in years.Index())
        {
            var least = double.PositiveInfinity;
            for (var end = Math.Max(year.Start + 1, window); end <= year.End; end++)
                least = Math.Min(least, sums[end] - sums[end - window]);
            lows[k] = least / window;
        }
        return lows;
    }

    private static double[] BlockMeans(double[] values, int block) =>
        block == 1 ? values : Vectors.Create(values.Length / block, b => Vectors.Mean(values.AsSpan(b * block, block)));

    /// <summary>Some values centred and of length 1, or all 0 if they do not vary.</summary>
    private static double[] Unit(double[] values)
    {
        var centred = Vectors.Plus(-Vectors.Mean(values), values);
        return Vectors.Scaled(Vectors.Norm(centred) is > 0 and var size ? 1 / size : 0, centred);
    }
}

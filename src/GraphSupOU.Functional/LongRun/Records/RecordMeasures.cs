using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>A statistic by which records are compared.</summary>
/// <param name="Name">It, in words.</param>
/// <param name="Share">A long record shows the least difference, so one counts only beyond this share of the real value</param>
/// <param name="Amount">and beyond this amount.</param>
internal sealed record Statistic(string Name, double Share = 0, double Amount = 0)
{
    /// <summary>Whether the real value is one that records must keep on average, and not one draw among theirs.</summary>
    public bool IsExact { get; init; }
}

/// <summary>The statistics of one record, real or generated. One that the record cannot show is NaN.</summary>
/// <param name="ByNode">One row per node and then per total, and one column for each of <see cref="RecordMeasures.Statistics"/>.</param>
/// <param name="Spreads">The standard deviation of the means over each scale, with one row per node and one column per scale.</param>
/// <param name="Seasonal">The 10%, 50% and 90% quantiles of the nodes' mean, with one column for each part of the longest season.</param>
internal sealed record RecordStatistics(Matrix ByNode, Matrix Spreads, Matrix Seasonal);

/// <summary>Measures records as long as a real one. Each is given the real one's gaps first, so that like is compared with like.</summary>
internal sealed class RecordMeasures
{
    public const string BetweenNodes = "correlation with the other nodes";

    /// <summary>Drawdown is checked at this share of the mean.</summary>
    private const double Draft = 0.7;

    /// <summary>A dry spell is a run under the real record's lowest fifth, whose normal score this is.</summary>
    private const double LowestFifth = -0.8416;

    private const int NeighboursChecked = 3;

    private readonly LongRunInput input;
    private readonly TimeSeries real;
    private readonly RecordYears years;
    private readonly int[] windows, cellOf;
    private readonly int cellCount, rowsInMonth;
    private readonly double[] dryLevels;
    private readonly int[][] rowsOfPart;

    /// <summary>
    /// For each node and total, the rows of the calendar months in which it is really highest and lowest; if it has a year.
    /// </summary>
    private readonly (int[] Highest, int[] Lowest)[] months;

    /// <summary>For each node, a few of its edges, each from the end that leads in the real record.</summary>
    private readonly (int First, int Second)[][] edges;

    public RecordMeasures(LongRunInput input, SeasonalDistribution distribution, RecordYears years, ValueList<TimeLength> lows)
    {
        this.input = input;
        this.years = years;
        real = input.Series;
        var graph = input.Graph;
        var (rows, cells) = (real.Rows, distribution.Cells);
        windows = [.. lows.Select(window => window.RowsOn(real.Time).OrThrow())];
        cellOf = Array.ConvertAll(distribution.PlacesOf(0, rows), place => place.Nearest);
        cellCount = cells.Count;
        rowsInMonth = real.Time is { } time ? (int)Math.Clamp(Math.Round(30 / time.DaysPerRow()), 1, Math.Max(rows / 24, 1)) : 1;

        // Many values can tie with the level, and rounding must not decide their side.
        dryLevels = [.. distribution.ByNode.Select(node => node.Possible.Nearest(node.Overall.ValueAt(LowestFifth))).Select(
            level => level + 1e-9 * Math.Abs(level))];
        rowsOfPart = [.. Enumerable.Range(0, rows).GroupBy(t => cellOf[t] / cells.ShortParts).OrderBy(part => part.Key)
            .Select(part => part.ToArray())];
        edges = Work.Map(real.Nodes.Count, node =>
            real.Order
                .Where(other => graph.Adjacency[node, other] + graph.Adjacency[other, node] > 0)
                .OrderByDescending(other => graph.Adjacency[node, other] + graph.Adjacency[other, node])
                .Take(NeighboursChecked)
                .Select(other => Lead(real.ByNode.RowSpan(node), real.ByNode.RowSpan(other)) >= 0 ? (node, other) : (other, node))
                .ToArray());
        var year = Cycle.YearOf(real.Time)?.Period ?? double.PositiveInfinity;
        int[][] rowsOfMonth = rows < Seasons.LeastCycles * year
            ? []
            : [.. Enumerable.Range(0, rows).GroupBy(t => real.Time!.DaysOf(t).First.Month).Select(month => month.ToArray())];
        months = Work.Map(input.Names.Count, channel =>
        {
            double[] own = [.. input.Channel(real.ByNode, channel)];
            int[][] ranked =
                [.. from month in rowsOfMonth let mean = MeanAt(own, month) where double.IsFinite(mean) orderby mean select month];
            return (ranked.LastOrDefault([]), ranked.FirstOrDefault([]));
        });

        // In a single year, chance could excuse records that had lost the season altogether.
        var isOneYear = SeasonTest.IsOnceRound(rows, year);
        Statistics =
        [
            new("mean"),
            new("mean in the highest month", Share: 0.15) { IsExact = isOneYear },
            new("mean in the lowest month", Share: 0.15) { IsExact = isOneYear },
            new("standard deviation", Share: 0.05),
            new("spread of yearly means"),
            new("correlation from year to year"),
            new(BetweenNodes, Amount: 0.05),
            new("share of rising rows", Share: 0.05),
            new("length of dry spells", Share: 0.15),
            new("one-in-ten-year drawdown"),
            new("one-in-ten-year peak"),
            new("lead along edges", Amount: 0.05),
            .. lows.Select(window => new Statistic(LowOf(window))),
        ];
    }

    public ValueList<Statistic> Statistics { get; }

    public static string LowOf(TimeLength window) => $"one-in-ten-year low of {window.InWords}";

    /// <summary>The numbers of rows, each four times the last, whose means a record holds at least eight of.</summary>
    public static int[] Scales(int rows) => [.. Enumerable.Range(0, 15).Select(k => 1 << (2 * k)).TakeWhile(scale => 8 * scale <= rows)];

    /// <summary>The correlation of one node's change with another's next change, less the reverse.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Lead(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double lead = 0, ofFirst = 0, ofSecond = 0;
        for (var t = 2; t < first.Length; t++)
        {
            var (one, other) = (first[t - 1] - first[t - 2], second[t - 1] - second[t - 2]);
            var term = one * (second[t] - second[t - 1]) - other * (first[t] - first[t - 1]);
            if (!double.IsNaN(term))
                (lead, ofFirst, ofSecond) = (lead + term, ofFirst + one * one, ofSecond + other * other);
        }
        return lead / Math.Sqrt(ofFirst) / Math.Sqrt(ofSecond);
    }

    /// <summary>Of the changes from row to row, the share that are rises; and the mean length of the runs at or under a level.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static (double Rising, double Spell) Shape(ReadOnlySpan<double> values, double level)
    {
        int rises = 0, falls = 0, dry = 0, spells = 0;
        var before = double.NaN;
        foreach (var value in values)
        {
            rises += value > before ? 1 : 0;
            falls += value < before ? 1 : 0;
            dry += value <= level ? 1 : 0;
            spells += value <= level & !(before <= level) ? 1 : 0;
            before = value;
        }
        return ((double)rises / (rises + falls), (double)dry / spells);
    }

    /// <summary>The statistics of a record, with one row per node. It is given the gaps in place.</summary>
    public RecordStatistics Of(Matrix values)
    {
        var nodes = values.Rows;
        for (var node = 0; node < nodes; node++)
            for (var t = 0; t < values.Columns && real.Missing[node] > 0 && !ReferenceEquals(values, real.ByNode); t++)
                values[node, t] = double.IsNaN(real[t, node]) ? double.NaN : values[node, t];
        var scales = Scales(values.Columns);
        var (spreads, monthly) = (new Matrix(nodes, scales.Length), new Matrix(nodes, values.Columns / rowsInMonth));
        Work.For(nodes, node =>
        {
            var anomalies = Anomalies(values.RowSpan(node));
            Unit(BlockMeans(anomalies, rowsInMonth)).CopyTo(monthly.RowSpan(node));
            for (var k = 0; k < scales.Length; k++, anomalies = BlockMeans(anomalies, 4))
                spreads[node, k] = Vectors.Deviation(Vectors.Present(anomalies));
        });
        var all = monthly.WeightedRows(Vectors.Create(nodes, _ => 1));
        double Between(int node) =>
            nodes > 1
                ? (Vectors.Dot(monthly.RowSpan(node), all) - Math.Pow(Vectors.Norm(monthly.RowSpan(node)), 2)) / (nodes - 1)
                : double.NaN;
        var mean = values.WeightedRows(Vectors.Create(nodes, _ => 1.0 / nodes));
        var sorted = Array.ConvertAll(rowsOfPart, part => Vectors.Sorted(Array.ConvertAll(part, t => mean[t])));
        return new(
            Matrix.FromRows(
                Work.Map(input.Names.Count, channel => OfChannel(values, channel, channel < nodes ? Between(channel) : double.NaN))),
            spreads,
            Matrix.Create(3, sorted.Length, (k, part) => Vectors.Quantile(sorted[part], 0.1 + 0.4 * k))
        );
    }

    private static double MeanAt(ReadOnlySpan<double> values, int[] rows)
    {
        var picked = new double[rows.Length];
        for (var i = 0; i < rows.Length; i++)
            picked[i] = values[rows[i]];
        return Vectors.MeanOfPresent(picked);
    }

    /// <summary>The statistics of a node or a total. A total has no dry spells, and no edges.</summary>
    private double[] OfChannel(Matrix values, int node, double between)
    {
        var own = node < values.Rows ? values.Data.AsMemory(node * values.Columns, values.Columns) : input.Channel(values, node).ToArray();
        var mean = Vectors.MeanOfPresent(own.Span);
        var yearly = years.Each(own.Span, year => Vectors.MeanOfPresent(own.Span[year.Range]));
        var (rising, spell) = Shape(own.Span, node < values.Rows ? dryLevels[node] : double.NaN);
        var drawdowns = new double[years.AreEnough && mean > 0 ? own.Length : 0];
        Storages.Needed(own.Span[..drawdowns.Length], Draft * mean, drawdowns);
        double OneInTen(double[] extremes, double probability) =>
            years.AreEnough ? Vectors.Quantile(Vectors.Sorted(extremes), probability) : double.NaN;
        double Highest(ReadOnlyMemory<double> rows) =>
            rows.IsEmpty
                ? double.NaN
                : OneInTen(years.Each(own.Span, year => TensorPrimitives.Max(Vectors.Present(rows.Span[year.Range]))), 0.9);
        return
        [
            mean,
            MeanAt(own.Span, months[node].Highest),
            MeanAt(own.Span, months[node].Lowest),
            Vectors.Deviation(Vectors.Present(own.Span)),
            Vectors.Deviation(Vectors.Present(yearly)),
            yearly.Count(double.IsFinite) > 3 ? Vectors.Dot(Unit(yearly[1..]), Unit(yearly[..^1])) : double.NaN,
            between,
            rising,
            spell,
            Highest(drawdowns),
            Highest(own),
            (edges.ElementAtOrDefault(node) ?? [])
                .Select(edge => Lead(values.RowSpan(edge.First), values.RowSpan(edge.Second)))
                .DefaultIfEmpty(double.NaN)
                .Average(),
            .. windows is [] ? [] : years.Lows(own.Span, windows).Select(lows => OneInTen(lows, 0.1)),
        ];
    }

    /// <summary>Some values, less the mean of those at the same time of day and year.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private double[] Anomalies(ReadOnlySpan<double> values)
    {
        double[] sums = new double[cellCount], counts = new double[cellCount], anomalies = [.. values];
        for (var t = 0; t < values.Length; t++)
            if (!double.IsNaN(values[t]))
                (sums[cellOf[t]], counts[cellOf[t]]) = (sums[cellOf[t]] + values[t], counts[cellOf[t]] + 1);
        TensorPrimitives.Divide<double>(sums, counts, sums);
        for (var t = 0; t < values.Length; t++)
            anomalies[t] -= sums[cellOf[t]];
        return anomalies;
    }

    private static double[] BlockMeans(double[] values, int block) =>
        block == 1 ? values : Vectors.Create(values.Length / block, b => Vectors.MeanOfPresent(values.AsSpan(b * block, block)));

    /// <summary>Some values centred and of length 1, with 0 in their gaps; or all 0 if they do not vary.</summary>
    private static double[] Unit(double[] values)
    {
        var mean = Vectors.MeanOfPresent(values);
        var centred = Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value - mean);
        return Vectors.Scaled(Vectors.Norm(centred) is > 0 and var size ? 1 / size : 0, centred);
    }
}

using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>What is counted of a year's values past a threshold. A spell is a run of such rows, and is cut at the year's ends.</summary>
public enum SpellStatistic
{
    /// <summary>The number of rows.</summary>
    Rows,

    /// <summary>The number of spells.</summary>
    Spells,

    /// <summary>The rows in the longest spell.</summary>
    Longest,
}

/// <summary>The value of one statistic that a node, site or total reaches once in so many years.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Threshold">The threshold.</param>
/// <param name="Statistic">The statistic.</param>
/// <param name="Years">The mean number of years from one that reaches the value to the next.</param>
/// <param name="Value">The value.</param>
/// <param name="Interval">Its 95% interval, for what a record of the real one's length can show.</param>
/// <param name="Observed">The same in the real record, or NaN if that has too few years to show it.</param>
public sealed record SpellFigure(
    string Name, Threshold Threshold, SpellStatistic Statistic, int Years, double Value, Interval Interval, double Observed);

/// <summary>How often thresholds are passed and for how long, in generated records as long as the real one.</summary>
/// <param name="Input">The real record.</param>
/// <param name="Years">
/// Its years for each side. They start far from the season in which that side is reached, so that few spells are cut.
/// </param>
/// <param name="Thresholds">The thresholds of all channels.</param>
internal sealed record Spells(LongRunInput Input, IReadOnlyDictionary<Side, RecordYears> Years, ValueList<Threshold> Thresholds)
{
    private static readonly SpellStatistic[] Statistics = Enum.GetValues<SpellStatistic>();

    /// <summary>
    /// Each channel's thresholds.
    /// Where it holds a site, each is followed by the two that it would amount to if the site's level were at the
    /// ends of its interval.
    /// </summary>
    private readonly Threshold[][][] byChannel = Work.Map(Input.Names.Count, channel =>
        Array.ConvertAll(Threshold.For(Input.Names[channel], Thresholds), own => Input.HasSites(channel)
            ? [own, own with { Value = Input.AtEnd(channel, own.Value, -1) }, own with { Value = Input.AtEnd(channel, own.Value, 1) }]
            : new[] { own }));

    /// <summary>The share of the rows at whose time of day and year each channel has been seen.</summary>
    private readonly double[] openShares = Vectors.Create(Input.Names.Count, channel =>
        Input.UnseenBy(channel).Any ? (double)Input.OpenRows(channel, 0, Input.Series.Rows).Count(open => open) / Input.Series.Rows : 1);

    /// <summary>For each of a channel's thresholds and their variants, the statistics of each year of a record.</summary>
    public YearOfSpells[][][] In(Matrix record, int channel)
    {
        if (byChannel[channel] is [])
            return [];
        double[] values = [.. Input.Channel(record, channel)];
        YearOfSpells[] Yearly(Threshold threshold) =>
            Array.ConvertAll(
                Years[threshold.Side].Counted(values, openShares[channel]), year => YearOfSpells.Of(values.AsSpan(year.Range), threshold));
        return Array.ConvertAll(byChannel[channel], variants => Array.ConvertAll(variants, Yearly));
    }

    /// <summary>A channel's figures, from what <see cref="In"/> gave for each generated record.</summary>
    public IEnumerable<SpellFigure> Of(int channel, YearOfSpells[][][][] records)
    {
        var real = Real(channel);
        var most = Years.Values.SelectMany(years => years.Blocks).Select(year => year.Length).DefaultIfEmpty().Max();
        SpellFigure Figure(int k, SpellStatistic statistic, int years)
        {
            double[][] Yearly(int variant) =>
                Array.ConvertAll(records, record => Array.ConvertAll(record[k][variant], year => (double)year[statistic]));
            double Reached(IEnumerable<double> yearly) => Vectors.Quantile([.. yearly.Order()], 1 - 1.0 / years);
            var (value, own) = ReturnLevels.Of(Yearly(0), 1 - 1.0 / years, new(0, most));
            double[] ends = [value,
                .. Enumerable.Range(1, byChannel[channel][k].Length - 1).Select(end => Reached(Yearly(end).SelectMany(each => each)))];
            var interval = new Interval(
                Math.Max(value - double.Hypot(value - own.Lower, value - ends.Min()), 0),
                Math.Min(value + double.Hypot(own.Upper - value, ends.Max() - value), most)
            );
            var observed = real[k].Length + 1 >= years ? Reached(real[k].Select(year => (double)year[statistic])) : double.NaN;
            return new(Input.Names[channel], byChannel[channel][k][0], statistic, years, value, interval, observed);
        }
        return from k in Enumerable.Range(0, byChannel[channel].Length)
               where records[0][k][0].Length > 0
               from statistic in Statistics
               from years in ReturnLevels.Years
               select Figure(k, statistic, years);
    }

    /// <summary>
    /// The longest spells of a channel's real years and of its generated ones, past its first threshold; or null if it has none.
    /// </summary>
    public SpellPicture? Picture(int channel, YearOfSpells[][][][] records) =>
        byChannel[channel] is [var first, ..] && records[0][0][0].Length > 0
            ? new(
                Input.Names[channel],
                Input.InWords(channel),
                first[0],
                [.. Real(channel)[0].Select(year => (double)year.Longest).Order()],
                [.. records.SelectMany(record => record[0][0]).Select(year => (double)year.Longest).Order()]
            )
            {
                LongestEver = Input.HasSites(channel)
                    ? null
                    : YearOfSpells.Of(Input.Channel(Input.Series.ByNode, channel), first[0]).Longest,
            }
            : null;

    /// <summary>The real years for each threshold. A site has none.</summary>
    private YearOfSpells[][] Real(int channel) =>
        Input.HasSites(channel)
            ? Array.ConvertAll(byChannel[channel], _ => Array.Empty<YearOfSpells>())
            : Array.ConvertAll(In(Input.Series.ByNode, channel), variants => variants[0]);
}

/// <summary>The longest spell of each real and each generated year at one node, site or total, from the shortest.</summary>
internal sealed record SpellPicture(string Name, string Words, Threshold Threshold, ValueList<double> Real, ValueList<double> Generated)
{
    /// <summary>The longest spell in the whole real record, not cut at any year's end; or null at a site.</summary>
    public int? LongestEver { get; init; }
}

/// <summary>One year's values past a threshold.</summary>
internal readonly record struct YearOfSpells(int Rows, int Spells, int Longest)
{
    public int this[SpellStatistic statistic] =>
        statistic switch
        {
            SpellStatistic.Rows => Rows,
            SpellStatistic.Spells => Spells,
            SpellStatistic.Longest => Longest,
        };

    /// <summary>A gap neither ends a spell nor adds to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static YearOfSpells Of(ReadOnlySpan<double> values, Threshold threshold)
    {
        int rows = 0, spells = 0, longest = 0, run = 0;
        foreach (var value in values)
        {
            if (double.IsNaN(value))
                continue;
            var passes = threshold.IsPassedBy(value) ? 1 : 0;
            run = passes * (run + 1);
            rows += passes;
            spells += run == 1 ? 1 : 0;
            longest = Math.Max(longest, run);
        }
        return new(rows, spells, longest);
    }
}

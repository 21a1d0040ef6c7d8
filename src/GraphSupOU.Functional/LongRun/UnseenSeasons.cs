using System.Globalization;

namespace GraphSupOU.Functional;

/// <summary>
/// The months and hours in which something was never seen, as sets of bits. Bit 0 is January, and bit 12 the hour from midnight.
/// </summary>
internal readonly record struct SeasonParts(long Bits)
{
    private const int Months = 12, Hours = 24;

    public bool Any => Bits != 0;

    public static SeasonParts operator |(SeasonParts one, SeasonParts other) => new(one.Bits | other.Bits);

    /// <summary>The month and the hour of a row.</summary>
    public static SeasonParts Of(TimeAxis time, long row) =>
        new((1L << (time.DaysOf(row).First.Month - 1)) | (1L << (Months + time.ClockAt(time.At(row) ?? default).Hour)));

    public static string MonthName(int month) => CultureInfo.InvariantCulture.DateTimeFormat.GetMonthName(month);

    /// <summary>The other months, if it has any months; and likewise the other hours.</summary>
    public SeasonParts Others()
    {
        const long AllMonths = (1L << Months) - 1, AllHours = ((1L << Hours) - 1) << Months;
        return new(((Bits & AllMonths) == 0 ? 0 : ~Bits & AllMonths) | ((Bits & AllHours) == 0 ? 0 : ~Bits & AllHours));
    }

    /// <summary>In words, with runs joined, such as "November to February and July" or "the hours from 21:00 to 03:59".</summary>
    public override string ToString()
    {
        var months = Runs(0, Months)
            .Select(run => run.First == run.Last ? MonthName(run.First + 1) : $"{MonthName(run.First + 1)} to {MonthName(run.Last + 1)}");
        var hours = Runs(Months, Hours).Select(run => Invariant($"the hours from {run.First:00}:00 to {run.Last:00}:59"));
        return string.Join(" and ", months.Concat(hours));
    }

    private IEnumerable<(int First, int Last)> Runs(int offset, int count)
    {
        var bits = Bits >> offset;
        bool Has(int part) => ((bits >> Season.Phase(part, count)) & 1) == 1;
        return from first in Enumerable.Range(0, count)
               where Has(first) && !Has(first - 1)
               select (first, (first + Enumerable.Range(1, count).First(step => !Has(first + step)) - 1) % count);
    }
}

/// <summary>
/// The months or hours in which each node was never seen, as where a gauge closes for the winter. Nothing can be said of them.
/// </summary>
/// <param name="Nodes">The nodes.</param>
/// <param name="Time">The record's timestamps.</param>
/// <param name="ByNode">Each node's months and hours.</param>
internal sealed record UnseenSeasons(ValueList<string> Nodes, TimeAxis? Time, ValueList<SeasonParts> ByNode)
{
    private readonly Cached<(long First, int Rows), SeasonParts[]> partsOf = new();

    public bool Any => ByNode.Any(parts => parts.Any);

    /// <summary>
    /// A month or an hour counts if the record comes back to it, and the node skipped it between two values. A node that merely
    /// started late is inferred from the others.
    /// </summary>
    public static UnseenSeasons Of(TimeSeries series)
    {
        var none = new UnseenSeasons(series.Nodes, series.Time, new(new SeasonParts[series.Nodes.Count]));
        if (!series.HasGaps || series.Time is null)
            return none;
        var parts = none.PartsOf(0, series.Rows);
        long passed = 0, again = 0;
        for (var t = 0; t < parts.Length; t++)
        {
            again |= passed & parts[t].Bits & ~(t > 0 ? parts[t - 1].Bits : 0);
            passed |= parts[t].Bits;
        }
        SeasonParts Unseen(int node)
        {
            var values = series.ByNode.RowSpan(node);
            long spanned = 0, seen = 0;
            for (int t = Math.Max(values.IndexOfAnyExcept(double.NaN), 0), last = values.LastIndexOfAnyExcept(double.NaN); t <= last; t++)
                (spanned, seen) = (spanned | parts[t].Bits, double.IsNaN(values[t]) ? seen : seen | parts[t].Bits);
            return new(again & spanned & ~seen);
        }
        return none with { ByNode = new(Work.Map(series.Nodes.Count, Unseen)) };
    }

    /// <summary>A warning for each set of months and hours, which ends with what follows from it.</summary>
    public IEnumerable<Warning> Warnings(string consequence) =>
        from node in Enumerable.Range(0, Nodes.Count)
        where ByNode[node].Any
        group Nodes[node] by ByNode[node] into names
        select new Warning(WarningCodes.UnseenSeason, $"No value was ever seen in {names.Key} at {Wording.Names(names)}. {consequence}");

    /// <summary>Whether each of some rows lies outside some months and hours.</summary>
    public bool[] Outside(SeasonParts unseen, long firstRow, int rows) =>
        unseen.Any ? Array.ConvertAll(PartsOf(firstRow, rows), own => (own.Bits & unseen.Bits) == 0) : [.. Enumerable.Repeat(true, rows)];

    /// <summary>Puts NaN at those times, in values that have one row per node and start at a row of the record.</summary>
    public void Blank(Matrix values, long firstRow)
    {
        for (var node = 0; node < values.Rows; node++)
            if (ByNode[node].Any)
                foreach (var (t, isSeen) in Outside(ByNode[node], firstRow, values.Columns).Index())
                    values[node, t] = isSeen ? values[node, t] : double.NaN;
    }

    private SeasonParts[] PartsOf(long firstRow, int rows) =>
        partsOf.Get((firstRow, rows), _ => [.. Enumerable.Range(0, rows).Select(t => SeasonParts.Of(Time!, firstRow + t))]);
}

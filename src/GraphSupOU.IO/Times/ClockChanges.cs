using NodaTime;

namespace GraphSupOU.IO;

/// <summary>Turns readings of a zone's clock into UTC, through the hours that its changes skip and repeat.</summary>
internal sealed class ClockChanges(DateTimeZone zone, RowStamps rows, string[]? nodes)
{
    private readonly DateTime[] clocks = Array.ConvertAll(rows.Stamps, stamp => stamp.Clock);

    /// <summary>
    /// The time of each row in UTC, or null for a reading that the clock skipped. Files mark a change in one of three ways:
    /// each row has the clock's reading; each has the end of its interval, on the clock that ran during it; or each day's hours
    /// are counted off, to 23 or 25. The way that leaves the fewest faults is taken.
    /// </summary>
    public DateTime?[] ToUniversal()
    {
        var plain = Resolve(TimeSpan.Zero);
        if (Faults(plain) == (0, 0))
            return plain;
        DateTime[] distinct = [.. clocks.Distinct().Order()];
        var step = distinct.Zip(distinct.Skip(1), (one, next) => next - one).DefaultIfEmpty().Min();
        DateTime?[][] ways = rows.Days is null ? [plain, Resolve(step)] : [plain, Resolve(step), CountedFromMidnight(rows.Days)];
        return ways.MinBy(Faults)!;
    }

    /// <summary>Each reading as the end of an interval of some length, which is zero for a plain reading.</summary>
    private DateTime?[] Resolve(TimeSpan length)
    {
        var mappings = Cells.MapDistinct(clocks, clock => zone.MapLocal(LocalDateTime.FromDateTime(clock - length)));
        var isLater = LaterOfRepeats(mappings);
        return
        [
            .. mappings.Select((mapping, row) =>
                mapping.Count == 0 ? (DateTime?)null : (isLater[row] ? mapping.Last() : mapping.First()).ToDateTimeUtc() + length
            ),
        ];
    }

    /// <summary>
    /// Which rows fall in the second pass through a repeated hour. Going forwards through a node's rows, that pass starts when a
    /// reading comes again, or when the clock steps back. So it is found even if rows are absent from the first.
    /// </summary>
    private bool[] LaterOfRepeats(NodaTime.TimeZones.ZoneLocalMapping[] mappings)
    {
        var isNewestFirst = clocks.Zip(clocks.Skip(1), (one, next) => next.CompareTo(one)).Sum() < 0;
        var forwards = Enumerable.Range(0, clocks.Length).Where(row => mappings[row].Count == 2);
        var isLater = new bool[clocks.Length];
        foreach (var repeat in (isNewestFirst ? forwards.Reverse() : forwards).GroupBy(row => (mappings[row].EarlyInterval, nodes?[row])))
        {
            int[] order = [.. repeat];
            var turn = Array.FindIndex(order, row => row != order[0] && clocks[row] < clocks[order[Array.IndexOf(order, row) - 1]]);
            var seen = new System.Collections.Generic.HashSet<DateTime>();
            for (var i = 0; i < order.Length; i++)
                isLater[order[i]] = !seen.Add(clocks[order[i]]) || (turn > 0 && i >= turn);
        }
        return isLater;
    }

    private DateTime?[] CountedFromMidnight(DateTime[] days) =>
        [
            .. Cells
                .MapDistinct(days, day => zone.AtLeniently(LocalDateTime.FromDateTime(day)).ToDateTimeUtc())
                .Select((midnight, row) => (DateTime?)(midnight + (clocks[row] - days[row]))),
        ];

    /// <summary>The rows that have no time or share one, and then the steps between times that are not of the usual length.</summary>
    private (int Clashes, int Uneven) Faults(DateTime?[] times)
    {
        var distinct = times.Select((time, row) => (time, nodes?[row])).Where(pair => pair.time is not null).Distinct().Count();
        long[] ticks = [.. times.OfType<DateTime>().Select(time => time.Ticks).Distinct().Order()];
        var uneven = (int)Math.Round((1 - Counting.Evenness(ticks)) * (ticks.Length - 1));

        // A gap is no evidence against the plain reading unless hours were counted, since rows are often simply absent.
        return (times.Length - distinct, rows.Days is null ? 0 : uneven);
    }
}

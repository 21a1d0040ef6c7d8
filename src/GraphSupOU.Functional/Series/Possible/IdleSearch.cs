namespace GraphSupOU.Functional;

/// <summary>One node's part of some <see cref="IdleHours"/>, with an entry for each row of the cycle.</summary>
internal sealed record NodeIdleness(double[] Values, double[] FirstDays, double[] DayCounts, double Margin, bool HasNights);

/// <summary>Finds a series' <see cref="IdleHours"/>.</summary>
internal sealed class IdleSearch
{
    private const int FewestCycles = 7;

    /// <summary>Rain, which is often at its bound, can stay there at some hour by chance. This is the most chance allowed.</summary>
    private const double MostChance = 0.001;

    /// <summary>What undoing the adjustments may add to a value, as a share of the node's range.</summary>
    private const double Rounding = 1e-9;

    /// <summary>A standby draw is within this share of the way from the least value to a high one.</summary>
    private const double Standby = 0.01;

    /// <summary>Where nights are not logged, the values beside them are under this share of the others.</summary>
    private const double Twilight = 0.5;

    /// <summary>An hour is idle for part of the year if it was so this many times running.</summary>
    private const int FewestInRun = 10;

    /// <summary>Such a run reaches half way across the days on either side that were never seen, but no further than this.</summary>
    private const int MostUnseenDays = 10;

    private readonly (Cycle Cycle, int[] Phases, bool IsDay)[] cycles;
    private readonly Cycle? year;
    private readonly int[] days;

    public IdleSearch(TimeSeries series, ValueList<double> periods)
    {
        var day = series.Time?.CalendarPeriods().Where(period => period.Name == "daily").Select(period => period.Rows).FirstOrDefault();
        cycles =
        [
            .. from cycle in Cycle.AllOf(series.Adjustments, series.Time).Union(periods.Select(period => Cycle.Of(period, series.Time)))
               where double.IsInteger(cycle.Period) && series.Rows >= FewestCycles * cycle.Period
               select (cycle, cycle.Parts(0, series.Rows, (int)cycle.Period), cycle.Period == day),
        ];
        year = Cycle.YearOf(series.Time);
        days = year?.Parts(0, series.Rows, IdleHours.Days) ?? [];
    }

    /// <summary>A node's idle hours along each cycle, from its values and a sorted sample of them.</summary>
    public NodeIdleness[] At(double[] values, double[] sample) =>
        Array.ConvertAll(cycles, each => Along(values, sample, each.Phases, (int)each.Cycle.Period, each.IsDay));

    /// <summary>The idle hours of the cycle that has the greatest share of them, or null if none has any.</summary>
    public IdleHours? Best(NodeIdleness[][] byNode)
    {
        IdleHours Of(int k)
        {
            Matrix Table(Func<NodeIdleness, double[]> part) => Matrix.FromRows(Array.ConvertAll(byNode, node => part(node[k])));
            ValueList<double> margins = [.. byNode.Select(node => node[k].Margin)];
            return new(cycles[k].Cycle, year, Table(own => own.Values), Table(own => own.FirstDays), Table(own => own.DayCounts), margins);
        }

        // A week holds fewer values at each hour than a day does, and so a few more of its hours are idle by chance.
        double Share(int k) => Math.Round(byNode.Average(node => node[k].DayCounts.Average()), 9) / Math.Pow(cycles[k].Cycle.Period, 0.03);
        return Enumerable.Range(0, cycles.Length).Where(k => Share(k) > 0).OrderByDescending(Share).Select(Of).FirstOrDefault();
    }

    private NodeIdleness Along(double[] values, double[] sample, int[] phases, int period, bool isDay)
    {
        var none = new NodeIdleness(Vectors.Create(period, _ => double.NaN), new double[period], new double[period], 0, false);
        if (sample.Length == 0 || sample[0] == sample[^1])
            return none;
        var hours = new HourTally(values, phases, period);
        var (least, most, slack) = (sample[0], sample[^1], Rounding * (sample[^1] - sample[0]));

        // An hour counts if all its values pass a test that few enough of the node's values do.
        bool IsSure(int phase, double share) => hours.Counts[phase] > 1 && period * Math.Pow(share, hours.Counts[phase]) <= MostChance;
        int[] Under(double top)
        {
            var share = (double)sample.Count(value => value <= top) / sample.Length;
            return [.. Enumerable.Range(0, period).Where(phase => hours.Greatest[phase] <= top && IsSure(phase, share))];
        }
        int[] low = Under(least + slack);
        var idle = new Interval(PossibleValues.Tidy(least, slack), PossibleValues.Tidy(least, slack));
        if (low is [] && isDay && Under(least + Standby * (Vectors.Quantile(sample, 0.9) - least)) is [_, ..] dim)
        {
            // The middle hour's greatest value is that of deep night, and not of twilight.
            var top = Vectors.Median(dim.Select(phase => hours.Greatest[phase]));
            low = Under(top + (top - least) / 4);
            idle = idle with { Upper = PossibleValues.Tidy(low.Select(phase => hours.Greatest[phase]).DefaultIfEmpty(top).Max(), slack) };
        }
        var isUnlogged = low is [] && isDay && least >= -slack && hours.Counts.Contains(0) && FadesIntoGaps(values);
        if (isUnlogged)
            (low, idle) = ([.. Enumerable.Range(0, period).Where(phase => hours.Counts[phase] == 0)], new(0, 0));

        var found = none with { Margin = (idle.Upper - idle.Lower) / 2, HasNights = isDay && low is not [] };
        void Set(int phase, double value, (int First, int Count) run) =>
            (found.Values[phase], found.FirstDays[phase], found.DayCounts[phase]) = (value, run.First, run.Count);
        foreach (var phase in low)
            Set(phase, idle.Lower + found.Margin, (0, IdleHours.Days));
        if (found.HasNights && year is not null)
            foreach (var (phase, run) in DarkSeasons(values, phases, period, idle.Upper + slack, isUnlogged).Index())
                if (run.Count > 0 && !low.Contains(phase))
                    Set(phase, idle.Lower + found.Margin, run);
        var atMost = (double)sample.Count(value => value >= most - slack) / sample.Length;
        foreach (var phase in Enumerable.Range(0, period).Where(phase => hours.Least[phase] >= most - slack && IsSure(phase, atMost)))
            Set(phase, PossibleValues.Tidy(most, slack), (0, IdleHours.Days));
        return found;
    }

    /// <summary>Whether values fall towards 0 beside their gaps, as when nothing is logged while the sun is down.</summary>
    private static bool FadesIntoGaps(double[] values)
    {
        var byEdge = Enumerable.Range(1, values.Length - 2)
            .Where(t => !double.IsNaN(values[t]))
            .ToLookup(t => double.IsNaN(values[t - 1] + values[t + 1]), t => values[t]);
        return byEdge.Count == 2 && byEdge[true].Average() < Twilight * byEdge[false].Average();
    }

    /// <summary>
    /// For each hour, its longest run of days on which it was never lit. A day that is dark throughout is an outage, and says nothing.
    /// </summary>
    private (int First, int Count)[] DarkSeasons(double[] values, int[] phases, int period, double top, bool gapsAreDark)
    {
        var (lit, dark, isWorking) = (new Matrix(period, IdleHours.Days), new Matrix(period, IdleHours.Days), new bool[IdleHours.Days]);
        for (var t = 0; t < values.Length; t++)
            if (values[t] > top)
                (lit[phases[t], days[t]], isWorking[days[t]]) = (1, true);
            else if (gapsAreDark || !double.IsNaN(values[t]))
                dark[phases[t], days[t]]++;
        (int, int) Longest(int phase)
        {
            int[] litDays = [.. Enumerable.Range(0, IdleHours.Days).Where(day => lit[phase, day] > 0)];
            double Times(int day) => isWorking[day % IdleHours.Days] ? dark[phase, day % IdleHours.Days] : 0;
            var runs = litDays.Zip(litDays.Skip(1).Concat(litDays.Take(1).Select(day => day + IdleHours.Days)), (before, after) =>
                (Before: before, After: after,
                    Dark: Enumerable.Range(before + 1, after - before - 1).Where(day => Times(day) > 0).ToArray())).ToArray();
            var (before, after, darkDays) = runs.DefaultIfEmpty((0, 0, [])).MaxBy(run => run.Item3.Length);

            // An hour that is seldom lit in any season has long runs by chance.
            if (darkDays.Sum(Times) < FewestInRun || runs.Sum(run => run.Dark.Length) - darkDays.Length > litDays.Length)
                return (0, 0);
            var first = darkDays[0] - Math.Min((darkDays[0] - before) / 2, MostUnseenDays);
            var last = darkDays[^1] + Math.Min((after - darkDays[^1]) / 2, MostUnseenDays);
            return (first % IdleHours.Days, last + 1 - first);
        }
        return [.. Enumerable.Range(0, period).Select(Longest)];
    }

    /// <summary>The number of values at each row of a cycle, and the least and the greatest of them.</summary>
    private sealed class HourTally
    {
        public HourTally(double[] values, int[] phases, int period)
        {
            Counts = new int[period];
            Least = Vectors.Create(period, _ => double.PositiveInfinity);
            Greatest = Vectors.Create(period, _ => double.NegativeInfinity);
            for (var t = 0; t < values.Length; t++)
            {
                var (phase, value) = (phases[t], values[t]);
                Counts[phase] += double.IsNaN(value) ? 0 : 1;
                Least[phase] = value < Least[phase] ? value : Least[phase];
                Greatest[phase] = value > Greatest[phase] ? value : Greatest[phase];
            }
        }

        public int[] Counts { get; }

        public double[] Least { get; }

        public double[] Greatest { get; }
    }
}

using System.Globalization;
using OxyPlot.Axes;

namespace GraphSupOU.Reports;

/// <summary>An axis of zero-based rows, with its labels at round times: the starts of years, months, days or hours.</summary>
internal sealed class DateAxis(TimeAxis time) : LinearAxis
{
    private const int MostLabels = 5, MostYears = 8;
    private const long TicksPerMonth = 2_629_746 * TimeSpan.TicksPerSecond;

    /// <summary>The distances between labels that are tried, in ticks, and how each is written.</summary>
    private static readonly (long Length, string Format)[] Steps =
    [
        .. new[] { 1, 2, 5, 15, 30 }.Select(count => (count * TimeSpan.TicksPerSecond, "HH:mm:ss")),
        .. new[] { 1, 2, 5, 15, 30, 60, 120, 180, 360, 720 }.Select(count => (count * TimeSpan.TicksPerMinute, "d MMM HH:mm")),
        .. new[] { 1, 2, 4, 7, 14 }.Select(count => (count * TimeSpan.TicksPerDay, "d MMM yyyy")),
        .. new[] { 1, 2, 3, 6 }.Select(count => (count * TicksPerMonth, "MMM yyyy")),
        .. new[] { 1, 2, 5, 10, 20, 25, 50, 100, 200, 500, 1000, 2000 }.Select(count => (count * 12 * TicksPerMonth, "yyyy")),
    ];

    private Dictionary<double, string> labels = [];

    public override void GetTickValues(
        out IList<double> majorLabelValues, out IList<double> majorTickValues, out IList<double> minorTickValues)
    {
        var (first, last) = ((long)Math.Ceiling(ClipMinimum), (long)Math.Floor(ClipMaximum));
        var round = RoundTimes(time.At(first) ?? DateTime.MinValue, time.At(last) ?? DateTime.MaxValue)
            .Select(each => (Row: time.RowNear(each.Time), each.Label))
            .Where(each => each.Row >= first && each.Row <= last)
            .ToArray();
        labels = (round.Length > 1 ? round : [(Row: first, Label: time.Format(first))])
            .DistinctBy(each => each.Row)
            .ToDictionary(each => (double)each.Row, each => each.Label);
        (majorLabelValues, majorTickValues, minorTickValues) = ([.. labels.Keys], [.. labels.Keys], []);
    }

    protected override string FormatValueOverride(double x) => labels.GetValueOrDefault(x, "");

    private IEnumerable<(DateTime Time, string Label)> RoundTimes(DateTime start, DateTime end)
    {
        bool Fits((long Length, string Format) step) =>
            step.Length >= (end - start).Ticks / (step.Format == "yyyy" ? MostYears : MostLabels)
            && step.Length >= 0.98 * time.DaysPerRow() * TimeSpan.TicksPerDay;
        var (length, format) = Steps.FirstOrDefault(Fits, Steps[^1]);
        static long Month(DateTime time) => 12L * time.Year + time.Month - 1;
        var times = length < TicksPerMonth
            ? Multiples(start.Ticks, end.Ticks, length).Select(ticks => new DateTime(ticks))
            : Multiples(Month(start), Month(end), length / TicksPerMonth)
                .Select(month => new DateTime((int)(month / 12), (int)(month % 12) + 1, 1));
        return times.Select(each => (each, each.ToString(format, CultureInfo.InvariantCulture)));
    }

    private static IEnumerable<long> Multiples(long least, long most, long step)
    {
        for (var multiple = (least + step - 1) / step * step; multiple <= most; multiple += step)
            yield return multiple;
    }
}

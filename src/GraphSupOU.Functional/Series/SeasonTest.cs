using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// Tests whether a series has a season of a given period. Long memory also piles up variation at slow frequencies,
/// so each wave is judged against the spectrum on either side of it, and not against the variance.
/// </summary>
internal sealed class SeasonTest
{
    /// <summary>A season that is worth removing shows in this many nodes, spread evenly over a larger network.</summary>
    private const int MostNodes = 48;

    /// <summary>The Fourier frequencies from which the spectrum at a wave is estimated.</summary>
    private const int Neighbours = 24;

    /// <summary>A period is found if any of this many of its first waves stands out, and then all of them are kept.</summary>
    private const int LeadingWaves = 3;

    /// <summary>The chance of finding a period that is not there.</summary>
    private const double FalseSeason = 0.003;

    /// <summary>Once a period is found, the chance of keeping each further wave that is not there.</summary>
    private const double FalseWave = 0.01;

    /// <summary>
    /// The chance of finding a year that is seen only once, and is not there. One that is false can double the error of far forecasts.
    /// </summary>
    private const double FalseOnceRound = 0.01;

    /// <summary>A period must come round this many times, and there must be this many rows, to leave frequencies to judge it by.</summary>
    private const double FewestCycles = 1.9, FewestRows = 24;

    /// <summary>
    /// The shares of their nominal degrees of freedom that the F law gets, for a wave and for the spectrum around it. Both are estimated
    /// from the same few neighbours. With them, the benchmark <c>accuracy seasons</c> finds false seasons in about 1% at most.
    /// </summary>
    private const double TrustInShape = 0.6, TrustInLevel = 0.75;

    private readonly Matrix values;
    private readonly Matrix power;
    private readonly LocalClock? clock;

    public SeasonTest(TimeSeries series)
    {
        int[] varying = [.. series.Order.Where(node => !TimeSeries.IsConstant(series.ByNode.RowSpan(node)))];
        var count = Math.Min(varying.Length, MostNodes);
        var taken = series.WithNodes([.. Enumerable.Range(0, count).Select(i => series.Nodes[varying[i * varying.Length / count]])]);
        var some = taken.HasGaps ? Gaps.Draw(taken, errorLeft: 1).Values : taken.ByNode;
        values = some.RowsLess(some.RowMeans());
        clock = LocalClock.Of(series.Time);
        power = new Matrix(count, series.Rows / 2 + 1);
        Periodograms.ForEach(values, (node, transform) =>
        {
            for (var k = 1; k < transform.Length; k++)
                power[node, k] = Periodograms.Power(transform[k]);
        });
    }

    /// <summary>Whether the test would find a clear season. With fewer rows it may still find one, but its silence means little.</summary>
    public static bool IsReliable(int rows, double period) => rows >= Math.Max(FewestCycles * period, 2 * Neighbours);

    /// <summary>The frequencies, in cycles per row, of the waves that make up a period's season; or none if it has no season.</summary>
    /// <param name="period">The period in rows.</param>
    /// <param name="mostWaves">How many of its waves to try.</param>
    /// <param name="known">Frequencies that a shorter period accounts for.</param>
    public double[] Waves(double period, int mostWaves, IReadOnlyList<double> known)
    {
        if (values.Rows == 0 || values.Columns < Math.Max(FewestCycles * period, FewestRows))
            return [];
        double[] frequencies =
        [
            .. Enumerable
                .Range(1, mostWaves)
                .Select(k => k / period)
                .Where(own => own <= 0.5 && known.All(other => Math.Abs(own - other) > 1e-9)),
        ];
        if (!frequencies.Take(LeadingWaves).Any(frequency => PValue(frequency, period) < FalseSeason / LeadingWaves))
            return [];
        var pValues = Work.Map(frequencies.Length, k => PValue(frequencies[k], period));
        return [.. frequencies.Where((_, k) => k < LeadingWaves || pValues[k] < FalseWave)];
    }

    /// <summary>The power of a period's first wave, over all nodes.</summary>
    public double Strength(double period) => Vectors.Sum(PowerAt(1 / period));

    /// <summary>Whether a record holds a period about once, which is too seldom for the usual test.</summary>
    public static bool IsOnceRound(int rows, double period) =>
        rows >= Math.Max(Seasons.LeastCycles * period, FewestRows) && rows < FewestCycles * period;

    /// <summary>The first waves of such a period.</summary>
    public static double[] LeadingOf(double period) => [.. HarmonicSeason.FirstOf([period], _ => LeadingWaves)];

    /// <summary>Those waves, if the first stands far above the line through the quicker frequencies; or else none.</summary>
    public double[] WavesOnceRound(double period) =>
        values.Rows > 0 && PValue(1 / period, period) < FalseOnceRound ? LeadingOf(period) : [];

    /// <summary>
    /// The chance of so much power at a frequency if it were like its neighbours, whose trend in log frequency is allowed for.
    /// </summary>
    private double PValue(double frequency, double period)
    {
        var place = frequency * values.Columns;

        // The season's other waves leak into the Fourier frequencies next to them, unless they fall exactly on one.
        var spacing = values.Columns / period;
        bool IsClear(int k) =>
            spacing < FewestCycles
                ? k > (LeadingWaves + 0.5) * spacing
                : Math.Abs(k - spacing * Math.Max(Math.Round(k / spacing), 1)) >= Math.Min(0.9, spacing / 4);
        int[] near =
        [
            .. Enumerable.Range(Math.Max((int)place - 2 * Neighbours, 1), 4 * Neighbours).Where(k => k < power.Columns - 1 && IsClear(k)),
        ];
        near = [.. near.OrderBy(k => Math.Abs(k - place)).Take(Neighbours)];
        if (near.Length < Neighbours / 4)
            return 1;

        // Each node counts in proportion to its own spectrum there.
        var weights = Vectors.Create(values.Rows, node =>
            1 / Math.Max(Math.Exp(near.Average(k => Math.Log(power[node, k] + 1e-300))), 1e-150)
        );
        var around = Array.ConvertAll(near, k => Enumerable.Range(0, values.Rows).Sum(node => weights[node] * power[node, k]));
        var x = Array.ConvertAll(near, k => Math.Log(k / place));
        var (intercept, slope) = MathNet.Numerics.Fit.Line(x, Array.ConvertAll(around, value => Math.Log(value + 1e-300)));
        var ratios = Vectors.Create(near.Length, i => around[i] / Math.Exp(intercept + slope * x[i]));
        var level = ratios.Average();
        var height = Vectors.Dot(weights, PowerAt(frequency)) / (level * Math.Exp(intercept));

        // Pooled power has about a Gamma law, whose shape is the number of nodes that move independently.
        var scatter = ratios.Sum(ratio => Math.Pow(ratio / level - 1, 2)) / (near.Length - 2);
        var shape = Math.Clamp(TrustInShape / scatter, 1, values.Rows);
        var centre = x.Average();
        var leverage = 1.0 / near.Length + centre * centre / x.Sum(each => Math.Pow(each - centre, 2));
        return double.IsNaN(height) ? 1 : 1 - FisherSnedecor.CDF(2 * shape, 2 * TrustInLevel * shape / leverage, Math.Min(height, 1e12));
    }

    private double[] PowerAt(double frequency)
    {
        var waves = new Matrix(2, values.Columns);
        for (var t = 0; t < values.Columns; t++)
            (waves[0, t], waves[1, t]) = double.SinCosPi(HarmonicSeason.Angle(frequency, t, clock));
        return Vectors.Create(values.Rows, node => Minimiser.SumOfSquares(waves.Times(values.RowSpan(node))));
    }
}

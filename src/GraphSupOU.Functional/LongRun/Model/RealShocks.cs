using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// The shocks that drove a real record: the jumps of its Lévy basis, recovered row by row. Generated records take them in runs of whole
/// rows, which keeps floods joint and lets them travel. A run starts where the real record was in a like state at that time of year, which
/// keeps recessions and dry spells.
/// </summary>
public sealed record RealShocks
{
    /// <summary>States are compared by the level and last change of this many modes. The change counts this many times over.</summary>
    internal const int KeyModes = 4;
    private const double ChangeWeight = 2;

    /// <summary>
    /// A run starts at the nearest of some states that are drawn at random. Their number is this many times the root of the number to
    /// draw from, but no more than this share of it. The nearest of all would replay the real record.
    /// </summary>
    private const double DrawsPerRoot = 3, MostShareDrawn = 0.125;

    /// <summary>
    /// Each run is scaled by a random factor with about this spread, so that no flood or drought comes twice at one size.
    /// </summary>
    private const double ScaleSpread = 0.07;

    /// <summary>A run starts within this share of the longest season from its own time: half a month, in a year.</summary>
    private const int ReachesInSeason = 24;

    /// <summary>That reach is measured in parts of this share of it, and grows until it holds this many rows to start from.</summary>
    private const int PartsInReach = 3, FewestStarts = 24;

    /// <summary>With up to this share of the nodes missing, a row's shocks follow from those that were seen.</summary>
    private const double FewGaps = 0.4;

    /// <summary>A record holds at least this many slow spans, and a slow average is over no fewer rows than this.</summary>
    private const int FewestSlowSpans = 16, ShortestAverage = 8;

    /// <summary>The first rows have no change to compare, and errors that are mostly the unknown state.</summary>
    private const int FirstStart = 2;

    private readonly Cached<(long First, int Rows), int[]> cellsOf = new();
    private readonly SeasonCells cells;
    private readonly int mostDraws, averagedRows;

    /// <summary>The rows at which a run may start, for each cell.</summary>
    private readonly ValueList<ValueList<int>> starts;

    /// <summary>The state before each row and after the last, as it is compared, with one row for each.</summary>
    private readonly Matrix keys;

    /// <summary>
    /// The shocks with the leads still in them. A run takes those, so that nodes lead one another as they did in its rows.
    /// </summary>
    private readonly Channels errors;

    private readonly Cached<TimeSeries> values = new();
    private readonly NetworkMemory memory;
    private readonly (double Delta, TimeAxis? Time) clock;

    /// <param name="errors">The errors that the channels' memory leaves. They are centred in place.</param>
    /// <param name="leading">The real scores of the first modes.</param>
    /// <param name="series">The real record, for its times and gaps.</param>
    /// <param name="memory">The memory that gave the shocks.</param>
    /// <param name="seasons">The cells of its distribution.</param>
    /// <param name="use">What they are for.</param>
    internal RealShocks(Channels errors, Matrix leading, TimeSeries series, NetworkMemory memory, SeasonCells seasons, ModelUse use)
    {
        var rows = series.Rows;

        // To foretell, long runs from the nearest states would be a handful of past years told again. So those are short and loose.
        (RunLength, mostDraws) = use == ModelUse.Records ? (1.5 * Math.Pow(rows, 0.25), int.MaxValue) : (2, 3);
        averagedRows = Math.Max(rows / FewestSlowSpans, ShortestAverage);
        keys = new Matrix(rows + 1, 3 * KeyModes);
        for (var mode = 0; mode < leading.Rows; mode++)
            keys[0, 2 * KeyModes + mode] = Vectors.Mean(leading.RowSpan(mode)[..averagedRows]);
        for (var t = 0; t < rows; t++)
        {
            keys.RowSpan(t).CopyTo(keys.RowSpan(t + 1));
            for (var mode = 0; mode < leading.Rows; mode++)
                MoveKey(keys.RowSpan(t + 1), mode, leading.RowSpan(mode).Slice(t, 1));
        }

        // Where many nodes are missing the shocks are mostly made up. Runs start there only if half the rows at that time are no fuller.
        var gaps = GapsAhead(series, (int)Math.Ceiling(RunLength));
        cells = seasons with { LongParts = Math.Min(seasons.Turns, ReachesInSeason * PartsInReach) };
        var groups = cells.Group(cells.Of(0, rows), Enumerable.Range(FirstStart, rows - FirstStart));
        ValueList<int> Starts(int cell)
        {
            var all =
                cells.Around(cell, groups, FewestStarts, cells.LongParts < 2 * ReachesInSeason ? 0 : cells.LongParts / ReachesInSeason);
            var usual = Math.Max(Vectors.Median(all.Select(t => gaps[t])), FewGaps);
            return [.. all.Where(t => gaps[t] <= usual)];
        }
        starts = [.. Enumerable.Range(0, cells.Count).Select(Starts)];
        Work.For(errors.Count, k => Vectors.Centre(errors[k]));
        this.errors = errors;
        this.memory = memory;
        clock = (series.Delta, series.Time);
    }

    /// <summary>The shocks, with a mean of 0 and one column for each of <see cref="NetworkMemory.Channels"/>.</summary>
    public TimeSeries Values =>
        values.Get(() =>
        {
            var shocks = memory.WithoutLeads(errors);
            return new(memory.Channels, shocks.RowsLess(shocks.RowMeans()), clock.Delta, clock.Time);
        });

    /// <summary>The mean number of rows in a run. It grows as the fourth root of the rows, and is 15 for 27 years of days.</summary>
    public double RunLength { get; }

    /// <summary>The rows beyond which variation counts as slow: a year, or less in a short record.</summary>
    internal static int SlowRowsOf(TimeSeries series) =>
        (int)Math.Max(Math.Min(Durations.DaysInYear / series.Time?.DaysPerRow() ?? series.Rows, series.Rows / FewestSlowSpans), 2);

    /// <summary>The real state before a row, as it is compared.</summary>
    internal double[] KeyAt(int row) => [.. keys.RowSpan(row)];

    /// <summary>
    /// Moves a mode's part of a key on by some rows of its scores. A key holds each mode's level about its slow average, its last change,
    /// and that average. The average is not compared: runs chosen by it would feed the slow memory, and could hold a record at an extreme.
    /// </summary>
    internal void MoveKey(Span<double> key, int mode, ReadOnlySpan<double> scores)
    {
        var average = key[2 * KeyModes + mode];
        var before = scores.Length > 1 ? scores[^2] : key[mode] + average;
        var share = 1.0 / averagedRows;
        foreach (var score in scores)
            average += share * (score - average);
        key[mode] = scores[^1] - average;
        key[KeyModes + mode] = ChangeWeight * (scores[^1] - before);
        key[2 * KeyModes + mode] = average;
    }

    /// <summary>The cell of each of some rows, for <see cref="NextRun"/>.</summary>
    internal int[] CellsOf(long firstRow, int rows) =>
        cellsOf.Get((firstRow, rows), _ => Array.ConvertAll(cells.Of(firstRow, rows), place => place.Nearest));

    /// <summary>The run that follows a state, in one of the cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal ShockRun NextRun(ReadOnlySpan<double> key, int cell, SeededRandom random)
    {
        var choices = starts[cell].Span;
        var tries = (int)Math.Min(DrawsPerRoot * Math.Sqrt(choices.Length), Math.Min(MostShareDrawn * choices.Length + 1, mostDraws));
        var (start, least) = (0, double.PositiveInfinity);
        for (var i = 0; i < tries; i++)
        {
            var row = choices[random.Next(choices.Length)];
            var other = keys.RowSpan(row)[..(2 * KeyModes)];
            var distance = 0.0;
            for (var k = 0; k < other.Length; k++)
                distance += (key[k] - other[k]) * (key[k] - other[k]);

            // A state must be nearer by more than rounding error, or the choice would depend on the processor.
            if (distance < least - 1e-7)
                (start, least) = (row, distance);
        }
        var length = 1 + (int)(random.NextExponential() * (RunLength - 0.5));
        return new(new(start, Math.Min(start + length, errors.Columns)), Math.Exp(ScaleSpread * (random.NextNormal() - ScaleSpread)));
    }

    /// <summary>Writes a channel's shocks in some runs, one after another and less an offset.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    internal void Gather(int channel, ReadOnlySpan<ShockRun> runs, double offset, Span<double> target)
    {
        var own = errors[channel];
        var t = 0;
        foreach (var run in runs)
        {
            Vectors.Affine(run.Scale, own[run.Rows.Range], -offset, target.Slice(t, run.Rows.Length));
            t += run.Rows.Length;
        }
    }

    /// <summary>Each channel's mean shock over some runs.</summary>
    internal double[] MeansOver(IEnumerable<ShockRun> runs)
    {
        var (weights, rows) = (new double[errors.Columns], 0L);
        foreach (var run in runs)
            for (var t = run.Rows.Start; t < run.Rows.End; t++, rows++)
                weights[t] += run.Scale;
        return Vectors.Create(errors.Count, channel => Vectors.Dot(errors[channel], weights) / rows);
    }

    /// <summary>The share of the values that are missing in the few rows from each one on.</summary>
    private static double[] GapsAhead(TimeSeries series, int reach)
    {
        var inRow = new double[series.Rows];
        for (var node = 0; node < series.Nodes.Count; node++)
            for (var t = 0; t < series.Rows && series.Missing[node] > 0; t++)
                inRow[t] += double.IsNaN(series[t, node]) ? 1.0 / series.Nodes.Count : 0;
        return Vectors.Create(series.Rows, t => Math.Round(Vectors.Mean(inRow.AsSpan(t, Math.Min(reach, series.Rows - t))), 9));
    }
}

/// <summary>Consecutive real shocks.</summary>
/// <param name="Rows">Their rows in the real record.</param>
/// <param name="Scale">The factor by which all of them are multiplied.</param>
internal readonly record struct ShockRun(TimeBlock Rows, double Scale);

namespace GraphSupOU.Functional;

/// <summary>What a <see cref="RecordModel"/> is fitted with: its seasons and bounds.</summary>
public sealed record RecordModelOptions : LongRunOptions;

/// <summary>
/// The model from which generated records and long scenarios are drawn. The real record's own <see cref="Shocks"/> drive its
/// <see cref="Memory"/>, and its <see cref="Distribution"/> turns the scores that result into values.
/// </summary>
public sealed record RecordModel
{
    /// <summary>The pilot records have about this many values in all, but there is at least one, and no more than this.</summary>
    private const int PilotValues = 4_000_000, MostPilots = 40;

    private readonly ScorePaths paths;
    private readonly double delta;

    /// <summary>For each node and cell, the map from the quantiles of generated scores to those of the real ones.</summary>
    private readonly ValueList<ValueList<Marginal>> corrections;

    private RecordModel(LongRunInput input)
    {
        var (distribution, scores) = SeasonalDistribution.Of(input);
        Distribution = distribution;
        Rows = input.Series.Rows;
        delta = input.Series.Delta;
        paths = ScorePaths.Of(scores, input.Series, distribution.Cells);
        corrections = Corrections();
        Unseen = UnseenMonths.Of(input.Series);
        Warnings = [.. input.Warnings, .. Unseen.Warnings("Generated records are blank in those months, and lows are for the others.")];
    }

    /// <summary>Each node's distribution at each time of day and year.</summary>
    public SeasonalDistribution Distribution { get; }

    /// <summary>The memory of the scores.</summary>
    public NetworkMemory Memory => paths.Memory;

    /// <summary>The shocks that drove the real record.</summary>
    public RealShocks Shocks => paths.Shocks;

    /// <summary>The rows in the real record.</summary>
    public int Rows { get; }

    /// <summary>The reasons to doubt it.</summary>
    public ValueList<Warning> Warnings { get; }

    internal UnseenMonths Unseen { get; }

    /// <summary>The model of a series.</summary>
    /// <param name="series">The series. It needs no transform, and any is undone. Nodes may have gaps and records of any length.</param>
    /// <param name="options">Its seasons and bounds. By default both are taken from the series.</param>
    /// <param name="graph">The network, on which a short record first draws. How nodes move together is taken from the data.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<RecordModel> Fit(TimeSeries series, LongRunOptions? options = null, Graph? graph = null, Execution? execution =
        null) =>
        Work.Run(execution, () => LongRunInput.Of(series, graph, options ?? new RecordModelOptions()).Map(Of));

    /// <summary>A record that might have been, from the real one's first time on. Months that a node never saw are NaN.</summary>
    /// <param name="seed">The seed. With the same one, a longer record starts as a shorter one does.</param>
    /// <param name="rows">Its length. By default it is the real record's.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public Fin<TimeSeries> Record(long seed, int? rows = null, Execution? execution = null) =>
        Work.Run(execution, () => CheckLength(0, rows ?? Rows).Map(_ => AsSeries(DrawRecord(seed, rows ?? Rows), 0)));

    /// <summary>A future that might be. It follows the real record's last row, and starts from the state that had been reached.</summary>
    /// <param name="seed">The seed.</param>
    /// <param name="rows">Its length.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public Fin<TimeSeries> Path(long seed, int rows, Execution? execution = null) =>
        Work.Run(execution, () => CheckLength(Rows, rows).Map(_ => AsSeries(DrawPath(seed, rows), Rows)));

    internal static RecordModel Of(LongRunInput input) => new(input);

    internal static Error? CheckLength(int nodes, TimeAxis? time, long firstRow, int rows) =>
        Check.AtLeast(rows, 1, "The number of rows")
        ?? Limits.CheckCells((double)rows * nodes, "Each record", "Ask for more records, and shorter ones.")
        ?? Check.That(
            time is null || time.At(firstRow + rows) is not null,
            $"Records of that 'length' would pass the year 9999. Ask for more records, and shorter ones."
        );

    /// <summary>A record with one row per node.</summary>
    internal Matrix DrawRecord(long seed, int rows) => ToValues(paths.Record(seed, rows), 0);

    /// <summary>A path with one row per node.</summary>
    internal Matrix DrawPath(long seed, int rows) => ToValues(paths.Path(seed, rows), Rows);

    internal TimeSeries AsSeries(Matrix values, long firstRow) => new(Distribution.Nodes, values, delta, Distribution.Time?.From(firstRow));

    private Fin<bool> CheckLength(long firstRow, int rows) =>
        Check.All(CheckLength(Distribution.Nodes.Count, Distribution.Time, firstRow, rows));

    private Matrix ToValues(Matrix scores, long firstRow)
    {
        var places = Distribution.PlacesOf(firstRow, scores.Columns);
        Work.For(scores.Rows, node => Distribution.ByNode[node].ToValues(scores.RowSpan(node), places, corrections[node]));
        Unseen.Blank(scores, firstRow);
        return scores;
    }

    /// <summary>
    /// Generated scores have nearly the real ones' distribution, and pilot records show what is left. Each pilot is taken about its own
    /// mean, as the real record is, so that a record of that length varies as much within itself.
    /// </summary>
    private ValueList<ValueList<Marginal>> Corrections()
    {
        var (nodes, cells) = (Distribution.Nodes.Count, Distribution.Cells);
        var count = Math.Clamp(PilotValues / nodes / Rows + 1, 1, MostPilots);
        var pilots = Work.Map(count, pilot => paths.Record(SeededRandom.Split(0, ~pilot), Rows), "pilot records");
        var windows = cells.Windows(Distribution.PlacesOf(0, Rows));
        ValueList<Marginal> OfNode(int node)
        {
            var means = Array.ConvertAll(pilots, pilot => Vectors.Mean(pilot.RowSpan(node)));
            Marginal Generated(int[] rows)
            {
                var sample = new double[count * rows.Length];
                for (var pilot = 0; pilot < count; pilot++)
                    for (var i = 0; i < rows.Length; i++)
                        sample[pilot * rows.Length + i] = pilots[pilot].Data[node * Rows + rows[i]] - means[pilot];
                Array.Sort(sample);
                return new(sample);
            }
            return [.. Distribution.ByNode[node].Shapes.Select((real, cell) => real.From(Generated(windows[cell])))];
        }
        return new(Work.Map(nodes, OfNode, "matching distributions"));
    }
}

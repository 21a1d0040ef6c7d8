namespace GraphSupOU.Functional;

/// <summary>What a <see cref="RecordModel"/> is fitted with: its seasons and bounds.</summary>
public sealed record RecordModelOptions : LongRunOptions;

/// <summary>What a <see cref="RecordModel"/> is fitted for.</summary>
internal enum ModelUse
{
    /// <summary>Records that are like the real one, its accidents included.</summary>
    Records,

    /// <summary>Foretelling, which gains from pooling the channels as forecasts do.</summary>
    Foretelling,
}

/// <summary>
/// The model from which generated records, long scenarios and outlooks are drawn. The real record's own <see cref="Shocks"/> drive its
/// <see cref="Memory"/>, and its <see cref="Distribution"/> turns the scores that result into values.
/// </summary>
public sealed record RecordModel
{
    /// <summary>The pilot records have about this many values in all, but there is at least one, and no more than this.</summary>
    private const int PilotValues = 4_000_000, MostPilots = 40;

    /// <summary>A correction that moves the last real score by this much does not suit paths from it.</summary>
    private const double FurthestMove = 0.5;

    private readonly ScorePaths paths;
    private readonly PossibleRule rule;
    private readonly PresentLevel? level;
    private readonly double delta;

    /// <summary>Each node's correction, or none if the model is to foretell: the noise in a few real years is not worth matching.</summary>
    private readonly ValueList<ScoreCorrection> corrections;

    private RecordModel(LongRunInput input, ModelUse use)
    {
        var (distribution, scores) = SeasonalDistribution.Of(input);
        Distribution = distribution;
        Rows = input.Series.Rows;
        rule = input.Rule;
        level = input.Level;
        delta = input.Series.Delta;
        var spans = SlowVariation.SpansOf(input.Series);
        var corrected = use == ModelUse.Records ? scores.Rows : 0;
        var real = Work.Map(
            corrected, node => (Array.ConvertAll(spans, span => SlowVariation.Share(scores.RowSpan(node), span)), scores[node, Rows - 1]));
        paths = ScorePaths.Of(scores, input.Series, input.Graph, distribution.Cells, use);
        corrections = real is [] ? [] : Corrections(real, spans);
        Unseen = input.Unseen;
        Warnings = [.. input.Warnings, .. Unseen.Warnings("Generated records are blank there, and lows are for the other times.")];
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

    internal UnseenSeasons Unseen { get; }

    /// <summary>The model of a series.</summary>
    /// <param name="series">The series. It needs no transform, and any is undone. Nodes may have gaps and records of any length.</param>
    /// <param name="options">Its seasons and bounds. By default both are taken from the series.</param>
    /// <param name="graph">The network, on which a short record first draws. How nodes move together is taken from the data.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<RecordModel> Fit(
        TimeSeries series, LongRunOptions? options = null, Graph? graph = null, Execution? execution = null) =>
        Work.Run(execution, () => InputOf(series, graph, options ?? new RecordModelOptions()).Map(input => Of(input)));

    /// <summary>A record that might have been, from the real one's first time on. Months or hours that a node never saw are NaN.</summary>
    /// <param name="seed">The seed. With the same one, a longer record starts as a shorter one does.</param>
    /// <param name="rows">Its length. By default it is the real record's.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public Fin<TimeSeries> Record(long seed, int? rows = null, Execution? execution = null) =>
        Work.Run(execution, () => CheckLength(0, rows ?? Rows).Map(_ => AsSeries(DrawRecord(seed, rows ?? Rows), 0)));

    /// <summary>
    /// A future that might be. It starts from the state at the real record's last row, and follows a trend that was found.
    /// </summary>
    /// <param name="seed">The seed.</param>
    /// <param name="rows">Its length.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public Fin<TimeSeries> Path(long seed, int rows, Execution? execution = null) =>
        Work.Run(execution, () => CheckLength(Rows, rows).Map(_ => AsSeries(DrawPath(seed, rows), Rows)));

    /// <summary>The series for records: since any lasting change, and with a trend that was found taken to today's level.</summary>
    internal static Fin<LongRunInput> InputOf(TimeSeries series, Graph? graph, LongRunOptions options) =>
        from whole in LongRunInput.Of(series, graph, options)
        from input in LastingChanges.Since(whole)
        select !input.Trends().Finding.IsReal ? input
            : input.Changes == ChangeRule.Keep
                ? input.Warn(new(WarningCodes.TrendNotKept,
                    "The series has a trend. Generated records have none: they wander slowly about its mean level."))
            : input.AtPresent(DriftFit.PriorIfFound).Warn(new(
                WarningCodes.TrendNotKept,
                "The series has a trend. Its past was taken to today's level, so the answers are for the present. "
                    + "For the whole record as it is, set 'changes: keep'."
            ));

    internal static RecordModel Of(LongRunInput input, ModelUse use = ModelUse.Records) => new(input, use);

    internal static Error? CheckLength(int nodes, TimeAxis? time, long firstRow, int rows) =>
        Check.AtLeast(rows, 1, "The number of rows")
        ?? Limits.CheckCells((double)rows * nodes, "Each record", "Ask for more records, and shorter ones.")
        ?? Check.That(
            time is null || time.At(firstRow + rows) is not null,
            $"Records of that 'length' would pass the year 9999. Ask for more records, and shorter ones."
        );

    /// <summary>A record with one row per node.</summary>
    internal Matrix DrawRecord(long seed, int rows) => Possible(ToValues(paths.Record(seed, rows), 0, isPath: false), 0);

    /// <summary>A path with one row per node. Its scores are moved by any shifts.</summary>
    internal Matrix DrawPath(long seed, int rows, Matrix? shifts = null)
    {
        var values = ToValues(shifts is null ? paths.Path(seed, rows) : paths.Path(seed, rows) + shifts, Rows, isPath: true);

        // The nodes' drifts may all be wrong in one way, so they are drawn as if they were.
        var errors = new SeededRandom(SeededRandom.Split(seed, 1)).NextNormal();
        for (var node = 0; level is not null && node < values.Rows; node++)
        {
            level.Continue(node, values.RowSpan(node), Rows, errors);
            rule.ByNode[node].Round(values.RowSpan(node));
        }
        return Possible(values, Rows);
    }

    internal TimeSeries AsSeries(Matrix values, long firstRow) => new(Distribution.Nodes, values, delta, Distribution.Time?.From(firstRow));

    private Fin<bool> CheckLength(long firstRow, int rows) =>
        Check.All(CheckLength(Distribution.Nodes.Count, Distribution.Time, firstRow, rows));

    private Matrix ToValues(Matrix scores, long firstRow, bool isPath)
    {
        var places = Distribution.PlacesOf(firstRow, scores.Columns);
        Work.For(scores.Rows, node =>
        {
            var correction = corrections.Count > 0 && (!isPath || corrections[node].KeepsPresent) ? corrections[node] : null;
            foreach (var slow in correction?.Slow ?? [])
                slow.Apply(scores.RowSpan(node));
            Distribution.ByNode[node].ToValues(scores.RowSpan(node), places, correction?.Maps);
        });
        return scores;
    }

    private Matrix Possible(Matrix values, long firstRow)
    {
        rule.Confine(values, firstRow);
        Unseen.Blank(values, firstRow);
        return values;
    }

    /// <summary>
    /// Generated scores have nearly the real ones' distribution, and pilot records show what is left. Each pilot is taken about its own
    /// mean, as the real record is, so that a record of that length varies as much within itself.
    /// </summary>
    private ValueList<ScoreCorrection> Corrections((double[] SlowShares, double Last)[] real, int[] spans)
    {
        var (nodes, cells) = (Distribution.Nodes.Count, Distribution.Cells);
        var count = Math.Clamp(PilotValues / nodes / Rows + 1, 1, MostPilots);
        var pilots = Work.Map(count, pilot => paths.Record(SeededRandom.Split(0, ~pilot), Rows), "pilot records");
        var places = Distribution.PlacesOf(0, Rows);
        var windows = cells.Windows(places);
        ScoreCorrection OfNode(int node)
        {
            var own = Array.ConvertAll(pilots, pilot => pilot.RowSpan(node).ToArray());
            var slow = new SlowVariation[spans.Length];
            foreach (var (k, span) in spans.Index())
            {
                slow[k] = SlowVariation.Matching(real[node].SlowShares[k], own, span);
                Array.ForEach(own, scores => slow[k].Apply(scores));
            }
            Array.ForEach(own, scores => Vectors.Centre(scores));
            var maps = Distribution.ByNode[node].MapsFrom(own, places, windows);
            return new(new(slow), maps, Math.Abs(maps[places[^1].Nearest].ValueAt(real[node].Last) - real[node].Last) < FurthestMove);
        }
        return new(Work.Map(nodes, OfNode, "matching distributions"));
    }
}

/// <summary>What is done to one node's generated scores, so that its records are like the real one.</summary>
/// <param name="Slow">The scalings of their slow variation.</param>
/// <param name="Maps">In each cell, the map from their quantiles to the real ones.</param>
/// <param name="KeepsPresent">
/// Whether it leaves the present nearly as it is. At the end of a trend it does not, and paths go without it.
/// </param>
internal sealed record ScoreCorrection(ValueList<SlowVariation> Slow, ValueList<Marginal> Maps, bool KeepsPresent);

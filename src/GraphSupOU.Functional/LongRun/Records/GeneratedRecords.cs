namespace GraphSupOU.Functional;

/// <summary>What generated records are asked for.</summary>
public sealed record GenerateOptions : LongRunOptions
{
    /// <summary>The number of records.</summary>
    public int Records { get; init; } = 10;

    /// <summary>The length of each. By default it is the real record's.</summary>
    public TimeLength? Length { get; init; }

    /// <summary>The windows whose lows are wanted. By default they are 7 and 30 days, as far as the rows and the record allow.</summary>
    public ValueList<TimeLength>? Lows { get; init; }

    /// <summary>The month, from 1 for January, in which years start for lows and spells. By default it is far from their season.</summary>
    public int? YearStart { get; init; }

    /// <summary>The supplies, as shares of the real mean, for which the storage that they need is wanted.</summary>
    public ValueList<double> Storage { get; init; } = [];

    /// <summary>
    /// The shape of the supply: one column, whose pattern over the day, week and year is taken, and not its size.
    /// With no timestamps it holds
    /// the 24 hours, the 7 days from Monday, the 168 hours from Monday or the 12 months; or if the
    /// series has none either, a cycle of its rows.
    /// </summary>
    public TimeSeries? Demand { get; init; }

    /// <summary>The share of what is stored that comes back.</summary>
    public double Efficiency { get; init; } = 1;

    /// <summary>Limits for which a year's rows past them, its spells and its longest spell are wanted.</summary>
    public ValueList<Threshold> Thresholds { get; init; } = [];

    /// <summary>The seed. A record depends on it and on its own number alone.</summary>
    public long Seed { get; init; } = 1;

    internal override Error? Problem =>
        base.Problem
        ?? Check.AtLeast(Records, 1, "The number of records")
        ?? Check.That(YearStart is null or (>= 1 and <= 12), $"The 'year-start' must be a month from 1 to 12, but is {YearStart}.")
        ?? Check.That(
            Storage.All(draft => draft is > 0 and <= 1),
            $"Each draft in 'storage' is a share of the mean, above 0 and at most 1. Write 0.7 for 70%."
        )
        ?? Check.That(Efficiency is > 0 and <= 1, $"The 'efficiency' is a share, above 0 and at most 1. Write 0.85 for 85%.")
        ?? CheckStorageFor(Demand is not null || Efficiency < 1)
        ?? Threshold.Problem(Thresholds);

    internal Error? CheckStorageFor(bool isShaped) =>
        Check.That(
            !isShaped || Storage.Count > 0, $"'demand' and 'efficiency' need the drafts in 'storage', such as 0.7 for 70% of the mean.");
}

/// <summary>Synthetic records like a real one. Each is made when it is asked for, so their number takes no memory.</summary>
public sealed record GeneratedRecords
{
    /// <summary>Records are made this many values at a time, or one by one if they are larger.</summary>
    private const int ValuesAtOnce = 1_200_000;

    /// <summary>Short records weigh more than their values, so their number has a limit too.</summary>
    private const int RecordsAtOnce = 250;

    private readonly SiteModel? sites;

    internal GeneratedRecords(RecordModel model, LongRunInput input, GenerateOptions options, int rows, RecordCheck check)
    {
        Model = model;
        Options = options;
        Rows = rows;
        Check = check;
        Nodes = [.. input.Names.Take(input.Places)];
        Subject = (input.Names[input.Leading], input.InWords(input.Leading));
        sites = input.Sites;
    }

    /// <summary>The model from which they are drawn.</summary>
    public RecordModel Model { get; }

    /// <summary>The nodes, and then any sites.</summary>
    public ValueList<string> Nodes { get; }

    /// <summary>The timestamps, which start at the real record's first.</summary>
    public TimeAxis? Time => Model.Distribution.Time;

    /// <summary>The number of records that were asked for.</summary>
    public int Count => Options.Records;

    /// <summary>The rows in each.</summary>
    public int Rows { get; }

    /// <summary>The month, from 1 for January, in which years start for the lows; or null if there are no timestamps.</summary>
    public int? YearStart => Check.Years.FirstMonth;

    /// <summary>The same for spells above a threshold, whose years start far from the high season.</summary>
    public int? YearStartAbove { get; internal init; }

    /// <summary>The lows that are reached once in 2, 10 and 50 years.</summary>
    public ValueList<Low> Lows { get; internal init; } = [];

    /// <summary>How often and how long each threshold is passed, once in 2, 10 and 50 years.</summary>
    public ValueList<SpellFigure> Spells { get; internal init; } = [];

    /// <summary>The storage for each node, total and draft that was asked for.</summary>
    public ValueList<Storage> Storage { get; internal init; } = [];

    /// <summary>The check of generated records against the real one.</summary>
    public ValueList<Likeness> Likeness { get; internal init; } = [];

    /// <summary>Whether they pass it: Yes, or No if any statistic <see cref="Functional.Likeness.Differs"/>.</summary>
    public Verdict Verdict => Likeness.Any(each => each.Differs) ? Verdict.No : Verdict.Yes;

    /// <summary>The reasons to doubt them.</summary>
    public ValueList<Warning> Warnings { get; internal init; } = [];

    internal GenerateOptions Options { get; }

    internal RecordCheck Check { get; }

    /// <summary>The node, site or total that the answers lead with, and the same as it stands in a sentence.</summary>
    internal (string Name, string Words) Subject { get; }

    /// <summary>What the report draws.</summary>
    internal RecordPictures Pictures { get; init; } = null!;

    /// <summary>The record with a zero-based number.</summary>
    public TimeSeries Record(int index, Execution? execution = null)
    {
        using var scope = Work.Enter(execution);
        var nodes = Model.AsSeries(Draw(index, Rows), 0);
        return new(Nodes, WithSites(nodes.ByNode, index), nodes.Delta, nodes.Time);
    }

    /// <summary>The records in order. Only a few are held at a time.</summary>
    public IEnumerable<TimeSeries> All() => Batches().SelectMany(some => some);

    /// <summary>
    /// The same check for records from any other generator. It needs three or more, with the real record's nodes and rows.
    /// </summary>
    public Fin<ValueList<Likeness>> Compare(IEnumerable<TimeSeries> records, Execution? execution = null) =>
        Work.Run(execution, () => Check.Of(Model.Distribution, records.Select(WithoutSites)));

    /// <summary>The records in order, in the groups in which they are made.</summary>
    internal IEnumerable<TimeSeries[]> Batches() =>
        Groups(Count, Rows).Select(some => Work.Map(some.Length, i => Record(some.Start + i)));

    /// <summary>
    /// A measure of the nodes in each of the first records at some length. They are made a few at a time, so that only those are held.
    /// </summary>
    internal T[] Measure<T>(int count, int rows, Func<int, Matrix, T> measure, string stage) =>
        [
            .. Groups(count, rows).SelectMany(some =>
            {
                Work.Report(stage, some.Start, count);
                return Work.Map(some.Length, i => measure(some.Start + i, Draw(some.Start + i, rows)));
            }),
        ];

    /// <summary>The nodes of a record with one row each, and under them any sites.</summary>
    internal Matrix WithSites(Matrix nodes, int index, bool drawsLevels = true) =>
        sites?.WithDraws(nodes, Time, SeededRandom.Split(~Options.Seed, index), drawsLevels) ?? nodes;

    private TimeSeries WithoutSites(TimeSeries record) => record.Nodes == Nodes ? record.WithNodes(Model.Distribution.Nodes) : record;

    private TimeBlock[] Groups(int count, int rows) =>
        new TimeBlock(0, count).Chunks(Math.Clamp(ValuesAtOnce / Nodes.Count / rows, 1, RecordsAtOnce));

    private Matrix Draw(int index, int rows) => Model.DrawRecord(SeededRandom.Split(Options.Seed, index), rows);
}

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

    /// <summary>The seed. A record depends on it and on its own number alone.</summary>
    public long Seed { get; init; } = 1;

    internal override Error? Problem => base.Problem ?? Check.AtLeast(Records, 1, "The number of records");
}

/// <summary>Synthetic records like a real one. Each is made when it is asked for, so their number takes no memory.</summary>
public sealed record GeneratedRecords
{
    internal GeneratedRecords(RecordModel model, TimeSeries like, GenerateOptions options, int rows) =>
        (Model, Nodes, Time, Delta, Seed, Count, Rows) = (model, like.Nodes, like.Time, like.Delta, options.Seed, options.Records, rows);

    /// <summary>The nodes.</summary>
    public ValueList<string> Nodes { get; }

    /// <summary>The timestamps, which start at the real record's first.</summary>
    public TimeAxis? Time { get; }

    /// <summary>The number of records that were asked for.</summary>
    public int Count { get; }

    /// <summary>The rows in each.</summary>
    public int Rows { get; }

    /// <summary>The lows that are reached once in 2, 10 and 50 years.</summary>
    public ValueList<Low> Lows { get; internal init; } = [];

    /// <summary>The check of generated records against the real one.</summary>
    public ValueList<Likeness> Likeness { get; internal init; } = [];

    /// <summary>The reasons to doubt them.</summary>
    public ValueList<Warning> Warnings { get; internal init; } = [];

    internal RecordModel Model { get; }

    /// <summary>The quantiles of the nodes' mean through the season, real and generated, with a row for each of 10%, 50% and 90%.</summary>
    internal (Matrix Real, Matrix Generated) Seasonal { get; init; }

    /// <summary>
    /// The scales in rows, and at each the median node's spread of means over its real spread of rows, real and generated.
    /// </summary>
    internal ValueList<(int Scale, double Real, double Generated)> Spreads { get; init; } = [];

    private double Delta { get; }

    private long Seed { get; }

    /// <summary>The record with a zero-based number.</summary>
    public TimeSeries Record(int index, Execution? execution = null)
    {
        using var scope = Work.Enter(execution);
        return new(Nodes, Model.Draw(SeededRandom.Split(Seed, index), Rows), Delta, Time);
    }

    /// <summary>The records in order. Only a few are held at a time.</summary>
    public IEnumerable<TimeSeries> All()
    {
        const int ValuesAtOnce = 4_000_000;
        return new TimeBlock(0, Count)
            .Chunks(Math.Max(ValuesAtOnce / Nodes.Count / Rows, 1))
            .SelectMany(some => Work.Map(some.Length, i => Record(some.Start + i)));
    }
}

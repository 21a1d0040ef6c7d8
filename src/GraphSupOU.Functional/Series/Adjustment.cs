namespace GraphSupOU.Functional;

/// <summary>
/// Something done to a series that can be undone: a transform, or a season or trend that was removed.
/// It is defined for rows beyond those it was learned from, so it also applies to new data and to forecasts.
/// </summary>
public abstract record Adjustment
{
    private protected Adjustment() { }

    /// <summary>What was done, to follow "Prepared by", such as "removing a trend".</summary>
    internal abstract string Describe(TimeAxis? time);

    /// <summary>Whether it was learned from the series, and so would flatter a backtest that had its test rows in view.</summary>
    internal virtual bool IsLearned => true;

    /// <summary>Whether it only subtracts something, and so leaves the units as they are.</summary>
    internal virtual bool IsAdditive => false;

    /// <summary>Whether it depends on the row, so that new data must say where they start.</summary>
    internal virtual bool NeedsPlace => false;

    /// <summary>The periods, in rows, of the seasons that it removes.</summary>
    internal virtual IEnumerable<double> Periods => [];

    /// <summary>The error for a series that it cannot be applied to, or null.</summary>
    internal virtual Error? Problem(TimeSeries series, AdjustmentContext context) => null;

    /// <summary>If it is additive: what it subtracts at some consecutive rows, as a function of the node.</summary>
    internal virtual Func<int, double[]>? PartAt(AdjustmentContext context, int rows) => null;

    /// <summary>If it is not additive: changes the units of one node's values, in place. NaN stays NaN.</summary>
    internal virtual void Apply(int node, Span<double> values) { }

    /// <summary>The inverse of <see cref="Apply"/>, which is increasing in each value and so carries quantiles over.</summary>
    internal virtual void Undo(int node, Span<double> values) { }
}

/// <summary>A season or trend that was subtracted.</summary>
public abstract record RemovedPart : Adjustment
{
    private protected RemovedPart() { }

    /// <summary>The part's value at a zero-based row, which may lie outside the series, and node.</summary>
    public abstract double At(long row, int node);

    internal override bool IsAdditive => true;

    internal override bool NeedsPlace => true;

    internal override Func<int, double[]> PartAt(AdjustmentContext context, int rows) =>
        node => Vectors.Create(rows, t => At(context.FirstRow + t, node));
}

/// <summary>A pattern that repeats exactly.</summary>
/// <param name="Profile">One row per node and one column per position in the period, starting at the first row of the series.</param>
internal sealed record Season(Matrix Profile) : RemovedPart
{
    /// <summary>The length of the pattern, in rows.</summary>
    public int Period => Profile.Columns;

    internal override string Describe(TimeAxis? time) => $"removing a season of {Period} rows";

    /// <summary>The clock that the pattern follows, or null if it follows the rows.</summary>
    internal LocalClock? Clock { get; init; }

    /// <inheritdoc/>
    public override double At(long row, int node) => Profile[node, Phase(Clock?.NearestPlace(row) ?? row, Period)];

    internal override IEnumerable<double> Periods => [Period];

    internal override Func<int, double[]> PartAt(AdjustmentContext context, int rows)
    {
        var phases = new Cycle(Period, Clock).Parts(context.FirstRow, rows, Period);
        return node => Array.ConvertAll(phases, phase => Profile.Data[node * Period + phase]);
    }

    /// <summary>The position in the period of a row, which may be negative.</summary>
    internal static int Phase(long row, int period) => (int)((row % period + period) % period);
}

/// <summary>A slowly moving level. Outside the rows it was learned from it stays at its nearest value.</summary>
/// <param name="Levels">One row per node and one column per row of the series.</param>
/// <param name="FirstRow">The row of the first level. It is above 0 in a saved model, which keeps only the end of a long trend.</param>
internal sealed record Trend(Matrix Levels, long FirstRow = 0) : RemovedPart
{
    internal override string Describe(TimeAxis? time) => "removing a trend";

    /// <inheritdoc/>
    public override double At(long row, int node) => Levels[node, (int)Math.Clamp(row - FirstRow, 0, Levels.Columns - 1)];
}

/// <summary>The subtraction of each node's mean and the division by its standard deviation.</summary>
/// <param name="Means">The mean of each node.</param>
/// <param name="Scales">The standard deviation of each node.</param>
internal sealed record Standardisation(ValueList<double> Means, ValueList<double> Scales) : Adjustment
{
    internal override string Describe(TimeAxis? time) => "standardising";

    internal override void Apply(int node, Span<double> values) =>
        Vectors.Affine(1 / Scales[node], values, -Means[node] / Scales[node], values);

    internal override void Undo(int node, Span<double> values) =>
        Vectors.Affine(Scales[node], values, Means[node], values);
}

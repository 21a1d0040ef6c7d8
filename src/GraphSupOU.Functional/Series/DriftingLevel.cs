namespace GraphSupOU.Functional;

/// <summary>
/// A level that drifts, over a record and as far again. It is about the record's mean. Unlike a <see cref="Trend"/> it goes on after the
/// last row, with a slope that fades. Each matrix has one row per node and one column per knot.
/// </summary>
/// <param name="Spacing">The rows from one knot to the next.</param>
/// <param name="Levels">The level.</param>
/// <param name="Errors">Its standard error.</param>
internal sealed record DriftingLevel(double Spacing, Matrix Levels, Matrix Errors) : RemovedPart
{
    /// <summary>The knot at the record's end.</summary>
    public const int Present = 40;

    public const int Knots = 2 * Present + 1;

    /// <summary>Data that are put in the wrong place are off by little more than a level, which a forecast finds for itself.</summary>
    internal override bool NeedsPlace => false;

    /// <summary>The line through some values at a place among them. It stays level beyond their ends.</summary>
    public static double Between(ReadOnlySpan<double> values, double place) =>
        Vectors.Quantile(values, Math.Clamp(place / (values.Length - 1), 0, 1));

    /// <inheritdoc/>
    public override double At(long row, int node) => Between(Levels.RowSpan(node), (row + 0.5) / Spacing);

    /// <summary>The doubt that the drift adds over some rows from the record's end.</summary>
    public double DoubtAfter(int rows, int node) => Math.Max(Between(Errors.RowSpan(node), Present + rows / Spacing) - Errors[node, Present], 0);

    internal override string Describe(TimeAxis? time) => "removing a drift";
}

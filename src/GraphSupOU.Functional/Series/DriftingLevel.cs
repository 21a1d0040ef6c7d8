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

    /// <inheritdoc/>
    public override double At(long row, int node) => Vectors.Between(Levels.RowSpan(node), (row + 0.5) / Spacing);

    /// <summary>The doubt that the drift adds over some rows from the record's end.</summary>
    public double DoubtAfter(int rows, int node) =>
        Math.Sqrt(
            Math.Max(Math.Pow(Vectors.Between(Errors.RowSpan(node), Present + rows / Spacing), 2) - Math.Pow(Errors[node, Present], 2), 0));

    internal override string Describe(TimeAxis? time) => "removing a drift";
}

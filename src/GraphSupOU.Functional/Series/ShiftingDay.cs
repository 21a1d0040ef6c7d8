namespace GraphSupOU.Functional;

/// <summary>How the day's shape changes through the year, as that of solar power does: each daily wave times each yearly one.</summary>
/// <param name="Daily">The daily waves, in cycles per row.</param>
/// <param name="Yearly">The yearly waves.</param>
/// <param name="Coefficients">One row per node, and one column for each product of a daily and a yearly cosine or sine.</param>
/// <param name="Clock">The clock that the daily waves follow, or null.</param>
internal sealed record ShiftingDay(ValueList<double> Daily, ValueList<double> Yearly, Matrix Coefficients, LocalClock? Clock) : RemovedPart
{
    /// <summary>The products at some consecutive rows, one to a row.</summary>
    public static Matrix Waves(ValueList<double> daily, ValueList<double> yearly, LocalClock? clock, long firstRow, int rows)
    {
        var (ofDay, ofYear) = (HarmonicSeason.Waves(daily, clock, firstRow, rows), HarmonicSeason.Waves(yearly, null, firstRow, rows));
        var products = Matrix.Unset(4 * daily.Count * yearly.Count, rows);
        for (var k = 0; k < products.Rows; k++)
            TensorPrimitives.Multiply<double>(ofDay.RowSpan(1 + k / (2 * yearly.Count)), ofYear.RowSpan(1 + k % (2 * yearly.Count)),
                products.RowSpan(k));
        return products;
    }

    /// <inheritdoc/>
    public override double At(long row, int node) => Vectors.Dot(Waves(Daily, Yearly, Clock, row, 1).Data, Coefficients.RowSpan(node));

    internal override string Describe(TimeAxis? time) => "removing the day's change through the year";

    internal override Func<int, double[]> PartAt(AdjustmentContext context, int rows)
    {
        var waves = Waves(Daily, Yearly, Clock, context.FirstRow, rows);
        return node =>
            Coefficients.RowSpan(node).ContainsAnyExcept(0.0) ? waves.WeightedRows(Coefficients.RowSpan(node)) : new double[rows];
    }
}

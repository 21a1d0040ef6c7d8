namespace GraphSupOU.Functional;

/// <summary>Fits the mean and seasons of some adjustments afresh to other values at the same rows, by least squares.</summary>
internal sealed class SeasonFit
{
    private readonly Matrix waves;

    /// <summary>The weights that give each wave's coefficient.</summary>
    private readonly Matrix fitting;
    private readonly (int Period, int[] Phases)[] patterns;
    private readonly (int Start, int Length) heldOut;

    /// <param name="adjustments">The adjustments, of which the seasons count.</param>
    /// <param name="firstRow">The row of the first value.</param>
    /// <param name="rows">The number of values.</param>
    /// <param name="heldOut">A block of them that the fit does not see.</param>
    public SeasonFit(ValueList<Adjustment> adjustments, long firstRow, int rows, (int Start, int Length) heldOut = default)
    {
        this.heldOut = heldOut;
        HarmonicSeason[] seasons = [.. adjustments.OfType<HarmonicSeason>()];
        waves = HarmonicSeason.Waves(
            [.. seasons.SelectMany(season => season.Frequencies)],
            seasons.FirstOrDefault()?.Clock,
            firstRow,
            rows
        );
        var kept = waves.Copy();
        for (var k = 0; k < kept.Rows; k++)
            kept.RowSpan(k).Slice(heldOut.Start, heldOut.Length).Clear();

        // A ridge of a row or two holds still a wave that is hardly seen outside the block.
        var ridge = heldOut.Length > 0 ? 1 : 0;
        fitting = Cholesky.WithRidge(MatrixProduct.Gram(kept.View).Plus(ridge, Matrix.Identity(kept.Rows))).Inverse() * kept;
        patterns =
        [
            .. adjustments
                .OfType<Season>()
                .Select(season => (season.Period, new Cycle(season.Period, season.Clock).Parts(firstRow, rows, season.Period))),
        ];
    }

    /// <summary>What is left of each row of some values.</summary>
    public Matrix Remainder(Matrix values)
    {
        var rest = values.Copy();
        MatrixProduct.Add(-1, MatrixProduct.Of(values.View, fitting.View.Transposed).View, waves.View, rest.View);
        foreach (var (period, phases) in patterns)
            Work.For(rest.Rows, row => RemoveMeans(rest.RowSpan(row), period, phases));
        return rest;
    }

    private void RemoveMeans(Span<double> values, int period, int[] phases)
    {
        var (sums, counts) = (new double[period], new int[period]);
        for (var t = 0; t < values.Length; t++)
            if (t < heldOut.Start || t >= heldOut.Start + heldOut.Length)
            {
                sums[phases[t]] += values[t];
                counts[phases[t]]++;
            }
        for (var t = 0; t < values.Length; t++)
            values[t] -= sums[phases[t]] / Math.Max(counts[phases[t]], 1);
    }
}

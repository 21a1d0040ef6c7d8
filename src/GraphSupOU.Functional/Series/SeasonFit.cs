namespace GraphSupOU.Functional;

/// <summary>Fits the mean and seasons of some adjustments afresh to other values at the same rows, by least squares.</summary>
internal sealed class SeasonFit
{
    /// <summary>With more cycles than this, leaving out a fifth of the rows changes the errors by under 5%.</summary>
    public const int FewCycles = 20;

    private readonly WaveFit waves;
    private readonly (int Period, int[] Phases)[] patterns;
    private readonly TimeBlock heldOut;

    /// <param name="adjustments">The adjustments, of which the seasons count.</param>
    /// <param name="firstRow">The row of the first value.</param>
    /// <param name="rows">The number of values.</param>
    /// <param name="heldOut">A block of them that the fit does not see.</param>
    /// <param name="step">The rows from one value to the next.</param>
    public SeasonFit(ValueList<Adjustment> adjustments, long firstRow, int rows, TimeBlock heldOut = default, int step = 1)
    {
        this.heldOut = heldOut;
        HarmonicSeason[] seasons = [.. adjustments.OfType<HarmonicSeason>()];

        // A thinned series would show far more noise in its quick waves and short phases than the whole one had, so it gets none of them.
        bool IsKept(double frequency) => step == 1 || frequency * rows * step < FewCycles;
        ValueList<double> frequencies = [.. seasons.SelectMany(season => season.Frequencies).Where(IsKept)];

        // A ridge of a row or two holds still a wave that is hardly seen outside the block.
        var ridge = heldOut.Length > 0 ? 1 : 0;
        waves = new(HarmonicSeason.Waves(frequencies, seasons.FirstOrDefault()?.Clock, firstRow, rows, step), heldOut, ridge);
        patterns =
        [
            .. from season in adjustments.OfType<Season>()
            let parts = Math.Max(season.Period / step, 1)
            select (parts, new Cycle(season.Period, season.Clock).Parts(firstRow, rows, parts, step)),
        ];
    }

    /// <summary>What is left of each row of some values.</summary>
    public Matrix Remainder(Matrix values) => RemoveFrom(values.Copy());

    /// <summary>The same, in place.</summary>
    public Matrix RemoveFrom(Matrix rest)
    {
        waves.RemoveFrom(rest);
        foreach (var (period, phases) in patterns)
            Work.For(rest.Rows, row => RemoveMeans(rest.RowSpan(row), period, phases));
        return rest;
    }

    private void RemoveMeans(Span<double> values, int period, int[] phases)
    {
        var (sums, counts) = (new double[period], new int[period]);
        for (var t = 0; t < values.Length; t++)
            if (t < heldOut.Start || t >= heldOut.End)
            {
                sums[phases[t]] += values[t];
                counts[phases[t]]++;
            }
        for (var t = 0; t < values.Length; t++)
            values[t] -= sums[phases[t]] / Math.Max(counts[phases[t]], 1);
    }
}

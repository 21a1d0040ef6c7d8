namespace GraphSupOU.Functional;

/// <summary>
/// A likelihood weighs the few slow frequencies little, and runs that are chosen by the state shift them further. But they are the
/// difference between wet years and dry. So the leading modes' slow variation is scaled until yearly means vary as the real ones do.
/// </summary>
internal static class SlowVariation
{
    /// <summary>Means are over a year, or over less if the record would then hold fewer than this many.</summary>
    private const int FewestMeans = 16;

    /// <summary>Each round measures about this many generated means, but in no more rows than this.</summary>
    private const int PilotMeans = 1000, MostPilotRows = 400_000;

    /// <summary>
    /// In each round, the power to which the ratio that is left is raised. Means answer to the factor only in part, so the first step
    /// is long. The later ones are short, so that the pilots' noise averages out.
    /// </summary>
    private static readonly double[] Steps = [1.5, 1, 0.6];

    /// <summary>The most by which it is scaled, up or down.</summary>
    private const double MostScaling = 2;

    /// <summary>The paths with it scaled, and with the mean taken off the shocks that they choose.</summary>
    /// <param name="paths">The paths as they were fitted.</param>
    /// <param name="real">The real scores of the leading modes.</param>
    /// <param name="time">Their timestamps.</param>
    public static ScorePaths Matched(ScorePaths paths, Matrix real, TimeAxis? time)
    {
        var rows = real.Columns;
        var span = (int)Math.Max(Math.Min(Durations.DaysInYear / time?.DaysPerRow() ?? rows, rows / FewestMeans), 2);
        var count = (int)Math.Clamp((double)PilotMeans * span / rows, 2, Math.Max(MostPilotRows / rows, 2));

        // What counts as slow is set half way between two of the memory's own lives, at about a third of the span.
        var terms = paths.Memory.Free.Terms;
        var life =
            terms.Skip(1).Zip(terms, (next, term) => Math.Sqrt(next.Life * term.Life)).MinBy(each => Math.Abs(Math.Log(3 * each / span)));
        double[] Shares(Matrix scores) => Vectors.Create(scores.Rows, mode => Share(scores.RowSpan(mode), span));
        var (wanted, factors, matched) = (Shares(real), Vectors.Create(real.Rows, _ => 1), paths);
        var runs = new List<ShockRun>();
        for (var round = 0; round < Steps.Length; round++)
        {
            var pilots = Work.Map(count, pilot => matched.LeadingModes(SeededRandom.Split(~round, pilot), rows), "matching years");
            var found = Work.Map(count, pilot => Shares(pilots[pilot].Modes));
            runs.AddRange(pilots.SelectMany(pilot => pilot.Runs));
            for (var mode = 0; mode < factors.Length; mode++)
                if (wanted[mode] / found.Average(pilot => pilot[mode]) is > 0 and var ratio)
                    factors[mode] = Math.Clamp(factors[mode] * Math.Pow(ratio, Steps[round]), 1 / MostScaling, MostScaling);
            matched = paths with
            {
                Offsets = new(paths.Shocks.MeansOver(runs)),
                Filters = [.. paths.Filters.Select((filter, k) => k < factors.Length ? filter.WithSlowScaled(factors[k], life) : filter)],
            };
        }
        return matched;
    }

    /// <summary>The spread of the means over every stretch of some rows, as a share of the spread of single rows.</summary>
    public static double Share(ReadOnlySpan<double> values, int span)
    {
        var (sums, means) = (new double[values.Length + 1], new double[values.Length + 1 - span]);
        LagBlocks.Accumulate(values, 0, sums);
        TensorPrimitives.Subtract<double>(sums.AsSpan(span), sums.AsSpan(0, means.Length), means);
        return Vectors.Deviation(means) / span / Vectors.Deviation(values);
    }
}

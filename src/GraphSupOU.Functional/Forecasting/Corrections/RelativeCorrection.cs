namespace GraphSupOU.Functional;

/// <summary>
/// Corrections that see each node less its recent mean, and only a short way ahead. They serve a free memory, which finds the level
/// itself. Given the level, or a far horizon, a regression learns that every node returns to its training mean, which is true only of
/// the training rows.
/// </summary>
/// <param name="Parts">The corrections, as they act on those departures.</param>
internal sealed record RelativeCorrection(ValueList<Correction> Parts) : Correction
{
    /// <summary>
    /// A horizon is corrected only if it fits this many times into the training rows: a few times into each held-out block.
    /// </summary>
    private const int FewestSpans = 4 * Folds.Count;

    /// <summary>The horizons, among those at which errors are measured on some rows, at which it is fitted.</summary>
    public static ValueList<int> Within(ValueList<int> horizons, int rows) =>
        [.. horizons.Where(horizon => horizon <= Math.Clamp(rows / FewestSpans, 1, LocalFeatures.Memory))];

    /// <summary>Fits some corrections to departures. It gives them, and the forecasts at all horizons after them.</summary>
    public static (ValueList<Correction>, Matrix[]) Of(PastForecasts past, Func<PastForecasts, (ValueList<Correction>, Matrix[])> fit)
    {
        var (horizons, departures) = (Within(past.Horizons, past.Rows.History.Rows), Departures(past.Rows.Filled));
        var levels = past.Origins.At(past.Rows.Filled, 0) - past.Origins.At(departures, 0);
        var (parts, corrected) = fit(
            past with
            {
                Rows = past.Rows with { Filled = departures },
                Horizons = horizons,
                Forecasts = [.. past.Forecasts.Take(horizons.Count).Select(forecasts => forecasts - levels)],
                KnownMisses = [.. Enumerable.Range(0, horizons.Count).Select(past.Misses)],
            }
        );
        return (
            [new RelativeCorrection(parts)],
            [.. corrected.Select(forecasts => forecasts + levels), .. past.Forecasts[horizons.Count..]]
        );
    }

    public override Matrix[] Apply(Matrix[] forecasts, Matrix z, Origins origins, IReadOnlyList<int> horizons, Graph graph)
    {
        var departures = Departures(z);
        var levels = origins.At(z, 0) - origins.At(departures, 0);
        var relative = Array.ConvertAll(forecasts, own => own - levels);
        return Array.ConvertAll(
            Parts.Aggregate(relative, (current, part) => part.Apply(current, departures, origins, horizons, graph)),
            own => own + levels
        );
    }

    /// <summary>Each value less the mean of the last rows that a local correction sees, or of as many as there are.</summary>
    private static Matrix Departures(Matrix z)
    {
        var departures = new Matrix(z.Rows, z.Columns);
        Work.For(z.Rows, node =>
        {
            Span<double> values = z.RowSpan(node), own = departures.RowSpan(node);
            for (var (t, sum) = (0, 0.0); t < values.Length; t++)
            {
                sum += values[t] - (t < LocalFeatures.Memory ? 0 : values[t - LocalFeatures.Memory]);
                own[t] = values[t] - sum / Math.Min(t + 1, LocalFeatures.Memory);
            }
        });
        return departures;
    }
}

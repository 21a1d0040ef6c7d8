namespace GraphSupOU.Functional;

/// <summary>A predictor's forecasts from many origins within the training rows, beside what then happened.</summary>
internal sealed record PastErrors(Matrix Values, Origins Origins, ValueList<int> Horizons, Matrix[] Forecasts)
{
    private static readonly int[] Ladder = [1, 2, 3, 5, 8, 12, 20, 32, 50, 80, 128, 200];

    /// <summary>The trend that was removed, which forecasts hold still.</summary>
    public Matrix? Trend { get; init; }

    /// <summary>The horizons at which a number of rows can measure errors. Others are interpolated.</summary>
    public static ValueList<int> HorizonsFor(int rows) => [.. Ladder.Where(horizon => horizon == 1 || 8 * horizon <= rows)];

    public static PastErrors Of(Predictor predictor, Matrix z, ValueList<int> horizons)
    {
        var first = Math.Min(Math.Max(predictor.Memory, LocalFeatures.Memory), z.Columns / 8);
        var span = z.Columns - horizons.Max() - first;

        // A step with no common factor with the usual periods samples every hour of the day and day of the week.
        var step = (span - 1) / Math.Max(1000, 500_000 / z.Rows) + 1;
        while (new[] { 2, 3, 7 }.Any(factor => step % factor == 0))
            step++;
        var origins = new Origins(first, (span - 1) / step + 1, step);
        return new PastErrors(z, origins, horizons, predictor.PredictAll(z, origins, horizons));
    }

    /// <summary>The size of each node's values, which puts all nodes in one unit.</summary>
    public double[] Spreads() => Vectors.Create(Values.Rows, node => Math.Max(Vectors.Norm(Values.RowSpan(node)), 1e-300));

    /// <summary>The errors at one of the horizons, with one row per node and one column per origin.</summary>
    public Matrix At(int index)
    {
        var errors = Origins.At(Values, Horizons[index]) - Forecasts[index];
        if (Trend is null)
            return errors;

        // The trend may as well turn as go on, so its movement counts with either sign.
        var movement = Origins.At(Trend, Horizons[index]) - Origins.At(Trend, 0);
        return Matrix.Create(errors.Rows, errors.Columns, (node, i) => errors[node, i] + (i % 2 == 0 ? 1 : -1) * movement[node, i]);
    }

    /// <summary>
    /// The two rungs about a horizon, and the share of the upper one, even in log h. Past the last rung both are the last.
    /// </summary>
    public static (int Below, int Above, double Share) Between(ValueList<int> horizons, int horizon)
    {
        var below = Math.Max(horizons.Count(rung => rung <= horizon) - 1, 0);
        return below == horizons.Count - 1
            ? (below, below, 0)
            : (below, below + 1, Math.Log((double)horizon / horizons[below]) / Math.Log((double)horizons[below + 1] / horizons[below]));
    }
}

namespace GraphSupOU.Functional;

/// <summary>The horizons at which errors are measured and corrections fitted. Those between are interpolated.</summary>
internal static class Ladder
{
    private static readonly int[] Rungs = [1, 2, 3, 5, 8, 12, 20, 32, 50, 80, 128, 200];

    /// <summary>A free memory still has something to say at these.</summary>
    private static readonly int[] FarRungs = [400, 800];

    /// <summary>Those that fit eight times into a number of rows.</summary>
    public static ValueList<int> MeasurableIn(int rows, bool goesFar = false) =>
        [.. Rungs.Concat(goesFar ? FarRungs : []).Where(horizon => horizon == 1 || 8 * horizon <= rows)];

    /// <summary>The two measured horizons about one, and the share of the upper, even in log h. Past the last, both are the last.</summary>
    public static (int Below, int Above, double Share) Between(ValueList<int> measured, int horizon)
    {
        var below = Math.Max(measured.Count(rung => rung <= horizon) - 1, 0);
        return below == measured.Count - 1
            ? (below, below, 0)
            : (below, below + 1, Math.Log((double)horizon / measured[below]) / Math.Log((double)measured[below + 1] / measured[below]));
    }
}

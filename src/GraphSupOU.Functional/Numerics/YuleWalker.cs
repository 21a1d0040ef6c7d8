namespace GraphSupOU.Functional;

/// <summary>
/// The autoregressions of every order that some autocovariances imply, by the Durbin–Levinson recursion. They also solve any system in
/// the matrix of those autocovariances, in O(n²).
/// </summary>
internal sealed class YuleWalker
{
    /// <summary>Row k turns the first k + 1 values into the error of predicting the last of them from the others.</summary>
    private readonly double[][] errorFilters;
    private readonly double[] errorVariances;

    public YuleWalker(ReadOnlySpan<double> correlations)
    {
        (errorFilters, errorVariances) = (new double[correlations.Length][], new double[correlations.Length]);
        (errorFilters[0], errorVariances[0]) = ([1], Math.Max(correlations[0], 1e-300));
        for (var k = 1; k < correlations.Length; k++)
        {
            var previous = errorFilters[k - 1];
            var partial = Math.Clamp(Vectors.Dot(previous, correlations.Slice(1, k)) / errorVariances[k - 1], -1 + 1e-14, 1 - 1e-14);
            double[] filter = [0, .. previous],
                reversed = [.. previous];
            Array.Reverse(reversed);
            Vectors.AddScaled(-partial, reversed, filter.AsSpan(0, k));
            (errorFilters[k], errorVariances[k]) = (filter, errorVariances[k - 1] * (1 - partial * partial));
        }
    }

    /// <summary>The sample autocovariances of some centred values, from lag 0 to a given one.</summary>
    public static double[] Autocovariances(ReadOnlySpan<double> centred, int lags)
    {
        var lagged = new double[lags + 1];
        for (var lag = 0; lag <= lags; lag++)
            lagged[lag] = Vectors.Dot(centred[lag..], centred[..^lag]) / centred.Length;
        return lagged;
    }

    /// <summary>The weights on a value and those before it, latest first, that give its one-step error: 1, and minus each slope.</summary>
    public double[] Filter(int order) => [.. Enumerable.Reverse(errorFilters[order])];

    /// <summary>The variance of that error.</summary>
    public double Noise(int order) => errorVariances[order];

    public double[] Solve(ReadOnlySpan<double> target)
    {
        var solution = new double[target.Length];
        for (var k = 0; k < target.Length; k++)
            Vectors.AddScaled(
                Vectors.Dot(errorFilters[k], target[..(k + 1)]) / errorVariances[k],
                errorFilters[k],
                solution.AsSpan(0, k + 1)
            );
        return solution;
    }
}

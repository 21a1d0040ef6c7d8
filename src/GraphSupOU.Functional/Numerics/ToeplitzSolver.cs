namespace GraphSupOU.Functional;

/// <summary>
/// Solves systems in an autocorrelation matrix in O(n²), from the predictors of every order that the Durbin–Levinson recursion gives.
/// </summary>
internal sealed class ToeplitzSolver
{
    /// <summary>Row k turns the first k + 1 values into the error of predicting the last of them from the others.</summary>
    private readonly double[][] errorFilters;
    private readonly double[] errorVariances;

    public ToeplitzSolver(ReadOnlySpan<double> correlations)
    {
        (errorFilters, errorVariances) = (new double[correlations.Length][], new double[correlations.Length]);
        (errorFilters[0], errorVariances[0]) = ([1], correlations[0]);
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

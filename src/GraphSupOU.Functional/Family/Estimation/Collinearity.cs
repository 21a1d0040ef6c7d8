namespace GraphSupOU.Functional;

/// <summary>Names the columns that make a covariance matrix singular.</summary>
internal static class Collinearity
{
    /// <summary>
    /// A column counts as dependent when the others explain all but this
    /// share of its variance, which allows for values saved to six digits.
    /// </summary>
    public const double Tolerance = 1e-10;

    /// <summary>The warning for an estimator that fits all the same. With few rows, any column depends on the others.</summary>
    public static Warning? Warning(TimeSeries series, Func<Matrix> varianceOf)
    {
        if (series.Rows <= 2 * series.Nodes.Count)
            return null;
        var variance = varianceOf();
        return Cholesky.Of(variance, Tolerance) is { Succeeded: false } failed
            ? new(WarningCodes.CollinearColumns,
                $"{Describe(series, variance, failed)}. It adds no information and distorts c: leave it out.")
            : null;
    }

    /// <summary>The start of a sentence about the first dependent column that a failed factorisation met.</summary>
    public static string Describe(TimeSeries series, Matrix variance, Cholesky failed)
    {
        var column = failed.FailedAt;
        var weights = failed.SolveUpper(failed.Lower.RowSpan(column)[..column]);
        var others = series
            .Nodes.Take(column)
            .Where((_, j) => Math.Abs(weights[j]) * Math.Sqrt(variance[j, j] / variance[column, column]) > 1e-4)
            .ToArray();
        return $"In rows 1 to {series.Rows}, column '{series.Nodes[column]}' "
            + (
                others.Length == 0
                    ? "has no usable variance"
                    : $"is {(others.Length == 1 ? "a multiple" : "a linear combination")} of {Wording.Names(others)}"
            );
    }
}

namespace GraphSupOU.Functional;

/// <summary>Four figures in which a path of a fit should be like the data.</summary>
/// <param name="Variance">The nodes' mean variance.</param>
/// <param name="Changes">The mean variance of their changes from row to row.</param>
/// <param name="Correlation">The mean correlation between two nodes, or 0 if there is one.</param>
/// <param name="Persistence">The autocorrelation of their total at a lag of <see cref="Lag"/> rows.</param>
internal sealed record PathFigures(double Variance, double Changes, double Correlation, double Persistence)
{
    public const int Lag = 5;

    /// <summary>The figures of a stretch of values with one row per node, which are taken about the mean of their whole series.</summary>
    public static PathFigures Of(Matrix centred, TimeBlock block)
    {
        var (total, standardTotal) = (new double[block.Length], new double[block.Length]);
        var (squares, changes) = (0.0, 0.0);
        for (var node = 0; node < centred.Rows; node++)
        {
            var values = centred.RowSpan(node)[block.Range];
            var size = Vectors.Norm(values);
            squares += size * size;
            changes += Math.Pow(Vectors.NormOfChanges(values), 2);
            Vectors.AddScaled(1, values, total);
            Vectors.AddScaled(size > 0 ? 1 / size : 0, values, standardTotal);
        }
        var lagged = Vectors.Dot(total.AsSpan(Lag), total.AsSpan(..^Lag)) / (block.Length - Lag);
        return new(
            squares / block.Length / centred.Rows,
            changes / (block.Length - 1) / centred.Rows,
            MeanOffDiagonal(Vectors.Dot(standardTotal, standardTotal), centred.Rows),
            lagged / (Vectors.Dot(total, total) / block.Length)
        );
    }

    /// <summary>What a fit expects of a path of some length. Taking the path about its own mean removes that mean's covariance.</summary>
    public static PathFigures Expected(Fit fit, int rows)
    {
        var (dynamics, nodes) = (fit.Dynamics, fit.Graph.Size);
        var variances = dynamics.PartVariances(fit.Levy!.Covariance);
        var ofMean = dynamics.Sum(part => fit.Observation.PropagatorOfMean(dynamics, part, rows) * variances[part]);
        Matrix Shown(int lag) => dynamics.Sum(part => fit.Observation.Propagator(dynamics, part, lag) * variances[part]) - ofMean;

        var same = Shown(0).Plus(fit.NoiseVariance, Matrix.Identity(nodes));
        var variance = same.Diagonal().Average();
        double[] units = [.. same.Diagonal().Select(own => own > 0 ? 1 / Math.Sqrt(own) : 0)];
        return new(
            variance,
            2 * (variance - Shown(1).Diagonal().Average()),
            MeanOffDiagonal(Vectors.Dot(units, same.Times(units)), nodes),
            Vectors.Sum(Shown(Lag).Data) / Vectors.Sum(same.Data)
        );
    }

    /// <summary>From the sum of all entries of a correlation matrix.</summary>
    private static double MeanOffDiagonal(double sum, int nodes) => nodes > 1 ? (sum - nodes) / nodes / (nodes - 1) : 0;
}

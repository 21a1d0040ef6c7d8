namespace GraphSupOU.Functional;

/// <summary>
/// Predicts every node from the recent past of all of them, by the full
/// covariance system. It needs no modes, so it serves directed graphs.
/// </summary>
internal sealed class JointPredictor(SupOUModel model, Observation observation, int rows)
    : ModelPredictor(PredictionMethod.Joint, model, observation)
{
    /// <summary>The size of the system, which takes about a fifth of a second to factor.</summary>
    public const int MostUnknowns = 1600;

    /// <summary>With fewer rows per node than this, the estimated covariance of the shocks is too rough to be inverted as it is.</summary>
    private const int RowsPerNode = 10;

    /// <summary>Such a covariance keeps half of its correlations at this many rows per node, and never more than this share.</summary>
    private const double RowsPerNodeForHalf = 3, MostKept = 0.98;

    private readonly int nodes = model.Graph.Size;
    private readonly Cached<int, Matrix> covariances = new();
    private readonly Cached<Matrix> inverse = new(), oneStep = new();

    public override int Memory { get; } = Math.Clamp(MostUnknowns / model.Graph.Size, 1, rows);

    private Matrix Inverse => inverse.Get(() => Cholesky.WithRidge(Blocks(Memory, (i, j) => i - j)).Inverse());

    /// <summary>
    /// A model that was fitted to some rows, made safe to solve with. A singular covariance claims that some combination of the nodes can
    /// be predicted exactly, and the weights explode in trying.
    /// </summary>
    public static SupOUModel Steadied(SupOUModel fitted, int rows)
    {
        var (covariance, size) = (fitted.Levy.Covariance, fitted.Graph.Size);
        return rows >= RowsPerNode * size && Cholesky.Of(covariance, 1e-8).Succeeded
            ? fitted
            : fitted.WithCovariance(covariance.Shrunk(Math.Min(MostKept, Shrinkage.OfCorrelations(rows, RowsPerNodeForHalf * size))));
    }

    internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var windows = Windows(z, origins);
        if (origins.Count >= nodes || Memory == 1)
            return [.. horizons.Select(horizon => MatrixProduct.Of(Weights(horizon).View, windows))];

        // From a few origins it is quicker to solve for their pasts, once, than for the weights at every horizon.
        var solved = MatrixProduct.Of(Inverse.View, windows);
        return Work.Map(horizons.Count, h => WithFuture(horizons[h]) * solved, "forecasting");
    }

    public override Matrix Propagate(Matrix errors)
    {
        var (path, oneStep) = (errors.Transpose(), Weights(1));
        for (var h = 1; h < path.Rows; h++)
            for (int node = 0, seen = Math.Min(h, Memory) * nodes; node < nodes; node++)
                path[h, node] += Vectors.Dot(oneStep.RowSpan(node)[^seen..], path.Data.AsSpan(h * nodes - seen, seen));
        return path.Transpose();
    }

    /// <summary>The weights of the past rows, from the oldest to the latest. From one noiseless row they are R(h), whatever Σ is.</summary>
    private Matrix Weights(int horizon)
    {
        Work.ThrowIfCancelled();
        Matrix Solve(int h) =>
            Memory == 1 && Observation is { Noise: 0, IsAveraged: false }
                ? Model.ScaledAutocovariance(h * Observation.Delta)
                : WithFuture(h) * Inverse;
        return horizon == 1 ? oneStep.Get(() => Solve(1)) : Solve(horizon);
    }

    /// <summary>The past rows of each origin, one after another, as a column.</summary>
    private MatrixView Windows(Matrix z, Origins origins) =>
        new(origins.Visible(z, Memory).Transpose().Data, 0, Memory * nodes, origins.Count, 1, origins.Step * nodes);

    /// <summary>The covariances of the row at a horizon with the past rows.</summary>
    private Matrix WithFuture(int horizon) => Blocks(1, (_, j) => horizon + Memory - 1 - j);

    private Matrix Blocks(int count, Func<int, int, int> lagOf)
    {
        var blocks = new Matrix(count * nodes, Memory * nodes);
        for (var i = 0; i < count; i++)
            for (var j = 0; j < Memory; j++)
            {
                var covariance = covariances.Get(Math.Abs(lagOf(i, j)), lag => Observation.Autocovariance(Model, lag)).View;
                (lagOf(i, j) < 0 ? covariance.Transposed : covariance).CopyTo(blocks.View.Block(i * nodes, nodes, j * nodes, nodes));
            }
        return blocks;
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// Predicts each node from its own past and from the mean of its ancestors 1, 2, … edges back, with weights that all nodes share.
/// They are the best such weights under the model. It needs no modes, and applying it costs as much as the graph has edges.
/// </summary>
internal sealed class SparsePredictor(SupOUModel model, Observation observation, int rows)
    : ModelPredictor(PredictionMethod.Sparse, model, observation)
{
    private const int Hops = HopCovariances.Hops;

    private readonly (int Lag, int Length)[] blocks = LagBlocks.Within(rows);
    private readonly Cached<int, Matrix> covariances = new();
    private readonly Cached<Cholesky> normal = new();
    private readonly Cached<Matrix> oneStep = new();

    /// <summary>It needs one network effect for all shocks, and no measurement noise.</summary>
    public static bool Supports(MixingMeasure mixing, double noise) => mixing.OwnNetworkEffect is null && noise == 0;

    public override int Memory => blocks[^1].Lag + blocks[^1].Length;

    internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var window = origins.Visible(z, Memory);
        var means = Array.ConvertAll(blocks, _ => new Matrix(z.Rows, origins.Count));
        Work.For(z.Rows, () => new double[window.Columns + 1], (node, sums) =>
        {
            LagBlocks.Accumulate(window.RowSpan(node), sums);
            foreach (var (j, (lag, length)) in blocks.Index())
                for (int i = 0, end = Memory - lag; i < origins.Count; i++, end += origins.Step)
                    means[j].Data[node * origins.Count + i] = (sums[end] - sums[end - length]) / length;
        });
        return Work.Map(horizons.Count, h => Combine(horizons[h] == 1 ? oneStep.Get(() => Weights(1)) : Weights(horizons[h]), means));
    }

    public override Matrix Propagate(Matrix errors)
    {
        var (path, weights) = (errors.Transpose(), oneStep.Get(() => Weights(1)));
        for (var h = 1; h < path.Rows; h++)
        {
            Matrix[] means = [.. blocks.Where(block => block.Lag < h).Select(_ => new Matrix(path.Columns, 1))];
            for (var j = 0; j < means.Length; j++)
                for (var lag = blocks[j].Lag; lag < Math.Min(blocks[j].Lag + blocks[j].Length, h); lag++)
                    Vectors.AddScaled(1.0 / blocks[j].Length, path.RowSpan(h - 1 - lag), means[j].Data);
            Vectors.AddScaled(1, Combine(weights, means).Data, path.RowSpan(h));
        }
        return path.Transpose();
    }

    /// <summary>Σ_k Bᵏ·Σ_j weights[j, k]·means[j], by Horner's rule.</summary>
    private Matrix Combine(Matrix weights, Matrix[] means)
    {
        var sum = new Matrix(means[0].Rows, means[0].Columns);
        for (var hop = Hops - 1; hop >= 0; hop--)
        {
            sum = Model.Graph.Averaging.Times(1, sum);
            for (var j = 0; j < means.Length; j++)
                Vectors.AddScaled(weights[j, hop], means[j].Data, sum.Data);
        }
        return sum;
    }

    /// <summary>One row per block of lags and one column per hop.</summary>
    private Matrix Weights(int horizon)
    {
        var target = blocks.SelectMany(block => Between((-horizon, 1), block).Row(0)).ToArray();
        return new Matrix(blocks.Length, Hops, normal.Get(Normal).Solve(target));
    }

    private Cholesky Normal()
    {
        var gram = new Matrix(blocks.Length * Hops, blocks.Length * Hops);
        foreach (var (i, one) in blocks.Index())
            foreach (var (j, other) in blocks.Index())
                Between(one, other).View.CopyTo(gram.View.Block(i * Hops, Hops, j * Hops, Hops));

        // A short river has no far ancestors, and on a dense graph all the far means are the same.
        return Cholesky.WithRidge(gram.Symmetrised(), ridge: 1e-7 * gram[0, 0]);
    }

    /// <summary>The covariance of Bᵏ of one block's mean with Bˡ of another's.</summary>
    private Matrix Between((int Lag, int Length) one, (int Lag, int Length) other)
    {
        var sum = new Matrix(Hops, Hops);
        for (var offset = 1 - one.Length; offset < other.Length; offset++)
        {
            var (apart, pairs) = (other.Lag - one.Lag + offset, Math.Min(one.Length, other.Length - offset) - Math.Max(0, -offset));
            var covariance = covariances.Get(Math.Abs(apart), AtLag);
            Vectors.AddScaled((double)pairs / one.Length / other.Length, (apart < 0 ? covariance.Transpose() : covariance).Data, sum.Data);
        }
        return sum;
    }

    private Matrix AtLag(int lag)
    {
        var series = Observation.HopSeries(Model.Mixing, Model.NetworkEffect, lag, HopCovariances.Terms - Hops);
        var covariance = new Matrix(Hops, Hops);
        for (var j = 0; j < series.Length; j++)
            Vectors.AddScaled(series[j], Model.HopTable.Data.AsSpan(j * Hops, Hops * Hops), covariance.Data);
        return lag == 0 ? covariance.Symmetrised() : covariance;
    }
}

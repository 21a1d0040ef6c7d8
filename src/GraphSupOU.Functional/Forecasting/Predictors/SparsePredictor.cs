namespace GraphSupOU.Functional;

/// <summary>
/// Predicts each node from its own past and from the mean of its ancestors 1, 2, … edges back, with weights that all nodes share.
/// They are the best such weights under the model. It needs no modes, and applying it costs as much as the graph has edges.
/// </summary>
internal sealed class SparsePredictor : ModelPredictor
{
    /// <summary>The powers of the averaging matrix B that are used, and those to which covariances are summed.</summary>
    private const int Hops = 8, Terms = 64;

    /// <summary>A table is the one costly part, and every predictor of a model shares it.</summary>
    private static readonly System.Runtime.CompilerServices.ConditionalWeakTable<SupOUModel, Matrix> Tables = [];

    private readonly SupOUModel model;
    private readonly Observation observation;
    private readonly (int Lag, int Length)[] blocks;

    /// <summary>Entry [k, l] is the mean over the nodes of the diagonal of Bᵏ·V·(Bˡ)ᵀ, over each node's variance.</summary>
    private readonly Matrix table;
    private readonly System.Collections.Concurrent.ConcurrentDictionary<int, Matrix> covariances = new();
    private readonly Cached<Cholesky> normal = new();
    private readonly Cached<Matrix> oneStep = new();

    public SparsePredictor(SupOUModel model, Observation observation, int rows)
    {
        (this.model, this.observation) = (model, observation);
        blocks = LagBlocks.Within(IsMarkov(model, observation) ? 1 : rows);
        table = Tables.GetValue(model, TableOf);
    }

    public override int Memory => blocks[^1].Lag + blocks[^1].Length;

    internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var window = origins.Visible(z, Memory);
        var means = Array.ConvertAll(blocks, _ => new Matrix(z.Rows, origins.Count));
        Work.For(z.Rows, () => new double[window.Columns + 1], (node, sums) =>
        {
            LagBlocks.Accumulate(window.RowSpan(node), 0, sums);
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

    private static Matrix TableOf(SupOUModel model)
    {
        var (left, links) = (model.Variance, model.Graph.Averaging);
        var units = Vectors.Create(left.Rows, node => left[node, node] > 0 ? left[node, node] * left.Rows : double.PositiveInfinity);

        // The rows of the first powers of B are mostly zeros.
        var rights = new (int Cell, double Weight)[Hops][];
        var power = Matrix.Identity(left.Rows);
        for (var hop = 0; hop < Hops; hop++, power = links.Times(1, power))
            rights[hop] = [.. power.RowsOver(units).Data.Index().Where(entry => entry.Item != 0)];
        var table = new Matrix(Terms, Hops);
        for (var k = 0; k < Terms && left.MaxAbs > 0; k++, left = links.Times(1, left))
            for (var hop = 0; hop < Hops; hop++)
                table[k, hop] = rights[hop].Sum(entry => entry.Weight * left.Data[entry.Cell]);
        return table;
    }

    /// <summary>Σ_k Bᵏ·Σ_j weights[j, k]·means[j], by Horner's rule.</summary>
    private Matrix Combine(Matrix weights, Matrix[] means)
    {
        var sum = new Matrix(means[0].Rows, means[0].Columns);
        for (var hop = Hops - 1; hop >= 0; hop--)
        {
            sum = model.Graph.Averaging.Times(1, sum);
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
        return Cholesky.WithLeastRidge(gram.Symmetrised().Plus(1e-7 * gram[0, 0], Matrix.Identity(gram.Rows)));
    }

    /// <summary>The covariance of Bᵏ of one block's mean with Bˡ of another's.</summary>
    private Matrix Between((int Lag, int Length) one, (int Lag, int Length) other)
    {
        var sum = new Matrix(Hops, Hops);
        for (var offset = 1 - one.Length; offset < other.Length; offset++)
        {
            var (apart, pairs) = (other.Lag - one.Lag + offset, Math.Min(one.Length, other.Length - offset) - Math.Max(0, -offset));
            var covariance = covariances.GetOrAdd(Math.Abs(apart), AtLag);
            Vectors.AddScaled((double)pairs / one.Length / other.Length, (apart < 0 ? covariance.Transpose() : covariance).Data, sum.Data);
        }
        return sum;
    }

    private Matrix AtLag(int lag)
    {
        var series = observation.HopSeries(model.Mixing, model.NetworkEffect, lag, Terms - Hops);
        var covariance = new Matrix(Hops, Hops);
        for (var j = 0; j < series.Length; j++)
            Vectors.AddScaled(series[j], table.Data.AsSpan(j * Hops, Hops * Hops), covariance.Data);
        return lag == 0 ? covariance.Symmetrised() : covariance;
    }
}

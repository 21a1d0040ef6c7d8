namespace GraphSupOU.Functional;

/// <summary>Autoregressions fitted by least squares to centred training rows, with each order chosen by BIC (Schwarz, 1978).</summary>
internal sealed class LagRegressions
{
    /// <summary>An order is tried only with this many rows for each of its lags.</summary>
    private const int RowsPerLag = 5;

    /// <summary>Beyond one lag, a VAR with more regressors than this costs more than all the other baselines and is never chosen.</summary>
    private const int MostVectorRegressors = 800;

    /// <summary>The orders tried, which reach a day of hourly rows.</summary>
    private static readonly int[] UsualOrders = [1, 2, 3, 5, 8, 12, 24];

    private readonly Matrix z;
    private readonly Graph graph;
    private readonly int[] orders;

    /// <summary>The number of equations per node, which is the same for every order so that their BICs compare.</summary>
    private readonly int count;

    public LagRegressions(TrainingData training)
    {
        z = training.ByNode;
        graph = training.Graph;
        orders = [.. UsualOrders.Where(order => order == 1 || RowsPerLag * order < z.Columns)];
        count = z.Columns - 1 - orders[^1];
    }

    /// <summary>The rows a number of steps before those to be predicted.</summary>
    private MatrixView Lagged(Matrix values, int lag) => values.View.ColumnRange(values.Columns - count - lag, count);

    /// <summary>An autoregression for each node on its own past.</summary>
    public Autoregression PerNode()
    {
        var coefficients = Work.Map(z.Rows, node =>
        {
            var gram = MatrixProduct.Gram(Stack(orders[^1] + 1, k => Lagged(z, k).RowRange(node, 1)).View);
            return orders
                .Select(order => Regress(gram, 1, order))
                .MinBy(fit => Math.Log(fit.Unexplained[0, 0]) + Penalty(fit.Coefficients.Columns))
                .Coefficients.Data;
        });
        return OnOwnPast(coefficients);
    }

    /// <summary>HAR, which is an autoregression whose weights are equal within each of three spans; or null with too few rows.</summary>
    public Autoregression? Heterogeneous()
    {
        int[] spans = [1, 5, 22];
        if (orders[^1] < spans[^1])
            return null;
        var means = Matrix.Create(spans.Length + 1, spans[^1] + 1, (k, lag) => k == 0 ? (lag == 0 ? 1 : 0)
            : lag > 0 && lag <= spans[k - 1] ? 1.0 / spans[k - 1]
            : 0);
        return OnOwnPast(Work.Map(z.Rows, node =>
            {
                var gram = means.Sandwich(MatrixProduct.Gram(Stack(means.Columns, k => Lagged(z, k).RowRange(node, 1)).View));
                return MatrixProduct
                    .Of(Regress(gram, 1, spans.Length).Coefficients.View, means.View.Block(1, spans.Length, 1, spans[^1]))
                    .Data;
            }));
    }

    private static Autoregression OnOwnPast(double[][] coefficients) =>
        new(coefficients.Max(own => own.Length), (lag, past, next) =>
        {
            for (var node = 0; node < past.Rows; node++)
                Vectors.AddScaled(coefficients[node].ElementAtOrDefault(lag), past.RowSpan(node), next.RowSpan(node));
        });

    /// <summary>GNAR with one stage of neighbours and coefficients common to all nodes (Knight, Leeming, Nason and Nunes, 2020).</summary>
    public Autoregression Network()
    {
        var neighbours = graph.Averaging.Times(1, z);

        // Row 0 is the target; then come each lag's own value and its neighbours' mean.
        MatrixView Feature(int k) => Lagged(k > 0 && k % 2 == 0 ? neighbours : z, (k + 1) / 2);
        var gram = Enumerable
            .Range(0, z.Rows)
            .Select(node => MatrixProduct.Gram(Stack(2 * orders[^1] + 1, k => Feature(k).RowRange(node, 1)).View))
            .Aggregate((a, b) => a + b);
        var best = orders
            .Select(order => Regress(gram, 1, 2 * order).Coefficients.Data)
            .MinBy(coefficients =>
            {
                var residuals = Feature(0).ToMatrix();
                for (var k = 0; k < coefficients.Length; k++)
                {
                    var feature = Feature(k + 1);
                    for (var node = 0; node < z.Rows; node++)
                    {
                        var values = feature.Data.AsSpan(feature.Offset + node * feature.RowStride, count);
                        Vectors.AddScaled(-coefficients[k], values, residuals.RowSpan(node));
                    }
                }
                return LogDeterminant(MatrixProduct.Gram(residuals.View)) + Penalty(coefficients.Length);
            })!;
        return new Autoregression(best.Length / 2, (lag, past, next) =>
        {
            Vectors.AddScaled(best[2 * lag], past.Data, next.Data);
            Vectors.AddScaled(1, graph.Averaging.Times(best[2 * lag + 1], past).Data, next.Data);
        });
    }

    /// <summary>A regression of every node on the past of all, or null with fewer than two equations for each coefficient.</summary>
    public Autoregression? Vector()
    {
        var d = z.Rows;
        var feasible = orders.Where(order => 2 * (order + 1) * d < count && (order == 1 || order * d <= MostVectorRegressors)).ToArray();
        if (feasible.Length == 0)
            return null;
        var gram = MatrixProduct.Gram(Stack(feasible[^1] + 1, k => Lagged(z, k)).View);
        var best = feasible
            .Select(order => Regress(gram, d, order * d))
            .MinBy(fit => LogDeterminant(fit.Unexplained) + Penalty(fit.Coefficients.Data.Length))
            .Coefficients;
        return new Autoregression(best.Columns / d, (lag, past, next) =>
            MatrixProduct.Add(1, best.View.ColumnRange(lag * d, d), past.View, next.View)
        );
    }

    private double Penalty(int parameters) => parameters * Math.Log(count) / count;

    private Matrix Stack(int blocks, Func<int, MatrixView> block)
    {
        var height = block(0).Rows;
        var stacked = new Matrix(blocks * height, count);
        for (var k = 0; k < blocks; k++)
            block(k).CopyTo(stacked.View.RowRange(k * height, height));
        return stacked;
    }

    /// <summary>
    /// From the Gram matrix of some targets followed by the regressors:
    /// the coefficients, and the residual sums of squares and products.
    /// </summary>
    private static (Matrix Coefficients, Matrix Unexplained) Regress(Matrix gram, int targets, int regressors)
    {
        var cross = gram.View.Block(0, targets, targets, regressors).ToMatrix();
        var coefficients = cross * Cholesky.WithLeastRidge(gram.View.Block(targets, regressors, targets, regressors).ToMatrix()).Inverse();
        return (
            coefficients,
            gram.View.Block(0, targets, 0, targets).ToMatrix() - MatrixProduct.Of(coefficients.View, cross.View.Transposed)
        );
    }

    /// <summary>With more nodes than rows the determinant is zero, and the product of the diagonal stands in.</summary>
    private static double LogDeterminant(Matrix covariance) =>
        Cholesky.Of(covariance, 1e-10) is { Succeeded: true } factor ? factor.LogDeterminant : covariance.Diagonal().Sum(Math.Log);
}

namespace GraphSupOU.Functional;

/// <summary>An autoregression of some order, iterated to each horizon.</summary>
/// <param name="order">The number of past rows.</param>
/// <param name="term">Adds to the next row what the row at a zero-based lag contributes. Both have one column per origin.</param>
internal sealed class Autoregression(int order, Action<int, Matrix, Matrix> term) : Predictor
{
    public override int Memory => order;

    public override Matrix[] Predict(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var recent = Enumerable.Range(0, order).Select(lag => origins.At(z, -lag)).ToList();
        var results = new Dictionary<int, Matrix>();
        for (var h = 1; h <= horizons.Max(); h++)
        {
            Work.ThrowIfCancelled();
            var next = new Matrix(z.Rows, origins.Count);
            for (var lag = 0; lag < order; lag++)
                term(lag, recent[lag], next);
            recent = [next, .. recent.Take(order - 1)];
            if (horizons.Contains(h))
                results[h] = next;
        }
        return [.. horizons.Select(h => results[h])];
    }
}

/// <summary>
/// The usual rivals of a network forecast, fitted by least squares to centred training rows, with each order chosen by BIC.
/// </summary>
internal sealed class Baselines
{
    private readonly Matrix z;
    private readonly Graph graph;
    private readonly int[] orders;

    /// <summary>The number of equations per node, which is the same for every order so that their BICs compare.</summary>
    private readonly int count;

    public Baselines(Matrix training, Graph graph)
    {
        (z, this.graph) = (training, graph);
        orders = [.. new[] { 1, 2, 3, 5, 8, 12, 24 }.Where(order => order == 1 || 5 * order < training.Columns)];
        count = training.Columns - 1 - orders[^1];
    }

    public static ValueList<string> Names => ["mean", "persistence", "ar", "gnar", "var"];

    /// <summary>The baseline of a name, or null if there are too few rows for it.</summary>
    public Predictor? Fit(string name) =>
        name switch
        {
            "mean" => new Autoregression(0, (_, _, _) => { }),
            "persistence" => new Autoregression(1, (_, last, next) => last.Data.CopyTo(next.Data, 0)),
            "ar" => PerNode(),
            "gnar" => Network(),
            _ => Vector(),
        };

    /// <summary>The rows a number of steps before those to be predicted.</summary>
    private MatrixView Lagged(Matrix values, int lag) => values.View.ColumnRange(values.Columns - count - lag, count);

    private Autoregression PerNode()
    {
        var coefficients = Work.Map(z.Rows, node =>
        {
            var gram = MatrixProduct.Gram(Stack(orders[^1] + 1, k => Lagged(z, k).RowRange(node, 1)).View);
            return orders
                .Select(order => Regress(gram, 1, order))
                .MinBy(fit => Math.Log(fit.Unexplained[0, 0]) + Penalty(fit.Coefficients.Columns))
                .Coefficients.Data;
        });
        return new Autoregression(coefficients.Max(own => own.Length), (lag, past, next) =>
        {
            for (var node = 0; node < z.Rows; node++)
                Vectors.AddScaled(coefficients[node].ElementAtOrDefault(lag), past.RowSpan(node), next.RowSpan(node));
        });
    }

    /// <summary>GNAR with one stage of neighbours and coefficients common to all nodes (Knight, Leeming, Nason and Nunes, 2020).</summary>
    private Autoregression Network()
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
                    for (var (node, feature) = (0, Feature(k + 1)); node < z.Rows; node++)
                        Vectors.AddScaled(
                            -coefficients[k],
                            feature.Data.AsSpan(feature.Offset + node * feature.RowStride, count),
                            residuals.RowSpan(node)
                        );
                return LogDeterminant(MatrixProduct.Gram(residuals.View)) + Penalty(coefficients.Length);
            })!;
        return new Autoregression(best.Length / 2, (lag, past, next) =>
        {
            Vectors.AddScaled(best[2 * lag], past.Data, next.Data);
            Vectors.AddScaled(1, graph.Averaging.Times(best[2 * lag + 1], past).Data, next.Data);
        });
    }

    private Autoregression? Vector()
    {
        var d = z.Rows;
        var feasible = orders.Where(order => 2 * (order + 1) * d < count && (order == 1 || order * d <= 800)).ToArray();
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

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
            var cases = Cases(orders[^1], lag => Lagged(z, lag).RowRange(node, 1));
            return BestByBic(NormalEquations.Of(cases.View), orders, Lagged(z, 0).RowRange(node, 1)).Data;
        });
        return OnOwnPast(coefficients);
    }

    /// <summary>HAR, which is an autoregression whose weights are equal within each of three spans; or null with too few rows.</summary>
    public Autoregression? Heterogeneous()
    {
        int[] spans = [1, 5, 22];
        if (orders[^1] < spans[^1])
            return null;
        var means = Matrix.Create(spans.Length, spans[^1], (k, lag) => lag < spans[k] ? 1.0 / spans[k] : 0);
        return OnOwnPast(Work.Map(z.Rows, node =>
        {
            var lags = NormalEquations.Of(Cases(spans[^1], lag => Lagged(z, lag).RowRange(node, 1)).View);
            return (new NormalEquations(means.Sandwich(lags.Features), lags.Cross * means.Transpose()).Solve() * means).Data;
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

        // Feature 0 is the target; then come each lag's own value and its neighbours' mean.
        MatrixView Feature(int k) => Lagged(k > 0 && k % 2 == 0 ? neighbours : z, (k + 1) / 2);
        Matrix CasesOf(int node, int features) => Cases(features, k => Feature(k).RowRange(node, 1));
        var equations = NormalEquations.Sum(Work.Map(z.Rows, node => NormalEquations.Of(CasesOf(node, 2 * orders[^1]).View)));
        var best = orders
            .Select(order => equations.Leading(2 * order).Solve().Data)
            .MinBy(coefficients =>
            {
                double[] Residuals(int node) => CasesOf(node, coefficients.Length).WeightedRows([.. Vectors.Scaled(-1, coefficients), 1]);
                return LogDeterminant(MatrixProduct.Gram(Matrix.FromRows(Work.Map(z.Rows, Residuals)).View)) + Penalty(coefficients.Length);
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
        var nodes = z.Rows;
        var feasible = Array.FindAll(orders, lags => 2 * (lags + 1) * nodes < count && (lags == 1 || lags * nodes <= MostVectorRegressors));
        if (feasible.Length == 0)
            return null;
        var equations = NormalEquations.Of(Cases(feasible[^1], lag => Lagged(z, lag)).View, nodes);
        var best = BestByBic(equations, feasible.Select(order => order * nodes), Lagged(z, 0));
        return new Autoregression(best.Columns / nodes, (lag, past, next) =>
            MatrixProduct.Add(1, best.View.ColumnRange(lag * nodes, nodes), past.View, next.View)
        );
    }

    private double Penalty(int parameters) => parameters * Math.Log(count) / count;

    /// <summary>The regressors, which are parts 1 to <paramref name="last"/>, above the targets, which are part 0.</summary>
    private static Matrix Cases(int last, Func<int, MatrixView> part) => Matrix.Stack([.. Enumerable.Range(1, last).Select(part), part(0)]);

    /// <summary>The coefficients for the number of leading regressors that has the least BIC.</summary>
    private Matrix BestByBic(NormalEquations equations, IEnumerable<int> regressors, MatrixView targets)
    {
        var total = MatrixProduct.Gram(targets);
        double Bic(Matrix fitted) =>
            LogDeterminant(total - fitted * equations.Leading(fitted.Columns).Cross.Transpose()) + Penalty(fitted.Data.Length);
        return regressors.Select(leading => equations.Leading(leading).Solve()).MinBy(Bic)!;
    }

    /// <summary>With more nodes than rows the determinant is zero, and the product of the diagonal stands in.</summary>
    private static double LogDeterminant(Matrix covariance) =>
        Cholesky.Of(covariance, 1e-10) is { Succeeded: true } factor ? factor.LogDeterminant : covariance.Diagonal().Sum(Math.Log);
}

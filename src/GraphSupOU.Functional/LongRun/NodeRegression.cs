namespace GraphSupOU.Functional;

/// <summary>Makes the regressions of one series' nodes. A node gets seasonal waves of its own only if it has seen every season.</summary>
internal sealed class NodeRegressions(Seasons seasons, Graph? graph, int rows)
{
    private readonly Matrix waves = seasons.FirstWaves(2, rows);
    private readonly int[][] cycles =
    [
        .. seasons.Periods.Select(period => Cycle.Of(period, seasons.Time).Parts(0, rows, (int)Math.Min(6, period))),
    ];

    public NodeRegression Of(int node, double[] values, Matrix others, IEnumerable<int> candidates)
    {
        var seesSeasons =
            cycles.All(parts => parts.Where((_, t) => !double.IsNaN(values[t])).Distinct().Count() == parts.Max() + 1)
            && values.Count(double.IsFinite) > 2 * waves.Rows;
        bool IsNeighbour(int other) => graph is not null && graph.Adjacency[other, node] + graph.Adjacency[node, other] > 0;
        return new(
            values,
            others,
            [.. candidates.Where(other => other != node).Select(other => (other, IsNeighbour(other)))],
            seesSeasons ? waves : waves.View.RowRange(0, 1).ToMatrix()
        );
    }
}

/// <summary>
/// One node as a ridge regression on the nodes most like it, over the rows in which it was observed. Wind analysts call this
/// measure–correlate–predict.
/// </summary>
internal sealed class NodeRegression
{
    private const int MostSources = 16, RowsPerSource = 10;

    /// <summary>The sources are chosen on at most this many rows.</summary>
    private const int RowsToChoose = 1500;

    private readonly Matrix design;
    private readonly Cholesky? normal;
    private readonly int[] seen;

    /// <param name="values">The node's values, with NaN in its gaps.</param>
    /// <param name="others">The values of all nodes, which have no gaps at the candidates.</param>
    /// <param name="candidates">The nodes that may serve as sources, and whether each is a neighbour on the graph.</param>
    /// <param name="waves">A constant and some seasonal waves, or the constant alone.</param>
    public NodeRegression(double[] values, Matrix others, (int Node, bool IsNeighbour)[] candidates, Matrix waves)
    {
        seen = [.. Enumerable.Range(0, values.Length).Where(t => !double.IsNaN(values[t]))];
        Sources = Choose(values, others, candidates);
        design = Matrix.Stack([.. Sources.Select(node => others.View.RowRange(node, 1)), waves.View.RowRange(1, waves.Rows - 1)]);
        var sizes = Vectors.Create(design.Rows, k => Standardise(design.RowSpan(k)));
        var mean = seen.Average(t => values[t]);
        (Fitted, Slopes, Variance) = (
            Vectors.Create(values.Length, _ => mean),
            new double[Sources.Length],
            seen.Sum(t => Math.Pow(values[t] - mean, 2)) / Math.Max(seen.Length - 1, 1)
        );
        if (design.Rows == 0 || Variance == 0)
            return;

        // The ridge is that of a prior under which the sources explain the node in equal parts. It needs the noise, so it is found twice.
        var cases = Matrix.Create(design.Rows + 1, seen.Length, (k, i) => k < design.Rows ? design[k, seen[i]] : values[seen[i]] - mean);
        var (equations, total) = (NormalEquations.Of(cases.View), Variance);
        double[] slopes = [];
        for (var pass = 0; pass < 2; pass++)
        {
            normal = Cholesky.WithRidge(equations.Features, ridge: design.Rows * Math.Max(Variance / total, 1e-6));
            Fitted = Vectors.Plus(mean, design.WeightedRows(slopes = normal.Solve(equations.Cross.Data)));
            Variance = seen.Sum(t => Math.Pow(values[t] - Fitted[t], 2)) / Math.Max(seen.Length - 1 - design.Rows, 1);
        }
        Slopes = Vectors.Create(Sources.Length, k => slopes[k] / sizes[k]);
    }

    public int[] Sources { get; }

    /// <summary>The slope on each source.</summary>
    public double[] Slopes { get; }

    /// <summary>The regression's value at every row.</summary>
    public double[] Fitted { get; }

    /// <summary>The variance of its residuals.</summary>
    public double Variance { get; }

    /// <summary>
    /// The weights on the residuals, at all rows, that give the error in the node's whole mean if its gaps take the fitted values.
    /// Those in the gaps are missed, and those that were seen have moved the intercept and the slopes.
    /// </summary>
    public double[] ErrorWeights()
    {
        var (rows, gaps) = (Fitted.Length, Fitted.Length - seen.Length);
        var throughSlopes = normal is null ? new double[rows] : design.WeightedRows(normal.Solve(design.RowMeans().Span));
        var weights = Vectors.Create(rows, _ => -1.0 / rows);
        foreach (var t in seen)
            weights[t] = (double)gaps / rows / seen.Length + throughSlopes[t];
        return weights;
    }

    /// <summary>The nodes most correlated with it, of which its neighbours get a small head start.</summary>
    private int[] Choose(double[] values, Matrix others, (int Node, bool IsNeighbour)[] candidates)
    {
        int[] some = [.. seen.Where((_, i) => i % (seen.Length / RowsToChoose + 1) == 0)];
        double[] Unit(ReadOnlySpan<double> all)
        {
            var picked = new double[some.Length];
            for (var i = 0; i < some.Length; i++)
                picked[i] = all[some[i]];
            Vectors.Affine(1, picked, -Vectors.Mean(picked), picked);
            return Vectors.Scaled(1 / Math.Max(Vectors.Norm(picked), 1e-300), picked);
        }
        var own = Unit(values);
        return
        [
            .. candidates
                .OrderByDescending(other => Math.Abs(Vectors.Dot(own, Unit(others.RowSpan(other.Node)))) + (other.IsNeighbour ? 0.1 : 0))
                .Take(Math.Min(MostSources, seen.Length / RowsPerSource))
                .Select(other => other.Node),
        ];
    }

    /// <summary>Gives a regressor mean 0 and variance 1 over the rows that were seen, or no weight if it is constant there.</summary>
    private double Standardise(Span<double> regressor)
    {
        var (sum, squares, first) = (0.0, 0.0, regressor[seen[0]]);
        foreach (var t in seen)
            (sum, squares) = (sum + regressor[t] - first, squares + Math.Pow(regressor[t] - first, 2));
        var size =
            Math.Sqrt(squares / seen.Length - Math.Pow(sum / seen.Length, 2)) is var spread && spread > 1e-9 * Math.Abs(first) + 1e-150
                ? spread
                : double.PositiveInfinity;
        Vectors.Affine(1 / size, regressor, -(first + sum / seen.Length) / size, regressor);
        return size;
    }
}

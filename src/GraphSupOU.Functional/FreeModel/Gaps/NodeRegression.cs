namespace GraphSupOU.Functional;

/// <summary>Makes the regressions of one series' nodes. A node gets seasonal waves of its own only if it has seen every season.</summary>
internal sealed class NodeRegressions(Seasons seasons, Graph? graph, int rows)
{
    private readonly Func<IReadOnlyList<double>, bool>[] areSeen =
        [.. seasons.Periods.Select(period => Cycle.Of(period, seasons.Time).SeenThroughout(rows, mostParts: 6))];

    /// <summary>A constant, and the first two waves of each season.</summary>
    public Matrix Waves { get; } = (seasons with { Frequencies = HarmonicSeason.FirstOf(seasons.Periods, _ => 2) }).Waves(rows);

    /// <summary>
    /// For each of some nodes with no gaps, the others that are worth trying as its sources. In a large network those are its neighbours
    /// and the nodes most like it, which one product finds for all.
    /// </summary>
    public Func<int, IEnumerable<int>> Shortlists(Matrix values, int[] nodes)
    {
        const int MostTried = 32;
        if (nodes.Length <= MostTried)
            return _ => nodes;
        var likeness = Gaps.Likeness(values);
        return node => nodes.OrderByDescending(other => IsNeighbour(node, other) ? 2 : likeness(node, other)).Take(MostTried);
    }

    public NodeRegression Of(int node, double[] values, Matrix others, IEnumerable<int> candidates)
    {
        var seesSeasons = areSeen.All(isSeen => isSeen(values)) && values.Count(double.IsFinite) > 2 * Waves.Rows;
        return new(
            values,
            others,
            [.. candidates.Where(other => other != node).Select(other => (other, IsNeighbour(node, other)))],
            seesSeasons ? Waves : Waves.View.RowRange(0, 1).ToMatrix()
        );
    }

    private bool IsNeighbour(int node, int other) => graph is not null && graph.Adjacency[other, node] + graph.Adjacency[node, other] > 0;
}

/// <summary>
/// One node as a ridge regression on the nodes most like it, over the rows in which it was observed. Wind analysts call this
/// measure–correlate–predict.
/// </summary>
internal sealed class NodeRegression
{
    private const int MostSources = 16, RowsPerSource = 10;

    /// <summary>A smaller share of the node's variance than this cannot be told from 0.</summary>
    private const double Rounding = 1e-13;

    /// <summary>The sources are chosen on at most this many rows.</summary>
    public const int RowsToChoose = 1500;

    /// <summary>The sources and the waves; and their means and spreads where the node was seen, followed by its own.</summary>
    private readonly MatrixView[] regressors;
    private readonly double[] centres, sizes;
    private readonly Cholesky? normal;
    private readonly int[] seen;
    private readonly int rows;

    /// <param name="values">The node's values, with NaN in its gaps.</param>
    /// <param name="others">The values of all nodes, which have no gaps at the candidates.</param>
    /// <param name="candidates">The nodes that may serve as sources, and whether each is a neighbour on the graph.</param>
    /// <param name="waves">A constant and some seasonal waves, or the constant alone.</param>
    public NodeRegression(double[] values, Matrix others, (int Node, bool IsNeighbour)[] candidates, Matrix waves)
    {
        (rows, seen) = (values.Length, [.. Enumerable.Range(0, values.Length).Where(t => !double.IsNaN(values[t]))]);
        Sources = Choose(values, others, candidates);
        var seasons = Enumerable.Range(1, waves.Rows - 1).Select(k => waves.View.RowRange(k, 1));
        regressors = [.. Sources.Select(node => others.View.RowRange(node, 1)), .. seasons];
        var (count, isSeen) = (regressors.Length, Array.ConvertAll(values, value => double.IsNaN(value) ? 0.0 : 1));
        MatrixView[] all = [.. regressors, new Matrix(1, rows, Array.ConvertAll(values, value => double.IsNaN(value) ? 0 : value)).View];
        var cases = new MatrixView(Scratch.Rent(all.Length * rows), 0, all.Length, rows, rows, 1);
        centres = Array.ConvertAll(all, row => Vectors.Dot(row.RowSpan(0), isSeen) / seen.Length);
        sizes = Vectors.Create(all.Length, k => Standardise(all[k].RowSpan(0), centres[k], isSeen, isTarget: k == count, cases.RowSpan(k)));
        var (equations, squares) = (NormalEquations.Of(cases), Vectors.Dot(cases.RowSpan(count), cases.RowSpan(count)));
        Scratch.Return(cases.Data);

        // The ridge is that of a prior under which the sources explain the node in equal parts. It needs the noise, so it is found twice.
        var (total, slopes) = (squares / Math.Max(seen.Length - 1, 1), new double[count]);
        Variance = total;
        for (var pass = 0; pass < 2 && count > 0 && total > 0; pass++)
        {
            normal = Cholesky.WithRidge(equations.Features, ridge: count * Math.Max(Variance / total, 1e-6));
            slopes = normal.Solve(equations.Cross.Data);
            var (gain, cost) = equations.SkillOf(new(1, count, slopes));
            Variance = Math.Max(squares - 2 * gain + cost, Rounding * squares) / Math.Max(seen.Length - 1 - count, 1);
        }
        (Slopes, Fitted) = (Vectors.Create(Sources.Length, k => slopes[k] / sizes[k]), Combined(centres[count], slopes));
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
        var wholeMeans = Vectors.Create(regressors.Length, k => (Vectors.Mean(regressors[k].RowSpan(0)) - centres[k]) / sizes[k]);
        var throughSlopes = Combined(0, normal?.Solve(wholeMeans) ?? []);
        var weights = Vectors.Create(rows, _ => -1.0 / rows);
        foreach (var t in seen)
            weights[t] = (double)(rows - seen.Length) / rows / seen.Length + throughSlopes[t];
        return weights;
    }

    /// <summary>At every row, a level plus the standardised regressors times some slopes.</summary>
    private double[] Combined(double level, double[] slopes)
    {
        var sum = new double[rows];
        Array.Fill(sum, level - slopes.Select((slope, k) => slope / sizes[k] * centres[k]).Sum());
        foreach (var (k, slope) in slopes.Index())
            Vectors.AddScaled(slope / sizes[k], regressors[k].RowSpan(0), sum);
        return sum;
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

    /// <summary>Writes values centred, and 0 in the gaps. A regressor gets variance 1, or no weight if it is constant where seen.</summary>
    private double Standardise(ReadOnlySpan<double> values, double centre, double[] isSeen, bool isTarget, Span<double> row)
    {
        Vectors.Affine(1, values, -centre, row);
        TensorPrimitives.Multiply<double>(row, isSeen, row);
        var spread = Vectors.Norm(row) / Math.Sqrt(seen.Length);
        var size = spread <= 1e-9 * Math.Abs(centre) + 1e-150 ? double.PositiveInfinity : isTarget ? 1 : spread;
        Vectors.Scale(1 / size, row);
        return size;
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// Fits a <see cref="GapModel"/> and draws the gaps from it in turn, until neither depends on where they started (data augmentation;
/// Tanner and Wong, 1987). Each draw is of all the gaps together, given every value that was observed.
/// </summary>
internal sealed class GapChain
{
    /// <summary>
    /// A solve stops when its error is this share of the gaps' own variance. At 1e-3 the draws lack slow variation, and bias α and c.
    /// </summary>
    private const double Tolerance = 1e-5;

    private readonly TimeSeries series;
    private readonly Graph graph;
    private readonly int mostIterations;

    /// <summary>The places of the gaps in the values' storage, by the names of their nodes and then by time.</summary>
    private readonly int[] gaps;
    private readonly SeededRandom random = new(1);
    private readonly int[] byName;
    private readonly ShockWhitener whitening;
    private readonly GapModel.Workspace space;

    /// <summary>The series with the latest draw, less each node's mean.</summary>
    private readonly Matrix z;
    private readonly double[] means;

    public GapChain(TimeSeries series, Graph graph, int mostIterations = 300)
    {
        (this.series, this.graph, this.mostIterations) = (series, graph, mostIterations);
        byName = NodeNames.ByName(graph.Nodes);
        gaps =
        [
            .. byName
                .SelectMany(node => Enumerable.Range(node * series.Rows, series.Rows))
                .Where(cell => double.IsNaN(series.ByNode.Data[cell])),
        ];
        z = series.Filled.Copy();
        means = new double[z.Rows];
        whitening = new(graph);
        space = new(z.Rows, z.Columns);
        Share = (double)gaps.Length / z.Data.Length;

        // A draw keeps about 1 − (1 − share)² of the error in the last, since that many pairs of neighbouring values are incomplete.
        Spacing = (int)Math.Min(Math.Round(1 / Math.Pow(1 - Share, 2)), 12);
        for (var step = 0; step < 3 * Spacing; step++)
            Advance(isUncertain: false);
    }

    /// <summary>The share of the values that are missing.</summary>
    public double Share { get; }

    /// <summary>The warning that some solve so far was stopped early, or null.</summary>
    public Warning? Warning { get; private set; }

    /// <summary>The steps over which the chain forgets about two thirds of where it was.</summary>
    private int Spacing { get; }

    /// <summary>The series with its gaps drawn afresh, by a model that is itself drawn. One row per node.</summary>
    public Matrix Next()
    {
        for (var step = 0; step < Spacing; step++)
            Advance(isUncertain: true);
        return WithMeans(z);
    }

    /// <summary>The series with each gap at its mean, and the standard deviation of each gap, from a number of draws.</summary>
    public (Matrix Mean, Matrix Spread) Summarise(int draws)
    {
        Centre(isUncertain: false);
        var model = new GapModel(z, graph, whitening, space, null);
        var (mean, spread) = (z.Copy(), new Matrix(z.Rows, z.Columns));
        Solve(model, mean, space, null);
        var drawn = Work.Map(
            draws,
            () => (Space: new GapModel.Workspace(z.Rows, z.Columns), Values: new Matrix(z.Rows, z.Columns)),
            (draw, own) =>
            {
                mean.Data.CopyTo(own.Values.Data, 0);
                Solve(model, own.Values, own.Space, new SeededRandom(SeededRandom.Split(2, draw)));
                return Array.ConvertAll(gaps, cell => own.Values.Data[cell] - mean.Data[cell]);
            }
        );
        for (var i = 0; i < gaps.Length; i++)
            spread.Data[gaps[i]] = drawn.Average(errors => errors[i] * errors[i]);
        TensorPrimitives.Sqrt<double>(spread.Data, spread.Data);
        return (WithMeans(mean), spread);
    }

    private Matrix WithMeans(Matrix centred)
    {
        var values = series.ByNode.Copy();
        foreach (var cell in gaps)
            values.Data[cell] = centred.Data[cell] + means[cell / z.Columns];
        return values;
    }

    /// <summary>
    /// Takes each node's mean out. Under long memory that mean is far from sure, and long gaps drawn about it would stay too near to it.
    /// So it can be drawn too, with the error that the difference between the series' two halves implies.
    /// </summary>
    private void Centre(bool isUncertain)
    {
        void Shift(int node, double shift)
        {
            Vectors.Affine(1, z.RowSpan(node), -shift, z.RowSpan(node));
            means[node] += shift;
        }
        Array.ForEach(byName, node => Shift(node, Vectors.Mean(z.RowSpan(node))));
        var sizes = Vectors.Create(z.Rows, node => Math.Max(Vectors.Norm(z.RowSpan(node)), 1e-150));
        var error = Math.Sqrt(byName.Average(node => Math.Pow(Vectors.Mean(z.RowSpan(node)[..(z.Columns / 2)]) / sizes[node], 2)));
        foreach (var node in isUncertain ? byName : [])
            Shift(node, error * sizes[node] * random.NextNormal());
    }

    private void Advance(bool isUncertain)
    {
        Work.ThrowIfCancelled();
        Centre(isUncertain: true);
        Solve(new GapModel(z, graph, whitening, space, isUncertain ? random : null), z, space, random);
    }

    /// <summary>
    /// Moves the gaps, in place, to where the whitened series is nearest to zero, which is their mean; or nearest to fresh white noise,
    /// which is an exact draw (Papandreou and Yuille, 2010). It is solved by preconditioned conjugate gradients.
    /// </summary>
    private void Solve(GapModel model, Matrix values, GapModel.Workspace own, SeededRandom? noise)
    {
        var work = own.Values;
        double[] BackAtGaps()
        {
            model.WhitenBack(work, own);
            return Array.ConvertAll(gaps, cell => work.Data[cell]);
        }
        double[] Precision(double[] atGaps)
        {
            work.Data.AsSpan().Clear();
            for (var i = 0; i < gaps.Length; i++)
                work.Data[gaps[i]] = atGaps[i];
            model.Whiten(work, own);
            return BackAtGaps();
        }

        values.Data.CopyTo(work.Data, 0);
        model.Whiten(work, own);
        Vectors.Scale(-1, work.Data);
        var white = new double[values.Columns];
        foreach (var node in noise is null ? [] : byName)
        {
            noise!.FillNormal(white);
            Vectors.AddScaled(1, white, work.RowSpan(node));
        }
        var (preconditioner, goal) = (new Tridiagonal(model, gaps, values.Columns), Tolerance * gaps.Length);
        var (moves, error) = Krylov.SolveDefinite(Precision, preconditioner.Solve, BackAtGaps(), goal, mostIterations);
        for (var i = 0; i < gaps.Length; i++)
            values.Data[gaps[i]] += moves[i];
        if (!(error <= goal))
            Warning = new(
                "gaps-not-converged",
                "The search for the missing values was stopped before it had settled, so they and whatever rests on them are rough. "
                    + "Leave out the nodes with the most gaps, or nodes that nearly repeat each other, with 'exclude'."
            );
    }

    /// <summary>The system that the gaps would solve if each node were an autoregression of order 1 on its own.</summary>
    private sealed class Tridiagonal
    {
        /// <summary>
        /// The factors of Thomas' algorithm: the weight of each right-hand side, and of the solution before and after it.
        /// </summary>
        private readonly double[] own, before, after;

        public Tridiagonal(GapModel model, int[] gaps, int rows)
        {
            (own, before, after) = (new double[gaps.Length], new double[gaps.Length], new double[gaps.Length]);
            for (var i = 0; i < gaps.Length; i++)
            {
                var (node, row) = Math.DivRem(gaps[i], rows);
                var (slope, follows) = (model.Persistence[node], i > 0 && row > 0 && gaps[i - 1] == gaps[i] - 1);
                var pivot = 1 / (1 + slope * slope - (follows ? slope * after[i - 1] : 0));
                own[i] = pivot / model.Precisions[node];
                before[i] = follows ? slope * pivot : 0;
                after[i] = i + 1 < gaps.Length && row + 1 < rows && gaps[i + 1] == gaps[i] + 1 ? slope * pivot : 0;
            }
        }

        public double[] Solve(double[] right)
        {
            var (solved, carried) = (new double[right.Length], 0.0);
            for (var i = 0; i < right.Length; i++)
                solved[i] = carried = own[i] * right[i] + before[i] * carried;
            carried = 0;
            for (var i = right.Length - 1; i >= 0; i--)
                solved[i] = carried = solved[i] + after[i] * carried;
            return solved;
        }
    }
}

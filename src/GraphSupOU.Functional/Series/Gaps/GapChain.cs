namespace GraphSupOU.Functional;

/// <summary>
/// Fits a <see cref="GapModel"/> and draws the gaps from it in turn, until neither depends on where they started (data augmentation;
/// Tanner and Wong, 1987). Each draw is of all the gaps together, given every value that was observed.
/// </summary>
internal sealed class GapChain
{
    private readonly TimeSeries series;
    private readonly Graph graph;
    private readonly int mostIterations;

    private readonly GapEquations equations;
    private readonly int[] gaps;
    private readonly SeededRandom random = new(1);
    private readonly int[] inOrder;
    private readonly ShockWhitener whitening;
    private readonly Matrix?[] space;

    /// <summary>The series with the latest draw, less each node's mean.</summary>
    private readonly Matrix z;
    private readonly double[] means;

    public GapChain(TimeSeries series, Graph graph, int mostIterations = 300, Matrix? start = null)
    {
        (this.series, this.graph, this.mostIterations) = (series, graph, mostIterations);
        inOrder = series.Order;
        equations = new(series);
        gaps = equations.Gaps;
        z = (start ?? series.Filled).Copy();
        means = new double[z.Rows];
        whitening = new(graph, inOrder);
        space = equations.NewSpace();
        Share = (double)gaps.Length / z.Data.Length;

        // A draw keeps about 1 − (1 − share)² of the error in the last, since that many pairs of neighbouring values are incomplete.
        var kept = 1 - Math.Pow(1 - Share, 2);
        Spacing = (int)Math.Min(Math.Round(1 / (1 - kept)), 12);

        // The start's error is cut to a thirtieth by the first draw that is used. A node with many gaps needs some steps in any case.
        var steps = (int)Math.Clamp(Math.Ceiling(Math.Log(0.03, kept)) - Spacing, HasGappyNode(series) ? 3 : 1, 3 * Spacing);
        for (var step = 0; step < steps; step++)
        {
            Work.Report("drawing gaps", step, steps);
            Advance(isUncertain: false);
        }
    }

    /// <summary>Whether some node lacks over a tenth of its values, whatever the others have.</summary>
    public static bool HasGappyNode(TimeSeries series) => TensorPrimitives.Max(series.Missing) > 0.1 * series.Rows;

    /// <summary>The share of the values that are missing.</summary>
    public double Share { get; }

    /// <summary>The warning that some solve so far was stopped early, or null.</summary>
    public Warning? Warning { get; private set; }

    /// <summary>The steps over which the chain forgets about two thirds of where it was.</summary>
    private int Spacing { get; }

    /// <summary>A fresh draw, by a model that is itself drawn, in the order of <see cref="GapEquations.Gaps"/>.</summary>
    public double[] Next()
    {
        for (var step = 0; step < Spacing; step++)
            Advance(isUncertain: true);
        return Array.ConvertAll(gaps, cell => z.Data[cell] + means[cell / z.Columns]);
    }

    /// <summary>The series with the latest draw.</summary>
    public Matrix Latest => WithMeans(z);

    /// <summary>The series with each gap at its mean, and the standard deviation of each gap.</summary>
    public (Matrix Mean, Matrix Spread) Summarise()
    {
        Centre(isUncertain: false);
        var model = new GapModel(z, graph, whitening, null);
        var (mean, spread) = (z.Copy(), new Matrix(z.Rows, z.Columns));
        Move(mean, Solve(model, mean, space, null));
        var variances = GapVariances.Of(gaps, z, (first, count) =>
            Work.Map(
                count,
                equations.NewSpace,
                (draw, own) => Solve(model, mean, own, new SeededRandom(SeededRandom.Split(2, first + draw)), GapEquations.RoughTolerance),
                "sizing the gaps' errors"
            )
        );
        for (var i = 0; i < gaps.Length; i++)
            spread.Data[gaps[i]] = Math.Sqrt(variances[i]);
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
        Array.ForEach(inOrder, node => Shift(node, Vectors.Mean(z.RowSpan(node))));
        var sizes = Vectors.Create(z.Rows, node => Math.Max(Vectors.Norm(z.RowSpan(node)), 1e-150));
        var error = Math.Sqrt(inOrder.Average(node => Math.Pow(Vectors.Mean(z.RowSpan(node)[..(z.Columns / 2)]) / sizes[node], 2)));
        foreach (var node in isUncertain ? inOrder : [])
            Shift(node, error * sizes[node] * random.NextNormal());
    }

    private void Advance(bool isUncertain)
    {
        Work.ThrowIfCancelled();
        Centre(isUncertain: true);
        Move(z, Solve(new GapModel(z, graph, whitening, isUncertain ? random : null), z, space, random));
    }

    private void Move(Matrix values, GapSolution solution)
    {
        for (var i = 0; i < gaps.Length; i++)
            values.Data[gaps[i]] += solution.Moves[i];
    }

    private GapSolution Solve(GapModel model, Matrix values, Matrix?[] own, SeededRandom? noise, double tolerance = GapEquations.Tolerance)
    {
        var solution = equations.Solve(model, values, own, noise, tolerance, mostIterations);
        if (!solution.Converged)
            Warning = new(
                "gaps-not-converged",
                "The search for the missing values was stopped before it had settled, so they and whatever rests on them are rough. "
                    + "Leave out the nodes with the most gaps, or nodes that nearly repeat each other, with 'exclude'."
            );
        return solution;
    }
}

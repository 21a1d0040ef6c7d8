namespace GraphSupOU.Functional;

/// <summary>
/// Fits a <see cref="GapModel"/> and draws the gaps from it in turn, until neither depends on where they started (data augmentation;
/// Tanner and Wong, 1987). Each draw is of all the gaps together, given every value that was observed.
/// </summary>
/// <param name="series">The series.</param>
/// <param name="given">The network, or null to join each node to the two that are most like it.</param>
/// <param name="start">Its values with something in the gaps.</param>
/// <param name="mostIterations">The iterations after which a solve stops in any case.</param>
internal sealed class GapChain(TimeSeries series, Graph? given, Matrix start, int mostIterations = 300)
{
    private const int MostSteps = 12, Partners = 4;

    private readonly GapEquations equations = new(series);
    private readonly SeededRandom random = new(1);

    /// <summary>The series with the latest draw, less each node's mean.</summary>
    private readonly Matrix z = start.Copy();
    private readonly double[] means = new double[start.Rows];

    /// <summary>For each node, the few that are most like it.</summary>
    private readonly int[][] partners = PartnersOf(series.Order, Gaps.Likeness(start));

    private Graph Graph => field ??= given ?? Graph.Joined(series.Nodes, false, (from, to) => Array.IndexOf(partners[to], from) is 0 or 1);

    private ShockWhitener Whitening => field ??= new(Graph, series.Order);

    private Matrix?[] Space => field ??= equations.NewSpace();

    /// <inheritdoc cref="Gaps.Cells"/>
    public int[] Cells => equations.Cells;

    /// <summary>The warning that some solve so far was stopped early, or null.</summary>
    public Warning? Warning { get; private set; }

    /// <summary>The series with the latest draw.</summary>
    public Matrix Latest => series.ByNode.With(Cells, AtGaps());

    /// <summary>Goes on until about some share of the start's error is left. Even one node with many gaps slows that.</summary>
    public GapChain Settled(double errorLeft, int fewestSteps = 1)
    {
        var (all, worst) = Gaps.Shares(series);
        var steps = (int)Math.Clamp(Math.Round(Math.Log(errorLeft, Math.Max(Kept(all), worst))), fewestSteps, MostSteps);
        for (var step = 0; step < steps; step++)
        {
            Work.Report("drawing gaps", step, steps);
            Advance(isUncertain: false);
        }
        return this;
    }

    /// <summary>Fresh draws of the gaps, each by a model that is itself drawn. Each has forgotten about two thirds of the last.</summary>
    public double[][] Next(int count) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        for (var step = 0; step < Math.Min(Math.Round(1 / (1 - Kept(Gaps.Shares(series).All))), MostSteps); step++)
            Advance(isUncertain: true);
        return AtGaps();
    })];

    /// <summary>The mean and the standard deviation of each gap. It leaves the gaps at their means, and so ends the chain.</summary>
    public (double[] Means, double[] Spreads) Summarise(int fewestDraws)
    {
        Centre(isUncertain: false);
        var model = new GapModel(z, series, Graph, partners, Whitening, null);
        Move(Solve(model, equations.NewSpace(), null));
        GapSolution Draw(int number, Matrix?[] own) =>
            Solve(model, own, new SeededRandom(SeededRandom.Split(2, number)), GapEquations.RoughTolerance);
        var variances = GapVariances.Of(Cells, z.Columns, fewestDraws, (first, count) =>
            Work.Map(count, equations.NewSpace, (k, own) => Draw(first + k, own), "sizing the gaps' errors"));
        return (AtGaps(), Array.ConvertAll(variances, Math.Sqrt));
    }

    /// <summary>The share of one draw's error that the next keeps, which is the share of pairs of values that are incomplete.</summary>
    private static double Kept(double missing) => 1 - Math.Pow(1 - missing, 2);

    private static int[][] PartnersOf(int[] order, Func<int, int, double> likeness) =>
        Work.Map(order.Length, node => order.Except([node]).OrderByDescending(other => likeness(node, other)).Take(Partners).ToArray());

    private double[] AtGaps() => Array.ConvertAll(Cells, cell => z.Data[cell] + means[cell / z.Columns]);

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
        Array.ForEach(series.Order, node => Shift(node, Vectors.Mean(z.RowSpan(node))));
        var sizes = Vectors.Create(z.Rows, node => Math.Max(Vectors.Norm(z.RowSpan(node)), 1e-150));
        var error = Math.Sqrt(series.Order.Average(node => Math.Pow(Vectors.Mean(z.RowSpan(node)[..(z.Columns / 2)]) / sizes[node], 2)));
        foreach (var node in isUncertain ? series.Order : [])
            Shift(node, error * sizes[node] * random.NextNormal());
    }

    private void Advance(bool isUncertain)
    {
        Work.ThrowIfCancelled();
        Centre(isUncertain: true);
        Move(Solve(new GapModel(z, series, Graph, partners, Whitening, isUncertain ? random : null), Space, random));
    }

    private void Move(GapSolution solution)
    {
        for (var i = 0; i < Cells.Length; i++)
            z.Data[Cells[i]] += solution.Moves[i];
    }

    private GapSolution Solve(GapModel model, Matrix?[] own, SeededRandom? noise, double tolerance = GapEquations.Tolerance)
    {
        var solution = equations.Solve(model, z, own, noise, tolerance, mostIterations);
        if (!solution.Converged)
            Warning = new(
                "gaps-not-converged",
                "The search for the missing values was stopped before it had settled, so they and whatever rests on them are rough. "
                    + "Leave out the nodes with the most gaps, or nodes that nearly repeat each other, with 'exclude'."
            );
        return solution;
    }
}

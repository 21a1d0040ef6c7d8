namespace GraphSupOU.Functional;

/// <summary>
/// Fits a <see cref="NetworkMemory"/> and draws the gaps from it in turn, until neither depends on where they started (stochastic EM;
/// Celeux and Diebolt, 1985). Each draw is of all the gaps together, given every value that was observed.
/// </summary>
internal sealed class GapChain
{
    private const int MostSteps = 12;

    /// <summary>While the chain settles, only its last few draws need be exact.</summary>
    private const int ExactSteps = 3;

    private readonly TimeSeries series;
    private readonly int mostIterations;
    private readonly GapPlaces gaps;
    private readonly NetworkLayout layout;
    private readonly ShockWhitener whitening;

    /// <summary>The series with the latest draw, over each node's unit and less its mean in that unit.</summary>
    private readonly Matrix scores;
    private readonly double[] units, means;

    private readonly Matrix space;

    /// <summary>
    /// A chain may start from the draw of one with no graph, or with fewer gaps, and must not meet that one's noise again.
    /// </summary>
    private readonly long seed;
    private int steps;

    /// <param name="series">The series.</param>
    /// <param name="graph">The network, or null to join each node to the two that are most like it.</param>
    /// <param name="start">Its values with something in the gaps.</param>
    /// <param name="mostIterations">The iterations after which a solve stops in any case.</param>
    public GapChain(TimeSeries series, Graph? graph, Matrix start, int mostIterations = GapEquations.MostIterations)
    {
        this.series = series;
        this.mostIterations = mostIterations;
        gaps = new(series);
        seed = SeededRandom.Split(graph is null ? 0 : 1, Cells.Length);
        units = Work.Map(start.Rows, node => NetworkFit.ScaleOf(start.RowSpan(node)));
        scores = start.RowsOver(units);
        means = new double[start.Rows];
        space = NewSpace();
        Centre();
        var likeness = Gaps.Likeness(scores);
        graph ??= Alike(series, likeness);
        layout = NetworkLayout.Of(scores, graph, series, likeness);
        whitening = new(graph, series.Order);
    }

    /// <inheritdoc cref="Gaps.Cells"/>
    public int[] Cells => gaps.Cells;

    /// <summary>The warning that some solve so far was stopped early, or null.</summary>
    public Warning? Warning { get; private set; }

    /// <summary>The series with the latest draw.</summary>
    public Matrix Latest => series.ByNode.With(Cells, AtGaps());

    /// <summary>Goes on until about some share of the start's error is left. Even one node with many gaps slows that.</summary>
    public GapChain Settled(double errorLeft, int fewestSteps = 1)
    {
        var (all, worst) = Gaps.Shares(series);
        var count = (int)Math.Clamp(Math.Round(Math.Log(errorLeft, Math.Max(Kept(all), worst))), fewestSteps, MostSteps);
        for (var step = 0; step < count; step++)
        {
            Work.Report("drawing gaps", step, count);
            Advance(step < count - ExactSteps ? GapEquations.RoughTolerance : GapEquations.Tolerance);
        }
        return this;
    }

    /// <summary>Fresh draws of the gaps. Each has forgotten about two thirds of the last.</summary>
    public double[][] Next(int count) => [.. Enumerable.Range(0, count).Select(_ =>
    {
        for (var step = 0; step < Math.Min(Math.Round(1 / (1 - Kept(Gaps.Shares(series).All))), MostSteps); step++)
            Advance(GapEquations.Tolerance);
        return AtGaps();
    })];

    /// <summary>The mean and the standard deviation of each gap. It leaves the gaps at their means, and so ends the chain.</summary>
    public (double[] Means, double[] Spreads) Summarise(int fewestDraws)
    {
        var equations = Refitted();
        Move(Solve(equations, space, null));
        const string Stage = "sizing the gaps' errors";
        GapSolution Draw(int number, Matrix own) => Solve(equations, own, SeededRandom.Split(2, number), GapEquations.RoughTolerance);
        GapSolution DrawInTurn(int number, int end)
        {
            Work.Report(Stage, number, end);
            return Draw(number, space);
        }

        // Each solve of a large series uses all threads, which saves work space. Those of a small one run side by side.
        GapSolution[] Draws(int first, int count) =>
            Gaps.IsLarge(series)
                ? [.. Enumerable.Range(first, count).Select(number => DrawInTurn(number, first + count))]
                : Work.Map(count, NewSpace, (k, own) => Draw(first + k, own), Stage);
        var variances = GapVariances.Of(Cells, series.Rows, fewestDraws, Draws);
        return (AtGaps(), Vectors.Create(Cells.Length, i => units[Cells[i] / series.Rows] * Math.Sqrt(variances[i])));
    }

    /// <summary>The share of one draw's error that the next keeps, which is the share of pairs of values that are incomplete.</summary>
    private static double Kept(double missing) => 1 - Math.Pow(1 - missing, 2);

    private static Graph Alike(TimeSeries series, Func<int, int, double> likeness)
    {
        var partners = Work.Map(series.Nodes.Count, node =>
            series.Order.Except([node]).OrderByDescending(other => likeness(node, other)).Take(2).ToArray());
        return Graph.Joined(series.Nodes, false, (from, to) => partners[to].Contains(from));
    }

    private Matrix NewSpace() => Matrix.Unset(series.Nodes.Count, series.Rows);

    private double[] AtGaps() =>
        Array.ConvertAll(Cells, cell => units[cell / series.Rows] * (scores.Data[cell] + means[cell / series.Rows]));

    private void Centre() =>
        Work.For(scores.Rows, node =>
        {
            var mean = Vectors.Mean(scores.RowSpan(node));
            Vectors.Affine(1, scores.RowSpan(node), -mean, scores.RowSpan(node));
            means[node] += mean;
        });

    private GapEquations Refitted()
    {
        Work.ThrowIfCancelled();
        Centre();
        scores.View.CopyTo(space.View);
        return new(new(NetworkFit.Of(series.Nodes, layout.Basis.Split(space), layout), whitening), gaps);
    }

    private void Advance(double tolerance) => Move(Solve(Refitted(), space, SeededRandom.Split(seed, steps++), tolerance));

    private void Move(GapSolution solution)
    {
        for (var i = 0; i < Cells.Length; i++)
            scores.Data[Cells[i]] += solution.Moves[i];
    }

    private GapSolution Solve(GapEquations equations, Matrix own, long? noise, double tolerance = GapEquations.Tolerance)
    {
        var solution = equations.Solve(scores, own, noise, tolerance, mostIterations);
        if (!solution.Converged)
            Warning = new(
                WarningCodes.GapsNotConverged,
                "The search for the missing values was stopped before it had settled, so they and whatever rests on them are rough. "
                    + "Leave out the nodes with the most gaps, or nodes that nearly repeat each other, with 'exclude'."
            );
        return solution;
    }
}

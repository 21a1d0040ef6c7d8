using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Sums X_t = Σ exp(θᵢK(t − τᵢ))·Uᵢ at Δ, 2Δ, …, or its exact means between them, in linear time. A jump is carried exactly to its first
/// row. From there on exp(θKt) is smooth in log θ, so the jump is shared among the Chebyshev nodes of its panel of rates, to about 1e-12.
/// Each node is one recursion, however many jumps it holds and however long they live.
/// </summary>
internal sealed class JumpPath
{
    private const int Order = 16;
    private const int Batch = 256;
    private static readonly ChebyshevNodes Nodes = new(Order);

    private readonly Flow flow;
    private readonly double delta;
    private readonly bool isAveraged;

    /// <summary>The rates at which the panels that are even in log θ start and end, and the width of each in log θ.</summary>
    private readonly double slowest;
    private readonly double fastest;
    private readonly double width;
    private readonly double[]? atoms;
    private readonly Panel?[] panels;
    private readonly Matrix states;

    /// <summary>The jumps that wait to be added: their sizes, rates, θ times their age at their first row, and that row.</summary>
    private readonly Matrix sizes;
    private readonly double[] rates = new double[Batch];
    private readonly double[] ages = new double[Batch];
    private readonly int[] firstRows = new int[Batch];

    /// <summary>Each of those jumps' panel, and its shares among that panel's nodes.</summary>
    private readonly Panel[] owners = new Panel[Batch];
    private readonly Matrix weights;
    private int waiting;
    private int row;

    /// <summary>A sum over a number of rows. A measure with only a few rates lists them, and gets one exact recursion for each.</summary>
    public JumpPath(Flow flow, Matrix states, SimulationOptions options, double refinement, double[]? fewRates)
    {
        this.flow = flow;
        this.states = states;
        delta = options.Delta;
        isAveraged = options.Sampling == Sampling.Average;
        atoms = fewRates;
        sizes = new Matrix(Batch, flow.Size);
        weights = new Matrix(Batch, fewRates is null ? Order : 1);
        slowest = 2.5 / (states.Rows * delta);
        width = 1.3 / Math.Max(1, refinement / 1.2);
        fastest = Math.Max(flow.Horizon / delta, 2 * slowest);
        panels = new Panel?[fewRates?.Length ?? 2 + (int)(Math.Log(fastest / slowest) / width)];
    }

    /// <summary>About the most recursions that a path can need.</summary>
    public static double MostRecursions(double rows, double refinement) =>
        Order * Math.Log(40 * rows) * Math.Max(1, refinement / 1.2) / 1.3;

    /// <summary>Adds a jump, no earlier than the one before it, and returns the place for its size.</summary>
    /// <param name="time">τ, at least 0.</param>
    /// <param name="rate">θ.</param>
    /// <param name="age">For a jump before time 0, θ times how long before.</param>
    public Span<double> Add(double time, double rate, double age = 0)
    {
        if (waiting == Batch)
            Deposit(firstRows[^1]);

        // The instant at which a row is read, or at which the first row that the jump lasts through begins.
        var instant = Math.Clamp((int)Math.Ceiling(time / delta), isAveraged ? 0 : 1, states.Rows);
        firstRows[waiting] = isAveraged ? instant : instant - 1;
        rates[waiting] = rate;
        ages[waiting] = age + rate * Math.Max(instant * delta - time, 0);
        return sizes.RowSpan(waiting++);
    }

    /// <summary>Completes the rows.</summary>
    public void Finish()
    {
        Deposit(states.Rows);
        Array.ForEach(panels, panel => panel?.Release());
    }

    /// <summary>Adds the jumps that wait, and completes the rows before a given one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deposit(int end)
    {
        var jumps = flow.Enter(sizes.View.RowRange(0, waiting));
        if (isAveraged)
            AddToOwnRows(jumps.Copy());
        flow.Fade(jumps, ages);

        // From the start of a row, the mean over it is a fixed multiple of the state. That multiple then fades as a jump would.
        if (isAveraged)
            flow.Average(jumps, Vectors.Scaled(delta, rates));
        for (var i = 0; i < waiting; i++)
            owners[i] = PanelOf(rates[i], weights.RowSpan(i));

        // One panel at a time goes through all of the batch's rows, so that its states stay in the nearest cache.
        foreach (var panel in panels)
        {
            if (panel is null)
                continue;
            var reached = row;
            for (var i = 0; i < waiting; i++)
                if (owners[i] == panel)
                {
                    Advance(panel, ref reached, firstRows[i]);
                    Share(weights.RowSpan(i), jumps.RowSpan(i), panel.States);
                }
            Advance(panel, ref reached, end);
        }
        (row, waiting) = (Math.Max(row, end), 0);
        Work.Report("simulating", row, states.Rows);
    }

    /// <summary>Adds to the mean of the row in which each jump comes what it gives over the rest of that row.</summary>
    private void AddToOwnRows(Matrix jumps)
    {
        flow.Average(jumps, ages);
        for (var i = 0; i < waiting; i++)
            if (firstRows[i] > 0 && rates[i] > 0)
                Vectors.AddScaled(ages[i] / (rates[i] * delta), jumps.RowSpan(i), states.RowSpan(firstRows[i] - 1));
    }

    /// <summary>Adds a multiple of a jump to each state of a panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Share(ReadOnlySpan<double> weights, ReadOnlySpan<double> jump, Span<double> panelStates)
    {
        fixed (
            double* first = panelStates,
                sizes = jump
        )
            for (nint j = 0, stride = jump.Length; j < stride; j += Vector<double>.Count)
            {
                var size = Vector.Load(sizes + j);
                var state = first + j;
                foreach (var weight in weights)
                {
                    Vector.MultiplyAddEstimate(new Vector<double>(weight), size, Vector.Load(state)).Store(state);
                    state += stride;
                }
            }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(Panel panel, ref int reached, int end)
    {
        for (; reached < end; reached++)
            flow.Advance(panel.States, panel.Steps, states.RowSpan(reached));
    }

    /// <summary>Panel 0 is linear in θ, from zero to where a jump barely fades over the whole path. The others are even in log θ.</summary>
    private Panel PanelOf(double rate, Span<double> shares)
    {
        if (atoms is not null)
        {
            shares[0] = 1;
            return panels[Array.IndexOf(atoms, rate)] ??= NewPanel([rate]);
        }
        var position = rate < slowest ? rate / slowest : 1 + Math.Log(Math.Min(rate, fastest) / slowest) / width;
        var index = (int)position;
        Nodes.Weights(2 * (position - index) - 1, shares);
        return panels[index] ??= NewPanel(RatesOf(index));
    }

    private double[] RatesOf(int panel) =>
        Array.ConvertAll(Nodes.Points, x => slowest * (panel == 0 ? (x + 1) / 2 : Math.Exp(width * (panel + (x - 1) / 2))));

    private Panel NewPanel(double[] nodeRates)
    {
        var panel = new Panel(nodeRates.Length * flow.Stride, nodeRates.Length * flow.StepLength);
        for (var node = 0; node < nodeRates.Length; node++)
            flow.Step(nodeRates[node] * delta).CopyTo(panel.Steps[(node * flow.StepLength)..]);
        return panel;
    }

    private sealed class Panel
    {
        private readonly double[] cells;
        private readonly int offset, stateCount, stepCount;

        public Panel(int stateCount, int stepCount)
        {
            (this.stateCount, this.stepCount) = (stateCount, stepCount);
            (cells, offset) = Scratch.RentAligned(stateCount + stepCount);
            States.Clear();
        }

        public Span<double> States => cells.AsSpan(offset, stateCount);

        public Span<double> Steps => cells.AsSpan(offset + stateCount, stepCount);

        public void Release() => Scratch.Return(cells);
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Sums X_t = Σ exp(θᵢK(t − τᵢ))·Uᵢ at rows Δ, 2Δ, … in linear time. A jump is carried exactly to its first row. From there on
/// exp(θKt) is smooth in log θ, so the jump is shared among the Chebyshev nodes of its panel of rates, to about 1e-12.
/// Each node is one recursion, however many jumps it holds and however long they live.
/// </summary>
internal sealed class JumpPath
{
    private const int Order = 16,
        Batch = 256;
    private static readonly ChebyshevNodes Nodes = new(Order);

    private readonly Flow flow;
    private readonly double delta,
        slowest,
        fastest,
        width;
    private readonly double[]? atoms;
    private readonly Panel?[] panels;
    private readonly Matrix states,
        sizes;
    private readonly double[] rates = new double[Batch],
        ages = new double[Batch];
    private readonly int[] firstRows = new int[Batch];
    private int waiting,
        row;

    /// <summary>A sum over a number of rows. A measure with only a few rates lists them, and gets one exact recursion for each.</summary>
    public JumpPath(Flow flow, Matrix states, double delta, double refinement, double[]? fewRates)
    {
        (this.flow, this.states, this.delta, atoms, sizes) = (flow, states, delta, fewRates, new Matrix(Batch, flow.Size));
        (slowest, width) = (2.5 / (states.Rows * delta), 1.3 / Math.Max(1, refinement / 1.2));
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
            Deposit();
        var first = Math.Clamp((int)Math.Ceiling(time / delta), 1, states.Rows);
        (firstRows[waiting], rates[waiting], ages[waiting]) = (first - 1, rate, age + rate * Math.Max(first * delta - time, 0));
        return sizes.RowSpan(waiting++);
    }

    /// <summary>Completes the rows.</summary>
    public void Finish()
    {
        Deposit();
        AdvanceTo(states.Rows);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Deposit()
    {
        var jumps = flow.Enter(sizes.View.RowRange(0, waiting));
        flow.Fade(jumps, ages);
        var weights = new double[atoms is null ? Order : 1];
        for (var i = 0; i < waiting; i++)
        {
            AdvanceTo(firstRows[i]);
            Share(weights, jumps.RowSpan(i), PanelOf(rates[i], weights).States);
        }
        waiting = 0;
        Work.Report("simulating", row, states.Rows);
    }

    /// <summary>Adds a multiple of a jump to each state of a panel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static unsafe void Share(double[] weights, ReadOnlySpan<double> jump, double[] panelStates)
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
    private void AdvanceTo(int end)
    {
        for (; row < end; row++)
            foreach (var panel in panels)
                if (panel is not null)
                    flow.Advance(panel.States, panel.Steps, states.RowSpan(row));
    }

    /// <summary>Panel 0 is linear in θ, from zero to where a jump barely fades over the whole path. The others are even in log θ.</summary>
    private Panel PanelOf(double rate, double[] weights)
    {
        if (atoms is not null)
        {
            weights[0] = 1;
            return panels[Array.IndexOf(atoms, rate)] ??= NewPanel([rate]);
        }
        var position = rate < slowest ? rate / slowest : 1 + Math.Log(Math.Min(rate, fastest) / slowest) / width;
        var index = (int)position;
        Nodes.Weights(2 * (position - index) - 1, weights);
        return panels[index] ??= NewPanel(RatesOf(index));
    }

    private double[] RatesOf(int panel) =>
        Array.ConvertAll(Nodes.Points, x => slowest * (panel == 0 ? (x + 1) / 2 : Math.Exp(width * (panel + (x - 1) / 2))));

    private Panel NewPanel(double[] nodeRates)
    {
        var panel = new Panel(new double[nodeRates.Length * flow.Stride], new double[nodeRates.Length * flow.StepLength]);
        for (var node = 0; node < nodeRates.Length; node++)
            flow.Step(nodeRates[node] * delta).CopyTo(panel.Steps, node * flow.StepLength);
        return panel;
    }

    private sealed record Panel(double[] States, double[] Steps);
}

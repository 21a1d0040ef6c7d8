using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>The map x ↦ exp(Ks)·x, on states that are rows padded to whole vectors.</summary>
internal abstract class Flow(Graph graph)
{
    /// <summary>e⁻³⁷ is below double precision.</summary>
    protected const double Forgotten = 37;

    /// <summary>Added at every step, so that a state left to decay never reaches the slow subnormal numbers.</summary>
    protected static Vector<double> Floor => new(1e-280);

    public int Size => graph.Size;

    public int Stride { get; } = (graph.Size + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count;

    /// <summary>The s beyond which exp(Ks) is zero.</summary>
    public abstract double Horizon { get; }

    /// <summary>The length of what <see cref="Step"/> returns.</summary>
    public abstract int StepLength { get; }

    public static Flow For(Graph graph, double effect) => graph.IsDirected ? new DenseFlow(graph, effect) : new ModalFlow(graph, effect);

    /// <summary>States for vectors at the nodes, one to a row.</summary>
    public abstract Matrix Enter(MatrixView vectors);

    /// <summary>Adds states, one to a row, to a path that has one row per node.</summary>
    public abstract void AddToNodes(MatrixView states, MatrixView path);

    /// <summary>Applies exp(K·ages[i]) to row i.</summary>
    public abstract void Fade(Matrix states, ReadOnlySpan<double> ages);

    /// <summary>
    /// Applies to row i the mean of exp(K·ages[i]·u) over u from 0 to 1, or if it is tapered, ∫ (1 − u)·exp(K·ages[i]·u) du.
    /// </summary>
    public abstract void Average(Matrix states, ReadOnlySpan<double> ages, bool tapered = false);

    /// <summary>exp(K·age), in the form that <see cref="Advance"/> takes.</summary>
    public abstract double[] Step(double age);

    /// <summary>Adds each of some states to a total, and then moves it on by its own step.</summary>
    public abstract void Advance(Span<double> states, ReadOnlySpan<double> steps, Span<double> total);

    /// <summary>P − exp(K·age)·P·exp(K·age)ᵀ: the variance that a stationary state with variance P gains in that time.</summary>
    public abstract Matrix Innovation(Matrix variance, double age);

    protected static Span<Vector<double>> Lanes(Span<double> values) => MemoryMarshal.Cast<double, Vector<double>>(values);
}

/// <summary>On an undirected graph a state is held in the modes, each of which just decays.</summary>
internal sealed class ModalFlow(Graph graph, double effect) : Flow(graph)
{
    private readonly GraphModes modes = graph.ModesByName!;
    private readonly double[] rates = new Drift(graph, effect).ModeRates;

    public override double Horizon => Forgotten / rates.Min();

    public override int StepLength => Stride;

    public override Matrix Enter(MatrixView vectors)
    {
        var states = new Matrix(vectors.Rows, Stride);
        MatrixProduct.Add(1, vectors, modes.ToModes.View.Transposed, states.View.ColumnRange(0, Size));
        return states;
    }

    public override void AddToNodes(MatrixView states, MatrixView path) =>
        MatrixProduct.Add(1, modes.ToNodes.View, states.ColumnRange(0, Size).Transposed, path);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Fade(Matrix states, ReadOnlySpan<double> ages)
    {
        var rented = Scratch.Rent(states.Data.Length);
        var factors = rented.AsSpan(0, states.Data.Length);
        factors.Clear();
        for (var i = 0; i < states.Rows; i++)
            Vectors.AddScaled(-ages[i], rates, factors.Slice(i * Stride, Size));

        // The vector exponential takes a slow path for arguments near underflow.
        TensorPrimitives.Max(factors, -200.0, factors);
        TensorPrimitives.Exp<double>(factors, factors);
        TensorPrimitives.Multiply<double>(states.Data, factors, states.Data);
        Scratch.Return(rented);
    }

    public override void Average(Matrix states, ReadOnlySpan<double> ages, bool tapered = false)
    {
        for (var i = 0; i < states.Rows; i++)
        {
            var state = states.RowSpan(i);
            for (var j = 0; j < Size; j++)
                state[j] *= tapered ? RowMeans.Taper(ages[i] * rates[j]) : RowMeans.Mean(ages[i] * rates[j]);
        }
    }

    public override double[] Step(double age) =>
        Vectors.Create(Stride, j => j < Size && rates[j] * age < Forgotten ? Math.Exp(-rates[j] * age) : 0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override unsafe void Advance(Span<double> states, ReadOnlySpan<double> steps, Span<double> total)
    {
        nint j = 0, stride = total.Length, length = states.Length;
        fixed (double* state = states, decay = steps[..states.Length], sums = total)
        {
            // The widest vectors take what they can of each state, and the usual ones the rest.
            for (var floor = Vector512.Create(Floor[0]); Vector512.IsHardwareAccelerated && j + 8 <= stride; j += 8)
            {
                var sum = Vector512.Load(sums + j);
                for (var k = j; k < length; k += stride)
                {
                    var now = Vector512.Load(state + k);
                    sum += now;
                    Vector512.MultiplyAddEstimate(now, Vector512.Load(decay + k), floor).Store(state + k);
                }
                sum.Store(sums + j);
            }
            for (; j < stride; j += Vector<double>.Count)
            {
                var sum = Vector.Load(sums + j);
                for (var k = j; k < length; k += stride)
                {
                    var now = Vector.Load(state + k);
                    sum += now;
                    Vector.MultiplyAddEstimate(now, Vector.Load(decay + k), Floor).Store(state + k);
                }
                sum.Store(sums + j);
            }
        }
    }

    public override Matrix Innovation(Matrix variance, double age) =>
        Matrix.Create(Size, Size, (j, k) => variance[j, k] * Vectors.OneMinusExp((rates[j] + rates[k]) * age));
}

/// <summary>On a directed graph a state stays at the nodes, so no eigenbasis is needed.</summary>
internal sealed class DenseFlow : Flow
{
    private readonly SparseMatrix averaging;
    private readonly double effect;
    private readonly Drift drift;

    /// <summary>exp(K), exp(2K), exp(4K), … while they are not negligible.</summary>
    private readonly List<Matrix> powers = [];

    public DenseFlow(Graph graph, double effect)
        : base(graph)
    {
        (averaging, this.effect, drift) = (graph.Averaging, effect, new Drift(graph, effect));
        for (var power = drift.Exponential(1); power.MaxAbs > Math.Exp(-Forgotten); power *= power)
            powers.Add(power);
    }

    public override double Horizon => Math.ScaleB(1, powers.Count);

    public override int StepLength => Size * Stride;

    public override Matrix Enter(MatrixView vectors)
    {
        var states = new Matrix(vectors.Rows, Stride);
        vectors.CopyTo(states.View);
        return states;
    }

    public override void AddToNodes(MatrixView states, MatrixView path) =>
        MatrixProduct.Add(1, Matrix.Identity(Size).View, states.ColumnRange(0, Size).Transposed, path);

    /// <summary>The fraction of an age goes by the Poisson series, and its whole part by binary digits.</summary>
    public override void Fade(Matrix states, ReadOnlySpan<double> ages)
    {
        double[] term = new double[Size],
            next = new double[Size];
        for (var i = 0; i < states.Rows; i++)
        {
            var state = states.RowSpan(i)[..Size];
            state.CopyTo(term);
            state.Clear();
            if (ages[i] >= Horizon)
                continue;
            foreach (var weight in Drift.Poisson(ages[i] % 1))
            {
                Vectors.AddScaled(weight, term, state);
                averaging.Multiply(-effect, term, next);
                (term, next) = (next, term);
            }
            for (var digit = 0; digit < powers.Count; digit++)
                if (((long)ages[i] >> digit & 1) == 1)
                    powers[digit].Times(state).CopyTo(state);
        }
    }

    /// <summary>Short ages go by the Taylor series. Long ones go by the closed forms, with −K·age in place of the rate.</summary>
    public override void Average(Matrix states, ReadOnlySpan<double> ages, bool tapered = false)
    {
        var faded = states.Copy();
        Fade(faded, ages);
        for (var i = 0; i < states.Rows; i++)
        {
            var state = states.RowSpan(i)[..Size];
            var age = ages[i];
            double[] Quotient(ReadOnlySpan<double> whole, ReadOnlySpan<double> part)
            {
                double[] difference = [.. whole];
                Vectors.AddScaled(-1, part, difference);
                return Vectors.Scaled(1 / age, drift.NegativeInverse.Times(difference));
            }
            var result = age < 1 ? Taylor(state, age, tapered ? 2 : 1) : Quotient(state, faded.RowSpan(i)[..Size]);
            (age >= 1 && tapered ? Quotient(state, result) : result).CopyTo(state);
        }
    }

    public override double[] Step(double age) => Enter(drift.Exponential(age).View.Transposed).Data;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Advance(Span<double> states, ReadOnlySpan<double> steps, Span<double> total)
    {
        Span<double> old = stackalloc double[Stride];
        for (var start = 0; start < states.Length; start += Stride)
        {
            states.Slice(start, Stride).CopyTo(old);
            Vectors.AddScaled(1, old, total);
            var state = Lanes(states.Slice(start, Stride));
            var columns = MemoryMarshal.Cast<double, Vector<double>>(steps.Slice(start * Size, StepLength));
            state.Fill(Floor);
            for (var k = 0; k < Size; k++)
            {
                var column = columns.Slice(k * state.Length, state.Length);
                var value = new Vector<double>(old[k]);
                for (var j = 0; j < state.Length; j++)
                    state[j] = Vector.MultiplyAddEstimate(column[j], value, state[j]);
            }
        }
    }

    public override Matrix Innovation(Matrix variance, double age) => variance - drift.Exponential(age).Sandwich(variance);

    /// <summary>Σ_j (K·age)ʲ·x/(j + order)!, for an age below 1 and an order of 1 or 2. The norm of K is below 2.</summary>
    private double[] Taylor(ReadOnlySpan<double> x, double age, int order)
    {
        var term = Vectors.Scaled(1.0 / order, x);
        double[] sum = [.. term];
        for (var (j, size) = (1, 1.0); size > 1e-17; size *= 2 * age / ++j)
        {
            term = Vectors.Scaled(-age / (j + order), drift.ShocksFor(term));
            Vectors.AddScaled(1, term, sum);
        }
        return sum;
    }
}

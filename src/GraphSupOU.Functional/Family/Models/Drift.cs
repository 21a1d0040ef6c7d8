using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// K = −I − cĀᵀ, the rates κ = 1 + c·a at which its modes fade, and functions of it. Here c is the network effect and a an eigenvalue of
/// the normalised adjacency Ā. An undirected graph goes through its modes; a directed one assumes no eigenbasis.
/// </summary>
internal sealed class Drift(Graph graph, double effect)
{
    private readonly Cached<Matrix> matrix = new();
    private readonly Cached<Matrix> inverse = new();
    private readonly Cached<LyapunovSolver> lyapunov = new();

    public Matrix Matrix => matrix.Get(() => (-effect * graph.Averaging.ToDense()).Plus(-1, Matrix.Identity(graph.Size)));

    /// <summary>The real part of each mode's rate, in the order of the graph's modes, which must exist.</summary>
    public double[] ModeRates => Array.ConvertAll(graph.Modes!.Values, value => Rate(value).Real);

    /// <summary>The least real part of any rate. For c ≤ 0 the smoothest mode has it, and otherwise the roughest.</summary>
    public double SlowestRate => effect <= 0 ? SmoothestRate(graph, effect) : graph.Spectrum.Min(value => Rate(value).Real);

    /// <summary>The power of cĀᵀ from which on all are below double precision, or zero because no path in the graph is that long.</summary>
    public int MostHops =>
        (int)Math.Min(graph.SpectralRadius == 0 ? graph.Size : int.MaxValue - 1, Math.Log(1e-18) / Math.Log(Math.Abs(effect))) + 1;

    /// <summary>(−K)⁻¹.</summary>
    public Matrix NegativeInverse => inverse.Get(() => new LowerUpper(-1 * Matrix).Inverse());

    /// <summary>The rates κ = 1 + c·a lie in a disc about 1 of radius |c|, which fixes the best shift.</summary>
    public LyapunovSolver Lyapunov => lyapunov.Get(() => new LyapunovSolver(Matrix, Math.Sqrt(1 - effect * effect)));

    /// <summary>
    /// How much finer than usual a grid of rates must be. On a directed graph a shock travels as a wave,
    /// which after k edges has the relative width 1/√k; and a complex rate κ oscillates as it fades.
    /// </summary>
    public double Refinement =>
        !graph.IsDirected
            ? 1
            : Math.Max(
                Math.Max(1.5, Math.Sqrt(Math.Min(graph.Size, 8 / (1 - Math.Abs(effect))))),
                1 / (1 - graph.Spectrum.Max(value => Math.Abs(Rate(value).Phase)) / (Math.PI / 2))
            );

    /// <summary>
    /// The rate of the mode whose eigenvalue is the graph's spectral radius. It is the one that the paper's estimator fits.
    /// </summary>
    public static double SmoothestRate(Graph graph, double effect) => 1 + effect * graph.SpectralRadius;

    public static Error? CheckEffect(double effect) =>
        Check.That(Math.Abs(effect) < 1, $"The network effect c must lie strictly between -1 and 1, but is {effect}.");

    /// <summary>κ = 1 + c·a: how many times as fast as a lone node the mode with eigenvalue a fades.</summary>
    public Complex Rate(Complex eigenvalue) => 1 + effect * eigenvalue;

    /// <summary>−(KV + VKᵀ) for a symmetric V.</summary>
    public Matrix ShocksFor(Matrix variance)
    {
        var half = graph.Averaging.Times(effect, variance) + variance;
        return half + half.Transpose();
    }

    /// <summary>The P with KP + PKᵀ = −Σ. Among the modes of an undirected graph, it is Σ over the sum of the two rates.</summary>
    public Matrix VarianceFor(Matrix shocks)
    {
        if (graph.IsDirected)
            return Lyapunov.Solve(shocks);
        var (modes, rates) = (graph.Modes!, ModeRates);
        var inModes = modes.ToModes.Sandwich(shocks);
        return modes.ToNodes.Sandwich(Matrix.Create(graph.Size, graph.Size, (j, k) => inModes[j, k] / (rates[j] + rates[k])));
    }

    /// <summary>−K·x.</summary>
    public double[] ShocksFor(ReadOnlySpan<double> level)
    {
        var result = new double[level.Length];
        graph.Averaging.Multiply(effect, level, result);
        Vectors.AddScaled(1, level, result);
        return result;
    }

    /// <summary>φ(−K·time).</summary>
    public Matrix Autocorrelation(MixingMeasure mixing, double time) =>
        time == 0 ? Matrix.Identity(graph.Size) : WeightedAutocorrelation(mixing, [time], [1]);

    /// <summary>Σ weights[i]·φ(−K·times[i]).</summary>
    /// <remarks>A rough sum leaves out the shocks that have gone very far round a directed graph,
    /// which can cost far more than the rest.</remarks>
    public Matrix WeightedAutocorrelation(MixingMeasure mixing, double[] times, double[] weights, bool isRough = false)
    {
        if (!graph.IsDirected)
        {
            var modes = graph.Modes!;
            var factors = new double[graph.Size];
            for (var i = 0; i < times.Length; i++)
                Vectors.AddScaled(weights[i], mixing.Autocorrelations(times[i], ModeRates), factors);
            return modes.ToNodes * Matrix.Create(graph.Size, graph.Size, (j, i) => factors[j] * modes.ToModes[j, i]);
        }
        if (HopWeights.Of(mixing, times, weights, isRough ? Math.Min(MostHops, HopWeights.MostTerms) : MostHops) is { } hops)
            return PowerSeries(hops);

        var sum = new Matrix(graph.Size, graph.Size);
        var atoms = mixing.Discretise(Resolution.Exact(2 * times.Max()) with { Refinement = Refinement });
        for (var i = 0; i < times.Length; i++)
            for (var k = 0; k < atoms.Count; k++)
                Vectors.AddScaled(weights[i] * atoms.Shares[k], Exponential(atoms.Rates[k] * times[i]).Data, sum.Data);
        return sum;
    }

    /// <summary>exp(K·time) = Σ_k Poisson(k; time)·(−cĀᵀ)ᵏ over a short time, then squared.</summary>
    public Matrix Exponential(double time)
    {
        if (time * (1 - Math.Abs(effect)) > 745)
            return new Matrix(graph.Size, graph.Size);
        var squarings = time > 2 ? (int)Math.Ceiling(Math.Log2(time / 2)) : 0;
        var result = PowerSeries(Poisson(Math.ScaleB(time, -squarings)));
        for (var i = 0; i < squarings; i++)
            result *= result;
        return result;
    }

    /// <summary>Σ_k weights[k]·(−cĀᵀ)ᵏ. No power has a norm above 1, so nothing large cancels.</summary>
    public Matrix PowerSeries(IEnumerable<double> weights)
    {
        var sum = new Matrix(graph.Size, graph.Size);
        var power = Matrix.Identity(graph.Size);
        foreach (var weight in weights.TakeWhile(_ => power.MaxAbs > 1e-30))
        {
            Vectors.AddScaled(weight, power.Data, sum.Data);
            power = graph.Averaging.Times(-effect, power);
        }
        return sum;
    }

    /// <summary>The Poisson probabilities of 0, 1, 2, … until they are negligible.</summary>
    public static IEnumerable<double> Poisson(double mean)
    {
        var weight = Math.Exp(-mean);
        for (var k = 1; k <= mean + 1 || weight > 1e-18; weight *= mean / k++)
            yield return weight;
    }
}

using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Each mode's expected periodogram, f(ω) = 2·Re Σ_{h&lt;N} (1 − h/N)·φ(κhΔ)·e^(−iωh) − 1, at the nodes of a grid. With φ as a sum of
/// exponentials ρʰ and z = ρe^(−iω), each term sums in closed form to Re[(1 + z)/(1 − z) − (2/N)(1 − ρᴺ)·z/(1 − z)²], so N costs nothing.
/// Means over the rows change only the weight of lag 0 and a common factor of the other lags.
/// </summary>
internal sealed class ModeSpectra
{
    /// <summary>The decimal places to which a continuous measure is followed.</summary>
    public const double UsualDigits = 9;

    /// <summary>Up to this decay per row, the spectrum of means is found from that of instants without losing more than a digit.</summary>
    private const double SlowDecay = 2;

    /// <summary>From this many modes on, it is quicker to work out a few dozen spectra and interpolate between them.</summary>
    private const int FewestToInterpolate = 100;

    /// <summary>The spectra at some values of log κ, one after another, or null if each is worked out afresh.</summary>
    private readonly (ChebyshevNodes Nodes, double Centre, double Half, double[] Values, int[] Starts)? table;
    private readonly FrequencyGrid grid;
    private readonly Dynamics dynamics;
    private readonly RateAtoms[] atoms;
    private readonly double delta;
    private readonly bool isAveraged;

    /// <summary>1 − cos ω, padded to whole vectors.</summary>
    private readonly double[] versines;

    public ModeSpectra(FrequencyGrid grid, Graph graph, Candidate candidate, double digits = UsualDigits)
    {
        this.grid = grid;
        delta = candidate.Observation.Delta;
        isAveraged = candidate.Observation.IsAveraged;
        Noise = candidate.Observation.Noise;
        dynamics = new Dynamics(graph, candidate.NetworkEffect, candidate.Mixing);
        var refinement = graph.Modes?.AreReal == false ? dynamics.Drifts.Max(drift => drift.Refinement) : 1;
        var resolution = new Resolution(2 * grid.Rows * delta, digits, refinement);
        atoms = [.. dynamics.Parts.Select(part => part.Mixing.Discretise(resolution))];
        versines = grid.Versines;

        // A spectrum is analytic in log κ within π/2 of the real line, which fixes how many points interpolate it.
        if (
            graph.Size < FewestToInterpolate
            || graph.Modes?.AreReal != true
            || atoms is not [{ Count: > 8 }]
            || Math.Abs(candidate.NetworkEffect) < 1e-6
        )
            return;
        var (least, most) = (Math.Log(1 - Math.Abs(candidate.NetworkEffect)), Math.Log(1 + Math.Abs(candidate.NetworkEffect)));
        var points = (int)Math.Ceiling((digits + 3) * Math.Log(10) / Math.Asinh(Math.PI / (most - least))) + 3;
        var nodes = new ChebyshevNodes(points);
        var (centre, half) = ((least + most) / 2, (most - least) / 2);
        double[] At(double point) => Exactly((Math.Exp(centre + half * point) - 1) / candidate.NetworkEffect);
        table = (
            nodes,
            centre,
            half,
            [.. nodes.Points.SelectMany(At)],
            [.. Enumerable.Range(0, points).Select(k => k * grid.Frequencies.Length)]
        );
    }

    /// <summary>The variance of the measurement noise at each node.</summary>
    public double Noise { get; }

    /// <summary>The kinds of shock: θΔ, and its probability under π.</summary>
    public (double Decay, double Probability)[] Shocks =>
        [
            .. dynamics.Parts.SelectMany(
                (part, p) => atoms[p].Rates.Select((rate, i) => (rate * delta, part.Mass * atoms[p].Shares[i] * rate))
            ),
        ];

    /// <summary>The spectrum of the mode with a given eigenvalue, for unit variance.</summary>
    public double[] Of(Complex eigenvalue)
    {
        if (table is not var (nodes, centre, half, values, starts))
            return Exactly(eigenvalue);
        Span<double> weights = stackalloc double[starts.Length];
        nodes.Weights((Math.Log(dynamics.MeanDrift.Rate(eigenvalue).Real) - centre) / half, weights);
        var spectrum = new double[grid.Frequencies.Length];
        Stencil.Apply(weights, values, starts, spectrum);
        return spectrum;
    }

    /// <summary>The same, with no interpolation.</summary>
    public double[] Exactly(Complex eigenvalue)
    {
        var spectrum = new double[versines.Length];
        AddTerms(eigenvalue, _ => spectrum);
        return spectrum[..grid.Frequencies.Length];
    }

    /// <summary>What each of the <see cref="Shocks"/> adds to that spectrum.</summary>
    public IEnumerable<double[]> Terms(Complex eigenvalue)
    {
        var terms = Enumerable.Range(0, atoms.Sum(part => part.Count)).Select(_ => new double[versines.Length]).ToArray();
        AddTerms(eigenvalue, shock => terms[shock]);
        return terms.Select(term => term[..grid.Frequencies.Length]);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddTerms(Complex eigenvalue, Func<int, double[]> target)
    {
        var parts = dynamics.ModeParts(eigenvalue);
        for (int part = 0, shock = 0; part < parts.Length; part++)
            for (var i = 0; i < atoms[part].Count; i++, shock++)
            {
                var (weight, decay) = (parts[part].Share * atoms[part].Shares[i], parts[part].Rate * (atoms[part].Rates[i] * delta));
                if (decay.Imaginary == 0)
                    AddReal(weight, decay.Real, target(shock));
                else
                    AddComplex(weight, decay, target(shock));
            }
    }

    /// <summary>The closed form in v = 1 − cos ω and 1 − ρ, in which nothing cancels when ρ is near 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddReal(double weight, double decay, double[] spectrum)
    {
        var gap = Vectors.OneMinusExp(decay);
        var rho = 1 - gap;
        var firstLag = weight * (isAveraged ? gap * gap / (decay * decay) : rho);
        var edge = 2.0 / grid.Rows * Vectors.OneMinusExp(Math.Min(grid.Rows * decay, 40)) * firstLag;
        var (constant, height, slope) =
            !isAveraged ? (0, weight * gap * (1 + rho), 0)
            : decay < SlowDecay ? (-weight * FlatteningByMeans(decay), firstLag / rho * gap * (1 + rho), 0)
            : (weight * 2 * RowMeans.Taper(decay), 2 * firstLag * gap, 2 * firstLag);
        var main = new Vector<double>(height);
        var near = new Vector<double>(edge * gap * gap);
        var far = new Vector<double>(edge * (1 + rho * rho));
        var floor = new Vector<double>(gap * gap);
        var level = new Vector<double>(constant);
        var versine = MemoryMarshal.Cast<double, Vector<double>>(versines.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(spectrum.AsSpan());
        for (var b = 0; b < sums.Length; b++)
        {
            var inverse = Vector<double>.One / (floor + 2 * rho * versine[b]);
            sums[b] += level + inverse * (main - slope * versine[b] - inverse * (near - far * versine[b]));
        }
    }

    /// <summary>2(sinh r − r)/r², by which the variance of means falls short of what their other lags would lead one to expect.</summary>
    private static double FlatteningByMeans(double r)
    {
        var sum = 0.0;
        for (var (k, term) = (3, r / 3); term > 1e-17 * r; k += 2)
        {
            sum += term;
            term *= r * r / ((k + 1) * (k + 2));
        }
        return sum;
    }

    /// <summary>
    /// With w = 1/(1 − z), the closed form is the variance plus Re[γ₁·e^(−iω)·w·(2 − edge·w)], where γ₁ is the first lag.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddComplex(double weight, Complex decay, double[] spectrum)
    {
        var rho = Complex.Exp(-decay);
        var edge = 2.0 / grid.Rows * (1 - Complex.Exp(-grid.Rows * decay));
        var firstLag = isAveraged ? RowMeans.Mean(decay) * RowMeans.Mean(decay) : rho;
        var variance = new Vector<double>(isAveraged ? 2 * RowMeans.Taper(decay).Real : 1);
        var versine = MemoryMarshal.Cast<double, Vector<double>>(versines.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(spectrum.AsSpan());
        var one = Vector<double>.One;
        for (var b = 0; b < sums.Length; b++)
        {
            var cosine = one - versine[b];
            var sine = Vector.SquareRoot(versine[b] * (one + cosine));

            // z = x + iy, w = u + iv, γ₁·e^(−iω) = p + iq, and 2 − edge·w = s + it.
            var x = rho.Real * cosine + rho.Imaginary * sine;
            var y = rho.Imaginary * cosine - rho.Real * sine;
            var inverse = one / ((one - x) * (one - x) + y * y);
            var u = (one - x) * inverse;
            var v = y * inverse;
            var p = firstLag.Real * cosine + firstLag.Imaginary * sine;
            var q = firstLag.Imaginary * cosine - firstLag.Real * sine;
            var s = 2 * one - edge.Real * u + edge.Imaginary * v;
            var t = -(edge.Real * v + edge.Imaginary * u);
            sums[b] += weight * (variance + (p * u - q * v) * s - (p * v + q * u) * t);
        }
    }
}

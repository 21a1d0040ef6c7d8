using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Each mode's expected periodogram, f(ω) = 2·Re Σ_{h&lt;N} (1 − h/N)·φ(κhΔ)·e^(−iωh) − 1, at the nodes of a grid. With φ as a sum of
/// exponentials ρʰ and z = ρe^(−iω), each term sums in closed form to Re[(1 + z)/(1 − z) − (2/N)(1 − ρᴺ)·z/(1 − z)²], so N costs nothing.
/// </summary>
internal sealed class ModeSpectra
{
    private readonly FrequencyGrid grid;

    private readonly Dynamics dynamics;
    private readonly RateAtoms[] atoms;
    private readonly double delta;

    /// <summary>1 − cos ω, padded to whole vectors.</summary>
    private readonly double[] versines;

    public ModeSpectra(FrequencyGrid grid, Graph graph, double delta, Candidate candidate)
    {
        (this.grid, this.delta, Noise, dynamics) = (
            grid,
            delta,
            candidate.Noise,
            new Dynamics(graph, candidate.NetworkEffect, candidate.Mixing)
        );
        var resolution = new Resolution(
            2 * grid.Rows * delta,
            9,
            graph.Modes!.AreReal ? 1 : dynamics.Drifts.Max(drift => drift.Refinement)
        );
        atoms = [.. dynamics.Parts.Select(part => part.Mixing.Discretise(resolution))];
        versines = Vectors.Create((grid.Frequencies.Length + 7) / 8 * 8, b =>
            b < grid.Frequencies.Length ? 2 * Math.Pow(Math.Sin(grid.Frequencies[b] / 2), 2) : 1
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
        double gap = Vectors.OneMinusExp(decay),
            rho = 1 - gap,
            edge = weight * 2 / grid.Rows * Vectors.OneMinusExp(Math.Min(grid.Rows * decay, 40)) * rho;
        Vector<double> main = new(weight * gap * (1 + rho)),
            near = new(edge * gap * gap),
            far = new(edge * (1 + rho * rho)),
            floor = new(gap * gap);
        var versine = MemoryMarshal.Cast<double, Vector<double>>(versines.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(spectrum.AsSpan());
        for (var b = 0; b < sums.Length; b++)
        {
            var inverse = Vector<double>.One / (floor + 2 * rho * versine[b]);
            sums[b] += inverse * (main - inverse * (near - far * versine[b]));
        }
    }

    /// <summary>With z = x + iy and 1/(1 − z) = u + iv, the closed form is 2u − 1 − Re[edge·z·(u + iv)²].</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddComplex(double weight, Complex decay, double[] spectrum)
    {
        Complex rho = Complex.Exp(-decay),
            edge = 2.0 / grid.Rows * (1 - Complex.Exp(-grid.Rows * decay));
        var versine = MemoryMarshal.Cast<double, Vector<double>>(versines.AsSpan());
        var sums = MemoryMarshal.Cast<double, Vector<double>>(spectrum.AsSpan());
        var one = Vector<double>.One;
        for (var b = 0; b < sums.Length; b++)
        {
            Vector<double> cosine = one - versine[b],
                sine = Vector.SquareRoot(versine[b] * (one + cosine));
            Vector<double> x = rho.Real * cosine + rho.Imaginary * sine,
                y = rho.Imaginary * cosine - rho.Real * sine;
            var inverse = one / ((one - x) * (one - x) + y * y);
            Vector<double> u = (one - x) * inverse,
                v = y * inverse;
            Vector<double> real = edge.Real * x - edge.Imaginary * y,
                imaginary = edge.Real * y + edge.Imaginary * x;
            sums[b] += weight * (2 * u - one - real * (u * u - v * v) + 2 * imaginary * u * v);
        }
    }
}

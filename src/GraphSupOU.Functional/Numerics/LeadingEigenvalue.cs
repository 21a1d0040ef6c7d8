using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// One extreme eigenvalue of a real matrix. A large matrix gets Arnoldi iterations whose residual is checked;
/// a small one, or one on which they do not settle, gets the whole spectrum.
/// </summary>
internal static class LeadingEigenvalue
{
    private const int SmallSize = 150,
        MostSteps = 140,
        MostShifts = 3;
    private const double Tolerance = 1e-12;

    /// <summary>The largest real eigenvalue, or NaN if none is real.</summary>
    public static double LargestReal(Matrix matrix) =>
        (matrix.Rows > SmallSize ? IterateForReal(matrix) : null)
        ?? GeneralEigen.Values(matrix).Where(value => value.Imaginary == 0).Select(value => value.Real).DefaultIfEmpty(double.NaN).Max();

    /// <summary>The largest modulus of an eigenvalue.</summary>
    public static double Modulus(Matrix matrix) =>
        (matrix.Rows > SmallSize ? IterateForModulus(matrix) : null) ?? GeneralEigen.Values(matrix).Max(value => value.Magnitude);

    /// <summary>
    /// An eigenvalue that stands clear to the right is found at once. One at the edge of a cloud of noise is not, but it is the real
    /// eigenvalue nearest to a shift σ beyond that edge, and so among the first to emerge from (M − σI)⁻¹.
    /// </summary>
    private static double? IterateForReal(Matrix matrix)
    {
        var direct = new Arnoldi(x => matrix.Times(x), matrix.Rows);
        var first = direct.Advance(24);
        var rightmost = first.MaxBy(ritz => ritz.Value.Real)!;
        if (rightmost.Value.Imaginary == 0 && rightmost.Residual < 1e-5)
            rightmost = direct.Advance(30).MaxBy(ritz => ritz.Value.Real)!;
        if (rightmost.Value.Imaginary == 0 && rightmost.Residual < Tolerance)
            return rightmost.Value.Real;

        var shift = rightmost.Value.Real + 0.04 * first.Max(ritz => ritz.Value.Magnitude);
        var storage = Scratch.Rent(matrix.Data.Length);
        double? found = null;
        for (var attempt = 0; attempt < MostShifts && found is null; attempt++)
        {
            var factors = new LowerUpper(matrix, shift, new Matrix(matrix.Rows, matrix.Rows, storage));
            (found, var clear) = NearestReal(new Arnoldi(x => factors.Solve(x), matrix.Rows), shift);
            shift -= 0.9 * clear;
        }
        Scratch.Return(storage);
        return found;
    }

    /// <summary>
    /// The eigenvalue; or else a distance from the shift within which none is real, so that the next shift can be nearer.
    /// </summary>
    private static (double? Found, double Clear) NearestReal(Arnoldi inverse, double shift)
    {
        var clear = 0.0;
        while (inverse.CanAdvance)
        {
            // Only the run of converged values nearest to the shift can be trusted to have no gaps.
            var settled = inverse
                .Advance(8)
                .OrderByDescending(ritz => ritz.Value.Magnitude)
                .TakeWhile(ritz => ritz.Residual < 1e-5)
                .ToArray();
            var real = settled.Where(ritz => ritz.Value.Imaginary == 0).ToArray();
            if (real.Any(ritz => ritz.Value.Real < 0) && real.MaxBy(ritz => 1 / ritz.Value.Real) is { Residual: < Tolerance } best)
                return (shift + 1 / best.Value.Real, 0);
            clear = 1 / (real.FirstOrDefault() ?? settled.LastOrDefault())?.Value.Magnitude ?? 0;
        }
        return (null, clear);
    }

    /// <summary>Squaring the matrix spreads the moduli apart, for less than the iterations that it saves.</summary>
    private static double? IterateForModulus(Matrix matrix)
    {
        const int Squarings = 3;
        var scale = Vectors.Norm(matrix.Data) / Math.Sqrt(matrix.Rows);
        var power = 1 / scale * matrix;
        for (var i = 0; i < Squarings; i++)
            power *= power;
        var arnoldi = new Arnoldi(x => power.Times(x), matrix.Rows);
        for (arnoldi.Advance(20); arnoldi.CanAdvance;)
            if (arnoldi.Advance(10).MaxBy(ritz => ritz.Value.Magnitude) is { Residual: < Tolerance } best)
                return scale * Math.Pow(best.Value.Magnitude, 1.0 / (1 << Squarings));
        return null;
    }

    /// <summary>An approximate eigenvalue, with the residual of its vector relative to its own size.</summary>
    private sealed record Ritz(Complex Value, double Residual);

    private sealed class Arnoldi
    {
        private readonly Func<double[], double[]> apply;
        private readonly List<double[]> basis;
        private readonly Matrix hessenberg = new(MostSteps + 1, MostSteps);
        private bool exhausted;

        public Arnoldi(Func<double[], double[]> apply, int size)
        {
            var start = new double[size];
            new SeededRandom(1).FillNormal(start);
            (this.apply, basis) = (apply, [Vectors.Scaled(1 / Vectors.Norm(start), start)]);
        }

        public bool CanAdvance => Steps < MostSteps && !exhausted;

        private int Steps => basis.Count - 1;

        public Ritz[] Advance(int steps)
        {
            for (; steps > 0 && CanAdvance; steps--)
            {
                Work.ThrowIfCancelled();
                var next = apply(basis[^1]);
                var before = Vectors.Norm(next);
                for (var pass = 0; pass < 2; pass++)
                    for (var i = 0; i < basis.Count; i++)
                    {
                        var overlap = Vectors.Dot(basis[i], next);
                        hessenberg[i, Steps] += overlap;
                        Vectors.AddScaled(-overlap, basis[i], next);
                    }
                var norm = hessenberg[Steps + 1, Steps] = Vectors.Norm(next);
                exhausted = !(norm > 1e-14 * before);
                basis.Add(Vectors.Scaled(1 / norm, next));
            }
            return Array.ConvertAll(GeneralEigen.OfHessenberg(hessenberg.View.Block(0, Steps, 0, Steps).ToMatrix()), value => new Ritz(
                value,
                Residual(value)
            ));
        }

        /// <summary>h[m + 1, m]·|last entry of the eigenvector|, with the vector from Hyman's recurrence upwards.</summary>
        private double Residual(Complex value)
        {
            var x = new Complex[Steps];
            x[^1] = 1;
            for (var i = Steps - 1; i > 0 && x[i].Magnitude < 1e100; i--)
            {
                var sum = value * x[i];
                for (var j = i; j < Steps; j++)
                    sum -= hessenberg[i, j] * x[j];
                x[i - 1] = sum / hessenberg[i, i - 1];
            }
            return hessenberg[Steps, Steps - 1] / x.Max(entry => entry.Magnitude) / value.Magnitude;
        }
    }
}

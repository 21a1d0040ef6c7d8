using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace GraphSupOU.Benchmarks;

/// <summary>Each kernel's rate on one core, as a share of the rate of fused multiply-adds that touch no memory.</summary>
internal static class Kernels
{
    public static void Print()
    {
        using var scope = Work.Enter(new Execution { Threads = 1 });
        const int Rounds = 20_000_000;
        var peak = 12.0 * 16 * Rounds / Jobs.Best(() => MultiplyAdds(Rounds));
        Matrix square = Noise(1000, 1000),
            symmetric = Noise(1494, 1494).Symmetrised(),
            wide = Noise(480, 26_304),
            small = Noise(24, 24),
            definite = MatrixProduct.Gram(Noise(1000, 2000).View);
        var (fourier, series) = (Fourier.Of(32_768), new Matrix(2, 32_768));
        void Product(ProductKernel kernel) => kernel.Add(1, square.View, square.View, new Matrix(1000, 1000).View);
        (string Name, double Operations, Action Work)[] kernels =
        [
            ("Product, 1000³, 512-bit", 2e9, () => Product(new ProductKernel<Lanes512, Vector512<double>>())),
            ("Product, 1000³, 256-bit", 2e9, () => Product(new ProductKernel<Lanes256, Vector256<double>>())),
            ("Product, 1000³, portable", 2e9, () => Product(new ProductKernel<Lanes128, Vector128<double>>())),
            ("40 lagged covariances, 26,304 × 480, by blocks of 256", 480.0 * 480 * 258 * (4 * 122 + 2 * 40), () =>
                LaggedProducts.Covariances(wide, 40)
            ),
            ("LU, 1,000", 2e9 / 3, () => _ = new LowerUpper(square)),
            ("Cholesky, 1,000", 1e9 / 3, () => Cholesky.Of(definite)),
            ("Symmetric eigenvectors, 1,494, as 9d³", 9 * Math.Pow(1494, 3), () => SymmetricEigen.Of(symmetric)),
            ("General eigenvalues, 24, as 10d³", 10 * Math.Pow(24, 3), () => GeneralEigen.Values(small)),
            ("Fourier transform, 32,768", 5 * 32_768 * 15, () =>
                fourier.Forward(series.RowSpan(0), series.RowSpan(1))
            ),
        ];
        var theirs = new Dictionary<string, Action>
        {
            ["Product, 1000³, 512-bit"] = () => _ = square.ToMathNet() * square.ToMathNet(),
            ["LU, 1,000"] = () => square.ToMathNet().LU(),
            ["Cholesky, 1,000"] = () => definite.ToMathNet().Cholesky(),
            ["Symmetric eigenvectors, 1,494, as 9d³"] = () =>
                symmetric.ToMathNet().Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Symmetric),
        };
        MathNet.Numerics.Control.UseSingleThread();
        Console.WriteLine(
            $"The peak is {peak / 1e9:0} GFLOP/s a core.\n\n| Kernel | Time | GFLOP/s | Share of peak | MathNet's time over ours |\n|---|---|---|---|---|"
        );
        foreach (var (name, operations, work) in kernels)
        {
            var seconds = Jobs.Best(work);
            Console.WriteLine(
                $"| {name} | {Speed.Time(seconds)} | {operations / seconds / 1e9:0.0} | {100 * operations / seconds / peak:0}% | {(theirs.TryGetValue(name, out var rival) ? $"{Jobs.Once(rival) / seconds:0}×" : "")} |"
            );
        }
    }

    private static Matrix Noise(int rows, int columns)
    {
        var matrix = new Matrix(rows, columns);
        new SeededRandom(rows).FillNormal(matrix.Data);
        return matrix;
    }

    /// <summary>Twelve independent chains of eight lanes, which is enough to hide the latency of one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static double MultiplyAdds(int rounds)
    {
        Vector512<double> x = Vector512.Create(1.0 / rounds),
            a = x,
            b = a + x,
            c = b + x,
            d = c + x,
            e = d + x,
            f = e + x,
            g = f + x,
            h = g + x,
            i = h + x,
            j = i + x,
            k = j + x,
            l = k + x;
        Vector512<double> Step(Vector512<double> value, Vector512<double> by) => Vector512.MultiplyAddEstimate(by, by, value);
        for (var round = 0; round < rounds; round++)
            (a, b, c, d, e, f, g, h, i, j, k, l) = (
                Step(a, x),
                Step(b, x),
                Step(c, x),
                Step(d, x),
                Step(e, x),
                Step(f, x),
                Step(g, x),
                Step(h, x),
                Step(i, x),
                Step(j, x),
                Step(k, x),
                Step(l, x)
            );
        return Vector512.Sum(a + b + c + d + e + f + g + h + i + j + k + l);
    }
}

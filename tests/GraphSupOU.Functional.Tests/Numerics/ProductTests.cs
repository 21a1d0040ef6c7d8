using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional.Tests;

public class ProductTests
{
    private static readonly ProductKernel[] Kernels =
    [
        new ProductKernel<Lanes512, Vector512<double>>(),
        new ProductKernel<Lanes256, Vector256<double>>(),
        new ProductKernel<Lanes128, Vector128<double>>(),
    ];

    [SeededProperty]
    public void Every_kernel_agrees_with_MathNet(PositiveInt rows, PositiveInt depth, PositiveInt columns, bool flipLeft, bool flipRight) =>
        Compare(rows.Get, depth.Get, columns.Get, flipLeft, flipRight);

    [Theory]
    [InlineData(1030, 9, 25)]
    [InlineData(9, 530, 250)]
    public void Every_kernel_is_right_across_its_cache_blocks(int rows, int depth, int columns) =>
        Compare(rows, depth, columns, false, true);

    [SeededProperty]
    public void Products_of_a_few_long_rows_agree_with_MathNet(PositiveInt rows, PositiveInt columns, PositiveInt more)
    {
        var length = 127 + 11 * more.Get;
        Matrix a = Samples.Normal(1 + rows.Get % 64, length, 1), b = Samples.Normal(1 + columns.Get % 64, length, 2);
        Assert.True(RowProducts.Suits(a.View, b.View));
        Close.To(Matrix.From(a.ToMathNet() * b.ToMathNet().Transpose()), MatrixProduct.Of(a.View, b.View.Transposed), 1e-11);
        Close.To(Matrix.From(0.5 * a.ToMathNet() * a.ToMathNet().Transpose()), MatrixProduct.Gram(a.View, 0.5), 1e-11);
    }

    [SeededProperty]
    public void A_stencil_is_the_plain_sum_of_shifted_values(PositiveInt rows, PositiveInt terms, NonNegativeInt length)
    {
        var (weights, values) = (Samples.Normal(3 + rows.Get % 2, terms.Get, 1), Samples.Normal(1, length.Get + 3 * terms.Get, 2).Data);
        int[] offsets = [.. Enumerable.Range(0, terms.Get).Select(k => 3 * k)];
        var target = new Matrix(weights.Rows, length.Get);
        Stencil.Apply(weights, values, offsets, target.View);
        Close.To(
            Matrix.Create(weights.Rows, length.Get, (i, t) => offsets.Select((at, k) => weights[i, k] * values[at + t]).Sum()),
            target,
            1e-12
        );
    }

    [Fact]
    public void Products_cut_into_tasks_agree_with_MathNet()
    {
        Matrix a = Samples.Normal(800, 7, 1),
            b = Samples.Normal(7, 1500, 2);
        Close.To(Matrix.From(a.ToMathNet() * b.ToMathNet()), a * b, 1e-12);
        Close.To(Matrix.From(a.ToMathNet() * a.ToMathNet().Transpose()), MatrixProduct.Gram(a.View), 1e-12);
    }

    [Theory]
    [InlineData(3, 50, 4)]
    [InlineData(1, 9, 8)]
    [InlineData(5, 700, 33)]
    [InlineData(250, 60, 6)]
    public void Lagged_covariances_agree_with_a_plain_loop(int nodes, int rows, int lags)
    {
        var z = Samples.Normal(nodes, rows, 3);
        var fast = LaggedProducts.Covariances(z, lags);
        for (var h = 1; h <= lags; h++)
            Close.To(
                Matrix.Create(nodes, nodes, (i, j) => Enumerable.Range(0, rows - h).Sum(t => z[i, t + h] * z[j, t]) / (rows - h)),
                fast[h - 1],
                1e-13
            );
    }

    private static void Compare(int rows, int depth, int columns, bool flipLeft, bool flipRight)
    {
        Matrix a = Samples.Normal(rows, depth, 1),
            b = Samples.Normal(depth, columns, 2),
            c = Samples.Normal(rows, columns, 3);
        foreach (var kernel in Kernels)
        {
            var actual = c.Copy();
            kernel.Add(
                -2,
                flipLeft ? a.Transpose().View.Transposed : a.View,
                flipRight ? b.Transpose().View.Transposed : b.View,
                actual.View
            );
            Close.To(Matrix.From(c.ToMathNet() - 2 * a.ToMathNet() * b.ToMathNet()), actual, 1e-11);
        }
    }
}

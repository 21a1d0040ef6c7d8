using System.Numerics;

namespace GraphSupOU.Functional.Tests;

public class FactorisationTests
{
    [SeededProperty]
    public void Symmetric_eigenvectors_are_orthonormal_and_rebuild_the_matrix(PositiveInt size, int seed)
    {
        var matrix = Samples.Normal(size.Get, size.Get, seed).Symmetrised();
        var eigen = SymmetricEigen.Of(matrix);
        Close.To(matrix.ToMathNet().Evd().EigenValues.Select(value => value.Real).Order(), eigen.Values, 1e-11);
        Close.To(matrix, eigen.Map(value => value), 1e-12);
        Close.To(Matrix.Identity(size.Get), eigen.Map(_ => 1), 1e-13);
    }

    [Fact]
    public void Repeated_eigenvalues_keep_a_full_basis()
    {
        var matrix = Graph.Star(130).OrThrow().Adjacency;
        Close.To(matrix, SymmetricEigen.Of(matrix).Map(value => value), 1e-12);
        Close.To(Matrix.Identity(130), SymmetricEigen.Of(matrix).Map(_ => 1), 1e-13);
    }

    [SeededProperty]
    public void General_eigenvalues_agree_with_MathNet(PositiveInt size, int seed)
    {
        var matrix = Samples.Normal(size.Get, size.Get, seed);
        var ours = GeneralEigen.Values(matrix);
        Assert.All(matrix.ToMathNet().Evd().EigenValues, expected => Assert.Contains(ours, value => Complex.Abs(value - expected) < 1e-9));
    }

    [Fact]
    public void A_cyclic_permutation_has_the_roots_of_unity() =>
        Assert.All(GeneralEigen.Values(Graph.Ring(12, directed: true).OrThrow().Adjacency), value =>
            Close.To(0, Complex.Abs(Complex.Pow(value, 12) - 1), 1e-12)
        );

    [Theory]
    [InlineData(1, 0)]
    [InlineData(2, 0)]
    [InlineData(3, 15)]
    [InlineData(4, 60)]
    [InlineData(5, -60)]
    public void Arnoldi_finds_what_the_whole_spectrum_shows(int seed, double spike)
    {
        var matrix = Samples.Normal(220, 220, seed);
        matrix[0, 0] += spike;
        var all = matrix.ToMathNet().Evd().EigenValues;
        Close.To(all.Where(value => value.Imaginary == 0).Max(value => value.Real), LeadingEigenvalue.LargestReal(matrix), 1e-9);
        Close.To(all.Max(value => value.Magnitude), LeadingEigenvalue.Modulus(matrix), 1e-9);
    }

    [Fact]
    public void A_real_eigenvalue_is_found_behind_many_complex_ones()
    {
        // Each block of two rotates, with the eigenvalues 1 − k/100 ± 0.01i.
        var matrix = Matrix.Create(401, 401, (i, j) => i == j ? (i == 400 ? 0.305 : 1 - i / 2 / 100.0) : i / 2 == j / 2 ? 0.01 * (i - j) : 0);
        Close.To(0.305, LeadingEigenvalue.LargestReal(matrix), 1e-9);
    }

    [Fact]
    public void A_large_matrix_with_no_real_eigenvalue_has_no_largest_one()
    {
        var noise = Samples.Normal(160, 160, 1);
        Assert.Equal(double.NaN, LeadingEigenvalue.LargestReal(noise - noise.Transpose()));
        Assert.Equal(0, LeadingEigenvalue.LargestReal(new Matrix(160, 160)));
        Assert.Equal(0, LeadingEigenvalue.Modulus(new Matrix(160, 160)));
    }

    [SeededProperty]
    public void Inverses_agree_with_MathNet(PositiveInt size, int seed)
    {
        var matrix = Samples.Normal(size.Get, size.Get, seed);
        var definite = MatrixProduct.Gram(matrix.View) + Matrix.Identity(size.Get);
        Close.To(Matrix.From(matrix.ToMathNet().Inverse()), new LowerUpper(matrix).Inverse(), 1e-7);
        Close.To(Matrix.From(definite.ToMathNet().Inverse()), Cholesky.Of(definite).Inverse(), 1e-11);
    }

    [Fact]
    public void Normal_and_gamma_draws_follow_their_laws()
    {
        var random = new SeededRandom(5);
        double Distance(Func<double> draw, Func<double, double> cdf) =>
            Enumerable.Range(0, 200_000).Select(_ => draw()).Order().Select((x, i) => Math.Abs(cdf(x) - i / 200_000.0)).Max();
        Close.To(0, Distance(random.NextNormal, x => MathNet.Numerics.Distributions.Normal.CDF(0, 1, x)), 0.004);
        Close.To(0, Distance(() => random.NextGamma(0.5), x => MathNet.Numerics.Distributions.Gamma.CDF(0.5, 1, x)), 0.004);
        Close.To(126.7, Enumerable.Range(0, 2_000_000).Count(_ => Math.Abs(random.NextNormal()) > 4), 40);
    }
}

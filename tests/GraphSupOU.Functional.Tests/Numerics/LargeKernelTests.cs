namespace GraphSupOU.Functional.Tests;

/// <summary>The paths that only large inputs take, against plain twins.</summary>
public class LargeKernelTests
{
    [Fact]
    public void The_blocked_Cholesky_factor_and_its_inverse_are_MathNets()
    {
        var matrix = MatrixProduct.Gram(Samples.Normal(450, 900, 1).View);
        var factor = Cholesky.Of(matrix);
        Close.To(Matrix.From(matrix.ToMathNet().Cholesky().Factor), factor.Lower, 1e-10);
        Close.To(Matrix.Identity(450), factor.InverseLower() * factor.Lower, 1e-11);
    }

    [Fact]
    public void A_dependent_column_is_found_in_any_block()
    {
        var rows = Samples.Normal(130, 300, 2);
        Assert.Equal(
            100,
            Cholesky
                .Of(MatrixProduct.Gram(Matrix.Create(130, 300, (i, t) => i == 100 ? rows[3, t] - rows[70, t] : rows[i, t]).View), 1e-10)
                .FailedAt
        );
    }

    [Fact]
    public void The_fused_reduction_gives_MathNets_eigenvalues_whatever_the_threads()
    {
        var matrix = Samples.Normal(331, 331, 3).Symmetrised();
        var eigen = SymmetricEigen.Of(matrix);
        Close.To(matrix.ToMathNet().Evd().EigenValues.Select(value => value.Real).Order(), eigen.Values, 1e-10);
        Close.To(matrix, eigen.Map(value => value), 1e-10);
        using var scope = Work.Enter(new Execution { Threads = 1 });
        Assert.Equal(eigen.Basis, SymmetricEigen.Of(matrix).Basis);
    }

    /// <summary>Zeros on the diagonal give rotations with a cosine of zero, and graded entries give many that are nearly so.</summary>
    [Theory]
    [InlineData("path")]
    [InlineData("lattice")]
    [InlineData("graded")]
    public void Rotations_with_vanishing_cosines_keep_the_eigenvectors_orthonormal(string kind)
    {
        var matrix = kind switch
        {
            "path" => Matrix.Create(300, 300, (i, j) => Math.Abs(i - j) == 1 ? 1 : 0),
            "lattice" => Graph.Lattice(20, 20).OrThrow().Adjacency,
            _ => Matrix.Create(300, 300, (i, j) => Math.Abs(i - j) == 1 ? Math.Pow(10, -(i + j) % 15) : i == j ? i % 3 : 0),
        };
        var eigen = SymmetricEigen.Of(matrix);
        Close.To(matrix, eigen.Map(value => value), 1e-12);
        Close.To(Matrix.Identity(matrix.Rows), eigen.Map(_ => 1), 1e-12);
    }

    [Theory]
    [InlineData(-0.9999, Sampling.Point)]
    [InlineData(0.3, Sampling.Average)]
    public void Interpolated_spectra_are_the_exact_ones(double c, Sampling sampling)
    {
        var graph = Graph.Lattice(10, 12).OrThrow();
        var spectra = new ModeSpectra(new FrequencyGrid(5000, 2), graph, new Candidate(Models.Gamma(1.3), c, new Observation(1, sampling)));
        Assert.All(graph.Modes.Values, value =>
            Close.To(spectra.Of(value).Select(_ => 1.0), spectra.Of(value).Zip(spectra.Exactly(value), (a, b) => a / b), 1e-7)
        );
    }

    [Fact]
    public void A_search_on_grouped_modes_ends_beside_the_exact_one()
    {
        var graph = Graph.Lattice(15, 14).OrThrow();
        var data = new ModeSeries(Models.WithJumps(graph, -0.8, Models.Gamma(1.5)).Path(400), graph);
        var (estimator, space) = (
            new WhittleEstimator(MixingFamily.Gamma),
            ParameterSpace.For(MixingFamily.Gamma, graph, new(1, Sampling.Point), [])
        );
        Assert.True(data.Groups.Length < 100);
        Assert.InRange(
            data.Terms
                * (WhittleCandidate.Rough(estimator, data, space).Fit.Loss - WhittleCandidate.Exact(estimator, data, space).Fit.Loss),
            -1e-6,
            1
        );
    }
}

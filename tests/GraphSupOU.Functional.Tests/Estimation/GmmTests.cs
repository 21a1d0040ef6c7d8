namespace GraphSupOU.Functional.Tests;

public class GmmTests
{
    private static readonly GmmEstimator Gamma = new(MixingFamily.Gamma, 3);

    [Theory]
    [MemberData(nameof(ModelTests.ReferenceCases), MemberType = typeof(ModelTests))]
    public void Exact_moments_give_back_every_parameter(int index)
    {
        var model = Reference.Model(Reference.Values["moments"][index]);
        AssertRecovers(model, new GmmEstimator(model.Mixing is GammaMixing ? MixingFamily.GammaRate : MixingFamily.Exponentials(2), 5));
    }

    [Theory]
    [MemberData(nameof(ModelTests.ReferenceCases), MemberType = typeof(ModelTests))]
    public void Zeta_agrees_with_SciPy_quadrature(int index)
    {
        var entry = Reference.Values["moments"][index];
        Close.To(
            [entry["zeta"]["1"].Number(), entry["zeta"]["100"].Number()],
            new[] { 1, 100 }.Select(lag => WeakDependence.Coefficient(Reference.Model(entry), lag)),
            1e-8
        );
    }

    [Fact]
    public void Pairs_are_recovered_on_a_river()
    {
        var levy = Reference.Model(Reference.Values["moments"][0]).Levy;
        AssertRecovers(
            SupOUModel
                .FromPairs(
                    Graph.Path(3, directed: true).OrThrow(),
                    MixingMeasure.Pairs([new(-0.15, 0.2, 0.3), new(0.4, 1.2, 0.7)]).OrThrow(),
                    levy
                )
                .OrThrow(),
            new GmmEstimator(MixingFamily.Pairs(2))
        );
    }

    [Fact]
    public void Any_subset_can_be_held_and_the_covariance_constrained()
    {
        var model = Reference.Model(Reference.Values["moments"][9]);
        SupOUModel With(Matrix covariance) =>
            SupOUModel.Create(model.Graph, -0.8, model.Mixing, LevyBasis.Gaussian(model.Levy.Mean, covariance).OrThrow()).OrThrow();
        Assert.Equal(
            ["c"],
            AssertRecovers(model, Gamma with { Fixed = [new("alpha", 1.5), new("mean[2]", -0.5), new("covariance[1,3]", -0.2)] })
                .Estimates.Select(estimate => estimate.Name)
        );
        Assert.Equal(
            8,
            AssertRecovers(With(Matrix.FromDiagonal([1, 2, 3])), Gamma with { Covariance = CovarianceForm.Diagonal }).Gmm.Parameters
        );
        Assert.Equal(6, AssertRecovers(With(2 * Matrix.Identity(3)), Gamma with { Covariance = CovarianceForm.Scalar }).Gmm.Parameters);
        Fails.With("invalid-argument", (Gamma with { Fixed = [new("alfa", 2)] }).Fit(model.Path(50), model.Graph), "Did you mean 'alpha'");
        Fails.With("invalid-argument", (Gamma with { Fixed = [new("mean[9]", 2)] }).Fit(model.Path(50), model.Graph), "mean[9]");
    }

    [SeededProperty]
    public void The_moment_function_is_zero_at_the_truth(SupOUModel model, MomentSet set)
    {
        var (layout, levy) = (new MomentLayout(model.Graph.Size, 2, set), Levy(model, CovarianceForm.Full));
        var moments = new ModelMoments(
            layout,
            levy,
            model.Graph,
            new Candidate(model.Mixing, model.NetworkEffect, new Observation(0.5, Sampling.Point))
        );

        // The linear parameters are E X and var X. With several pairs, var X gives way to the one that their mean drift would give.
        var variance = model.Mixing.MeanInverseRate * Lyapunov.Solve(model.Drift, model.Levy.Covariance).OrThrow();
        Close.To(new MomentSample(layout, model, 0.5).Values, moments.Apply(levy.Read(new LevyMoments(model.Mean, variance))), 1e-9);
    }

    [SeededProperty]
    public void The_adjoint_is_the_transpose(SupOUModel model, CovarianceForm form, MomentSet set, bool pairs)
    {
        var (layout, levy) = (new MomentLayout(model.Graph.Size, 2, set), Levy(model, form));
        var mixing = pairs ? MixingMeasure.Pairs([new(-0.1, 0.2, 0.5), new(0.3, 1, 0.5)]).OrThrow() : model.Mixing;
        var moments = new ModelMoments(
            layout,
            levy,
            model.Graph,
            new Candidate(mixing, model.NetworkEffect, new Observation(1, Sampling.Point))
        );
        double[] b = Samples.Normal(1, levy.Count, 1).Data,
            r = Samples.Normal(1, layout.Count, 2).Data;
        Close.To(Vectors.Dot(moments.Apply(b), r), Vectors.Dot(b, moments.ApplyAdjoint(r)), 1e-8);
    }

    [SeededProperty]
    public void The_Jacobian_agrees_with_finite_differences_of_the_models_own_moments(SupOUModel given)
    {
        var any = given.Graph.Size > 1 ? given : Models.Small;
        var (graph, layout, levy) = (
            any.Graph,
            new MomentLayout(any.Graph.Size, 2, MomentSet.Vec),
            Levy(any, CovarianceForm.Diagonal, [new("mean[1]", 0)])
        );
        var shocks = LevyBasis.Gaussian(Enumerable.Range(0, graph.Size).Select(i => (double)i), Matrix.Identity(graph.Size)).OrThrow();
        var space = ParameterSpace.For(MixingFamily.Gamma, Graph.Path(2).OrThrow(), new Observation(1, Sampling.Point), []);
        double[] Exact(double u, double v) =>
            new MomentSample(layout, SupOUModel.Create(graph, Math.Tanh(v), Models.Gamma(1 + Math.Exp(u)), shocks).OrThrow(), 1).Values;
        var slopes = new GmmProblem(new MomentSample(layout, any, 1), levy, space, graph, null).Jacobian(
            [0.3, any.NetworkEffect],
            levy.Read((LevyMoments)shocks)
        );
        Close.To(Exact(0.3001, any.NetworkEffect).Zip(Exact(0.2999, any.NetworkEffect), (up, down) => (up - down) / 2e-4), slopes[0], 1e-5);
        Close.To(
            Exact(0.3, any.NetworkEffect + 1e-4).Zip(Exact(0.3, any.NetworkEffect - 1e-4), (up, down) => (up - down) / 2e-4),
            slopes[1],
            1e-5
        );
    }

    [SeededProperty]
    public void The_HAC_estimate_agrees_with_a_plain_loop_and_is_semidefinite(
        HacKernel kernel,
        PositiveInt length,
        PositiveInt width,
        int seed
    )
    {
        var (rows, bandwidth) = (length.Get + 3, width.Get / 4.0);
        var z = SampleMoments.Of(Samples.Autoregression(rows, 3, -0.7, seed)).Centred;
        double Window(double x) =>
            kernel == HacKernel.Bartlett ? Math.Max(1 - x, 0)
            : x == 0 ? 1
            : 25
                / (12 * Math.PI * Math.PI * x * x)
                * (Math.Sin(6 * Math.PI * x / 5) / (6 * Math.PI * x / 5) - Math.Cos(6 * Math.PI * x / 5));
        var expected = Matrix.Create(3, 3, (i, j) =>
            Enumerable.Range(0, rows).Sum(s => Enumerable.Range(0, rows).Sum(t => Window(Math.Abs(s - t) / bandwidth) * z[i, s] * z[j, t]))
            / rows
        );
        var actual = LongRunVariance.Of(z, kernel, bandwidth);
        Close.To(expected, actual, 1e-10);
        Assert.InRange(SymmetricEigen.ValuesOf(actual)[0], -1e-12, double.MaxValue);
    }

    [SeededProperty]
    public void Zeta_stays_below_its_bound_and_falls(SupOUModel any)
    {
        double[] lags = [0, 0.3, 1, 4, 30];
        Assert.All(lags, lag =>
            Assert.InRange(WeakDependence.Coefficient(any, lag), 0, WeakDependence.Bound(any, lag) * (1 + 1e-9) + 1e-7)
        );

        // The mean's part is a norm of R(r)·E X, which on a directed graph can rise for a while. The variance's part always falls.
        var zeta = lags.Select(lag =>
                WeakDependence.Coefficient(SupOUModel.Create(any.Graph, any.NetworkEffect, any.Mixing).OrThrow(), lag)
            )
            .ToArray();
        Assert.Equal(zeta.OrderDescending(), zeta);
    }

    [Theory]
    [InlineData(3, 1e9, false)]
    [InlineData(4.7, 2, false)]
    [InlineData(4.8, 2, true)]
    public void The_normal_limit_needs_alpha_above_three(double alpha, double delta, bool allowed) =>
        Assert.Equal(allowed, WeakDependence.AllowsNormalLimit(Models.Gamma(alpha), delta));

    [Fact]
    public void Intervals_cover_and_the_J_test_has_its_size()
    {
        var fits = Work.Map(80, seed => (Gamma with { Lags = 2 }).Fit(Models.Small.Path(8000, seed), Models.Small.Graph).OrThrow());
        Assert.InRange(fits.Count(fit => fit["alpha"].Interval.Contains(5)), 70, 79);
        Assert.InRange(fits.Count(fit => fit["c"].Interval.Contains(-0.5)), 70, 79);
        Assert.InRange(
            fits.Count(fit => fit.Gmm.LevyEstimates.Single(entry => entry.Name == "covariance[2,2]").Interval.Contains(5)),
            70,
            79
        );
        Assert.InRange(fits.Count(fit => fit.Gmm.JTest.PValue < 0.05), 1, 10);
    }

    [Fact]
    public void Long_memory_and_many_moments_are_explained()
    {
        Fit FitTo(double alpha, int rows) =>
            Gamma.Fit(Models.WithJumps(Models.Small.Graph, -0.5, Models.Gamma(alpha)).Path(rows), Models.Small.Graph).OrThrow();
        var longMemory = FitTo(1.4, 5000);
        Assert.All(longMemory.Estimates, estimate => Assert.Null(estimate.Interval));
        Assert.Contains(longMemory.Warnings, warning => warning.Code == "no-asymptotic-intervals" && warning.Message.Contains("bootstrap"));
        Assert.Contains("normal-limit-unproven", FitTo(2.5, 5000).Codes());
        Assert.Contains("simpler-weight", FitTo(5, 300).Codes());
    }

    [Fact]
    public void A_river_whose_nodes_differ_by_1e8_is_fitted()
    {
        var levy = LevyBasis.Gaussian(new double[5], Matrix.FromDiagonal([1, 1, 1, 1e8, 1e16])).OrThrow();
        var model = SupOUModel.Create(Graph.Path(5, directed: true).OrThrow(), -0.6, Models.Gamma(3.5), levy).OrThrow();
        var fit = (Gamma with { Weight = GmmWeight.Diagonal }).Fit(model.Path(20_000), model.Graph).OrThrow();
        Close.To([3.5, -0.6], fit.Estimates.Select(estimate => estimate.Value), 0.12);
    }

    private static LevyParameters Levy(SupOUModel model, CovarianceForm form, ValueList<FixedValue> held = null) =>
        LevyParameters.For(model.Graph.Nodes, form, held ?? []).OrThrow();

    [Fact]
    public void The_default_fit_does_not_depend_on_the_order_of_the_columns()
    {
        var x = Models.Small.Path(3000);
        var reversed = TimeSeries.Create(x.Nodes.Reverse(), Matrix.Create(3000, 4, (t, j) => x[t, 3 - j])).OrThrow();
        IEnumerable<double> Estimates(TimeSeries series) =>
            new GmmEstimator(MixingFamily.Gamma, 2).Fit(series, Models.Small.Graph).OrThrow().Estimates.Select(estimate => estimate.Value);
        Close.To(Estimates(x), Estimates(reversed), 1e-5);
    }

    private static Fit AssertRecovers(SupOUModel model, GmmEstimator estimator)
    {
        var sample = new MomentSample(
            new MomentLayout(model.Graph.Size, estimator.LagCount.Value, model.Graph.IsDirected ? MomentSet.Vec : MomentSet.Symmetric),
            model,
            1
        );
        var fit = GmmFit
            .Of(
                estimator with
                {
                    Weight = GmmWeight.Diagonal,
                    Intervals = false,
                },
                model.Graph,
                1,
                Levy(model, estimator.Covariance, estimator.Fixed),
                sample
            )
            .OrThrow();
        Close.To(model.Mixing.NamedValues.Select(pair => pair.Value), fit.Mixing.NamedValues.Select(pair => pair.Value), 1e-6);
        Close.To(model.NetworkEffect, fit.NetworkEffect, 1e-6);
        Close.To(model.Levy.Mean, fit.Levy.Mean, 1e-6);
        Close.To(model.Levy.Covariance, fit.Levy.Covariance, 1e-6);
        return fit;
    }
}

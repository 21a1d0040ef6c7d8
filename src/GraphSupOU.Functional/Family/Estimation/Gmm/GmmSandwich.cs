namespace GraphSupOU.Functional;

/// <summary>
/// Standard errors from M·F_Σ·Mᵀ/N with M = (FᵀWF)⁻¹FᵀW. To first order each estimate is its row of M times the moments,
/// so its variance is the long-run variance of that one series, and the q × q matrix F_Σ is never formed.
/// </summary>
internal sealed class GmmSandwich(GmmEstimator estimator, GmmProblem problem, double[] point, double[] linear)
{
    /// <summary>Each entry of Σ costs a pass over the data, so all of them together cost O(N·d⁴). This is the count for 40 nodes.</summary>
    private const int MostLevyEntries = 860;

    private readonly ModelMoments model = problem.ModelAt(point)!;
    private readonly int[] interior = [.. Enumerable.Range(0, problem.Space.Dimension).Except(problem.Space.AtBound(point))];
    private readonly double critical = MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (1 + estimator.Level) / 2);

    public Fit AddTo(Fit fit)
    {
        // Each slope less what the linear parameters can take up of it.
        var slopes = problem.Jacobian(point, linear);
        var projected = Array.ConvertAll(interior, k => problem.Weight.Project(model, slopes[k]));
        var reduced = new Matrix(interior.Length, problem.Sample.Layout.Count, [.. projected.SelectMany(slope => slope.Residual)]);
        var information = Cholesky.Of(MatrixProduct.Gram(reduced.View), 1e-11);
        if (!information.Succeeded)
            return (fit with { IntervalMethod = "None, because the parameters are not identified." }).Warn(
                FitWarnings.NotIdentified([problem.Space.NameOf(interior[information.FailedAt])])
            );

        var influence = information.Inverse() * reduced;
        var series = new Matrix(interior.Length, problem.Sample.Rows, [.. interior.SelectMany((_, k) => Terms([.. influence.RowSpan(k)]))]);
        var covariance = interior.Length == 0 ? new Matrix(0, 0) : Variance(series);
        var withLevy = problem.Levy.Count <= MostLevyEntries;
        return problem.Space.WithIntervals(fit, point, interior, covariance, estimator.Level, double.PositiveInfinity) with
        {
            Details = fit.Gmm! with
            {
                LevyEstimates = withLevy ? LevyEstimates(influence, [.. projected.Select(slope => slope.Linear)]) : [],
            },
            IntervalMethod =
                Invariant(
                    $"{100 * estimator.Level:0.#}% asymptotic sandwich intervals, with a {(estimator.Kernel == HacKernel.Bartlett ? "Bartlett" : "quadratic spectral")} long-run variance."
                ) + (withLevy ? "" : " The Lévy moments have none, as there are too many of them."),
        };
    }

    /// <summary>
    /// An entry g(θ, b) of μ or Σ moves with b̂ at fixed θ, and with θ̂ both directly and through the b that θ drags along.
    /// </summary>
    private ValueList<Estimate> LevyEstimates(Matrix influence, double[][] dragged)
    {
        var (levy, names) = (problem.Levy, problem.Levy.Names.ToArray());
        double[] values = levy.Read(model.ToLevy(linear)),
            origin = levy.Read(model.ToLevy(new double[levy.Count]));
        var byLinear = Work.Map(levy.Count, k => levy.Read(model.ToLevy(Vectors.Create(levy.Count, i => i == k ? 1 : 0))));
        var byPoint = Minimiser.Jacobian(at => levy.Read((problem.ModelAt(at) ?? model).ToLevy(linear)), point);
        return new(
            Work.Map(
                levy.Count,
                entry =>
                {
                    var gradient = Vectors.Create(levy.Count, k => byLinear[k][entry] - origin[entry]);
                    var row = problem.Weight.Whiten(model.Apply(problem.Weight.SolveNormal(model, gradient)));
                    for (var k = 0; k < interior.Length; k++)
                        Vectors.AddScaled(byPoint[interior[k]][entry] - Vectors.Dot(gradient, dragged[k]), influence.RowSpan(k), row);
                    var error = Math.Sqrt(Variance(new Matrix(1, problem.Sample.Rows, Terms(row)))[0, 0]);
                    return new Estimate(names[entry], values[entry])
                    {
                        StandardError = error,
                        Interval = new Interval(values[entry] - critical * error, values[entry] + critical * error),
                    };
                },
                "standard errors"
            )
        );
    }

    private double[] Terms(double[] whitenedRow) => problem.Sample.Terms(problem.Weight.WhitenAdjoint(whitenedRow));

    private Matrix Variance(Matrix series) => 1.0 / series.Columns * LongRunVariance.Of(series, estimator.LagWindow, estimator.Bandwidth);
}

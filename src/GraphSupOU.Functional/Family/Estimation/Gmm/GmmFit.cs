namespace GraphSupOU.Functional;

/// <summary>The one or two steps of a GMM fit, and what is reported about it.</summary>
internal static class GmmFit
{
    /// <summary>δ, for shocks with eight moments.</summary>
    private const double UsualExtraMoments = 4;

    private static readonly Warning PoorFit = new(
        WarningCodes.PoorFit,
        "The model's moments differ from the data's, so the estimates describe the nearest model of this family. Try another family."
    );

    public static Fin<Fit> Of(GmmEstimator estimator, Graph graph, double delta, LevyParameters levy, MomentSample sample)
    {
        var observation = new Observation(delta, estimator.Sampling == Sampling.Auto ? Sampling.Point : estimator.Sampling);
        var space = ParameterSpace.For(estimator.Family, graph, observation, estimator.FixedNonlinear);
        var moments = sample.Layout.Count;
        var parameters = space.Dimension + levy.Count;
        if (moments < parameters)
            return new CodedError(
                WarningCodes.NotIdentified,
                $"{moments} moments cannot determine {parameters} parameters. Use more lags, or hold some parameters."
            );

        var weight = MomentWeight.Simple(estimator.Weight == GmmWeight.Identity ? GmmWeight.Identity : GmmWeight.Diagonal, sample, levy);
        var problem = new GmmProblem(sample, levy, space, graph, weight);
        var minimum = problem.Minimise();
        if (!double.IsFinite(minimum.Loss))
            return new CodedError(
                "no-solution",
                "The moment equations are too ill-conditioned to solve. Standardise the nodes, or use the diagonal weight."
            );
        var asked = estimator.Weight ?? GmmWeight.Efficient;
        if (asked == GmmWeight.Efficient && EfficientWeight(estimator, problem, minimum) is { } efficient)
        {
            problem = problem with { Weight = efficient };
            minimum = problem.Minimise(minimum);
        }

        var model = problem.ModelAt(minimum.Point)!;
        var linear = problem.Profile(model).Linear;
        var fit = problem.Space.ToFit(estimator, graph, minimum) with
        {
            Levy = model.ToLevy(linear),
            Details = new GmmDetails(moments, parameters, problem.Weight.Kind),
        };
        fit = fit.Warn(
            FitWarnings.IndefiniteCovariance(fit.Levy!.Covariance),
            problem.Weight.Kind == asked
                ? null
                : new Warning(
                    WarningCodes.SimplerWeight,
                    $"{sample.Rows} rows are too few to estimate the long-run covariance of {moments} moments, so the diagonal weight was used and there is no J test. Fewer lags may allow the efficient one."
                )
        );
        return estimator.Intervals ? Explain(estimator, fit, problem, minimum, linear) : fit;
    }

    /// <summary>
    /// A bandwidth of b leaves about N/b independent stretches, and inverting a covariance needs several of them for each moment.
    /// </summary>
    private static MomentWeight? EfficientWeight(GmmEstimator estimator, GmmProblem problem, Minimum first)
    {
        var (moments, rows) = (problem.Sample.Layout.Count, problem.Sample.Rows);
        if (20L * moments > rows || (long)moments * rows > 50_000_000)
            return null;
        var terms = problem.Sample.Terms();
        var bandwidth = estimator.Bandwidth ?? LongRunVariance.Bandwidth(terms, estimator.LagWindow);
        return 3 * moments * bandwidth > rows
            ? null
            : MomentWeight.Efficient(
                LongRunVariance.Of(terms, estimator.LagWindow, bandwidth),
                problem.ModelAt(first.Point)!,
                problem.Levy.Count
            );
    }

    private static Fit Explain(GmmEstimator estimator, Fit fit, GmmProblem problem, Minimum minimum, double[] linear)
    {
        var isShort = fit.Mixing.Memory == MemoryClass.ShortMemory;
        var details = fit.Gmm! with
        {
            Dependence = Dependence(fit, estimator.ExtraMoments ?? UsualExtraMoments),
            JTest = isShort ? Hansen(fit.Gmm, problem.Sample.Rows * minimum.Loss) : null,
        };
        fit = isShort
            ? new GmmSandwich(estimator, problem, minimum.Point, linear).AddTo(fit with { Details = details })
            : fit with
            {
                Details = details,
                IntervalMethod = "None, because the memory is long.",
            };

        var quality = Quality(fit, problem, minimum);
        fit = fit with { Evidence = fit.Evidence with { Check = quality } };
        return fit.Warn(NormalLimitDoubt(fit.Mixing), fit.Evidence.IsPoorFit ? PoorFit : null);
    }

    private static JTest? Hansen(GmmDetails details, double statistic)
    {
        var degrees = details.Moments - details.Parameters;
        return details.Weight == GmmWeight.Efficient && degrees > 0
            ? new JTest(statistic, degrees, MathNet.Numerics.SpecialFunctions.GammaUpperRegularized(degrees / 2.0, statistic / 2))
            : null;
    }

    private static Warning? NormalLimitDoubt(MixingMeasure mixing)
    {
        var alpha = Wording.Number(mixing.TailIndex);
        if (mixing.Memory == MemoryClass.LongMemory)
            return new(
                WarningCodes.NoAsymptoticIntervals,
                $"alpha is {alpha}, at most 2, so the moments have no finite long-run variance and there are no asymptotic intervals or J test. "
                    + "Use the bootstrap step."
            );
        return mixing.TailIndex > 3
            ? null
            : new(
                WarningCodes.NormalLimitUnproven,
                $"alpha is {alpha}, and the normal limit is proven only above 3, so the intervals may be too short. "
                    + "Check them with the bootstrap step."
            );
    }

    private static FitCheck Quality(Fit fit, GmmProblem problem, Minimum minimum)
    {
        var scaled = problem with { Weight = MomentWeight.Simple(GmmWeight.Diagonal, problem.Sample, problem.Levy) };
        var gap = Vectors.Norm(scaled.Profile(scaled.ModelAt(minimum.Point)!).Residual) / Math.Sqrt(fit.Gmm!.Moments);
        var stated = Invariant($"Empirical and fitted correlations up to lag {problem.Sample.Layout.Lags} typically differ by {gap:0.000}");
        return fit.Gmm.JTest is { } test
            ? new FitCheck(
                test.PValue < 0.01 ? Verdict.No : Verdict.Yes,
                $"{stated}; Hansen's J is {Wording.Number(test.Statistic)} on {test.DegreesOfFreedom} degrees of freedom, {Finding.Describe(test.PValue)}.",
                test.PValue
            )
            : new FitCheck(
                gap > 0.05 + 2 / Math.Sqrt(problem.Sample.Rows) ? Verdict.No : Verdict.Unclear,
                $"{stated}. There is no J test to judge that by.",
                null
            );
    }

    private static DependenceSummary Dependence(Fit fit, double extraMoments)
    {
        var model = new SupOUModel(fit.Graph, fit.NetworkEffect, fit.Mixing, new LevyMoments(fit.Levy!.Mean, fit.Levy.Diffusion));
        ValueList<double> lags = [fit.Delta, 10 * fit.Delta, 100 * fit.Delta];
        return new DependenceSummary(
            lags,
            [.. lags.Select(lag => fit.Graph is { IsDirected: true, Size: > 200 } ? double.NaN : WeakDependence.Coefficient(model, lag))],
            [.. lags.Select(lag => WeakDependence.Bound(model, lag))],
            extraMoments,
            WeakDependence.AllowsNormalLimit(fit.Mixing, extraMoments)
        );
    }
}

namespace GraphSupOU.Functional;

/// <summary>One family's Whittle fit, with the sandwich covariance H⁻¹JH⁻¹ worked out when it is asked for.</summary>
internal sealed class WhittleCandidate
{
    /// <summary>
    /// The step for the curvature behind intervals. A shorter one lets rounding show in the interval of a vague parameter.
    /// </summary>
    private const double CurvatureStep = 4e-3;

    private readonly ModeSeries data;
    private readonly ParameterSpace space;
    private readonly WhittleEstimator estimator;
    private readonly Minimum minimum;

    /// <summary>The coordinates that are not at a bound. Inference is on these, with the others held.</summary>
    private readonly int[] interior;
    private int evaluations;

    private WhittleCandidate(WhittleEstimator estimator, ModeSeries data, ParameterSpace space, Func<WhittleCandidate, Minimum> search)
    {
        this.estimator = estimator;
        this.data = data;
        this.space = space;
        minimum = space.InStandardOrder(search(this));
        interior = [.. Enumerable.Range(0, space.Dimension).Except(space.AtBound(minimum.Point))];
        Fit = space.ToFit(estimator, data.Graph, minimum);
    }

    public Fit Fit { get; }

    public Fit FitWithIntervals => field ??= FindIntervals();

    public WhittleResiduals Residuals => field ??= WhittleResiduals.Of(data, space, minimum.Point, interior);

    /// <summary>The number of parameters searched.</summary>
    public int Dimension => space.Dimension;

    /// <summary>
    /// tr(H⁻¹J) for each parameter that is identified: what one costs in the criterion. It is 1 for independent Gaussian modes,
    /// and more when they are correlated or their tails heavy.
    /// </summary>
    public double CostOfParameter
    {
        get
        {
            var (inverse, rank) = Semidefinite.PseudoInverse(Residuals.Information, 1e-8);
            return Math.Max(1, Vectors.Dot(inverse.Data, Residuals.ScoreVariance.Data) / Math.Max(rank, 1));
        }
    }

    private double Terms => data.Terms;

    /// <summary>The fit to full precision, from several starts.</summary>
    public static WhittleCandidate Exact(WhittleEstimator estimator, ModeSeries data, ParameterSpace space) =>
        new(estimator, data, space, own => own.Search(space.BestStarts(own.Loss, Math.Clamp(space.Dimension - 1, 1, 4), -0.6, 0.2)));

    /// <summary>A fit that is good enough to be compared with others.</summary>
    public static WhittleCandidate Rough(WhittleEstimator estimator, ModeSeries data, ParameterSpace space) =>
        new(estimator, data, space, _ =>
        {
            var found = new RoughSearch(data, space).Run(-0.6, 0.2);
            return found with { Loss = data.Loss(space.At(found.Point)) };
        });

    /// <summary>This fit, taken on until a step gains under a thousandth of a unit of log likelihood.</summary>
    public WhittleCandidate Polished() => new(estimator, data, space, own => own.Search([minimum.Point], 1e-3 / Terms));

    /// <summary>
    /// Whether a larger family fits better at the 0.1% level, by a likelihood ratio that is scaled as a composite one must be.
    /// </summary>
    public bool IsBeatenBy(WhittleCandidate larger)
    {
        const double ChiSquared = 10.83;
        return 2 * Terms * (minimum.Loss - larger.minimum.Loss) > ChiSquared * CostOfParameter;
    }

    private Fit FindIntervals()
    {
        // The observed curvature stays valid when the model is wrong. The expected one stands in where rounding makes that indefinite.
        var observed = Minimiser.Derivatives(Loss, minimum.Point, minimum.Loss, CurvatureStep).Hessian;
        var hessian = Cholesky.Of(
            Matrix.Create(interior.Length, interior.Length, (k, l) => Terms * observed[interior[k], interior[l]]),
            1e-6
        )
            is { Succeeded: true } curved
            ? curved
            : Cholesky.Of(Residuals.Information, 1e-10);
        if (!hessian.Succeeded)
            return (Fit with { IntervalMethod = "None, because the parameters are not identified." }).Warn(
                FitWarnings.NotIdentified([space.NameOf(interior[hessian.FailedAt])])
            );
        var degrees = CosineVariance.Degrees(data.Series.Rows);
        var covariance = hessian.Inverse().Sandwich(Residuals.ScoreVariance);
        return space.WithIntervals(Fit, minimum.Point, interior, covariance, estimator.Level, degrees) with
        {
            IntervalMethod = Invariant(
                $"{100 * estimator.Level:0.#}% sandwich intervals, valid for jumps and correlated nodes, with the score's variance from {degrees} cosines plus a fourth-cumulant term for slow jumps, and t critical values."
            ),
        };
    }

    private Minimum Search(IEnumerable<double[]> starts, double tolerance = 1e-10) => space.Minimiser.Smooth(Loss, starts, tolerance);

    /// <summary>The number of evaluations is not known beforehand, so the progress only approaches its end.</summary>
    private double Loss(double[] point)
    {
        Work.Report($"fitting {space.Family.Name}", ++evaluations, evaluations + 25 * space.Dimension * space.Dimension);
        return data.Loss(space.At(point));
    }
}

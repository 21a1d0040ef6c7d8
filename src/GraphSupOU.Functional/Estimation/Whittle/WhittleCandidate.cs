namespace GraphSupOU.Functional;

/// <summary>One family's Whittle fit, with the sandwich covariance H⁻¹JH⁻¹ worked out when it is asked for.</summary>
internal sealed class WhittleCandidate
{
    private readonly ModeSeries data;
    private readonly ParameterSpace space;
    private readonly Minimum minimum;
    private readonly double level;

    /// <summary>The coordinates that are not at a bound. Inference is on these, with the others held.</summary>
    private readonly int[] interior;
    private int evaluations;

    public WhittleCandidate(WhittleEstimator estimator, ModeSeries data, MixingFamily family)
    {
        (this.data, level) = (data, estimator.Level);
        space = ParameterSpace.For(family, data.Graph, data.Series.Delta, estimator.Fixed, estimator.Noise ? data.MostNoise() : null);
        var starts = space.BestStarts(Loss, Math.Clamp(space.Dimension - 1, 1, 4), -0.6, 0.2);
        minimum = space.InStandardOrder(space.Minimiser.Smooth(Loss, starts, 1e-10));
        interior = [.. Enumerable.Range(0, space.Dimension).Except(space.AtBound(minimum.Point))];
        Fit = space.ToFit(estimator, data.Graph, data.Series.Delta, minimum);
    }

    public Fit Fit { get; }

    public Fit FitWithIntervals => field ??= FindIntervals();

    public WhittleResiduals Residuals => field ??= new WhittleResiduals(data, space, minimum.Point, interior);

    /// <summary>The number of terms in the likelihood.</summary>
    private double Terms => (double)data.Active.Length * data.Grid.Count;

    /// <summary>
    /// BIC with tr(H⁻¹J) for the number of parameters. A parameter that is at a bound or not identified adds nothing to the trace,
    /// so each is charged at least the least that a parameter costs in any of the families.
    /// </summary>
    public static ValueList<FamilyScore> Compare(WhittleCandidate[] candidates)
    {
        var traces = Array.ConvertAll(candidates, candidate => candidate.Trace());
        var least = Math.Max(1, traces.Where(trace => trace.Rank > 0).Select(trace => trace.Total / trace.Rank).DefaultIfEmpty(1).Min());
        var scores = candidates
            .Select(
                (candidate, i) =>
                {
                    var parameters = Math.Max(
                        traces[i].Total + least * (candidate.space.Dimension - traces[i].Rank),
                        least * candidate.space.Dimension
                    );
                    return new FamilyScore(
                        candidate.FitWithIntervals,
                        parameters,
                        2 * candidate.Terms * candidate.minimum.Loss + Math.Log(candidate.data.Series.Rows) * parameters
                    );
                }
            )
            .ToArray();
        return [.. scores.Select(score => score with { Criterion = score.Criterion - scores.Min(other => other.Criterion) })];
    }

    /// <summary>Whether a larger family fits better at the 0.1% level, by a likelihood ratio that is scaled as a composite one must be.</summary>
    public bool IsBeatenBy(WhittleCandidate larger)
    {
        const double ChiSquared = 10.83;
        var (total, rank) = Trace();
        return 2 * Terms * (minimum.Loss - larger.minimum.Loss) > ChiSquared * Math.Max(1, total / Math.Max(rank, 1));
    }

    private Fit FindIntervals()
    {
        // The observed curvature stays valid when the model is wrong. The expected one stands in where rounding makes that indefinite.
        var observed = Minimiser.Derivatives(Loss, minimum.Point, minimum.Loss).Hessian;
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
        return space.WithIntervals(
            Fit,
            minimum.Point,
            interior,
            hessian.Inverse().Sandwich(Residuals.ScoreVariance),
            MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, degrees, (1 + level) / 2)
        ) with
        {
            IntervalMethod = Invariant(
                $"{100 * level:0.#}% sandwich intervals, valid for jumps and correlated nodes, with the score's variance from {degrees} cosines plus a fourth-cumulant term for slow jumps, and t critical values."
            ),
        };
    }

    /// <summary>tr(H⁻¹J), over the directions that are identified, and their number.</summary>
    private (double Total, int Rank) Trace()
    {
        var (inverse, rank) = Semidefinite.PseudoInverse(Residuals.Information, 1e-8);
        return (Vectors.Dot(inverse.Data, Residuals.ScoreVariance.Data), rank);
    }

    /// <summary>The number of evaluations is not known beforehand, so the progress only approaches its end.</summary>
    private double Loss(double[] point)
    {
        Work.Report($"fitting {space.Family.Name}", ++evaluations, evaluations + 25 * space.Dimension * space.Dimension);
        return data.Loss(space.At(point));
    }
}

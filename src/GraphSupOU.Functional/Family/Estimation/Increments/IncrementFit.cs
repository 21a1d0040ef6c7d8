using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>GMM on increments: a first fit for the weight, the choice among families, and the check of the one chosen.</summary>
internal static class IncrementFit
{
    /// <summary>A moment that misses by this much, as a correlation, matters little.</summary>
    private const double SmallMisfit = 0.05;

    /// <summary>The fewest rows that have changes at several scales.</summary>
    public const int FewestRows = 32;

    public static Fit Of(GmmEstimator estimator, TimeSeries series, Graph graph)
    {
        var moments = new IncrementMoments(series, graph);
        var samplings = estimator.ChoosesFamily ? [] : Samplings(estimator, graph, series.Delta, moments);
        var (chosen, scores) = Compare(estimator.Under(samplings), estimator.Families, graph, series.Delta, moments);
        var bare = chosen.Space.ToFit(estimator, graph, chosen.Minimum);
        var fit = IncrementLevy.AddTo(bare, series) with
        {
            Details = new GmmDetails(moments.Count, chosen.Space.Dimension, GmmWeight.Efficient)
            {
                Comparison = estimator.ChoosesFamily ? [.. scores.Where(score => score.Fit.Sampling == bare.Sampling)] : [],
                Samplings = estimator.ChoosesFamily ? BestOfEach(scores) : samplings,
            },
        };
        if (!estimator.Intervals)
            return fit;
        var check = CheckOf(chosen, moments);
        return Findings.AddTo(WhittleDiagnosis.OfNodes(chosen.WithIntervals(fit, estimator.Level), series, check), series);
    }

    /// <summary>For a named family: the best fit under each sampling, or none if the sampling is given.</summary>
    public static ValueList<FamilyScore> Samplings(GmmEstimator estimator, Graph graph, double delta, IncrementMoments moments) =>
        estimator.Sampling == Sampling.Auto
            ? BestOfEach(
                Compare(estimator, [.. estimator.Family.SamplingJudges.Where(judge => !judge.HoldsEffects)], graph, delta, moments).Scores)
            : [];

    private static ValueList<FamilyScore> BestOfEach(FamilyScore[] scores) =>
        scores.GroupBy(score => score.Fit.Sampling).Select(alike => alike.MinBy(score => score.Criterion)!).ToValueList() is [_, _] both
            ? both
            : [];

    /// <summary>Some families under each sampling that the estimator allows, and the best of them by BIC.</summary>
    private static (IncrementCandidate Chosen, FamilyScore[] Scores) Compare(
        GmmEstimator estimator,
        ValueList<MixingFamily> families,
        Graph graph,
        double delta,
        IncrementMoments moments
    )
    {
        Sampling[] samplings = estimator.Sampling == Sampling.Auto ? [Sampling.Point, Sampling.Average] : [estimator.Sampling];
        ParameterSpace[] Spaces(IEnumerable<MixingFamily> some) =>
            [
                .. from sampling in samplings
                from family in some
                select ParameterSpace.For(family, graph, new(delta, sampling), estimator.Searches(family) ? estimator.FixedNonlinear : []),
            ];

        // One weight serves every family, so that their losses compare. It comes from a first fit of the first.
        var rough = SeparableWeight.Whitener(moments.Covariance(_ => new double[moments.Count]));
        var pilots = Array.ConvertAll(Spaces(families.Take(1)), space => new IncrementCandidate(moments, space, rough));
        var whitener = SeparableWeight.Whitener(pilots.MinBy(pilot => pilot.Minimum.Loss)!.Covariance);
        var spaces = Spaces(families);
        var candidates = Work.Map(
            spaces.Length,
            i => new IncrementCandidate(moments, spaces[i], whitener, families.Count > 1 ? null : pilots[i].Minimum.Point),
            "comparing models"
        );

        double Criterion(IncrementCandidate candidate, double cost) =>
            candidate.Minimum.Loss + Math.Log(moments.Rows) * cost * candidate.Space.Dimension;
        var cost = candidates.Length > 1 ? candidates.MinBy(candidate => Criterion(candidate, 1))!.CostOfParameter / moments.PairsSeen : 1;
        var chosen = candidates.MinBy(candidate => Criterion(candidate, cost))!;
        var scores = candidates.Select(candidate => new FamilyScore(
            candidate.Space.ToFit(estimator, graph, candidate.Minimum),
            cost * candidate.Space.Dimension,
            Criterion(candidate, cost) - Criterion(chosen, cost)
        ));
        return (chosen, [.. scores]);
    }

    /// <summary>Hotelling's test that the moments at the shortest scales are met, and the size of their misfit as a correlation.</summary>
    private static FitCheck CheckOf(IncrementCandidate chosen, IncrementMoments moments)
    {
        // The moments of each node with itself and with its parents.
        int[] tested =
        [
            .. Enumerable
                .Range(0, moments.Count)
                .Where(moment => moment % IncrementMoments.PerScale < (moments.Table[1, 1] > 0 ? 2 : 1))
                .Take(Math.Clamp(moments.Degrees / 3, 1, 10)),
        ];
        var (misfit, covariance) = (chosen.Misfit, chosen.MisfitCovariance);
        var own = Array.ConvertAll(tested, moment => misfit[moment]);
        var (inverse, rank) = Semidefinite.PseudoInverse(covariance.Among(tested), 1e-6);
        var spare = moments.Degrees - rank + 1;
        var p = rank == 0 ? 1 : 1 - FisherSnedecor.CDF(rank, spare, Vectors.Dot(own, inverse.Times(own)) * spare / moments.Degrees / rank);

        // A change over s rows has at most s times the variance of a change over one, and about √s times under long memory.
        double Unit(int moment) =>
            Math.Sqrt(
                moments.Table[0, 0]
                    * moments.Table[moment % IncrementMoments.PerScale, moment % IncrementMoments.PerScale]
                    * moments.Scales[moment / IncrementMoments.PerScale].Ahead
            );
        var size = Math.Sqrt(tested.Average(moment => Math.Pow(misfit[moment] / Unit(moment), 2)));
        var verdict =
            p >= 0.01 ? Verdict.Yes
            : size > SmallMisfit ? Verdict.No
            : Verdict.Unclear;
        return new FitCheck(
            verdict,
            Invariant(
                $"The correlations between successive changes differ from the fitted ones by about {size:0.000}, on {moments.Rows:N0} rows; the test that they agree gives {Finding.Describe(p)}."
            ) + (verdict == Verdict.Unclear ? " The misfit is real, but small." : ""),
            p
        );
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// The choice among families and samplings, by the composite-likelihood BIC (Gao and Song, 2010):
/// −2 log likelihood, plus log N times the effective number of parameters.
/// </summary>
internal static class WhittleChoice
{
    /// <summary>Noise is slow to fit, so it is tried with every family only if it gains this much log likelihood with the first.</summary>
    private const double GainToTryNoise = 4;

    /// <summary>The best fit, and what it was compared with.</summary>
    public static (WhittleCandidate Chosen, WhittleDetails Details) Of(WhittleEstimator estimator, ModeSeries data)
    {
        ParameterSpace Space(MixingFamily family, Sampling sampling, bool noise) =>
            ParameterSpace.For(
                family,
                data.Graph,
                new(data.Series.Delta, sampling),
                estimator.Searches(family) ? estimator.Fixed : [],
                noise ? data.MostNoise() : null
            );
        WhittleCandidate[] FitAll(IEnumerable<ParameterSpace> listed)
        {
            ParameterSpace[] spaces = [.. listed];
            return Work.Map(spaces.Length, i => WhittleCandidate.Rough(estimator, data, spaces[i]), "comparing models");
        }
        WhittleCandidate FitNamed(Sampling sampling, bool noise) =>
            estimator.StartsRoughly
                ? WhittleCandidate.Rough(estimator, data, Space(estimator.Family, sampling, noise)).Polished()
                : WhittleCandidate.Exact(estimator, data, Space(estimator.Family, sampling, noise));

        // Means and noise pull the highest frequencies in opposite ways, so the two are not chosen together.
        if (estimator.Sampling != Sampling.Auto || estimator.Noise)
        {
            var given = estimator.Sampling == Sampling.Auto ? Sampling.Point : estimator.Sampling;
            return estimator.ChoosesFamily
                ? Choose(FitAll(estimator.Families.Select(family => Space(family, given, estimator.Noise))), data, choosesSampling: false)
                : (FitNamed(given, estimator.Noise), new WhittleDetails([], []));
        }

        var families = estimator.ChoosesFamily ? estimator.Families : estimator.Family.SamplingJudges;
        var candidates = FitAll([
            .. families.Select(family => Space(family, Sampling.Point, noise: false)),
            .. families.Select(family => Space(family, Sampling.Average, noise: false)),
            Space(families[0], Sampling.Point, noise: true),
        ]);
        if (data.Terms * (candidates[0].Fit.Loss - candidates[^1].Fit.Loss) > GainToTryNoise)
            candidates = [.. candidates, .. FitAll(families.Skip(1).Select(family => Space(family, Sampling.Point, noise: true)))];
        var (best, details) = Choose(candidates, data, choosesSampling: true);
        return estimator.ChoosesFamily
            ? (best, details)
            : (FitNamed(best.Fit.Sampling, best.Fit.NoiseVariance > 0), details with { Comparison = [] });
    }

    private static (WhittleCandidate, WhittleDetails) Choose(WhittleCandidate[] candidates, ModeSeries data, bool choosesSampling)
    {
        double Criterion(WhittleCandidate candidate, double cost) =>
            2 * data.Terms * candidate.Fit.Loss + Math.Log(data.Series.Rows) * cost * candidate.Dimension;
        int Best(double cost) => Enumerable.Range(0, candidates.Length).MinBy(i => Criterion(candidates[i], cost));

        // What a parameter costs depends on the data far more than on the family, so it is measured once, on the likeliest.
        var likeliest = Best(1);
        candidates[likeliest] = candidates[likeliest].Polished();
        var cost = candidates[likeliest].CostOfParameter / Gaps.PairsSeen(data.Series);
        var best = Best(cost);
        var chosen = candidates[best] = best == likeliest ? candidates[best] : candidates[best].Polished();

        var scores = candidates
            .Select(candidate => new FamilyScore(
                candidate.Fit,
                cost * candidate.Dimension,
                Criterion(candidate, cost) - Criterion(chosen, cost)
            ))
            .ToLookup(score => score.Fit.Observation.Description);
        return (
            chosen,
            new WhittleDetails([], [.. scores[chosen.Fit.Observation.Description]])
            {
                Samplings = choosesSampling ? [.. scores.Select(alike => alike.MinBy(score => score.Criterion)!)] : [],
            }
        );
    }
}

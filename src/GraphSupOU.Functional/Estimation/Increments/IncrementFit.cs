using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>GMM on increments: a first fit for the weight, the choice among families, and the check of the one chosen.</summary>
internal static class IncrementFit
{
    /// <summary>A moment that misses by this much, as a correlation, matters little.</summary>
    private const double SmallMisfit = 0.05;

    public static Fit Of(GmmEstimator estimator, TimeSeries series, Graph graph)
    {
        var moments = new IncrementMoments(series, graph, Math.Clamp(series.Rows / 12, 4, 512));
        ParameterSpace[] Spaces(IEnumerable<MixingFamily> families) =>
            [
                .. from sampling in estimator.Samplings
                from family in families
                select ParameterSpace.For(family, graph, new(series.Delta, sampling), estimator.Fixed),
            ];

        // One weight serves every family, so that their losses compare.
        var isChosen = estimator.Family is AutoFamily;
        var rough = SeparableWeight.Whitener(moments.Covariance(_ => new double[moments.Count]));
        var pilots = Spaces([isChosen ? MixingFamily.GammaRate : estimator.Family])
            .Select(space => new IncrementCandidate(moments, space, rough))
            .ToArray();
        var whitener = SeparableWeight.Whitener(pilots.MinBy(pilot => pilot.Minimum.Loss)!.Covariance);
        var spaces = Spaces(estimator.Families);
        var candidates = Work.Map(
            spaces.Length,
            i => new IncrementCandidate(moments, spaces[i], whitener, isChosen ? null : pilots[i].Minimum.Point),
            "comparing models"
        );

        double Criterion(IncrementCandidate candidate, double cost) =>
            candidate.Minimum.Loss + Math.Log(series.Rows) * cost * candidate.Space.Dimension;
        var cost = candidates.Length > 1 ? candidates.MinBy(candidate => Criterion(candidate, 1))!.CostOfParameter : 1;
        var chosen = candidates.MinBy(candidate => Criterion(candidate, cost))!;
        var scores = candidates
            .Select(candidate => new FamilyScore(
                candidate.Space.ToFit(estimator, graph, candidate.Minimum),
                cost * candidate.Space.Dimension,
                Criterion(candidate, cost) - Criterion(chosen, cost)
            ))
            .ToLookup(score => score.Fit.Sampling);
        var bare = chosen.Space.ToFit(estimator, graph, chosen.Minimum);
        var fit = WithLevy(bare, series) with
        {
            Details = new GmmDetails(moments.Count, chosen.Space.Dimension, GmmWeight.Efficient)
            {
                Comparison = isChosen ? [.. scores[bare.Sampling]] : [],
                Samplings = scores.Count > 1 ? [.. scores.Select(alike => alike.MinBy(score => score.Criterion)!)] : [],
            },
        };
        if (!estimator.Intervals)
            return fit;
        var check = CheckOf(chosen, moments, series.Rows);
        return Findings.AddTo(WhittleDiagnosis.OfNodes(chosen.WithIntervals(fit, estimator.Level), series, check), series);
    }

    /// <summary>V solves qV + Vqᵀ = the variance of the changes, which the error in the sample mean does not touch.</summary>
    private static Fit WithLevy(Fit fit, TimeSeries series)
    {
        var (values, dynamics) = (series.Filled, fit.Dynamics);
        var changes = values.View.ColumnRange(1, series.Rows - 1).ToMatrix() - values.View.ColumnRange(0, series.Rows - 1).ToMatrix();
        var drift = fit.Observation.Propagator(dynamics, 0, 1) - fit.Observation.Propagator(dynamics, 0, 0);
        var variance = new LyapunovSolver(drift, -drift.Diagonal().Average()).Solve(
            MatrixProduct.Gram(changes.View, 1.0 / changes.Columns)
        );
        return WhittleLevy.WithRepaired(fit, dynamics.LevyMomentsFor([.. values.RowMeans()], variance.Symmetrised()));
    }

    /// <summary>Hotelling's test that the moments at the shortest scales are met, and the size of their misfit as a correlation.</summary>
    private static FitCheck CheckOf(IncrementCandidate chosen, IncrementMoments moments, int rows)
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
                $"The correlations between successive changes differ from the fitted ones by about {size:0.000}, on {rows:N0} rows; the test that they agree gives {Finding.Describe(p)}."
            ) + (verdict == Verdict.Unclear ? " The misfit is real, but small." : ""),
            p
        );
    }
}

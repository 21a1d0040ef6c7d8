namespace GraphSupOU.Functional;

/// <summary>One regression of the errors at one horizon.</summary>
/// <param name="Coefficients">Its coefficients on all training rows, with one row per node.</param>
/// <param name="HeldOut">What it predicts at each origin when it is fitted without that origin's block, over each node's spread.</param>
internal sealed record Trial(Matrix Coefficients, Matrix HeldOut);

/// <summary>
/// The local correction and that from all nodes, mixed by the weights that do best on held-out blocks (Breiman, 1996). A weight is then
/// shrunk by how far the blocks disagree about it, to nothing if chance could explain the gain.
/// </summary>
internal static class CorrectionStack
{
    /// <summary>No weight is left unless the gain is this many standard errors or more.</summary>
    private const double LeastStandardErrors = 2;

    /// <summary>The turns of the search for two weights. If they have not settled by then, the two predictions are nearly one.</summary>
    private const int Turns = 200;

    /// <summary>
    /// The rows at which the local correction is halved. In a short series each node seems to return to its sample mean, since that mean
    /// was taken from its own future. Pooled over the nodes this looks like skill in every block, so no block can refute it.
    /// </summary>
    private const double ShortSeries = 300;

    /// <summary>The corrections, and the forecasts that they give on origins which they have not seen.</summary>
    public static (ValueList<Correction> Corrections, Matrix[] Forecasts) Of(PastForecasts past, bool usesAllNodes)
    {
        var spreads = past.Spreads();
        var features = new LocalFeatures(past.Rows.Filled, past.Origins, past.Rows.Graph, LocalFeatures.WithNonlinear);
        var allNodes = usesAllNodes ? new AllNodesRegression(past, spreads) : null;
        (Matrix Local, Matrix? AllNodes, Matrix Forecast) AtHorizon(int h)
        {
            var errors = past.Misses(h).RowsOver(spreads);
            var local = LocalRegression.Try(past, h, features, spreads);
            Trial[] trials = [local, allNodes?.Fit(errors, past.Horizons[h]) ?? local with { HeldOut = new(errors.Rows, errors.Columns) }];
            var weights = Weights([trials[0].HeldOut, trials[1].HeldOut, past.Folds.EachUnseen(errors)], past.Folds);
            weights[0] *= 1 / (1 + Math.Pow(ShortSeries / past.Rows.History.Rows, 4));
            var forecast = past.Forecasts[h].Copy();
            for (var node = 0; node < forecast.Rows; node++)
                foreach (var (trial, weight) in trials.Zip(weights))
                    Vectors.AddScaled(weight * spreads[node], trial.HeldOut.RowSpan(node), forecast.RowSpan(node));
            return (weights[0] * trials[0].Coefficients, weights[1] > 0 ? weights[1] * trials[1].Coefficients : null, forecast);
        }

        var stacked = Work.Map(past.Horizons.Count, AtHorizon, "correcting forecasts");
        Correction?[] corrections =
        [
            new LocalCorrection(past.Horizons, [.. stacked.Select(rung => rung.Local)]),
            allNodes is null
                ? null
                : new AllNodesCorrection(past.Horizons, allNodes.Factors, allNodes.Centres, [.. stacked.Select(rung => rung.AllNodes)]),
        ];
        return ([.. corrections.OfType<Correction>()], [.. stacked.Select(rung => rung.Forecast)]);
    }

    /// <summary>The weights, from 0 to 1, with which two predictions best match the errors that follow them in the list.</summary>
    private static double[] Weights(Matrix[] series, Folds folds)
    {
        var byBlock = Array.ConvertAll(folds.Blocks, block =>
            NormalEquations.Of(Matrix.FromRows(Array.ConvertAll(series, values => block.Of(values).ToMatrix().Data)).View)
        );
        var (all, weights) = (NormalEquations.Sum(byBlock), new Matrix(1, 2));
        for (int turn = 0, own = 0; turn < Turns; turn++, own = 1 - own)
            weights[0, own] = new Skill(all.Cross[0, own] - weights[0, 1 - own] * all.Features[0, 1], all.Features[own, own]).BestStrength;

        // The variance of the gain, from how far each block departs from the ratio of gain to cost in all.
        var (gain, cost) = all.SkillOf(weights);
        var departures = byBlock.Select(block => block.SkillOf(weights)).Select(skill => skill.Gain - gain / cost * skill.Cost);
        var variance = departures.Sum(departure => departure * departure) * Folds.Count / (Folds.Count - 1);
        return Vectors.Scaled(gain > 0 ? Shrinkage.KeptShare(Math.Pow(gain / LeastStandardErrors, 2), variance) : 0, weights.Data);
    }
}

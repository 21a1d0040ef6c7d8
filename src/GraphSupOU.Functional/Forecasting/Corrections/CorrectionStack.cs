namespace GraphSupOU.Functional;

/// <summary>One regression of the errors at one horizon.</summary>
/// <param name="Coefficients">Its coefficients on all training rows, with one row per node.</param>
/// <param name="HeldOut">What it predicts at each origin when it is fitted without that origin's block, over each node's spread.</param>
internal sealed record Trial(Matrix Coefficients, Matrix HeldOut)
{
    /// <summary>The strength s from 0 to 1 at which the squared error, e·e − 2s·gain + s²·cost, is least; and how much it saves.</summary>
    public static (double Strength, double Saved) BestStrength(double gain, double cost)
    {
        var strength = cost > 0 ? Math.Clamp(gain / cost, 0, 1) : 0;
        return (strength, strength * (2 * gain - strength * cost));
    }
}

/// <summary>
/// The local correction and that from all nodes, mixed by the weights that do best on held-out blocks (Breiman, 1996). A weight is then
/// shrunk by how far the blocks disagree about it, to nothing if chance could explain the gain.
/// </summary>
internal static class CorrectionStack
{
    /// <summary>No weight is left unless the gain is two standard errors or more.</summary>
    private const double Doubt = 4;

    /// <summary>
    /// The rows at which the local correction is halved. In a short series each node seems to return to its sample mean, since that mean
    /// was taken from its own future. Pooled over the nodes this looks like skill in every block, so no block can refute it.
    /// </summary>
    private const double ShortSeries = 300;

    /// <summary>The corrections, and the forecasts that they give on origins which they have not seen.</summary>
    public static (ValueList<Correction> Corrections, Matrix[] Forecasts) Of(PastErrors past, Graph graph, Folds folds)
    {
        var spreads = past.Spreads();
        var features = new LocalFeatures(past.Values, past.Origins, graph, LocalFeatures.WithBent);
        var wide = new AllNodesRegression(past, folds, spreads);
        (Matrix Local, Matrix? Wide, Matrix Forecast) AtHorizon(int h)
        {
            var errors = past.At(h);
            Trial[] trials = [LocalRegression.Try(past, h, features, folds, spreads), wide.Fit(errors, past.Horizons[h])];
            var weights = Weights(folds.EachUnseen(errors.RowsOver(spreads)), trials[0].HeldOut, trials[1].HeldOut, folds);
            weights[0] *= 1 / (1 + Math.Pow(ShortSeries / past.Values.Columns, 4));
            var forecast = past.Forecasts[h].Copy();
            for (var node = 0; node < forecast.Rows; node++)
                foreach (var (trial, weight) in trials.Zip(weights))
                    Vectors.AddScaled(weight * spreads[node], trial.HeldOut.RowSpan(node), forecast.RowSpan(node));
            return (weights[0] * trials[0].Coefficients, weights[1] > 0 ? weights[1] * trials[1].Coefficients : null, forecast);
        }

        var stacked = Work.Map(past.Horizons.Count, AtHorizon, "correcting forecasts");
        Correction[] corrections =
        [
            new LocalCorrection(past.Horizons, [.. stacked.Select(rung => rung.Local)]),
            new AllNodesCorrection(past.Horizons, wide.Factors, wide.Centres, [.. stacked.Select(rung => rung.Wide)]),
        ];
        return ([.. corrections], [.. stacked.Select(rung => rung.Forecast)]);
    }

    private static double[] Weights(Matrix errors, Matrix local, Matrix wide, Folds folds)
    {
        // For each block, the products of the two predictions and the errors.
        Matrix[] series = [local, wide, errors];
        var products = Work.Map(Folds.Count, fold =>
        {
            var (start, length) = folds.Block(fold);
            var sums = new Matrix(2, 3);
            for (var node = 0; node < errors.Rows; node++)
                for (var i = 0; i < 2; i++)
                    for (var j = 0; j < 3; j++)
                        sums[i, j] += Vectors.Dot(series[i].RowSpan(node).Slice(start, length), series[j].RowSpan(node).Slice(start, length));
            return sums;
        });
        var total = products.Aggregate((a, b) => a + b);

        // Least squares within 0 to 1, one weight at a time.
        var weights = new double[2];
        for (var round = 0; round < 200; round++)
            weights[round % 2] = Trial
                .BestStrength(total[round % 2, 2] - weights[1 - round % 2] * total[0, 1], total[round % 2, round % 2])
                .Strength;

        double Gain(Matrix sums) => weights[0] * sums[0, 2] + weights[1] * sums[1, 2];
        double Cost(Matrix sums) =>
            weights[0] * weights[0] * sums[0, 0] + 2 * weights[0] * weights[1] * sums[0, 1] + weights[1] * weights[1] * sums[1, 1];
        var gain = Gain(total);
        var variance = products.Sum(sums => Math.Pow(Gain(sums) - gain / Cost(total) * Cost(sums), 2)) * Folds.Count / (Folds.Count - 1);
        return gain > 0 ? Vectors.Scaled(Math.Max(0, 1 - Doubt * variance / (gain * gain)), weights) : new double[2];
    }
}

namespace GraphSupOU.Functional;

/// <summary>Lévy moments for a Whittle fit. Under long memory the sample mean absorbs a share of the variance, which is put back.</summary>
internal static class WhittleLevy
{
    /// <summary>g for each mode under the fit: the variance of its sample mean, over the variance that it has at an instant.</summary>
    public static double[] MeanShares(Fit fit, ModeSeries data)
    {
        var (rows, dynamics) = (data.Series.Rows, fit.Dynamics);
        var triangle = Vectors.Create(rows, h => 2.0 * (rows - h) / rows / rows);

        // A real mode's autocorrelation is as smooth in log h as its spectrum is in log ω, so the same few nodes stand for all the lags.
        var grid = fit.Graph.Modes!.AreReal ? new FrequencyGrid(2 * rows - 1, 1.5) : null;
        var (lags, weights) = grid is null
            ? (Vectors.Create(rows - 1, h => h + 1), triangle[1..])
            : (Vectors.Scaled(grid.Rows / (2 * Math.PI), grid.Frequencies), Vectors.Scaled(grid.Count, grid.Project(triangle)));
        var autocovariances = fit.Observation.OfModes(dynamics, [0, .. lags.Select(lag => Math.Max(lag, 1))]);
        return Work.Map(data.Eigenvalues.Length, j => Vectors.Dot([1.0 / rows, .. weights], autocovariances(data.Eigenvalues[j])));
    }

    /// <summary>
    /// The fit with moments from the modes' covariance less the noise's, each entry divided by the mean over its two modes of the share of
    /// the variance that the rows show: a row's own, less g.
    /// </summary>
    public static Fit AddTo(Fit fit, ModeSeries data, Matrix modeVariance, double[] meanShares)
    {
        var signal =
            fit.NoiseVariance == 0 ? modeVariance : modeVariance - MatrixProduct.Gram(fit.Graph.Modes!.ToModes.View, fit.NoiseVariance);
        var ofRow = fit.Observation.OfModes(fit.Dynamics, [0]);
        var shown = Vectors.Create(meanShares.Length, j => ofRow(data.Eigenvalues[j])[0] - meanShares[j]);
        var corrected = Matrix.Create(modeVariance.Rows, modeVariance.Rows, (j, k) =>
            signal[j, k] / Math.Max((shown[j] + shown[k]) / 2, 1e-9)
        );
        return WithRepaired(fit, fit.Dynamics.LevyMomentsFor(data.Mean, fit.Graph.Modes!.ToNodes.Sandwich(corrected).Symmetrised()));
    }

    /// <summary>The fit with some Lévy moments, whose covariance is made a true one.</summary>
    public static Fit WithRepaired(Fit fit, LevyMoments raw)
    {
        var repaired = fit.Dynamics.Repaired(raw.Covariance);
        var change = Vectors.Norm((repaired - raw.Covariance).Data) / Vectors.Norm(raw.Covariance.Data);
        return (fit with { Levy = new LevyMoments(raw.Mean, repaired), Evidence = fit.Evidence with { CovarianceRepair = change } }).Warn(
            change < 0.01
                ? null
                : new Warning(
                    WarningCodes.LevyCovarianceRepaired,
                    Invariant(
                        $"The Lévy covariance had negative eigenvalues, and mending that changed it by {100 * change:0}%. The nodes move together in a way that the model cannot quite produce, or there are few rows for so many nodes."
                    )
                )
        );
    }
}

namespace GraphSupOU.Functional;

/// <summary>The search for the minimum of the paper's loss.</summary>
internal static class RadiusFit
{
    public static Fin<Fit> Minimise(TwoStepEstimator estimator, SpectralRadii radii, Graph graph) =>
        from valid in Check.All(estimator.Problem)
        from loss in RadiusLoss.Of(radii, graph, estimator.Lags)
        select Search(estimator, radii, radii.Series is { } series ? graph.InOrder(series.Order) : graph, loss);

    private static Fit Search(TwoStepEstimator estimator, SpectralRadii radii, Graph graph, RadiusLoss loss)
    {
        var family = estimator.Family is GammaFamily gamma ? gamma with { AlphaMax = estimator.AlphaMax } : estimator.Family;
        var observation = new Observation(radii.Source.Delta, Sampling.Point);
        var radiiHoldEffect = !family.IsScaleFree && graph.SpectralRadius > 0;
        var space = ParameterSpace.For(family, graph, observation, radiiHoldEffect ? [] : [new FixedValue("c", 0)]);

        // The loss has one long valley, which can hold a minimum at either end as well as one inside.
        IEnumerable<double[]> Best(int count, params double[] effects) =>
            space.BestStarts(point => loss.At(space.At(point)), count, effects);
        var starts = radiiHoldEffect ? [.. Best(1, -0.998, -0.98), .. Best(1, -0.85, -0.4), .. Best(1, 0.9)] : Best(3 * space.Dimension, 0);
        var minimum = space.InStandardOrder(space.Minimiser.LeastSquares(point => loss.Residuals(space.At(point)), starts));
        var fit = space.ToFit(estimator, graph, minimum);
        var fromMatrices = !radiiHoldEffect && graph.Averaging.Count > 0;
        if (fromMatrices)
            fit = WithEffectFromMatrices(fit, space.Values(minimum.Point)[..^1], new MatrixLoss(radii.Source, graph, estimator.Lags));
        fit = fit with { Series = radii.Series };
        return (fit with { Findings = [MemoryFinding.Of(fit)] }).Warn(
            TwoStepWarnings.For(fit, radii, estimator.Lags, loss.Count, space.Dimension, fromMatrices)
        );
    }

    /// <summary>Holds the curve φ((1 + c·a*)·h) as fitted, by rescaling time with c, and takes c from the whole matrices.</summary>
    private static Fit WithEffectFromMatrices(Fit fit, double[] products, MatrixLoss loss)
    {
        var (family, effect) = (fit.Family, FamilyParameter.Effect("c"));
        double[] ValuesAt(double c) =>
            [
                .. family.Parameters.Select(
                    (parameter, i) => products[i] * Math.Pow(Drift.SmoothestRate(fit.Graph, c), parameter.TimePower)
                ),
            ];
        double LossAt(double[] point) =>
            Math.Tanh(point[0]) is var c && family.Build(ValuesAt(c)) is { } mixing ? loss.At(mixing, c) : double.NaN;

        var edge = Math.Atanh(effect.Upper);
        var start = Enumerable.Range(-8, 17).Select(i => new[] { edge * i * Math.Abs(i) / 64 }).MinBy(LossAt)!;
        var best = new Minimiser([-edge], [edge]).Smooth(LossAt, [start], 1e-14);
        var found = Math.Tanh(best.Point[0]);
        var values = ValuesAt(found);
        var atBound = Math.Abs(best.Point[0]) > edge - 0.02;
        return new Fit(fit.Estimator, fit.Graph, fit.Delta, family, found, family.Build(values)!)
        {
            Estimates = [.. family.Parameters.Select((parameter, i) => new Estimate(parameter.Name, values[i])), new Estimate("c", found)],
            Loss = fit.Loss,
            Evidence = fit.Evidence,
            Status = atBound && fit.Status == FitStatus.Converged ? FitStatus.AtBound : fit.Status,
        }.Warn([.. fit.Warnings, atBound ? FitWarnings.AtBound(family, fit.Graph, "c", found, found > 0) : null]);
    }
}

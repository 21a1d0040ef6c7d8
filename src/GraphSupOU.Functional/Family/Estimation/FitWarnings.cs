namespace GraphSupOU.Functional;

/// <summary>The doubts that any estimator can raise.</summary>
internal static class FitWarnings
{
    public static Warning NotConverged { get; } =
        new(
            WarningCodes.IterationLimit,
            "The search ended before it found a minimum, so these may not be the best values. The loss is nearly flat, or rough: try a family with fewer parameters."
        );

    public static Warning NoEdges { get; } =
        new(WarningCodes.NoEdges, "The graph has no edges, so there is no network effect to estimate and c is held at 0.");

    public static Warning NotIdentified(IEnumerable<string> names) =>
        new(
            WarningCodes.NotIdentified,
            $"The data say next to nothing about {Wording.Names(names)}: very different values fit equally well. Try a family with fewer parameters."
        );

    /// <summary>
    /// A warning for each network effect that its interval leaves unidentified. Whatever replaces the intervals replaces these.
    /// </summary>
    public static IEnumerable<Warning> VagueEffects(Fit fit) =>
        from effect in fit.Estimates
        where effect.IsVagueEffect
        select new Warning(
            WarningCodes.NotIdentified,
            $"{effect.Name} is not identified: its interval runs from {Finding.Describe(effect.Interval!)}, so the data fit a weak network "
                + "effect about as well as the strongest. Do not read the estimate as a size."
        );

    public static Warning AtBound(MixingFamily family, Graph graph, string name, double value, bool upper)
    {
        var at = $"{name} ran to its {(upper ? "upper" : "lower")} bound, {Wording.Number(value)}";
        return (name, upper, family) switch
        {
            ("alpha", false, GammaFamily or GammaPlusOUFamily) => new(
                WarningCodes.AlphaAtOne,
                $"{at}: the memory is as long as the model allows. Either it is very long or the series is not stationary"
                    + (
                        family.IsScaleFree
                            ? ", which the finding on memory tells apart."
                            : ". Or the rate is the cause: estimate it too (mixing: gamma-rate)."
                    )
            ),
            ("alpha", true, GammaFamily) => new(
                WarningCodes.OuLimit,
                $"{at}. That is the limit in which Gamma mixing becomes the graph OU process, so the memory is short and alpha itself means little: use mixing: ou."
            ),
            ("alpha", true, GammaPlusOUFamily) => new(
                WarningCodes.OuLimit,
                $"{at}. In that limit the tail is one more exponential, and the memory is short."
            ),
            ("c", _, _) => new(
                WarningCodes.CAtBound,
                $"{at}{(!upper && graph.SpectralRadius == 1 ? ", where one pattern across the graph never fades" : "")}. Read it as \"as strong as the model allows\", not as an estimate."
            ),
            ("noise", false, _) =>
                new(WarningCodes.NoNoise, $"{at}: the data show no measurement noise, so the fit does as well without it."),
            _ => new(WarningCodes.AtBound, $"{at}, so the data do not determine it. Try a family with fewer parameters."),
        };
    }

    /// <summary>For a fit to one draw of many gaps.</summary>
    public static Warning? GapsFilled(TimeSeries series) =>
        MultipleImputation.AreMany(series)
            ? Gappy(series, "They were filled by one random draw, which the fit treats as observed. "
                + "Given 64 rows, 'whittle' and 'gmm' allow for the gaps.")
            : null;

    /// <summary>The warning that says how much was missing, and then what follows from that.</summary>
    public static Warning Gappy(TimeSeries series, string consequence) =>
        new(WarningCodes.GapsFilled, Invariant($"{100 * Gaps.Shares(series).All:0.#}% of the values, and up to ")
            + Invariant($"{100 * Gaps.Shares(series).Worst:0.#}% at one node, were missing. {consequence}"));

    public static Warning? IndefiniteCovariance(Matrix covariance) =>
        Semidefinite.Holds(covariance)
            ? null
            : new(
                WarningCodes.LevyCovarianceIndefinite,
                "The estimated Lévy covariance has a negative eigenvalue, so no shocks have exactly these moments. It is reported as it is, and repaired only for simulation."
            );
}

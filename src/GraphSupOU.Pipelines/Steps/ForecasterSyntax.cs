namespace GraphSupOU.Pipelines;

/// <summary>The options with which a fit becomes a forecaster.</summary>
internal static class ForecasterSyntax
{
    public static ForecasterOptions Read(SectionReader options) =>
        new()
        {
            Method = options.Optional(
                "method",
                Shape.Choice<PredictionMethod>(),
                PredictionMethod.Auto,
                "Whether to predict mode by mode, from the joint covariance of all nodes, or from each node's ancestors (sparse)."
            ),
            UseCorrection = options.MaybeValue(
                "correct",
                Shape.Flag,
                "Whether to correct the prediction by a regression of its past errors. By default for 'mixing: auto', or after a quick trend."
            ),
            UseAllNodes = options.MaybeValue(
                "all-nodes",
                Shape.Flag,
                "Whether that correction draws on all nodes, and not only on neighbours. By default for 'mixing: auto'."
            ),
            UseFreeMemory = options.MaybeValue(
                "free-memory",
                Shape.Flag,
                "Whether each mode predicts with a free measure, seasons that move and an unknown level. By default for 'mixing: auto' and 'free', unless 'method' is set."
            ),
            KeepsSign = FitSyntax.KeepsSign(options),
            Intervals = options.MaybeValue(
                "intervals",
                Shape.Choice<IntervalKind>(),
                "Whether widths follow recent errors, the level and the season. By default adaptive for 'mixing: auto', and otherwise constant."
            ),
        };

    /// <summary>The state with a fit's forecaster as its last, trained now unless an earlier step did so.</summary>
    public static Fin<RunState> Train(RunState state, string fit, ForecasterOptions options) =>
        from named in state.FitNamed(fit)
        from forecaster in state.Forecasters.FirstOrDefault(known => known.Fit == fit && known.Options == options).Forecaster
            ?? named.Fit.ToForecaster(named.Series, options)
        select state with
        {
            Forecasters = [.. state.Forecasters, (fit, options, forecaster)],
        };
}

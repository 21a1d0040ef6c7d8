namespace GraphSupOU.Pipelines;

/// <summary>The options with which a fit becomes a forecaster.</summary>
internal static class ForecasterSyntax
{
    public static ForecasterOptions Read(SectionReader options)
    {
        var usual = new ForecasterOptions();
        var read = new ForecasterOptions
        {
            Method = options.Optional(
                "method",
                Shape.Choice<PredictionMethod>(),
                PredictionMethod.Auto,
                "Makes the fitted family predict: mode by mode, from the joint covariance of all nodes, or from each node's ancestors (sparse)."
            ),
            UseCorrection = options.Optional(
                "correct",
                Shape.Flag,
                usual.UseCorrection,
                "Whether to correct the prediction by a regression of its past errors."
            ),
            UseAllNodes = options.Optional(
                "all-nodes",
                Shape.Flag,
                usual.UseAllNodes,
                "Whether that correction draws on all nodes, and not only on neighbours."
            ),
            UseFreeMemory = options.MaybeValue(
                "free-memory",
                Shape.Flag,
                "Whether the free model predicts, and not the fitted family. By default it does, unless a 'method' is named."
            ),
            KeepsSign = FitSyntax.KeepsSign(options),
            Intervals = options.Optional(
                "intervals",
                Shape.Choice<IntervalKind>(),
                usual.Intervals,
                "Whether widths follow recent errors, the level and the season."
            ),
        };
        options.Require(() => read.Problem);
        return read;
    }

    /// <summary>The state with a fit's forecaster as its last, trained now unless an earlier step did so.</summary>
    public static Fin<RunState> Train(RunState state, string fit, ForecasterOptions options) =>
        from named in state.FitNamed(fit)
        from forecaster in state.Forecasters.FirstOrDefault(known => known.Fit == fit && known.Options == options).Forecaster
            ?? named.Fit.ToForecaster(options: options)
        select state with
        {
            Forecasters = [.. state.Forecasters, (fit, options, forecaster)],
        };
}

namespace GraphSupOU.Pipelines;

internal static class OutlookStep
{
    public static StepDefinition Definition { get; } = new(
        "outlook",
        "Writes the quantiles of the mean over the next spans to outlook.csv, each node's whole mean to means.csv, and its trend to trends.csv.",
        Needs: Stage.Series, Gives: Stage.None, Read, Nesting.Top
    );

    private static Planner Read(SectionReader options)
    {
        var usual = new OutlookOptions();
        var settings = LongRunSyntax.Read(
            options,
            new OutlookOptions
            {
                Spans = options.Optional(
                    "span",
                    LongRunSyntax.Length.OneOrMore(),
                    [],
                    "The spans to look ahead, such as 1y,10y. By default a year, if the record has three."
                ),
                Quantiles = options.Optional(
                    "quantiles",
                    Shape.Number.OneOrMore(),
                    usual.Quantiles,
                    "The probabilities of the quantiles. The 10% quantile is the P90 of energy analysts."
                ),
                Backtest = options.Optional(
                    "backtest",
                    Shape.Flag,
                    false,
                    "Whether to score past outlooks against an autoregression, and against past spans taken as independent."
                ),
            }
        );
        var path = SiteSyntax.Read(options);
        Fin<RunState> Run(RunState state, SiteModel? sites)
        {
            var (series, own) = LongRunSyntax.Input(state, settings with { Sites = sites });
            return series
                .Outlook(own, state.Analysis.Graph)
                .Map(outlook => state.With(analysis => analysis with { Outlook = outlook }).Writing(LongRunOutput.Files(outlook)));
        }
        return outline => outline.Writing(LongRunOutput.OutlookFiles).Map(after => new PlannedStep(after, state =>
            SiteSyntax.Fit(state, path).Bind(placed => Run(placed.State, placed.Sites))));
    }
}

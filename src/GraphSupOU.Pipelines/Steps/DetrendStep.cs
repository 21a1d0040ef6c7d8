namespace GraphSupOU.Pipelines;

internal static class DetrendStep
{
    public static StepDefinition Definition { get; } =
        new(
            "detrend",
            "Removes seasons and a trend from every node. Forecasts put them back.",
            Stage.Series,
            Stage.Series,
            Shape.Section<Planner>(Read)
        );

    private static Func<Fin<Planner>> Read(SectionReader options)
    {
        var method = options.Optional(
            "method",
            Shape.Choice("stl", "harmonic", "loess"),
            "stl",
            "Periodic STL as in R, sine waves, or a smooth trend alone."
        );
        var periods = options.Optional(
            "periods",
            Shape.Number.OneOrMore(),
            [],
            "For stl and harmonic: the periods in rows. Only harmonic takes fractions such as 365.25."
        );
        var trend = options.MaybeValue(
            "trend",
            Shape.Flag,
            "Whether to remove a trend too: by default yes for stl and no for harmonic. STL's holds all variation slower than 1.5 of the last period."
        );
        var harmonics = options.Optional("harmonics", Shape.Whole(1), 3, "For harmonic: the waves per period.");
        var span = options.Optional("span", Shape.Number, 0.3, "For loess: the share of the rows in each local fit.");
        return () =>
        {
            var (detrender, stray) = method switch
            {
                "stl" => (
                    Stl.Periodic(periods.Select(period => (int)Math.Min(period, 1e9))) with
                    {
                        RemovesTrend = trend ?? true,
                    },
                    options.Only(method, "method", "periods", "trend")
                        ?? Check.That(periods.All(double.IsInteger), $"STL needs whole periods. For a fraction use 'method: harmonic'.")
                ),
                "harmonic" => (
                    new HarmonicRegression(periods, harmonics) { RemovesTrend = trend ?? false },
                    options.Only(method, "method", "periods", "trend", "harmonics")
                ),
                _ => ((Detrender)new Loess(span), options.Only(method, "method", "span")),
            };
            return Check
                .All([stray, .. detrender.Problems(int.MaxValue)])
                .Bind(_ =>
                    StepDefinition.Running(state =>
                        detrender.Remainder(state.Series).Map(series => state.With(analysis => analysis with { Series = series }))
                    )
                );
        };
    }
}

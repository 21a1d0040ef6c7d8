using System.Text.Json.Nodes;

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

    /// <summary>A list of periods, in which auto stands as NaN.</summary>
    private static Shape<ValueList<double>> Periods =>
        Shape
            .Scalar(
                "auto or a number",
                new() { ["anyOf"] = new JsonArray(new JsonObject { ["type"] = "number" }, new JsonObject { ["const"] = "auto" }) },
                text =>
                    (text == "auto" || double.IsFinite(Timestamps.Number(text.Replace("_", ""))), Timestamps.Number(text.Replace("_", "")))
            )
            .OneOrMore();

    private static Func<Fin<Planner>> Read(SectionReader options)
    {
        var method = options.Optional(
            "method",
            Shape.Choice("stl", "harmonic", "loess"),
            "stl",
            "Periodic STL as in R, sine waves, or a smooth trend alone."
        );
        var stated = options.Maybe(
            "periods",
            Periods,
            "For stl and harmonic: the periods in rows, or auto to test the day, week and year. Only harmonic takes fractions such as 365.25."
        );
        var isAuto = stated is [double.NaN];
        var periods = stated ?? [];
        var trend = options.MaybeValue(
            "trend",
            Shape.Flag,
            "Whether to remove a trend too: by default yes for stl and no for harmonic. STL's holds all variation slower than 1.5 of the last period."
        );
        var harmonics = options.Optional("harmonics", Shape.Whole(1), 3, "For harmonic: the waves per period.");
        var span = options.Optional("span", Shape.Number, 0.3, "For loess: the share of the rows in each local fit.");
        string[] keys = method switch
        {
            "stl" => ["method", "periods", "trend"],
            "harmonic" when isAuto => ["method", "periods", "trend"],
            "harmonic" => ["method", "periods", "trend", "harmonics"],
            _ => ["method", "span"],
        };

        Detrender For(ValueList<double> lengths) =>
            method switch
            {
                "stl" => Stl.Periodic(lengths.Select(period => (int)Math.Round(Math.Min(period, 1e9)))) with
                {
                    RemovesTrend = trend ?? true,
                },
                "harmonic" => new HarmonicRegression(lengths, harmonics) { RemovesTrend = trend ?? false },
                _ => new Loess(span),
            };

        // With no period that STL can remove, only a trend that was asked for is left to do.
        Detrender Automatic(TimeSeries series) =>
            method == "harmonic" ? new CalendarSeasons { RemovesTrend = trend ?? false }
            : CalendarSeasons.PeriodsOf(series).Where(period => series.Rows > 2 * Math.Round(period)).ToValueList() is { Count: > 0 } found
                ? For(found)
            : trend == true ? new Loess(span)
            : new CalendarSeasons();

        Fin<RunState> Run(RunState state) =>
            from series in (isAuto ? Automatic(state.Series) : For(periods)).Remainder(state.Series)
            let suggestion = isAuto ? CalendarSeasons.Suggestion(state.Series) : null
            select state.With(analysis => analysis with { Series = series }).Warn("The season", suggestion is null ? [] : [suggestion]);

        return () =>
            Check
                .All([
                    options.Only(isAuto ? $"{method} with automatic periods" : method, keys),
                    Check.That(isAuto || !periods.Contains(double.NaN), $"'periods' is either auto or a list of numbers."),
                    Check.That(
                        isAuto || method != "stl" || periods.All(double.IsInteger),
                        $"STL needs whole periods. For a fraction use 'method: harmonic'."
                    ),
                    .. periods.Contains(double.NaN) ? [] : For(periods).Problems(int.MaxValue),
                ])
                .Bind(_ => StepDefinition.Running(Run));
    }
}

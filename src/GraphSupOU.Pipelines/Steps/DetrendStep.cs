using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

internal static class DetrendStep
{
    public static StepDefinition Definition { get; } = new(
        "detrend",
        "Removes seasons from every node, and a trend if it is asked to. Forecasts put them back.",
        Needs: Stage.Series, Gives: Stage.Series, Read
    );

    /// <summary>A list of periods, in which auto stands as NaN.</summary>
    private static Shape<ValueList<double>> Periods =>
        Shape
            .Scalar(
                "auto, a number such as 365.25, or a list such as [7, 365]",
                new() { ["anyOf"] = new JsonArray(new JsonObject { ["type"] = "number" }, new JsonObject { ["const"] = "auto" }) },
                text => PeriodsIn(text.Replace("_", ""))
            )
            .OneOrMore()
            .Select(lists => lists.SelectMany(list => list).ToValueList()) with
        { Label = "auto or a number, or a list of them" };

    /// <summary>
    /// A comma parts periods that rise, as in 24,168, and is otherwise a decimal mark, as in 365,25. Two whole numbers of which the first
    /// does not go into the second, as in 12,42, could be either, and are refused.
    /// </summary>
    private static (bool Valid, double[] Periods) PeriodsIn(string text)
    {
        var parts = Array.ConvertAll(text.Split(','), Timestamps.Number);
        var periods = parts.SequenceEqual(parts.Distinct().Order()) ? parts : [Timestamps.Number(text)];
        var isAmbiguous = periods is [var first, var second] && text.AsSpan().IndexOfAny(" .") < 0 && second % first != 0;
        return (text == "auto" || (periods.All(double.IsFinite) && !isAmbiguous), periods);
    }

    private static Planner Read(SectionReader options)
    {
        var named = options.Maybe(
            "method",
            Shape.Choice("stl", "harmonic", "loess"),
            "Periodic STL as in R, sine waves, or a smooth trend alone. By default stl for whole periods that are given, and otherwise harmonic."
        );
        var stated = options.Maybe(
            "periods",
            Periods,
            "For stl and harmonic: the periods in rows. By default auto, which tests the day, week and year. Only harmonic takes fractions such as 365.25."
        );
        var periods = stated ?? (named == "loess" ? [] : [double.NaN]);
        var isAuto = periods is [double.NaN];
        var method = named ?? (periods.All(double.IsInteger) && !options.Has("harmonics") ? "stl" : "harmonic");
        var trend = options.Optional(
            "trend",
            Shape.Flag,
            false,
            "Whether to remove a trend too, which takes long memory with it. STL's holds all variation slower than 1.5 of the last period."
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
                "stl" => Stl.Periodic(lengths.Select(period => (int)Math.Round(Math.Min(period, 1e9)))) with { RemovesTrend = trend },
                "harmonic" => new HarmonicRegression(lengths, harmonics) { RemovesTrend = trend },
                _ => new Loess(span),
            };

        // With no period that STL can remove, only a trend that was asked for is left to do.
        Detrender Automatic(TimeSeries series) =>
            method == "harmonic" ? new CalendarSeasons { RemovesTrend = trend }
            : CalendarSeasons.PeriodsOf(series).Where(period => series.Rows > 2 * Math.Round(period)).ToValueList() is { Count: > 0 } found
                ? For(found)
            : trend ? new Loess(span)
            : new CalendarSeasons();

        Fin<RunState> Run(RunState state) =>
            from series in (isAuto ? Automatic(state.Series) : For(periods)).Remainder(state.Series)
            let doubts = isAuto && method == "stl" ? CalendarSeasons.Unsettled(series) : series.Preparation.Warnings
            select state.With(analysis => analysis with { Series = series }).Warn("The season", doubts);

        options.Require(
            () => options.Only(isAuto ? $"{method} with automatic periods" : method, keys),
            () => Check.That(isAuto || !periods.Contains(double.NaN), $"'periods' is either auto or a list of numbers."),
            () => Check.That(isAuto || method != "stl"
                || periods.All(double.IsInteger), $"STL needs whole periods. For a fraction use 'method: harmonic'."),
            () => periods.Contains(double.NaN) ? null : ResultExtensions.Together(For(periods).Problems(int.MaxValue))
        );
        return StepDefinition.Running(Run);
    }
}

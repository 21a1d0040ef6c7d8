namespace GraphSupOU.Pipelines;

/// <summary>The options that forecasts, outlooks and generated records share.</summary>
internal static class LongRunSyntax
{
    private static Shape<Total> Total { get; } = Shape.Record(options => new Total(
        options.Required("name", Shape.Text, "Its name in results."),
        options.Maybe("nodes", Shape.Text.OneOrMore(), "The nodes in it. By default all, with any sites."),
        options.Maybe("weights", Shape.Number.OneOrMore(), "Their weights. By default each is 1.")
    ));

    public static Shape<TimeLength> Length { get; } = Shape.Scalar<TimeLength>(
        "a number of rows, or a length such as 30d, 3M or 1y",
        new() { ["type"] = Json.Of(["string", "integer"]) },
        text => TimeLength.Parse(text).Match(length => (true, length), _ => (false, null!))
    );

    /// <summary>The totals, and then the means.</summary>
    public static ValueList<Total> Totals(SectionReader options, string help) =>
        [
            .. options.Optional("totals", Total.OneOrMore(), [], help),
            .. options.Optional("means", Total.OneOrMore(), [], "Weighted means of nodes, each written as a total is.")
                .OfType<Total>()
                .Select(total => total with { IsMean = true }),
        ];

    public static T Read<T>(SectionReader options, T others)
        where T : LongRunOptions
    {
        var period = Shape.Scalar("none or a number", new() { ["type"] = Json.Of(["string", "number"]) }, text =>
            (text == "none" || double.IsFinite(Timestamps.Number(text)), Timestamps.Number(text))
        );
        var read = BoundsSyntax.Read(options, others) with
        {
            Totals = Totals(options, "Weighted sums of nodes, which get what each node gets."),
            Periods = options
                .Maybe(
                    "periods",
                    period.OneOrMore(),
                    "The seasons, in rows. By default those that were removed, or else those that the series shows."
                )
                ?.Where(double.IsFinite)
                .ToValueList(),
            Changes = options.Optional(
                "changes",
                Shape.Choice<ChangeRule>(),
                ChangeRule.Follow,
                "Whether answers follow a trend or a lasting change to the present level, or keep the whole record as it is."
            ),
        };
        options.Require(() => read.Problem);
        return read;
    }

    /// <summary>
    /// The series as it was read, with the seasons that have been removed from it since unless the options name their own.
    /// </summary>
    public static (TimeSeries Series, T Options) Input<T>(RunState state, T options)
        where T : LongRunOptions =>
        (
            state.Analysis.Original!,
            options with
            {
                Periods = options.Periods
                    ?? (state.Series.Adjustments.SelectMany(each => each.Periods).ToValueList() is [_, ..] removed ? removed : null),
            }
        );
}

namespace GraphSupOU.Pipelines;

/// <summary>The options with which a series or a covariate is read.</summary>
internal static class SeriesSyntax
{
    private static readonly Shape<TimeLength> Step = Shape.Scalar<TimeLength>(
        "a length of time such as 15min, 1h, 1d, 1w, 1M, 1Q or 1y",
        new() { ["type"] = "string" },
        text => TimeLength.Parse(text).Match(length => (length.RowCount is null, length), _ => (false, null!))
    );

    public static SeriesOptions Read(SectionReader options)
    {
        var step = options.Maybe("resample", Step, "A step onto which to gather the rows, by their mean unless 'aggregate' is set.");
        return TableSyntax.Read(
            options,
            new SeriesOptions
            {
                Delta = options.Optional("delta", Shape.Number, 1, "The time between rows, in the unit in which rates are to be reported."),
                Columns = options.Maybe("columns", Shape.Text.OneOrMore(), "The nodes to read, in this order."),
                Exclude = options.Optional("exclude", Shape.Text.OneOrMore(), [], "Columns or nodes to leave out."),
                TimeColumns = options.Optional(
                    "time",
                    Shape.Text.OneOrMore(),
                    [],
                    "The column or columns of the time, if they are not detected; or none to take the rows as they come."
                ),
                TimeFormat = options.Maybe(
                    "time-format",
                    Shape.Text,
                    "The pattern of the times, such as %d.%m.%Y %H:%M, with a space between columns; or excel for its count of days."
                ),
                Across = options.MaybeValue("across", Shape.Flag, "Whether the times run across, as headings, if that is not detected."),
                Calendar = options.Optional(
                    "calendar",
                    Shape.Choice<CalendarRule>(),
                    CalendarRule.Auto,
                    "Times with no row are closed if they repeat each day or week (auto), are all gaps (clock), or are all closed up (rows)."
                ),
                NodeColumn = options.Maybe("node", Shape.Text, "In long form, the column of node names."),
                ValueColumn = options.Maybe("value", Shape.Text, "In long form, the column of values. In NetCDF, the variable."),
                Where = options.Optional(
                    "where",
                    Shape.Text.OneOrMore(),
                    [],
                    "The rows to keep, by what a column holds, such as PARAM=1. In NetCDF, the place along a dimension, such as level=850."
                ),
                From = options.Maybe(
                    "from",
                    Shape.Text,
                    "The first time to keep, such as 2012-01-01; or the first row, if there are no times."
                ),
                To = options.Maybe(
                    "to",
                    Shape.Text,
                    "The last time or row to keep. A day, week, month, quarter or year is taken in whole."
                ),
                DateOrder = options.MaybeValue(
                    "date-order",
                    Shape.Choice<DateOrder>(),
                    "The order in dates such as 01/02/2024, if the column does not settle it."
                ),
                TimeZone = options.Maybe(
                    "time-zone",
                    Shape.Text,
                    "The local zone, such as Europe/Berlin. Times become UTC, and daily and weekly seasons follow the local clock."
                ),
                Aggregate = options.MaybeValue(
                    "aggregate",
                    Shape.Choice<Aggregation>(),
                    "How to merge rows with one time. Without it they are an error."
                ),
                Resample = step?.Fixed,
                ResampleMonths = step?.MonthCount,
                Missing = options.Optional(
                    "missing",
                    Shape.Text.OneOrMore(),
                    [],
                    "Markers of a missing value beyond the usual ones, such as -999."
                ),
                Suspect = options.Optional(
                    "suspect",
                    Shape.Choice<SuspectRule>(),
                    SuspectRule.Gap,
                    "Whether markers, declared codes, stuck runs and lone slips become gaps, which suspect.csv lists, or are kept."
                ),
                MaxMissing = options.Optional(
                    "max-missing",
                    Shape.Number,
                    1,
                    "The greatest share of a node's values that may be missing. With 1, a node may have none."
                ),
            }
        );
    }
}

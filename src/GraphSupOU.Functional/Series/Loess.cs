namespace GraphSupOU.Functional;

/// <summary>Removes a smooth trend, found by local linear regression with tricube weights.</summary>
/// <param name="Span">The share of the rows in each local fit, above 0 and at most 1.</param>
public sealed record Loess(double Span = 0.3) : Detrender
{
    internal override IEnumerable<Error?> Problems(int rows) =>
        [
            Check.That(Span is > 0 and <= 1, $"The span must be above 0 and at most 1, but is {Span}.")
                ?? Check.That(
                    Span * rows >= 5,
                    "too-few-rows",
                    $"A span of {Span} covers fewer than 5 of the {rows} rows, and would leave nothing. Use a wider span."
                ),
        ];

    private protected override TimeSeries Remove(TimeSeries series)
    {
        var smoother = new LoessSmoother(series.Rows, Span);
        var trends = new Matrix(series.Nodes.Count, series.Rows);
        var remainder = EachNode(series, 0, (node, values, _) =>
        {
            smoother.Smooth(values, trends.RowSpan(node));
            Vectors.AddScaled(-1, trends.RowSpan(node), values);
        });
        return remainder.With(remainder.ByNode, new Trend(trends));
    }
}

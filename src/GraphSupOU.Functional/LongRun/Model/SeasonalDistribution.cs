using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// Each node's distribution at each time of day and year. It turns values into scores, which have a mean near 0 and a variance near 1 in
/// every season, and turns scores back into values. Gaps are filled among the scores, never among the values.
/// </summary>
public sealed record SeasonalDistribution
{
    private readonly Cached<(long First, int Rows), CellPlace[]> places = new();

    private SeasonalDistribution(LongRunInput input, SeasonCells cells, ValueList<NodeDistribution> byNode)
    {
        Nodes = input.Series.Nodes;
        Time = input.Series.Time;
        Periods = input.Seasons.Periods;
        Cells = cells;
        ByNode = byNode;
    }

    /// <summary>The nodes.</summary>
    public ValueList<string> Nodes { get; }

    /// <summary>The timestamps of the real record, from whose first row all rows are counted.</summary>
    public TimeAxis? Time { get; }

    /// <summary>The periods of its seasons, in rows.</summary>
    public ValueList<double> Periods { get; }

    /// <summary>The values that each node can take.</summary>
    public ValueList<PossibleValues> Possible => [.. ByNode.Select(node => node.Possible)];

    internal SeasonCells Cells { get; }

    internal ValueList<NodeDistribution> ByNode { get; }

    /// <summary>A quantile of a node's values at the time of day and year of a row. It is null for an unknown node.</summary>
    public double? Quantile(string node, long row, double probability)
    {
        if (Nodes.Span.IndexOf(node) is not (>= 0 and var index) || probability is not (>= 0 and <= 1))
            return null;
        double[] score = [Normal.InvCDF(0, 1, probability)];
        ByNode[index].ToValues(score, Cells.Of(row, 1), ByNode[index].Shapes);
        return score[0];
    }

    /// <summary>The scores of a series at the same nodes. Timestamps place it in the seasons; with none it starts at row 0.</summary>
    public Fin<TimeSeries> ToScores(TimeSeries values) =>
        Placed(values).Map(at =>
            values.With(Matrix.FromRows(Work.Map(Nodes.Count, node => ByNode[node].ToScores(values.ByNode.RowSpan(node), at)))));

    /// <summary>The values that have some scores. This undoes <see cref="ToScores"/>.</summary>
    public Fin<TimeSeries> ToValues(TimeSeries scores) =>
        Placed(scores).Map(at =>
        {
            var values = scores.ByNode.Copy();
            Work.For(Nodes.Count, node => ByNode[node].ToValues(values.RowSpan(node), at));
            return scores.With(values);
        });

    /// <summary>The distribution of a series, and its scores with one row per node.</summary>
    internal static (SeasonalDistribution Distribution, Matrix Scores) Of(LongRunInput input)
    {
        var series = input.Series;
        var (cells, places, start) = Start(input);
        var seen = Matrix.Unset(series.Nodes.Count, series.Rows);
        NodeDistribution Scored(int node)
        {
            var (distribution, scores) = start(node);
            scores.CopyTo(seen.RowSpan(node));
            return distribution;
        }
        var started = Work.Map(seen.Rows, Scored, "distributions");
        Interval[] unbounded = [.. series.Nodes.Select(_ => PossibleValues.Unbounded)];
        var filled = Gaps.Record(series.With(seen), input.Graph, input.Seasons, unbounded).Drawn;
        var windows = cells.Windows(places);
        var finished = Work.Map(seen.Rows, node => started[node].WithShapes([.. filled.RowSpan(node)], places, windows), "seasons");
        return (new(input, cells, new(finished)), filled);
    }

    /// <summary>
    /// The first half of a fit, which is enough to look for changes: each node's scores where it was seen, at rows a stride apart.
    /// </summary>
    internal static (SeasonCells, CellPlace[], Func<int, (NodeDistribution, double[] Scores)> Of) Start(LongRunInput input, int stride = 1)
    {
        var series = input.Series;
        var cells = SeasonCells.For(input.Seasons, series.Rows / stride);
        CellPlace[] places = [.. cells.Of(0, series.Rows).Where((_, t) => t % stride == 0)];
        var rowsOfCell = cells.Group(places, Enumerable.Range(0, places.Length));
        (NodeDistribution, double[]) OfNode(int node)
        {
            var values = stride == 1 ? series.ByNode.RowSpan(node) : Vectors.Create(places.Length, k => series[k * stride, node]);
            return NodeDistribution.Of(values, input.Rule.ByNode[node], cells, places, rowsOfCell);
        }
        return (cells, places, OfNode);
    }

    internal CellPlace[] PlacesOf(long firstRow, int rows) => places.Get((firstRow, rows), _ => Cells.Of(firstRow, rows));

    private Fin<CellPlace[]> Placed(TimeSeries series)
    {
        var first = Time is null || series.Time is null ? 0 : Time.RowOf(series.Time.Start);
        return Check
            .All(
                Check.That(series.Nodes == Nodes, $"The series has the nodes {series.Nodes}, but needs {Nodes}, in that order."),
                Check.That(
                    first is not null && (Time is null || series.Time is null || Time.At(first.Value + 1) == series.Time.At(1)),
                    $"The rows of the series do not fall at the times of the record that was fitted. Give it the same step."
                )
            )
            .Map(_ => Cells.Of(first!.Value, series.Rows));
    }
}

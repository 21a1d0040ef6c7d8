using OxyPlot;
using OxyPlot.Series;

namespace GraphSupOU.Reports;

/// <summary>The sites on a map, and the nodes' means beside what the other nodes make of them.</summary>
internal static class SiteFigures
{
    /// <summary>The radius in points of the ring about the site that is most in doubt, if the sites are few and if they are many.</summary>
    private const double LargeRing = 14, SmallRing = 8;

    private const int MostLabelled = 12;

    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        if (analysis.Sites is not { } sites)
            yield break;
        if (analysis.Graph?.Sites is { } nodes)
            yield return new(
                "sites",
                "The sites among the nodes. A ring's size shows the width of the 95% interval for that site's mean.",
                () => Map(nodes, sites.Means)
            );
        yield return new(
            "sites-left-out",
            "Each node's mean, estimated without it, with the ends of the 95% interval. They agree where a point is on the line.",
            () => LeftOut(sites.Scores)
        );
    }

    private static Chart Map(ValueList<Site> nodes, ValueList<SiteMean> sites)
    {
        var (xTitle, yTitle) = nodes[0].IsGeographic ? ("longitude", "latitude") : ("x", "y");
        static Curve Dots(string name, IEnumerable<Site> places, int colour) =>
            new(name, [.. places.Select(place => place.X)], [.. places.Select(place => place.Y)], colour, Stroke.Dots);
        var plot = LineChart.Of(Chart.Scale(xTitle), Chart.Scale(yTitle), Dots("nodes", nodes, -1),
            Dots("sites", sites.Select(each => each.Site), 1)).Plot;
        foreach (var axis in plot.Axes)
            (axis.MinimumPadding, axis.MaximumPadding) = (0.1, 0.14);

        static double Width(SiteMean mean) => mean.Interval.Upper - mean.Interval.Lower;
        var areFew = sites.Count <= MostLabelled;
        var unit = (areFew ? LargeRing : SmallRing) / Math.Max(sites.Max(Width), double.Epsilon * 1e10);
        var rings = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerFill = OxyColor.FromAColor(60, Chart.Colour(1)) };
        rings.Points.AddRange(sites.Select(each => new ScatterPoint(each.Site.X, each.Site.Y, unit * Width(each))));
        plot.Series.Insert(0, rings);
        var legible = areFew ? NetworkFigures.Legible([.. sites.Select(each => each.Site), .. nodes]) : [];
        foreach (var each in sites.Where(each => legible.Contains(each.Site)))
            plot.Annotations.Add(NetworkFigures.Label(each.Site, $"{Chart.Safe(each.Site.Node, 10)}: {Finding.Describe(each.Interval)}"));
        return new(plot, new OutputTable([
            new TextColumn("site", [.. sites.Select(each => each.Site.Node)]),
            new NumberColumn(xTitle, sites.Select(each => each.Site.X)),
            new NumberColumn(yTitle, sites.Select(each => each.Site.Y)),
            new NumberColumn("mean", sites.Select(each => each.Value)),
            new NumberColumn("lower", sites.Select(each => each.Interval.Lower)),
            new NumberColumn("upper", sites.Select(each => each.Interval.Upper)),
        ]));
    }

    private static Chart LeftOut(ValueList<SiteScore> scores)
    {
        double[] real = [.. scores.Select(score => score.Mean)], ends = [real.Min(), real.Max()];
        return LineChart.Of(
            Chart.Scale("real mean"),
            Chart.Scale("estimate without it"),
            new Curve(
                "95% interval",
                [.. real.SelectMany(mean => new[] { mean, mean, mean })],
                [.. scores.SelectMany(score => new[] { score.Estimate.Interval.Lower, score.Estimate.Interval.Upper, double.NaN })],
                0
            ),
            new Curve("estimate", real, [.. scores.Select(score => score.Estimate.Value)], 0, Stroke.Dots),
            new Curve("equal", ends, ends, -1, Stroke.Dashed) { InLegend = false }
        );
    }
}

using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Series;

namespace GraphSupOU.Reports;

/// <summary>The graph as a map and as a matrix.</summary>
internal static class NetworkFigures
{
    private const int MostEdges = 8000;

    public static IEnumerable<Figure> Of(Analysis analysis)
    {
        if (analysis.Graph is not { Averaging.Count: > 0 } graph)
            yield break;
        yield return new(
            "network",
            $"The network, {(graph.Sites is null ? "laid out so that neighbours lie close" : "at the nodes' coordinates")}.{(graph.Edges.Count > MostEdges ? $" Only its {MostEdges} strongest edges are drawn." : "")}",
            () => Map(graph, analysis.SitesOf(graph))
        );
        yield return new("adjacency", "The normalised adjacency matrix Ā. Each column shows how a node weighs its neighbours.", () =>
            HeatMap.OfNodes(graph.NormalisedAdjacency, graph.Nodes, "weight", across: "to", down: "from")
        );
    }

    private static Chart Map(Graph graph, ValueList<Site> sites)
    {
        var (xTitle, yTitle) =
            graph.Sites is null ? ("layout x", "layout y")
            : sites[0].IsGeographic ? ("longitude", "latitude")
            : ("x", "y");
        var plot = Chart.NewPlot(Chart.Scale(xTitle), Chart.Scale(yTitle));
        foreach (var axis in plot.Axes)
            (axis.MinimumPadding, axis.MaximumPadding, axis.IsAxisVisible) = (0.08, 0.1, graph.Sites is not null);
        if (graph.Sites is null)
            plot.PlotAreaBorderThickness = default;

        var index = NodeNames.Index(graph.Nodes);
        DataPoint At(string node) => new(sites[index[node]].X, sites[index[node]].Y);
        var edges = graph.Edges.OrderByDescending(edge => edge.Weight).Take(MostEdges).ToArray();
        var (grey, small) = (OxyColor.FromRgb(140, 148, 156), graph.Size <= 40);
        if (graph.IsDirected && edges.Length <= 2500)
            Array.ForEach(edges, edge => plot.Annotations.Add(
                    new ArrowAnnotation
                    {
                        StartPoint = At(edge.From),
                        EndPoint = At(edge.To),
                        Color = grey,
                        StrokeThickness = 1,
                        HeadLength = small ? 11 : 4,
                        HeadWidth = small ? 3.5 : 1.4,
                        Layer = AnnotationLayer.BelowSeries,
                    }
                ));
        else
        {
            var lines = new LineSeries
            {
                Color = grey,
                StrokeThickness = small ? 1 : 0.5,
                MinimumSegmentLength = 0,
                EdgeRenderingMode = EdgeRenderingMode.PreferGeometricAccuracy,
            };
            lines.Points.AddRange(edges.SelectMany(edge => new[] { At(edge.From), At(edge.To), DataPoint.Undefined }));
            plot.Series.Add(lines);
        }
        var dots = LineChart.ToSeries(
            new Curve("nodes", [.. sites.Select(site => site.X)], [.. sites.Select(site => site.Y)], 0, Stroke.Dots) { InLegend = false }
        );
        dots.MarkerSize =
            small ? 4
            : graph.Size > 500 ? 1.1
            : 2;
        plot.Series.Add(dots);
        foreach (var site in small ? Legible(sites) : [])
            plot.Annotations.Add(Label(site, Chart.Safe(site.Node, 10)));
        return new Chart(
            plot,
            new OutputTable([
                new TextColumn("node", graph.Nodes),
                new NumberColumn(xTitle, sites.Select(site => site.X)),
                new NumberColumn(yTitle, sites.Select(site => site.Y)),
                new NumberColumn("edges in", graph.Nodes.Select((_, i) => (double)graph.Averaging.ColumnsOf(i).Count)),
            ])
        );
    }

    /// <summary>Some text just above a place.</summary>
    public static TextAnnotation Label(Site site, string text) =>
        new()
        {
            Text = text,
            TextPosition = new(site.X, site.Y),
            Offset = new ScreenVector(0, -9),
            FontSize = 11,
            StrokeThickness = 0,
            Padding = default,
        };

    /// <summary>The sites whose labels would not overlap an earlier one's.</summary>
    public static List<Site> Legible(ValueList<Site> sites)
    {
        double width = sites.Max(site => site.X) - sites.Min(site => site.X),
            height = sites.Max(site => site.Y) - sites.Min(site => site.Y);
        var kept = new List<Site>();
        foreach (var site in sites)
            if (
                kept.All(other =>
                    Math.Abs(site.Y - other.Y) > 0.055 * height
                    || Math.Abs(site.X - other.X) > 0.01 * width * (Math.Min(site.Node.Length, 10) + Math.Min(other.Node.Length, 10) + 1)
                )
            )
                kept.Add(site);
        return kept;
    }
}

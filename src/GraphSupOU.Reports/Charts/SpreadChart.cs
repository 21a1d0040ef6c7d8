using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GraphSupOU.Reports;

/// <summary>Box plots and violins of several groups of values.</summary>
internal static class SpreadChart
{
    private static readonly (string Name, double Level)[] Marks =
    [
        ("5%", 0.05),
        ("25%", 0.25),
        ("median", 0.5),
        ("75%", 0.75),
        ("95%", 0.95),
    ];

    /// <summary>The box holds the middle half, and the whiskers reach the 5% and 95% points.</summary>
    public static Chart Boxes(
        string groupTitle,
        IReadOnlyList<string> groups,
        IEnumerable<IEnumerable<double>> values,
        string title,
        double? truth = null
    )
    {
        var sorted = Sorted(values);
        var marks = Matrix.Create(Marks.Length, groups.Count, (k, i) => Vectors.Quantile(sorted[i], Marks[k].Level));
        var boxes = new BoxPlotSeries
        {
            Fill = OxyColor.FromAColor(90, Chart.Colour(0)),
            Stroke = Chart.Colour(0),
            BoxWidth = 0.6,
            MedianThickness = 2.5,
            StrokeThickness = 1,
        };
        foreach (var i in Enumerable.Range(0, groups.Count).Where(i => sorted[i].Length > 0))
            boxes.Items.Add(new BoxPlotItem(i, marks[0, i], marks[1, i], marks[2, i], marks[3, i], marks[4, i]));
        var plot = Frame(groupTitle, groups, title, marks.Data, truth);
        plot.Series.Add(boxes);
        return new Chart(plot, OutputTable.Of([.. Marks.Select(mark => mark.Name)], marks, new TextColumn(groupTitle, groups)));
    }

    /// <summary>Gaussian kernel densities between the 1% and 99% points, each drawn to the same greatest width.</summary>
    public static Chart Violins(
        string groupTitle,
        IReadOnlyList<string> groups,
        IEnumerable<IEnumerable<double>> values,
        string title,
        double? truth
    )
    {
        const int Points = 60;
        var sorted = Sorted(values);
        var levels = Matrix.Create(groups.Count, Points, (i, k) =>
            double.Lerp(Vectors.Quantile(sorted[i], 0.01), Vectors.Quantile(sorted[i], 0.99), k / (Points - 1.0))
        );
        var widths = sorted
            .Select(
                (group, i) =>
                    Math.Max(
                        0.7 * (Vectors.Quantile(group, 0.75) - Vectors.Quantile(group, 0.25)) * Math.Pow(group.Length, -0.2),
                        1e-12 + levels[i, 1] - levels[i, 0]
                    )
            )
            .ToArray();
        var densities = Matrix.Create(groups.Count, Points, (i, k) =>
            sorted[i].Sum(value => Math.Exp(-0.5 * Math.Pow((value - levels[i, k]) / widths[i], 2)))
            / (sorted[i].Length * widths[i] * Math.Sqrt(2 * Math.PI))
        );
        var plot = Frame(groupTitle, groups, title, levels.Data, truth);
        for (var i = 0; i < groups.Count; i++)
        {
            var (outline, widest) = (
                new PolygonAnnotation
                {
                    Fill = OxyColor.FromAColor(90, Chart.Colour(0)),
                    Stroke = Chart.Colour(0),
                    StrokeThickness = 1,
                },
                densities.Row(i).Max()
            );
            IEnumerable<DataPoint> Side(int sign) =>
                Enumerable.Range(0, Points).Select(k => new DataPoint(i + sign * 0.42 * densities[i, k] / widest, levels[i, k]));
            outline.Points.AddRange([.. Side(1), .. Side(-1).Reverse()]);
            plot.Annotations.Add(outline);
        }
        plot.Series.Add(
            LineChart.ToSeries(
                new Curve(
                    "median",
                    LineChart.Count(0, groups.Count),
                    [.. sorted.Select(group => Vectors.Quantile(group, 0.5))],
                    -1,
                    Stroke.Dots
                )
            )
        );
        return new Chart(
            plot,
            new OutputTable([
                new TextColumn(groupTitle, [.. groups.SelectMany(group => Enumerable.Repeat(group, Points))]),
                new NumberColumn(title, levels.Data.AsMemory()),
                new NumberColumn("density", densities.Data.AsMemory()),
            ])
        );
    }

    private static double[][] Sorted(IEnumerable<IEnumerable<double>> values) =>
        [.. values.Select(group => group.Where(double.IsFinite).Order().ToArray())];

    private static PlotModel Frame(string groupTitle, IReadOnlyList<string> groups, string title, double[] extent, double? truth)
    {
        double[] shown = [.. extent.Append(truth ?? double.NaN).Where(double.IsFinite).DefaultIfEmpty(0)];
        var margin = 0.04 * (shown.Max() - shown.Min()) + 1e-6;
        LinearAxis x = Chart.Names(groupTitle, groups, horizontal: true),
            y = Chart.Scale(title);
        (y.Minimum, y.Maximum) = (shown.Min() - margin, shown.Max() + margin);
        var plot = Chart.NewPlot(x, y);
        if (truth is { } value)
            plot.Series.Add(LineChart.ToSeries(new Curve("truth", [-0.5, groups.Count - 0.5], [value, value], 1, Stroke.Dashed)));
        return plot;
    }
}

using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GraphSupOU.Reports;

internal enum Stroke
{
    Line,
    Dashed,
    Dots,
    LineAndDots,

    /// <summary>A large marker for one special point.</summary>
    Cross,

    /// <summary>The area between <see cref="Curve.Y"/> and <see cref="Curve.Upper"/>.</summary>
    Band,
}

/// <summary>One series of a chart. A colour of −1 is black.</summary>
internal sealed record Curve(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, int Colour, Stroke Stroke = Stroke.Line)
{
    public IReadOnlyList<double>? Upper { get; init; }

    public bool InLegend { get; init; } = true;
}

/// <summary>Lines, points and bands on two axes.</summary>
internal static class LineChart
{
    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Triangle, MarkerType.Diamond];

    private static readonly OxyColor Grid = OxyColor.FromRgb(232, 235, 238);

    public static double[] Count(double first, int length) => Vectors.Create(length, i => first + i);

    public static Chart Of(Axis x, Axis y, params Curve[] curves)
    {
        var plot = Chart.NewPlot(x, y);
        (y.MajorGridlineStyle, y.MajorGridlineColor, plot.IsLegendVisible) = (
            LineStyle.Solid,
            Grid,
            curves.Count(curve => curve.InLegend) > 1
        );
        Array.ForEach(curves, curve => plot.Series.Add(ToSeries(curve)));
        return new Chart(
            plot,
            new OutputTable([
                new TextColumn("series", [.. curves.SelectMany(curve => curve.X.Select(_ => curve.Name))]),
                new NumberColumn(x.Title, curves.SelectMany(curve => curve.X)),
                new NumberColumn(y.Title, curves.SelectMany(curve => curve.Y)),
                .. curves.Any(curve => curve.Upper is not null)
                    ? [new NumberColumn("upper end", curves.SelectMany(curve => curve.Upper ?? [.. curve.X.Select(_ => double.NaN)]))]
                    : Array.Empty<OutputColumn>(),
            ])
        );
    }

    /// <summary>One curve above another, on the same scales.</summary>
    public static Chart Stacked(Axis x, Curve upper, Curve lower)
    {
        var chart = Of(x, Chart.Scale("value"), upper with { InLegend = false }, lower with { InLegend = false });
        double[] known = [.. upper.Y.Concat(lower.Y).Where(double.IsFinite).DefaultIfEmpty()];
        var margin = Math.Max(0.03 * (known.Max() - known.Min()), 1e-9 * Math.Abs(known.Max()) + 1e-300);
        chart.Plot.Axes.RemoveAt(1);
        foreach (var (k, curve) in new[] { upper, lower }.Index())
        {
            var y = Chart.Scale(curve.Name);
            (y.Key, y.Position, y.IntervalLength) = (curve.Name, AxisPosition.Left, 35);
            (y.StartPosition, y.EndPosition) = k == 0 ? (0.53, 1.0) : (0.0, 0.47);
            (y.Minimum, y.Maximum) = (known.Min() - margin, known.Max() + margin);
            (y.MajorGridlineStyle, y.MajorGridlineColor) = (LineStyle.Solid, Grid);
            chart.Plot.Axes.Add(y);
            ((LineSeries)chart.Plot.Series[k]).YAxisKey = curve.Name;
        }
        return chart;
    }

    public static LineSeries ToSeries(Curve curve)
    {
        var (colour, marked) = (
            Chart.Colour(curve.Colour),
            curve.Stroke is Stroke.Dots or Stroke.LineAndDots or Stroke.Cross || curve.X.Count == 1
        );
        IEnumerable<DataPoint> Points(IReadOnlyList<double> values) =>
            values.Select((value, i) => double.IsFinite(value) ? new DataPoint(curve.X[i], value) : DataPoint.Undefined);
        var series = curve.Upper is null
            ? new LineSeries()
            : new AreaSeries { Fill = OxyColor.FromAColor(60, colour), Color2 = OxyColors.Transparent };
        series.Points.AddRange(Points(curve.Y));
        (series as AreaSeries)?.Points2.AddRange(Points(curve.Upper!));
        series.Title = curve.InLegend ? Chart.Safe(curve.Name, 24) : null;
        series.Color = curve.Stroke is Stroke.Dots or Stroke.Cross or Stroke.Band ? OxyColors.Transparent : colour;
        (series.LineStyle, series.StrokeThickness) = (
            curve.Stroke == Stroke.Dashed ? LineStyle.Dash : LineStyle.Solid,
            curve.X.Count > 300 ? 0.8 : 1.8
        );
        series.MarkerType =
            curve.Stroke == Stroke.Cross ? MarkerType.Cross
            : marked ? Markers[Math.Max(curve.Colour, 0) % Markers.Length]
            : MarkerType.None;
        series.MarkerSize =
            curve.Stroke == Stroke.Cross ? 7
            : curve.X.Count > 150 ? 1.8
            : 2.8;
        series.MarkerFill = curve.X.Count > 150 ? OxyColor.FromAColor(130, colour) : colour;
        (series.MarkerStroke, series.MarkerStrokeThickness) = curve.Stroke == Stroke.Cross ? (colour, 2.5) : (OxyColors.Undefined, 0);
        return series;
    }
}

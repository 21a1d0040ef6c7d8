using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;

namespace GraphSupOU.Reports;

/// <summary>A plot and the numbers in it, with the style that all plots share.</summary>
internal sealed record Chart(PlotModel Plot, OutputTable Numbers)
{
    /// <summary>Okabe and Ito's colours, which readers with any common colour blindness can tell apart.</summary>
    private static readonly uint[] Colours = [0xFF0072B2, 0xFFD55E00, 0xFF009E73, 0xFFCC79A7, 0xFFE69F00, 0xFF56B4E9];

    public static OxyColor Ink => OxyColor.FromRgb(40, 44, 52);

    public static OxyColor Colour(int index) => index < 0 ? Ink : OxyColor.FromUInt32(Colours[index % Colours.Length]);

    public static PlotModel NewPlot(Axis x, Axis y)
    {
        var plot = new PlotModel
        {
            Culture = System.Globalization.CultureInfo.InvariantCulture,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 14,
            TextColor = Ink,
            PlotAreaBorderColor = OxyColors.Gray,
            Padding = new OxyThickness(4, 10, 24, 4),
        };
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        plot.Axes.Add(x);
        plot.Axes.Add(y);
        plot.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.TopLeft,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendFontSize = 13,
                LegendMargin = 2,
                LegendPadding = 2,
                LegendItemSpacing = 14,
                LegendSymbolLength = 22,
            }
        );
        return plot;
    }

    public static LinearAxis Scale(string title) => Styled(new LinearAxis { MinorTickSize = 0, LabelFormatter = Tick }, title);

    public static LogarithmicAxis LogScale(string title) => Styled(new LogarithmicAxis { LabelFormatter = Tick }, title);

    /// <summary>The unit in which to show spans of time on an axis, and how many of it a row is.</summary>
    public static (string Name, double PerRow) TimeUnit(TimeAxis? time) =>
        time?.DaysPerRow() switch
        {
            null => ("rows", 1),
            < 0.5 and var days => ("hours", 24 * days),
            < 20 and var days => ("days", days),
            var days => ("years", days.Value / 365.25),
        };

    public static string Tick(double value) =>
        Math.Abs(value) is >= 1e9 or < 1e-4 and > 0 ? Invariant($"{value:0.###e0}") : Invariant($"{value + 0:#,0.######}");

    /// <summary>An axis of zero-based rows, labelled with their times if there are any.</summary>
    public static LinearAxis Rows(TimeAxis? time) =>
        time is null
            ? Styled(new LinearAxis { MinorTickSize = 0, LabelFormatter = Tick, IntervalLength = 70, MinimumMajorStep = 1 }, "row")
            : Styled(new DateAxis(time), "time");

    /// <summary>An axis with a name at each whole number from 0, thinned to what can be read.</summary>
    public static LinearAxis Names(string title, IReadOnlyList<string> names, bool horizontal)
    {
        var axis = Scale(title);
        var step = (names.Count + 15) / 16;
        var crowded = horizontal && names.Max(name => name.Length + 1) * names.Count / step > (names.All(Cells.LooksLikeNumber) ? 60 : 48);
        (axis.Minimum, axis.Maximum, axis.MajorStep, axis.MinorStep, axis.FontSize, axis.Angle) = (
            -0.5,
            names.Count - 0.5,
            step,
            step,
            12,
            crowded ? -90 : 0
        );
        (axis.TitleFontSize, axis.LabelFormatter) = (14, value =>
            value > -0.1 && value < names.Count - 0.9 ? Safe(names[(int)Math.Round(value)], horizontal && !crowded ? 30 : 12) : ""
        );
        return axis;
    }

    /// <summary>Text cut to a length, without what XML forbids or OxyPlot would read as a superscript.</summary>
    public static string Safe(string text, int most) =>
        string.Concat(
                (text.Length > most ? $"{text[..(most - 1)]}…" : text)
                    .EnumerateRunes()
                    .Select(rune => System.Text.Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString())
            )
            .Replace("^{", "^ {")
            .Replace("_{", "_ {");

    private static T Styled<T>(T axis, string title)
        where T : Axis
    {
        (axis.Title, axis.MinimumPadding, axis.MaximumPadding, axis.ClipTitle) = (Safe(title, 44), 0.03, 0.03, false);
        return axis;
    }
}

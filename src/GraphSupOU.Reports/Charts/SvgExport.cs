using System.Net;
using System.Text.RegularExpressions;
using OxyPlot;

namespace GraphSupOU.Reports;

/// <summary>A plot as SVG that scales with its container, and can stand in one page beside others.</summary>
internal static partial class SvgExport
{
    private const int Width = 520,
        Height = 360;

    public static string Of(PlotModel plot, string title, int index)
    {
        var svg = SvgExporter.ExportToString(
            plot,
            Width,
            Height,
            isDocument: false,
            new Ruler(),
            useVerticalTextAlignmentWorkaround: false
        );
        var body = svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..];

        // OxyPlot numbers every figure's clip paths from 1, and writes more digits than a screen can show.
        body = Attribute()
            .Replace(body, match => ExtraDigits().Replace(match.Value, ""))
            .Replace("id=\"clipPath", $"id=\"f{index}-clip")
            .Replace("=\"url(#clipPath", $"=\"url(#f{index}-clip");
        return $"""<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" viewBox="0 0 {Width} {Height}" width="{Width}" height="{Height}" role="img" style="image-rendering:pixelated;background:#fff">"""
            + $"<title>{WebUtility.HtmlEncode(Chart.Safe(title, int.MaxValue))}</title>{body}\n";
    }

    [GeneratedRegex(" points=\"[^\"<>]*\"")]
    private static partial Regex Attribute();

    [GeneratedRegex(@"(?<=\.\d)\d+")]
    private static partial Regex ExtraDigits();

    /// <summary>Estimates the size of text generously. OxyPlot's own ruler gives Greek letters no width, and so cuts them off.</summary>
    private sealed class Ruler() : PdfRenderContext(Width, Height, OxyColors.White)
    {
        public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
            new(
                (text ?? "").Sum(letter =>
                    letter > '\u2E80' ? 1
                    : char.IsUpper(letter) || letter is 'm' or 'w' or '%' ? 0.75
                    : 0.57
                ) * fontSize,
                1.15 * fontSize
            );
    }
}

using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace GraphSupOU.Reports;

/// <summary>A matrix as colours. A large one is drawn from blocks, so that the page stays small.</summary>
internal static class HeatMap
{
    private const int MostColumns = 240,
        MostRows = 120;

    /// <summary>Viridis, and blue through white to brown. Both stay ordered for colour-blind readers.</summary>
    private static OxyPalette Sequential => Palette(0x440154, 0x3B528B, 0x21918C, 0x5EC962, 0xFDE725);

    private static OxyPalette Diverging => Palette(0x08457E, 0x67A9CF, 0xFFFFFF, 0xF1A340, 0x7F3B08);

    /// <summary>
    /// A square matrix over the nodes, with its first row at the top and zero in
    /// white. A block shows its largest entry, so sparse ones do not fade away.
    /// </summary>
    public static Chart OfNodes(Matrix values, IReadOnlyList<string> nodes, string scale, string across = "node", string down = "node")
    {
        var y = Chart.Names(down, nodes, horizontal: false);
        (y.StartPosition, y.EndPosition) = (1, 0);
        return Of(values, Chart.Names(across, nodes, horizontal: true), y, scale, j => nodes[j], i => nodes[i], aboutZero: true);
    }

    /// <summary>Row i and column j are drawn at y = i and x = j.</summary>
    public static Chart Of(
        Matrix values,
        LinearAxis x,
        LinearAxis y,
        string scale,
        Func<int, string> columnName,
        Func<int, string> rowName,
        bool aboutZero = false
    )
    {
        int rows = Math.Min(values.Rows, MostRows),
            columns = Math.Min(values.Columns, aboutZero ? MostRows : MostColumns);
        static int Start(int block, int blocks, int size) => (int)((long)block * size / blocks);
        var blocks = Matrix.Create(rows, columns, (i, j) =>
        {
            double sum = 0,
                count = 0,
                largest = 0;
            for (var row = Start(i, rows, values.Rows); row < Start(i + 1, rows, values.Rows); row++)
                foreach (var value in values.RowSpan(row)[Start(j, columns, values.Columns)..Start(j + 1, columns, values.Columns)])
                    if (double.IsFinite(value))
                        (sum, count, largest) = (sum + value, count + 1, Math.MaxMagnitude(largest, value));
            return aboutZero && count > 0 ? largest : sum / count;
        });

        var plot = Chart.NewPlot(x, y);
        (x.Minimum, x.Maximum, y.Minimum, y.Maximum) = (-0.5, values.Columns - 0.5, -0.5, values.Rows - 0.5);
        Paint(plot, blocks, new OxyRect(-0.5, -0.5, values.Columns, values.Rows), scale, aboutZero);
        return new Chart(
            plot,
            OutputTable.Of(
                [.. Enumerable.Range(0, rows).Select(i => rowName(Start(i, rows, values.Rows)))],
                blocks,
                new TextColumn(x.Title, [.. Enumerable.Range(0, columns).Select(j => columnName(Start(j, columns, values.Columns)))])
            )
        );
    }

    /// <summary>Fills a rectangle of a plot with a matrix, and adds its colour bar.</summary>
    public static void Paint(PlotModel plot, Matrix cells, OxyRect area, string scale, bool aboutZero)
    {
        double[] finite = [.. cells.Data.Where(double.IsFinite).DefaultIfEmpty(0)];
        var size = finite.Max(Math.Abs) is > 0 and var largest ? largest : 1;
        var (low, high) = aboutZero
            ? (finite.Min() < 0 ? -size : 0, size)
            : (finite.Min(), Math.Max(finite.Max(), finite.Min() + 1e-3 * size));
        plot.Axes.Add(
            new LinearColorAxis
            {
                Position = AxisPosition.Right,
                Title = scale,
                Palette =
                    !aboutZero ? Sequential
                    : low < 0 ? Diverging
                    : Palette(0xFFFFFF, 0xF1A340, 0x7F3B08),
                Minimum = low,
                Maximum = high,
                InvalidNumberColor = OxyColors.LightGray,
                MinorTickSize = 0,
                ClipTitle = false,
                RenderAsImage = true,
                LabelFormatter = Chart.Tick,
            }
        );

        // OxyPlot needs two cells each way to place the edges.
        var data = Matrix
            .Create(Math.Max(cells.Columns, 2), Math.Max(cells.Rows, 2), (j, i) =>
                cells[Math.Min(i, cells.Rows - 1), Math.Min(j, cells.Columns - 1)]
            )
            .ToArray();
        plot.Series.Add(
            new HeatMapSeries
            {
                Data = data,
                X0 = area.Left,
                X1 = area.Right,
                Y0 = area.Top,
                Y1 = area.Bottom,
                CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
                Interpolate = true,
            }
        );
    }

    private static OxyPalette Palette(params uint[] colours) =>
        OxyPalette.Interpolate(101, [.. colours.Select(rgb => OxyColor.FromUInt32(0xFF000000 | rgb))]);
}

namespace GraphSupOU.IO;

/// <summary>Series from delimited text, Parquet and xlsx, and back to CSV and Parquet.</summary>
public static class SeriesFile
{
    /// <summary>Reads a series in wide or long form. The format is detected from the contents.</summary>
    public static Fin<Loaded<TimeSeries>> Read(string path, SeriesOptions? options = null, Execution? execution = null)
    {
        using var scope = Work.Enter(execution);
        return InputFile.Read(path, file => Read(file, options ?? new SeriesOptions()));
    }

    /// <summary>Writes Parquet if the path ends in .parquet, and otherwise CSV. The file appears whole or not at all.</summary>
    public static Fin<Unit> Write(TimeSeries series, string path) =>
        AtomicFile.Write(path, stream => OutputTable.Of(series).Write(stream, path));

    private static TimeSeries Read(InputFile file, SeriesOptions options)
    {
        Check.All([.. options.Problems]).OrThrow();
        var table = Table.Open(file, options);
        var roles = ColumnRoles.Of(file, table, options);
        var contents = table.Read(roles.Values, roles.Node is { } node ? [.. roles.Time, node] : roles.Time);
        var rows = contents.Numbers.Columns;
        if (rows == 0)
            throw new InputException("no-data", "It has no rows of data. Check that it was saved whole.");
        var nodes = roles.Node is null ? null : contents.Texts[^1];
        var grid = TimeGrid.Of(rows, JoinTime(contents.Texts[..roles.Time.Length]), nodes, options, contents.Place);
        if (
            grid.Axis is null
            && roles.Time is [var column]
            && Cells.Key(table.Headings[column]).StartsWith("dat", StringComparison.Ordinal)
        )
            file.Warn(
                "no-timestamps",
                $"'{table.Headings[column]}' holds plain numbers, so the rows are ordered by it but have no timestamps. To have them, save it as dates such as 2024-01-31."
            );
        var assembly = new SeriesAssembly(file, options, contents, grid);
        return nodes is null ? assembly.Wide(roles.Names) : assembly.Long(nodes);
    }

    /// <summary>One spelling of each row's time: from a date and a clock time, or from year, month, day, hour and minute.</summary>
    private static string[]? JoinTime(string[][] parts) =>
        parts switch
        {
            [] => null,
            [var whole] => whole,
            [var date, var clock] when !Cells.IsInteger(date[0]) =>
            [
                .. date.Zip(clock, (day, time) => $"{day.Replace(Timestamps.Midnight, "")} {time}{(Cells.IsInteger(time) ? ":00" : "")}"),
            ],
            _ =>
            [
                .. parts[0]
                    .Select(
                        (_, row) =>
                            string.Join('-', parts.Take(3).Select(part => part[row]))
                            + (parts.Length > 3 ? $" {parts[3][row]}:{(parts.Length > 4 ? parts[4][row] : "").PadLeft(2, '0')}" : "")
                    ),
            ],
        };
}

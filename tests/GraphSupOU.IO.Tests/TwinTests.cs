using System.Globalization;
using MiniExcelLibs;
using Parquet;
using Parquet.Schema;

namespace GraphSupOU.IO.Tests;

public sealed class TwinTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [SeededProperty(MaxTest = 40)]
    public void One_table_gives_one_series_in_every_format(int seed)
    {
        var random = new Random(seed);
        var start = new DateTime(2020, 1, 1).AddDays(random.Next(1500));
        var times = Enumerable.Range(0, random.Next(60, 300)).Select(hour => start.AddHours(hour)).ToArray();
        var values = Matrix.Create(times.Length, 2, (_, j) => j == 1 ? random.Next(100)
            : random.Next(40) == 0 ? double.NaN
            : Math.Round(random.NextDouble(), 6));
        (string, Func<int, object>)[][] layouts =
        [
            [("when", t => times[t])],
            [("when", t => times[t].ToString("dd MMM yyyy HH:mm", CultureInfo.InvariantCulture))],
            [("day", t => times[t].Date), ("hr", t => times[t].Hour)],
            [("p", t => times[t].Year), ("q", t => times[t].Month), ("r", t => times[t].Day), ("u", t => times[t].Hour)],
            [("stamp", t => int.Parse($"{times[t]:yyyyMMddHH}", CultureInfo.InvariantCulture))],
        ];
        (string, Func<int, object>)[] extras = [("weekday", t => (int)times[t].DayOfWeek), ("note", _ => "checked")];
        (string Name, Func<int, object> Cell)[] columns =
        [
            .. random.Next(2) == 0 ? [("id", t => t + 1)] : extras[..0],
            .. layouts[random.Next(layouts.Length)],
            ("a", t => double.IsNaN(values[t, 0]) ? null : values[t, 0]),
            ("b", t => (int)values[t, 1]),
            .. extras.Where(_ => random.Next(2) == 0),
        ];
        var rows = Enumerable
            .Range(0, times.Length)
            .Select(t => columns.ToDictionary(column => column.Name, column => column.Cell(t)))
            .ToArray();

        File.WriteAllLines(
            folder["in.csv"],
            [string.Join(',', rows[0].Keys), .. rows.Select(row => string.Join(',', row.Values.Select(Cells.Spell)))]
        );
        MiniExcel.SaveAs(folder["in.xlsx"], rows, overwriteFile: true);
        Task.Run(() => WriteParquet(rows, folder["in.parquet"])).GetAwaiter().GetResult();

        var expected = TimeSeries.Create(["a", "b"], values, time: TimeAxis.Every(TimeSpan.FromHours(1), start).OrThrow()).OrThrow();
        var loaded = new[] { "in.csv", "in.parquet", "in.xlsx" }
            .Select(name => SeriesFile.Read(folder[name], new() { MaxMissing = 0.3 }).OrThrow())
            .ToArray();
        Assert.All(loaded, each => Assert.Equal(expected, each.Value));
        Assert.All(loaded, each => Assert.Equal(loaded[0].Warnings, each.Warnings));
    }

    [Fact]
    public void An_unheaded_month_beside_a_weekday_is_no_week() => One_table_gives_one_series_in_every_format(62);

    [Fact]
    public void A_workbooks_numbers_have_no_decimal_mark_to_mistake()
    {
        MiniExcel.SaveAs(folder["in.xlsx"], new[] { new { a = 2.055 }, new { a = 1.875 } });
        Assert.Equal([2.055, 1.875], SeriesFile.Read(folder["in.xlsx"], new() { DecimalMark = ',' }).OrThrow().Value.Column(0));
    }

    private static async Task WriteParquet(Dictionary<string, object>[] rows, string path)
    {
        var fields = rows[0]
            .Keys.Select(
                DataField (name) =>
                    rows.Select(row => row[name]).First(cell => cell is not null) switch
                    {
                        DateTime => new DateTimeDataField(
                            name,
                            DateTimeFormat.Timestamp,
                            false,
                            DateTimeTimeUnit.Micros,
                            isNullable: false
                        ),
                        int => new DataField<int>(name),
                        double => new DataField<double?>(name),
                        _ => new DataField<string>(name),
                    }
            )
            .ToArray();
        await using var stream = File.Create(path);
        await using var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream);
        using var group = writer.CreateRowGroup();
        foreach (var field in fields)
        {
            var cells = rows.Select(row => row[field.Name]).ToArray();
            await (
                field is DateTimeDataField
                    ? group.WriteAsync(
                        field,
                        new ReadOnlyMemory<DateTime>([.. cells.Select(cell => DateTime.SpecifyKind((DateTime)cell, DateTimeKind.Utc))])
                    )
                : field.ClrType == typeof(int) ? group.WriteAsync(field, new ReadOnlyMemory<int>([.. cells.Cast<int>()]))
                : field.ClrType == typeof(double) ? group.WriteAsync<double>(field, new ReadOnlyMemory<double?>([.. cells.Cast<double?>()]))
                : group.WriteAsync(field, cells.Cast<string>().ToArray())
            );
        }
    }
}

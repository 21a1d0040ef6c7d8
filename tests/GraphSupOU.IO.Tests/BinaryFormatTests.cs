using MiniExcelLibs;
using Parquet;
using Parquet.Schema;

namespace GraphSupOU.IO.Tests;

public sealed class BinaryFormatTests : IDisposable
{
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(DateTimeFormat.Impala, null)]
    [InlineData(DateTimeFormat.Date, null)]
    [InlineData(DateTimeFormat.Timestamp, DateTimeTimeUnit.Millis)]
    [InlineData(DateTimeFormat.Timestamp, DateTimeTimeUnit.Micros)]
    [InlineData(DateTimeFormat.Timestamp, DateTimeTimeUnit.Nanos)]
    public async Task Parquet_types_row_groups_and_a_pandas_index_are_read(DateTimeFormat format, DateTimeTimeUnit? unit)
    {
        DataField[] fields =
        [
            new DataField<float>("f"),
            new DataField<int?>("i"),
            new DecimalDataField("m", 10, 2, isNullable: false),
            new DateTimeDataField("__index_level_0__", format, false, unit, isNullable: false),
        ];
        await using (var stream = File.Create(folder["in.parquet"]))
        await using (var writer = await ParquetWriter.CreateAsync(new ParquetSchema(fields), stream))
            foreach (var day in new[] { 1, 2, 3 })
            {
                using var group = writer.CreateRowGroup();
                await group.WriteAsync(fields[0], new ReadOnlyMemory<float>([day / 2f]));
                await group.WriteAsync<int>(fields[1], new ReadOnlyMemory<int?>([day == 2 ? null : day]));
                await group.WriteAsync(fields[2], new ReadOnlyMemory<decimal>([day + 0.25m]));
                await group.WriteAsync(fields[3], new ReadOnlyMemory<DateTime>([new DateTime(2020, 1, day, 0, 0, 0, DateTimeKind.Utc)]));
            }
        var series = SeriesFile.Read(folder["in.parquet"], new() { MaxMissing = 0.5 }).OrThrow().Value;
        Assert.Equal(
            Matrix.From(
                new[,]
                {
                    { 0.5, 1, 1.25 },
                    { 1, double.NaN, 2.25 },
                    { 1.5, 3, 3.25 },
                }
            ),
            series.ToMatrix()
        );
        Assert.Equal(new DateTime(2020, 1, 3), series.Time.At(2));
    }

    [SharedFact]
    public void Parquet_from_other_writers_has_its_values()
    {
        static TimeSeries Read(string name, SeriesOptions options = null) =>
            SeriesFile.Read(Repository.Data($"parquet/{name}.parquet"), options).OrThrow().Value;
        Assert.Equal(Enumerable.Range(1, 24).Select(i => (double)i), Read("int32_decimal").Column(0));
        Assert.Equal(Enumerable.Range(1, 24).Select(i => (double)i), Read("int64_decimal").Column(0));
        Assert.Equal(275, Read("int32_with_null_pages", new() { MaxMissing = 0.5 }).Column(0).Count(double.IsNaN));
        Assert.Equal(
            [0, 10.1, 0, 10.1, 0, 10.1, 0, 10.1],
            Read("alltypes_plain", new() { TimeColumns = ["none"], Columns = ["double_col"] }).Column(0)
        );
        var paris = Read("weather_paris", new() { MaxMissing = 0.9 });
        Assert.Equal((TimeSpan.TicksPerHour, DateTimeKind.Utc), (paris.Time.Step, paris.Time.Start.Kind));
        var expected = File.ReadLines(Repository.Data("parquet/delta_encoding_optional_column_expect.csv"))
            .Skip(1)
            .Select(line => line.Split(',')[1].Trim('"') is { Length: > 0 } cell ? double.Parse(cell, null) : double.NaN);
        Assert.Equal(expected, Read("delta_encoding_optional_column", new() { Suspect = SuspectRule.Keep }).Column(0));
    }

    [Fact]
    public void A_damaged_Parquet_file_gets_a_clear_message() =>
        Fails.With("unreadable-file", SeriesFile.Read(folder.Write("in.parquet", "PAR1 and nothing more")), "in.parquet", "Parquet");

    [Fact]
    public void A_workbook_gives_the_same_series_and_asks_which_sheet()
    {
        var rows = Enumerable
            .Range(0, 30)
            .Select(t => new
            {
                time = new DateTime(2020, 1, 1).AddMinutes(10 * t),
                a = t / 3.0,
                b = t * t,
            })
            .ToArray();
        MiniExcel.SaveAs(folder["one.xlsx"], rows);
        MiniExcel.SaveAs(folder["two.xlsx"], new Dictionary<string, object> { ["notes"] = new[] { new { text = "x" } }, ["data"] = rows });
        var series = SeriesFile.Read(folder["one.xlsx"]).OrThrow().Value;
        Close.To(Matrix.Create(30, 2, (t, j) => j == 0 ? rows[t].a : rows[t].b), series.ToMatrix(), 1e-14);
        Assert.Equal(rows[^1].time, series.Time.At(29));
        Fails.With("ambiguous-sheet", SeriesFile.Read(folder["two.xlsx"]), "'notes', 'data'", "'sheet'");
        Assert.Equal(series, SeriesFile.Read(folder["two.xlsx"], new() { Sheet = "data" }).OrThrow().Value);
    }
}

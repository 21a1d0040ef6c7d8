using System.IO.Compression;
using MiniExcelLibs;

namespace GraphSupOU.IO.Tests;

/// <summary>Rows and columns that look like something else: an index like a node, a node like a comment, a total like an observation.</summary>
public sealed class LookalikeTests : IDisposable
{
    private const int Rows = 30;
    private static readonly DateTime Start = new(2024, 1, 1);
    private static readonly Matrix Values = Matrix.Create(Rows, 2, (t, j) => t * (j + 3) % 7 + 0.5);
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    /// <summary>In a row's pattern, {0} and {1} are the values, {2} its number from 0, {3} its day, {4} its hour, and {5} its month.</summary>
    [Theory]
    [InlineData("Time (s),a,b", "{2}0,{0},{1}")]
    [InlineData("unix_time,a,b", "17000000{2:00},{0},{1}")]
    [InlineData("MESS_DATUM,a,b", "{4:yyyyMMddHH},{0},{1}")]
    [InlineData("month,a,b", "{5:yyyyMM},{0},{1}")]
    [InlineData("date,hour,a,b", "{4:yyyy-MM-dd},{4:%H},{0},{1}")]
    [InlineData("date,a,b,year,day", "{3:yyyy-MM-dd},{0},{1},2024,{3:dd}")]
    [InlineData(",X,date,a,b", "{2},{2},{3:yyyy-MM-dd},{0},{1}")]
    [InlineData("\"date\" \"a\" \"b\"", "\"5{2}\" {3:yyyy-MM-dd} {0} {1}")]
    [InlineData("#a,b", "{0},{1}")]
    [InlineData("a,b\nm/s,km/h", "{0},{1}")]
    [InlineData("t,node,value", "{2},a,{0}\n{2},b,{1}")]
    [InlineData(",a,b", "{2},{0},{1}", "Total,100,100")]
    [InlineData("date,a,b", "{3:yyyy-MM-dd},{0},{1}", "Source: the weather service, 2024")]
    public void Only_the_nodes_and_their_observations_are_read(string header, string row, string footer = "")
    {
        var series = Read([header, .. Lines(row), footer]).Value;
        Assert.Equal(["a", "b"], series.Nodes);
        Assert.Equal(Values, series.ToMatrix());
    }

    [Theory]
    [InlineData("#1,#2", "{0},{1}", "#1")]
    [InlineData("node,date,value", "#1,{3:yyyy-MM-dd},{0}\nb,{3:yyyy-MM-dd},{1}", "#1")]
    [InlineData("0,1", "{0},{1}", "0")]
    [InlineData("date,ID,WA", "{3:yyyy-MM-dd},{0},{1}", "ID")]
    public void Odd_names_are_nodes(string header, string row, string first)
    {
        var series = Read([header, .. Lines(row)]).Value;
        Assert.Equal((first, Values), (series.Nodes[0], series.ToMatrix()));
    }

    [Theory]
    [InlineData("19{2:00},{0},{1}")]
    [InlineData("{3:yyyyMMdd},{0},{1}")]
    public void An_unnamed_index_of_dates_sorts_the_rows(string row) =>
        Assert.Equal(Values, Read([",a,b", .. Lines(row).Reverse()]).Value.ToMatrix());

    [Theory]
    [InlineData("a,b\n\"1,443\",\"2,316\"\n\"9,221\",\"7,050\"", "ambiguous-number")]
    [InlineData("a\tb\n1.682\t943\n716\t2.702", "ambiguous-number")]
    [InlineData("a,b\n1.5,2\n########,3\n2.5,4", "not-a-number")]
    [InlineData("a,b,note\n1.5,2,ok\n1.5,2,12\" snow\n2.5,3,ok\n3.5,4,9\" snow", "unclosed-quote")]
    public void What_could_be_misread_is_refused(string text, string code) =>
        Fails.With(code, SeriesFile.Read(folder.Write("in.csv", text)));

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void With_no_header_a_node_may_start_with_a_long_gap(int late)
    {
        var values = Matrix.Create(3000, 3, (t, j) => t < 210 && j == late ? double.NaN : t % 7 + j + 0.5);
        var lines = Enumerable
            .Range(0, 3000)
            .Select(t => string.Join(',', values.Row(t).Select(value => FormattableString.Invariant($"{value}"))).Replace("NaN", ""));
        Assert.Equal(values, Read(lines).Value.ToMatrix());
    }

    [Fact]
    public void A_marker_may_have_a_decimal_comma() =>
        Assert.Equal(
            [double.NaN, 2.5],
            Read(["a;b", "-999,90;1", "2,5;3"], new() { Missing = ["-999,9"], MaxMissing = 0.5 }).Value.Column("a")
        );

    [Fact]
    public void Days_are_local_days_and_partial_sums_are_reported()
    {
        var hours = Enumerable
            .Range(0, 97)
            .Select(hour => FormattableString.Invariant($"{new DateTime(2023, 10, 26, 22, 0, 0).AddHours(hour):s}Z,1"))
            .ToArray();
        var options = new SeriesOptions
        {
            TimeZone = "Europe/Berlin",
            Resample = TimeSpan.FromDays(1),
            Aggregate = Aggregation.Sum,
        };
        var whole = Read(["time,a", .. hours], options);
        Assert.Equal([24, 24, 25, 24], whole.Value.Column(0));
        Assert.Empty(whole.Warnings);
        Assert.Equal("partial-sums", Assert.Single(Read(["time,a", .. hours[15..]], options).Warnings).Code);
    }

    [Fact]
    public void The_last_working_day_of_each_month_is_regular() =>
        Assert.Equal(
            TimeUnit.MonthEnds,
            Read(["date,a", "2024-02-29,1", "2024-03-29,2", "2024-04-30,3", "2024-05-31,5", "2024-06-28,4"]).Value.Time.Unit
        );

    [Fact]
    public void A_workbook_may_have_1904_dates_and_a_column_of_clock_times()
    {
        MiniExcel.SaveAs(
            folder["in.xlsx"],
            Enumerable
                .Range(0, Rows)
                .Select(t => new
                {
                    Date = Start.AddDays(t / 24),
                    Time = $"{t % 24}:00",
                    a = Values[t, 0],
                })
        );
        using (var archive = ZipFile.Open(folder["in.xlsx"], ZipArchiveMode.Update))
        using (var book = archive.GetEntry("xl/workbook.xml").Open())
        {
            var xml = System.Xml.Linq.XDocument.Load(book);
            xml.Root.AddFirst(
                new System.Xml.Linq.XElement(xml.Root.Name.Namespace + "workbookPr", new System.Xml.Linq.XAttribute("date1904", 1))
            );
            book.SetLength(0);
            xml.Save(book);
        }
        Assert.Equal(new DateTime(2028, 1, 3, 5, 0, 0), SeriesFile.Read(folder["in.xlsx"]).OrThrow().Value.Time.At(Rows - 1));
    }

    private static IEnumerable<string> Lines(string pattern) =>
        Enumerable
            .Range(0, Rows)
            .Select(t =>
                string.Format(
                    System.Globalization.CultureInfo.InvariantCulture,
                    pattern,
                    Values[t, 0],
                    Values[t, 1],
                    t,
                    Start.AddDays(t),
                    Start.AddHours(t),
                    Start.AddMonths(t)
                )
            );

    private Loaded<TimeSeries> Read(IEnumerable<string> lines, SeriesOptions options = null) =>
        SeriesFile.Read(folder.Write("in.csv", string.Join('\n', lines)), options).OrThrow();
}

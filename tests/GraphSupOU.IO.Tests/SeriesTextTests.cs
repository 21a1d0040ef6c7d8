using System.IO.Compression;
using System.Text;

namespace GraphSupOU.IO.Tests;

public sealed class SeriesTextTests : IDisposable
{
    private const string Clean = "date,Köln,b\n2020-01-30,1.5,-2\n2020-01-31,1234.25,0.001\n2020-02-01,3,4\n";
    private static readonly Matrix Values = Matrix.From(
        new[,]
        {
            { 1.5, -2 },
            { 1234.25, 0.001 },
            { 3, 4 },
        }
    );
    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(Clean)]
    [InlineData("date;Köln;b\r\n30.01.2020;1,5;-2\r\n31.01.2020;1.234,25;0,001\r\n01.02.2020;3;4")]
    [InlineData("sep=;\ndate;Köln;b\n2020-01-30;1.5;-2\n2020-01-31;1234.25;1E-3\n2020-02-01;3;4\n")]
    [InlineData("date\tKöln\tb\r1/30/2020\t1.5\t−2\r1/31/2020\t1,234.25\t.001\r2/1/2020\t+3\t4.\r")]
    [InlineData("date   Köln  b\n 2020-01-30 00:00  1,5 -2\n 2020-01-31 00:00 1234,25 0,001\n 2020-02-01 00:00  3   4\n")]
    [InlineData(
        "Wind speeds,,,,\n,,,,\ndate,Köln,b,,\n2020-01-30,1.5,-2,,\n\n2020-01-31,1234.25,0.001,,\n2020-02-01,3,4,,\n,,,,\nSource: a survey,,,,\n"
    )]
    [InlineData("# exported, by hand\ndate, Köln, b\n,m/s,m/s\n30 Jan 2020, 1.5, -2\n31 Jan 2020, 1234.25, 0.001\n1 Feb 2020, 3, 4\n")]
    [InlineData(
        "\"\",\"date\",\"Köln\",\"b\"\n\"1\",\"2020-01-30\",\"1.5\",-2\n\"2\",\"2020-01-31\",\"1234.25\",0.001\n\"3\",\"2020-02-01\",\"3\",4\n"
    )]
    [InlineData("\"date\" \"Köln\" \"b\"\n\"1\" 2020-01-30 1.5 -2\n\"2\" 2020-01-31 1234.25 0.001\n\"3\" 2020-02-01 3 4\n")]
    [InlineData(",Köln,b\n2020-02-01,3,4\n2020-01-31,1234.25,0.001\n2020-01-30,1.5,-2\n")]
    [InlineData("Köln,b,Date\n1234.25,0.001,20200131\n1.5,-2,20200130\n3,4,20200201\n")]
    [InlineData("year,month,day,Köln,b\n2020,1,30,1.5,-2\n2020,1,31,1234.25,0.001\n2020,2,1,3,4\n")]
    [InlineData("date,time,Köln,b\n2020/01/30,0:00,1.5,-2\n2020/01/31,0:00,1234.25,0.001\n2020/02/01,0:00,3,4\n")]
    [InlineData(
        "time,node,value\n2020-01-30,Köln,1.5\n2020-01-30,b,-2\n2020-02-01,b,4\n2020-01-31,Köln,1234.25\n2020-01-31,b,0.001\n2020-02-01,Köln,3\n"
    )]
    public void An_ordinary_file_gives_the_clean_result(string text) => AssertClean(Read(text).Value);

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false, "utf-16")]
    [InlineData("utf-16BE", true)]
    [InlineData("iso-8859-1", false, "windows-1252")]
    public void Every_usual_encoding_is_read_plain_or_gzipped(string name, bool mark, string needs = null)
    {
        var encoding = Encoding.GetEncoding(name);
        byte[] bytes = [.. mark ? encoding.GetPreamble() : [], .. encoding.GetBytes(Clean)];
        File.WriteAllBytes(folder["plain"], bytes);
        File.WriteAllBytes(folder["zipped"], Gzip(bytes));
        Assert.All(["plain", "zipped"], file => AssertClean(SeriesFile.Read(folder[file], new() { Encoding = needs }).OrThrow().Value));
        if (needs is not null)
            Assert.Contains("'encoding", SeriesFile.Read(folder["plain"]).Errors().Single().Message);
    }

    [Fact]
    public void The_machines_locale_changes_nothing()
    {
        var before = Thread.CurrentThread.CurrentCulture;
        var german = (System.Globalization.CultureInfo)before.Clone();
        (german.NumberFormat.NumberDecimalSeparator, german.NumberFormat.NumberGroupSeparator) = (",", ".");
        Thread.CurrentThread.CurrentCulture = german;
        SeriesFile.Write(Read(Clean).Value, folder["out.csv"]).OrThrow();
        Thread.CurrentThread.CurrentCulture = before;
        Assert.Equal(Clean.Replace("date", "time"), File.ReadAllText(folder["out.csv"]));
    }

    [Theory]
    [InlineData("0.5\t2\n1.5\t3\n2.5\t1\n", "1 2", 3)]
    [InlineData("4,7,5\n3,8,6\n5,6,4\n", "1 2 3", 3)]
    [InlineData("773869,767541\n64.5,67\n62,68.5\n", "773869 767541", 2)]
    [InlineData("0,1,2\n0.5,1.5,2\n1,0.2,2.5\n", "0 1 2", 2)]
    [InlineData("Time,7,8\n1,0.5,2\n2,1,3\n", "7 8", 2)]
    [InlineData(",a,b\n0,0.5,2\n1,1,3\n", "a b", 2)]
    [InlineData("# a,b\n0.5,2\n1,3\n", "a b", 2)]
    [InlineData("flow\n0,5\n1,25\n3\n", "flow", 3)]
    [InlineData("2020-01-01,1,2\n2020-01-02,3,4\n", "1 2", 2)]
    public void Headers_of_numbers_and_files_without_one_are_told_apart(string text, string nodes, int rows)
    {
        var series = Read(text).Value;
        Assert.Equal((nodes, rows), (string.Join(' ', series.Nodes), series.Rows));
    }

    [Theory]
    [InlineData("a;b\n1.234;5\n2.345;6\n", "ambiguous-number", "line 2", "'decimal'")]
    [InlineData("5,3,9\n4.5,2.5,7.1\n5.5,3.5,9.5\n", "ambiguous-header", "Line 1", "'header'")]
    [InlineData("date,a\n01/02/2020,1\n01/03/2020,2\n01/04/2020,3\n", "ambiguous-date", "01/04/2020", "'date-order'")]
    [InlineData("a,b\n1,2\n3,x\n5,6\n", "not-a-number", "line 3, column 'b'", "'missing'")]
    [InlineData("a,b\n1,x\n3,4\n5,6\n", "not-a-number", "line 2, column 'b'", "'x'")]
    [InlineData("a,b\n1,2\n3,-Inf\n", "infinite-value", "line 3, column 'b'", "infinite")]
    [InlineData("a,b,c\n1,2,3\n4,5\n6,7,8\n", "ragged-row", "Line 3", "2 cells")]
    [InlineData("a,b\n1,2\n3,\"4\n5,6\n", "unclosed-quote", "Line 3", "quotation")]
    [InlineData("a,a\n1.5,2\n3,4\n", "duplicate-node", "'a'", "own name")]
    [InlineData("", "empty-file", "no data", "saved whole")]
    public void A_fault_or_an_ambiguity_names_the_file_the_place_and_the_fix(string text, string id, string place, string fix) =>
        Fails.With(id, SeriesFile.Read(folder.Write("in.csv", text)), "in.csv", place, fix);

    [Fact]
    public void A_limit_on_gaps_names_the_nodes_beyond_it() =>
        Fails.With(
            "too-many-missing",
            SeriesFile.Read(folder.Write("in.csv", "a,b\n1,NA\n2,3\n"), new() { MaxMissing = 0.1 }),
            "'b' (50.0%)",
            "'max-missing'"
        );

    [Fact]
    public void Options_settle_ambiguities_and_choose_columns_and_times()
    {
        Assert.Equal(1234, Read("a;b\n1.234;5\n2.345;6\n", new() { DecimalMark = ',' }).Value[0, 0]);
        Assert.Equal(
            TimeUnit.Months,
            Read("date,a\n01/02/2020,1\n01/03/2020,2\n", new() { DateOrder = DateOrder.DayFirst }).Value.Time.Unit
        );
        Assert.Equal(
            [0.001],
            Read(
                Clean,
                new()
                {
                    Columns = ["b"],
                    From = "2020-01-31",
                    To = "2020-01-31",
                }
            )
                .Value.Column(0)
        );
        Assert.Equal(["b"], Read(Clean, new() { Exclude = ["Köln"] }).Value.Nodes);
        Fails.With("unknown-column", SeriesFile.Read(folder.Write("in.csv", Clean), new() { Columns = ["Koln"] }), "Did you mean 'Köln'");
    }

    [Fact]
    public void Every_marker_is_missing_and_is_counted()
    {
        var loaded = Read(
            "t1,b\n1,\n2,NA\n3,NaN\n4,null\n5,#N/A\n6,-999.0\n7,gap\n8,1.5\n",
            new() { Missing = ["-999", "gap"], MaxMissing = 0.9 }
        );
        Assert.Equal([.. Enumerable.Repeat(double.NaN, 7), 1.5], loaded.Value.Column(1));
        Assert.Contains(loaded.Warnings, warning =>
            warning.Code == "missing-values" && warning.Message.StartsWith("7 values", StringComparison.Ordinal)
        );
        Assert.Contains(Read("a\n1.5\n-999\n").Warnings, warning => warning.Code == "suspect-values");
    }

    [Fact]
    public void Files_past_the_limits_are_refused()
    {
        Fails.With(
            "too-large",
            SeriesFile.Read(
                folder.Write(
                    "wide.csv",
                    $"{string.Join(',', Enumerable.Range(0, 5001).Select(i => $"n{i}"))}\n{string.Join(',', Enumerable.Repeat("1.5", 5001))}\n"
                )
            ),
            "5,000"
        );
        Fails.With("too-large", SeriesFile.Read(folder.Write("line.csv", new string('1', 5_000_000))), "4 million");
        File.WriteAllBytes(folder["bomb.gz"], Gzip(Encoding.ASCII.GetBytes(string.Concat(Enumerable.Repeat("1,2\n", 50_000_000)))));
        Fails.With("too-large", SeriesFile.Read(folder["bomb.gz"]), "100 times");
        File.WriteAllBytes(folder["cut.gz"], Gzip(File.ReadAllBytes(Repository.File("data/irish-wind/series.csv")))[..50_000]);
        Fails.With("unreadable-file", SeriesFile.Read(folder["cut.gz"]), "cut off");
    }

    [Fact]
    public void The_shipped_data_agree_with_a_plain_split() =>
        Assert.Equal(
            Reference.IrishWind.ToMatrix(),
            SeriesFile.Read(Repository.File("data/irish-wind/series.csv")).OrThrow().Value.ToMatrix()
        );

    private static byte[] Gzip(byte[] bytes)
    {
        using var stream = new MemoryStream();
        using (var zip = new GZipStream(stream, CompressionLevel.Optimal))
            zip.Write(bytes);
        return stream.ToArray();
    }

    private static void AssertClean(TimeSeries series) =>
        Assert.Equal(
            TimeSeries
                .Create(["Köln", "b"], Values, time: TimeAxis.Every(TimeSpan.FromDays(1), new DateTime(2020, 1, 30)).OrThrow())
                .OrThrow(),
            series
        );

    private Loaded<TimeSeries> Read(string text, SeriesOptions options = null) =>
        SeriesFile.Read(folder.Write("in.csv", text), options).OrThrow();
}

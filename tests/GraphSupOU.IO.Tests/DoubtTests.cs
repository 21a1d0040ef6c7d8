using System.IO.Compression;
using LanguageExt;
using static System.FormattableString;

namespace GraphSupOU.IO.Tests;

/// <summary>Files that once gave a wrong answer in silence or beside a warning. Each is read rightly, or refused.</summary>
public sealed class DoubtTests : IDisposable
{
    private static readonly DateTime Start = new(2020, 1, 1);

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    private static double Value(int t) => 10 + t * 7919 % 101 / 10.0;

    private string Write(string name, string top, int rows, Func<int, FormattableString> line) =>
        folder.Write(name, $"{top}\n{string.Join('\n', Enumerable.Range(0, rows).Select(t => Invariant(line(t))))}\n");

    private Fin<Loaded<TimeSeries>> Daily(string top, Func<int, FormattableString> cells, SeriesOptions options = null, int rows = 400) =>
        SeriesFile.Read(Write("in.csv", top, rows, t => $"{Start.AddDays(t):yyyy-MM-dd},{Invariant(cells(t))}"), options);

    private static Fin<Loaded<TimeSeries>> Case(string name, SeriesOptions options = null) =>
        SeriesFile.Read(Repository.File($"tests/cases/{name}"), options);

    [Fact]
    public void Codes_that_a_note_explains_are_gaps_only_where_they_lie_apart()
    {
        var loaded = Daily("997 = patches\n12 = a dozen\ndate,snow", t => $"{(t == 5 ? 997 : t == 6 ? 12 : Value(t))}").OrThrow();
        Assert.Equal([new(5, "snow", 997, SuspectReason.Declared)], loaded.Suspects);
    }

    [Fact]
    public void A_column_of_validity_speaks_for_the_values_before_it()
    {
        var loaded = Daily("date,a,a_valid,b,b_valid", t => $"{Value(t)},{(t == 5 ? -1 : 1)},{Value(t + 1)},{t != 9}").OrThrow();
        Assert.Equal(["a", "b"], loaded.Value.Nodes);
        Assert.Equal([(5, "a"), (9, "b")], loaded.Suspects.Select(suspect => (suspect.Row, suspect.Node)));
    }

    [Fact]
    public void A_marker_is_taken_out_before_a_mean_can_hide_it()
    {
        var loaded = Daily("date,a", t => $"{(t == 40 ? -999 : Value(t))}", new() { ResampleMonths = 1 }, rows: 366).OrThrow();
        Close.To(Enumerable.Range(31, 29).Except([40]).Average(Value), loaded.Value[1, 0], 1e-12);
        Assert.Equal(1, loaded.Suspects.Single().Row);
    }

    [Fact]
    public void Dry_a_trace_a_limit_and_an_estimate_are_values()
    {
        string[] cells = ["<0.5", "Dry", "T", "< 0.2", "3.5*"];
        var series = Daily("date,a", t => $"{(t < 20 ? cells[t % 5] : Invariant($"{Value(t)}"))}").OrThrow().Value;
        Assert.Equal([0.25, 0, 0, 0.1, 3.5], series.Column(0).Take(5));
    }

    [Fact]
    public void A_part_of_a_sum_is_a_gap_or_is_dropped_at_an_end()
    {
        var sums = new SeriesOptions { ResampleMonths = 1, Aggregate = Aggregation.Sum, From = "2020-01-25" };
        var series = Daily("date,a", t => $"{(t is >= 70 and < 80 ? "" : Invariant($"{Value(t)}"))}", sums, rows: 369).OrThrow().Value;
        Assert.Equal(("2020-02-01", 11, 1), (series.Time.Format(0), series.Rows, series.Missing[0]));
        Close.To([Enumerable.Range(31, 29).Sum(Value)], series.Column(0).Take(1), 1e-9);
    }

    [Fact]
    public void Events_are_summed_however_few_a_step_has()
    {
        var sales = Write("sales.csv", "time,a", 60, t => $"{Start.AddMinutes(7 * t * t):s},2");
        var series = SeriesFile.Read(sales, new() { Resample = TimeSpan.FromDays(1), Aggregate = Aggregation.Sum }).OrThrow().Value;
        Assert.Equal(120, series.Column(0).Where(double.IsFinite).Sum());
    }

    [Fact]
    public void A_name_in_other_capitals_is_the_same_node_unless_both_have_one_time()
    {
        ValueList<string> Nodes(Func<int, string> name) =>
            SeriesFile.Read(Write("long.csv", "date,site,value", 60, t => $"{Start.AddDays(t / 2):yyyy-MM-dd},{name(t)},{Value(t)}")).OrThrow().Value.Nodes;
        Assert.Equal(["Weir", "Mill"], Nodes(t => t == 0 ? "weir." : t % 2 == 0 ? "Weir" : "Mill"));
        Assert.Equal(["a", "A"], Nodes(t => t % 2 == 0 ? "a" : "A"));
    }

    [Fact]
    public void Variables_are_never_merged()
    {
        var file = Write("long.csv", "date,site,parameter,value", 200, t => $"{Start.AddDays(t / 2):yyyy-MM-dd},M,{(t % 2 == 0 ? "flow" : "level")},{Value(t)}");
        SeriesOptions merging = new() { NodeColumn = "site", ValueColumn = "value", ResampleMonths = 1, Aggregate = Aggregation.Mean };
        Fails.With("ambiguous-columns", SeriesFile.Read(file, merging), "parameter=flow");
        Fails.With("unlike-variables", Case("cf/units-join"), "'degC', 'K'");
    }

    [Theory]
    [InlineData(1932, 70)]
    [InlineData(1932, 14)]
    [InlineData(1890, 125)]
    [InlineData(1995, 20)]
    public void Years_of_two_digits_make_one_stretch_that_is_not_in_the_future(int first, int years)
    {
        DateTime Day(int t) => new DateTime(first, 1, 19).AddMonths(t);
        var series = SeriesFile.Read(Write("in.csv", "time,a", 12 * years, t => $"{Day(t):MM/dd/yy},{Value(t)}"), new()).OrThrow().Value;
        Assert.Equal((first + (first + years + 100 <= DateTime.UtcNow.Year + 3 ? 100 : 0), 12 * years), (series.Time.Start.Year, series.Rows));
        Assert.Equal(Value(12 * years - 1), series[series.Rows - 1, 0]);
    }

    [Fact]
    public void Stamps_that_are_a_little_off_their_step_are_put_on_it()
    {
        TimeSeries Read(Func<int, double> seconds) =>
            SeriesFile.Read(Write("in.csv", "time,a", 300, t => $"{Start.AddHours(t).AddSeconds(seconds(t)):s},{Value(t)}")).OrThrow().Value;
        Assert.Equal(Read(_ => 0), Read(t => t % 3 == 1 ? -60 : 0));
        Assert.Equal(Read(_ => 0), Read(t => t * 7 % 11 - 5));
    }

    [Fact]
    public void Standard_time_in_summer_keeps_its_offset()
    {
        var file = Write("in.csv", "time,a", 48, t => $"{new DateTime(2020, 6, 1).AddHours(t):yyyy-MM-dd HH:mm} CST,{Value(t)}");
        Assert.Equal("2020-06-01T06:00:00Z", SeriesFile.Read(file, new() { TimeZone = "America/Chicago" }).OrThrow().Value.Time.Format(0));
    }

    [Fact]
    public void The_day_of_the_year_is_no_node_unless_it_is_asked_for()
    {
        Assert.Equal(["a"], Daily("date,J,a", t => $"{t % 366 + 1},{Value(t)}").OrThrow().Value.Nodes);
        Assert.Equal(["J", "a"], Daily("date,J,a", t => $"{t % 366 + 1},{Value(t)}", new() { Columns = ["J", "a"] }).OrThrow().Value.Nodes);
    }

    [Fact]
    public void Prose_above_a_table_and_words_beside_its_rows_are_passed_over()
    {
        var monthly = Write("a.txt", "Hill Top\nWhere a month lacks data it shows ---.\n yyyy mm tmax rain\n degC mm", 60, t =>
            $" {2000 + t / 12} {t % 12 + 1} {Value(t)}{(t == 20 ? "*" : "")} {Value(t + 1)}{(t > 55 ? " Provisional" : "")}");
        Assert.Equal(Matrix.Create(60, 2, (t, node) => Value(t + node)), SeriesFile.Read(monthly).OrThrow().Value.ToMatrix());

        var noted = Write("b.csv", "From;To;Height\n2020-01-01 00:00;2020-12-31 00:00;31.0\n\nDate;Temp;Quality;;Remarks", 60, t =>
            $"{Start.AddDays(t):yyyy-MM-dd};{Value(t)};G{(t < 3 ? ";;See above" : "")}");
        Assert.Equal(Enumerable.Range(0, 60).Select(Value), SeriesFile.Read(noted).OrThrow().Value.Column("Temp"));
    }

    [Fact]
    public void A_cut_off_archive_and_a_formula_with_no_value_are_refused()
    {
        using var zipped = new MemoryStream();
        using (var gzip = new GZipStream(zipped, CompressionLevel.Fastest, leaveOpen: true))
            gzip.Write(File.ReadAllBytes(Write("in.csv", "a", 9000, t => $"{Value(t) + t}")));
        Assert.All([3, 2000], cut =>
        {
            File.WriteAllBytes(folder["in.gz"], zipped.ToArray()[..^cut]);
            Fails.With("unreadable-file", SeriesFile.Read(folder["in.gz"]), "cut off");
        });
        Fails.With("not-a-number", Case("xlsx/formula.xlsx"), "D2", "never calculated");
    }

    [Fact]
    public void Stray_bytes_do_no_harm_outside_a_name()
    {
        File.WriteAllText(folder["in.csv"], "# in m³/s\ndate,a\n,m³/s\n2020-01-01,1.5\n2020-01-02,2.5\n", System.Text.Encoding.Latin1);
        Assert.Equal([1.5, 2.5], SeriesFile.Read(folder["in.csv"]).OrThrow().Value.Column("a"));
    }

    [Theory]
    [InlineData("upstream,downstream", "b", "a")]
    [InlineData("downstream_gauge,upstream_gauge", "a", "b")]
    [InlineData("gauge_id,upstream_id", "a", "b")]
    [InlineData("site,next_downstream", "b", "a")]
    public void Headings_that_say_upstream_or_downstream_make_the_graph_lead_that_way(string header, string from, string to)
    {
        var file = folder.Write("river.csv", $"{header}\nb,a\n");
        var graph = GraphFile.Read(file).OrThrow().Value;
        Assert.Equal((true, new Edge(from, to)), (graph.IsDirected, graph.Edges.Single()));
        Assert.False(GraphFile.Read(file, new() { IsUndirected = true }).OrThrow().Value.IsDirected);
    }

    [Fact]
    public void Parquet_from_pandas_keeps_its_zone_and_its_periods_and_its_flags_block_nothing()
    {
        var days = Case("pandas/london-days.parquet").OrThrow().Value;
        Assert.Equal((TimeSpan.TicksPerDay, TimeSpan.Zero, false), (days.Time.Step, days.Time.Start.TimeOfDay, days.HasGaps));
        var months = Case("pandas/months.parquet").OrThrow().Value;
        Assert.Equal(["1971-01-01", "2020-12-01"], [months.Time.Format(0), months.Time.Format(months.Rows - 1)]);
        Assert.Equal([10, 9.73], Case("pandas/flags.parquet", new() { Columns = ["A", "B"] }).OrThrow().Value.Column("A").Take(2));
    }

    [Fact]
    public void Partitions_name_the_nodes_and_those_by_year_are_joined()
    {
        foreach (var (site, year) in new[] { ("Mill%20Race", 2020), ("Mill%20Race", 2021), ("Weir", 2021) })
        {
            var axis = TimeAxis.Create(new(year, 1, 1), TimeUnit.Months, 1).OrThrow();
            var part = TimeSeries.Create(["flow"], Matrix.Create(12, 1, (t, _) => Value(t + site.Length)), time: axis).OrThrow();
            SeriesFile.Write(part, folder[$"table/site={site}/year={year}/part-0.parquet"]).OrThrow();
        }
        var series = SeriesFile.Read(folder["table"]).OrThrow().Value;
        Assert.Equal(["Mill Race", "Weir"], series.Nodes);
        Assert.Equal((24, Value(4)), (series.Rows, series[12, 1]));
    }

    /// <summary>The first and the last times are those that netCDF4 and cftime give.</summary>
    [Theory]
    [InlineData("epoch-1582", "2000-01-01", "2000-02-29", "A B")]
    [InlineData("julian-monthly", "1880-01-01", "1919-12-01", "A B")]
    [InlineData("zone-monthly", "2000-01-01", "2003-12-01", "A B")]
    [InlineData("packed-date", "2000-06-15", "2000-08-13", "A B")]
    [InlineData("float-time", "2000-01-01T00:00:00", "2000-01-05T03:00:00", "A B")]
    [InlineData("bounds-units", "2000-01-01", "2000-02-29", "A B")]
    [InlineData("360-early", "0100-01-01", "0101-12-31", "A B")]
    [InlineData("station-ids", "2000-01-01", "2000-02-29", "3 1 2")]
    [InlineData("ragged-reserved", "2000-01-01", "2000-02-29", "101 202")]
    [InlineData("incomplete", "2000-01-01", "2000-02-29", "101 202")]
    [InlineData("coordinates", "2000-01-01", "2000-02-29", "50N_1E 51N_2E 52N_3E 53N_4E")]
    public void NetCdf_has_the_times_and_the_stations_that_CF_gives_it(string name, string first, string last, string nodes)
    {
        var series = Case($"cf/{name}.nc").OrThrow().Value;
        Assert.StartsWith(first, series.Time.Format(0));
        Assert.StartsWith(last, series.Time.Format(series.Rows - 1));
        Assert.Equal(nodes.Split(' '), series.Nodes);
    }

    [Fact]
    public void NetCdf_values_unpack_as_CF_says_and_what_was_never_written_is_missing()
    {
        Assert.Equal(0, Case("cf/packed-zero.nc").OrThrow().Value.Column("A").Min());
        Assert.Equal([196, 185], Case("cf/unsigned.nc").OrThrow().Value.Column(0).Take(2));
        Assert.Equal([false, true, true], Case("cf/short-variable.nc").OrThrow().Value.Column("A").TakeLast(3).Select(double.IsNaN));
        Fails.With("unreadable-file", Case("cf/h5-unlimited.nc"), "valid", "nccopy");
    }

    [Fact]
    public void Input_past_a_limit_is_refused_by_its_cause()
    {
        var names = string.Join(',', Enumerable.Range(0, 300_000).Select(node => $"n{node}"));
        Fails.With("too-large", SeriesFile.Read(folder.Write("wide.csv", $"{names}\n{names.Replace("n", "")}\n")), "300,000 cells");
        Fails.With("invalid-node-name", Daily($"date,{new string('x', 100_000)}", t => $"{Value(t)}"), "500 characters");
        var nested = $"<graphml><graph>{string.Concat(Enumerable.Repeat("<a>", 100_000))}{string.Concat(Enumerable.Repeat("</a>", 100_000))}</graph></graphml>";
        Fails.With("unreadable-file", GraphFile.Read(folder.Write("deep.graphml", nested)), "nested");
        var rows = string.Concat(Enumerable.Repeat("1.25,2.5\n", 2_300_000));
        Fails.With("unclosed-quote", SeriesFile.Read(folder.Write("open.csv", $"a,b\n1,2\n\"3,4\n{rows}")), "Line 3");
    }
}

namespace GraphSupOU.IO.Tests;

/// <summary>The layouts of real exports, from tests/cases.</summary>
public sealed class CaseTests
{
    [Theory]
    [InlineData("yyyymmdd-as-node")]
    [InlineData("ndbc-date-parts")]
    [InlineData("entsoe-interval-gap")]
    [InlineData("isoweek")]
    [InlineData("hour-ending")]
    [InlineData("date-hhmm")]
    [InlineData("year-mo-dy-hr")]
    [InlineData("year-week")]
    [InlineData("iso-hour-only")]
    [InlineData("stamp-pvgis")]
    [InlineData("epiweek")]
    [InlineData("repeated-header")]
    public void An_export_reads_as_its_clean_twin_with_no_further_warning(string name)
    {
        var export = Read($"{name}/series.csv");
        var clean = Read($"{name}/clean.csv");
        Assert.Equal(clean.Value, export.Value);
        Assert.Equal(clean.Warnings.Select(warning => warning.Code), export.Warnings.Select(warning => warning.Code));
    }

    [Fact]
    public void Names_of_zones_give_the_instants_of_the_twin_and_the_local_clock_too()
    {
        var twin = SeriesFile.Read(Repository.File("tests/cases/stamp-zone-abbrev/clean.csv"), new() { TimeZone = "UTC-05" });
        Assert.Equal(twin.OrThrow().Value, Read("stamp-zone-abbrev/series.csv").Value);
    }

    [Fact]
    public void Long_exports_read_as_their_clean_twins()
    {
        Assert.Equal(
            Read("knmi-hourly/clean.csv").Value,
            Read("knmi-hourly/series.csv", new() { NodeColumn = "STN", ValueColumn = "FH" }).Value
        );
        var options = new SeriesOptions
        {
            TimeColumns = ["datetime"],
            NodeColumn = "site_no",
            ValueColumn = "111_00060_00003",
        };
        Assert.Equal(Read("rdb-multi-site/clean.csv").Value, Read("rdb-multi-site/series.rdb", options).Value);
    }

    [Fact]
    public void Years_that_run_across_are_rows() =>
        Assert.Equal(Read("transposed-years/clean.csv").Value, Read("transposed-years/series.csv").Value);

    [Fact]
    public void Files_are_joined_on_time_whether_named_or_in_a_folder()
    {
        var whole = Read("repeated-header/clean.csv").Value;
        Assert.Equal(whole, SeriesFile.ReadJoined(whole.Nodes.Select(node => Case($"one-file-per-station/{node}.csv"))).OrThrow().Value);
        var folder = Read("one-file-per-station");
        Assert.Equal(whole, folder.Value);
        Assert.Contains("'edges.csv'", Assert.Single(folder.Warnings).Message);
    }

    [Theory]
    [InlineData("daylight-only", 440, "2024-06-10T07:00:00")]
    [InlineData("sun-thu-week", 300, "2024-02-25")]
    public void A_pattern_that_repeats_is_regular_and_goes_on(string name, int rows, string next)
    {
        var loaded = Read($"{name}/series.csv");
        Assert.Empty(loaded.Warnings);
        Assert.Equal((rows, next), (loaded.Value.Rows, loaded.Value.Time.Format(rows)));
    }

    [Theory]
    [InlineData("marker-999999", -999999)]
    [InlineData("marker-99.99", -99.99)]
    [InlineData("marker-netcdf-fill", 9.96921e+36)]
    public void A_marker_is_a_gap_that_is_listed_unless_it_is_to_be_kept(string name, double marker)
    {
        var loaded = Read($"{name}/series.csv");
        Assert.Equal(Read($"{name}/clean.csv").Value, loaded.Value);
        Assert.Equal(new(20, "Birch", marker, SuspectReason.Marker), loaded.Suspects[0]);
        Assert.Equal(marker, Read($"{name}/series.csv", new() { Suspect = SuspectRule.Keep }).Value.Column("Birch")[20]);
    }

    [Fact]
    public void A_point_that_may_group_thousands_is_refused()
    {
        Fails.With("ambiguous-number", SeriesFile.Read(Case("thousands-dot/series.csv")), "'decimal'");
        Assert.Equal(Read("thousands-dot/clean.csv").Value, Read("thousands-dot/series.csv", new() { DecimalMark = ',' }).Value);
    }

    [Fact]
    public void Dublins_repeated_hour_is_two_hours()
    {
        var loaded = Read("clock-change/dub-autumn.csv", new() { TimeZone = "Europe/Dublin" });
        Assert.Empty(loaded.Warnings);
        Assert.Equal((72, "2023-10-28T00:00:00Z"), (loaded.Value.Rows, loaded.Value.Time.Format(0)));
        Assert.Equal([0.132, 0.921], loaded.Value.Column(0).Skip(24).Take(2));
    }

    [Theory]
    [InlineData("calendar")]
    [InlineData("datehour")]
    [InlineData("datetime")]
    [InlineData("f32miss")]
    [InlineData("rowid")]
    public void Parquet_reads_as_its_CSV_twin(string name)
    {
        var text = Read($"parquet-twins/{name}.csv", new() { Missing = ["-999.9"] });
        var parquet = Read($"parquet-twins/{name}.parquet", new() { Missing = ["-999.9"] });
        Assert.Equal(["a", "b"], parquet.Value.Nodes);
        Assert.Equal(text.Value.Time, parquet.Value.Time);
        Assert.Equal(text.Warnings, parquet.Warnings);
        Assert.Equal(text.Value.ByNode.Data.Select(value => (float)value), parquet.Value.ByNode.Data.Select(value => (float)value));
    }

    /// <summary>The least value is the one that DuckDB recorded in the file's footer.</summary>
    [Theory]
    [InlineData("dec3818", -9.992822139833308)]
    [InlineData("v2", 28)]
    public void Wide_decimals_and_delta_packed_times_are_read(string name, double least)
    {
        var series = Read($"parquet-refused/{name}.parquet").Value;
        Assert.Equal((120, "2024-01-05T23:00:00", least), (series.Rows, series.Time.Format(119), series.Column(0).Min()));
    }

    [SharedFact]
    public void Float16_is_read_and_Hadoops_compression_is_named()
    {
        var halves = SeriesFile.Read(Repository.Data("parquet/float16_nonzeros_and_nans.parquet"), new() { MaxMissing = 0.5 });
        Assert.Equal([double.NaN, 1, -2, double.NaN, 0, -1, 0, 2], halves.OrThrow().Value.Column(0));
        Fails.With(
            "unreadable-file",
            SeriesFile.Read(Repository.Data("parquet/hadoop_lz4_compressed.parquet")),
            "'c0'",
            "Hadoop's LZ4",
            "Snappy"
        );
    }

    [Theory]
    [InlineData("hour24", "2024-01-01T01:00:00", "2024-01-06T00:00:00")]
    [InlineData("clock24-hdur", "2024-01-01T01:00:00", "2024-01-06T00:00:00")]
    [InlineData("cjk31", "2024-01-01", "2024-04-29")]
    [InlineData("y1900", "1900-01-01", "1900-04-30")]
    [InlineData("chart", "2024-01-01", "2024-04-29")]
    [InlineData("hidden", "2024-01-01", "2024-04-29")]
    [InlineData("dimA1", "2024-01-01", "2024-04-29")]
    [InlineData("widedim", "2024-01-01", "2024-04-29")]
    public void A_workbook_reads_as_Excel_shows_it(string name, string first, string last)
    {
        var series = Read($"xlsx/{name}.xlsx", name == "hour24" ? new() { Columns = ["a", "b"] } : null).Value;
        Assert.Equal(["a", "b"], series.Nodes);
        Assert.Equal((first, last), (series.Time.Format(0), series.Time.Format(series.Rows - 1)));
    }

    [Fact]
    public void Midnight_at_the_end_of_a_day_is_the_same_in_a_workbook_and_in_text() =>
        Assert.Equal(Read("xlsx/hour24.csv").Value, Read("xlsx/hour24.xlsx").Value);

    [Fact]
    public void A_stray_cell_in_the_far_corner_is_refused() =>
        Fails.With("too-large", SeriesFile.Read(Case("xlsx/far2.xlsx")), "row 1048576", "stray cell");

    [SharedFact]
    public void The_real_series_give_no_warning_but_for_their_gaps_and_frozen_road_sensors()
    {
        foreach (var folder in Directory.GetDirectories(Repository.Data("")).Where(path => File.Exists($"{path}/series.csv")))
            Assert.All(SeriesFile.Read($"{folder}/series.csv").OrThrow().Warnings, warning =>
                Assert.True(warning.Code is "missing-values" or "assumed-header" or "absent-rows" || warning.Message.Contains("293 in a stuck run"), $"{folder}: {warning.Message}")
            );
    }

    private static string Case(string name) => Repository.File($"tests/cases/{name}");

    private static Loaded<TimeSeries> Read(string name, SeriesOptions options = null) => SeriesFile.Read(Case(name), options).OrThrow();
}

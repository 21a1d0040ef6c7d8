using static System.FormattableString;

namespace GraphSupOU.IO.Tests;

/// <summary>Files as agencies and loggers publish them, read with no options.</summary>
public sealed class DownloadTests : IDisposable
{
    private static readonly DateTime Start = new(2021, 1, 1);

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("usgs-rdb/dv.txt", "68400_00060_00003")]
    [InlineData("usgs-rdb-ice/dv.txt", "68400_00060_00003")]
    [InlineData("usgs-rdb-sites/dv.txt", "01990100")]
    [InlineData("usgs-rdb-folder/gauges", "01990100")]
    [InlineData("usgs-ogc/daily.csv", "USGS-01990100")]
    [InlineData("dataretrieval-csv/dv.csv", "01990100")]
    [InlineData("camels-one/01990100_streamflow_qc.txt", "01990100")]
    [InlineData("camels/flow", "01990100")]
    [InlineData("bom-rain/IDCJAC0009_Data.csv", "Rainfall amount (millimetres)")]
    [InlineData("bom-water/w.csv", "Value")]
    [InlineData("era5-point/era5.csv", "si100")]
    [InlineData("toa5/mast.dat", "WS80_Avg")]
    [InlineData("wind-direction/mast.csv", "WS80_Avg")]
    [InlineData("grdc-marker/6990100_Q_Day.Cmd.txt", "Value")]
    [InlineData("power-daily/POWER.csv", "ALLSKY_SFC_SW_DWN")]
    [InlineData("hydat/Daily.csv", "08ZZ001")]
    [InlineData("ghcn-cdo/cdo.csv", "USC00990001")]
    [InlineData("nrfa/99001_gdf.csv", "1")]
    [InlineData("yearly-series/annual.csv", "A")]
    [InlineData("split-year-labels/annual.csv", "A")]
    [InlineData("netcdf-stations/flow.nc", "Elm")]
    [InlineData("netcdf-grid/era5.nc", "50.25N_5E")]
    public void A_download_reads_as_its_clean_twin(string file, string firstNode)
    {
        var download = Case(file).OrThrow().Value;
        var clean = Case($"{file.Split('/')[0]}/clean.csv").OrThrow().Value;
        Assert.Equal((firstNode, clean.Time, clean.ByNode), (download.Nodes[0], download.Time, download.ByNode));
    }

    [Fact]
    public void One_warning_lists_what_was_left_out_and_columns_brings_it_back()
    {
        var warning = Assert.Single(Case("era5-point/era5.csv").OrThrow().Warnings);
        Assert.All(["'latitude' (a coordinate)", "'number' (an identifier)", "'columns'"], words => Assert.Contains(words, warning.Message));
        var chosen = Case("wind-direction/mast.csv", new() { Columns = ["Dir78m"] }).OrThrow();
        Assert.Equal((356.5, 0), (chosen.Value[0, 0], chosen.Warnings.Count));
    }

    [Theory]
    [InlineData("Dry Creek", "0")]
    [InlineData("capacity", "1200")]
    [InlineData("station_7", "0")]
    [InlineData("Long Beach", "3.5")]
    [InlineData("number", "count")]
    [InlineData("ID", "count")]
    [InlineData("Type A", "count")]
    [InlineData("Code Red", "rare")]
    [InlineData("Q_upper", "rare")]
    [InlineData("Dir North", "traffic")]
    [InlineData("farm", "capped")]
    [InlineData("nuclear", "12000")]
    [InlineData("North", "0")]
    [InlineData("Mill Gauge", "0")]
    [InlineData("total cases", "running total")]
    [InlineData("late gauge", "late")]
    [InlineData("frozen gauge", "frozen")]
    public void A_real_node_stays_one_though_it_is_constant_or_counts(string heading, string holds)
    {
        string Cell(int t) =>
            holds switch
            {
                "count" => $"{t * t % 31}",
                "rare" => $"{t % 17 / 15}",
                "traffic" => $"{60 + t * t % 170}",
                "capped" => Invariant($"{Math.Clamp(t * t % 997 * 2.5 - 1000, 0, 358)}"),
                "running total" => $"{t + t / 7}",
                "late" => t < 250 ? "" : $"{t % 31}",
                "frozen" => t < 250 ? "Ice" : $"{t % 31}",
                _ => holds,
            };
        Assert.Equal([heading, "flow"], Daily($"date,{heading},flow,note", t => $"{Cell(t)},{Flow(t)},ok").OrThrow().Value.Nodes);
    }

    [Fact]
    public void With_nothing_else_a_direction_is_a_node_but_a_stations_number_is_not()
    {
        Assert.Equal(["direction"], Daily("date,site_no,direction,note", t => $"7,{t * t % 360},ok").OrThrow().Value.Nodes);
        Fails.With("no-data", Daily("date,station number,rain,note", t => $"99001,{Flow(t)} mm,ok"), "units");
    }

    [Fact]
    public void A_heading_that_is_shaped_like_its_neighbours_is_a_name() =>
        Assert.Equal(5, Daily("date,CA,ID,NV,OR,WA", t => $"{Flow(t)},0,{t * t % 3},{t * t % 5},{t * t % 7}").OrThrow().Value.Nodes.Count);

    [Theory]
    [InlineData("Messpunkt", "6990123")]
    [InlineData("Kennung", "0044")]
    [InlineData("ELEVATION", "812.5")]
    [InlineData("Güte", "flag")]
    [InlineData("flow_QC", "share")]
    [InlineData("Kanal 3", "angle")]
    public void What_a_column_holds_gives_it_away_under_an_unknown_heading(string heading, string holds)
    {
        string Cell(int t) =>
            holds switch
            {
                "flag" => t % 9 == 0 ? "E" : "A",
                "share" => Invariant($"{t % 48 / 48.0}"),
                "angle" => $"{(t * t % 83 + 320) % 360}",
                _ => holds,
            };
        Assert.Equal(["flow"], Daily($"date,{heading},flow", t => $"{Cell(t)},{Flow(t)}").OrThrow().Value.Nodes);
    }

    [Fact]
    public void Flow_and_level_in_one_file_are_never_merged()
    {
        SeriesOptions[] unsettled = [new(), new() { ResampleMonths = 1 }, new() { NodeColumn = "ID", ValueColumn = "Value" }];
        Assert.All(unsettled, options => Fails.With("ambiguous-columns", Case("hydat-param/Daily.csv", options), "'where: PARAM=1'"));
        var flow = Case("hydat-param/Daily.csv", new() { Where = ["PARAM=1"] }).OrThrow().Value;
        Assert.Equal(Case("hydat-param/clean.csv").OrThrow().Value.ByNode, flow.ByNode);
        Fails.With("no-data", Case("hydat-param/Daily.csv", new() { Where = ["PARAM=3"] }), "'1', '2'");
        Fails.With("invalid-argument", Case("hydat-param/Daily.csv", new() { Where = ["PARAM"] }), "PARAM=1");
    }

    [Fact]
    public void Of_several_variables_in_long_form_one_must_be_chosen_or_be_the_covariates_name()
    {
        const string Weather = "covariate-long-form/weather.csv";
        Fails.With("ambiguous-columns", Case(Weather), "'rain', 'sun'", "'value: rain'");
        var clean = Case("covariate-long-form/clean.csv").OrThrow().Value;
        Assert.Equal(clean, Case(Weather, new() { LikelyValue = "rain" }).OrThrow().Value);
        Assert.Equal(clean, Case(Weather, new() { ValueColumn = "rain" }).OrThrow().Value);
    }

    [Fact]
    public void Coordinates_name_the_cells_of_a_grid_and_what_is_fixed_at_each_is_no_value()
    {
        var lines = Enumerable.Range(0, 120).Select(row =>
            Invariant($"{Start.AddDays(row / 4):yyyy-MM-dd},{50 + row % 2 * 0.25},{-1 + row / 2 % 2},{0.5 + row % 4},{Flow(row)}\n"));
        var loaded = SeriesFile.Read(folder.Write("in.csv", $"time,lat,lon,area,wind\n{string.Concat(lines)}")).OrThrow();
        Assert.Equal(["50N_1W", "50.25N_1W", "50N_0E", "50.25N_0E"], loaded.Value.Nodes);
        Assert.Equal(Site.OnEarth("50.25N_1W", 50.25, -1), loaded.Sites[1]);
        Assert.Equal(Flow(6), Invariant($"{loaded.Value[1, 2]}"));
    }

    [Theory]
    [InlineData("# missing value code is -9999", "-9999", true)]
    [InlineData("# NODATA_value 999.9", "999.9", true)]
    [InlineData("# missing values: 12", "12", false)]
    [InlineData("# quality: 0 is valid and 9 is missing", "9", false)]
    [InlineData("# missing = -1", "-1", true)]
    [InlineData("# Missing values are blank. Times are UTC -5", "-5", false)]
    [InlineData("# missing in 1990-99", "-99", false)]
    [InlineData("# 99 missing values", "99", false)]
    [InlineData("# Missing data are left blank. Station no. 99", "99", false)]
    public void A_marker_is_missing_if_the_header_declares_it(string note, string cell, bool isGap)
    {
        var comments = string.Concat(Enumerable.Repeat("# one more line about a station\n", 300));
        var loaded = Daily($"{note}\n{comments}date,flow", t => t == 7 ? cell : Flow(t)).OrThrow();
        Assert.Equal(isGap, loaded.Suspects is [{ Row: 7, Reason: SuspectReason.Declared }]);
    }

    [Fact]
    public void A_marker_with_a_quality_code_to_itself_is_missing()
    {
        int Declared(string flag) =>
            Daily("date,flow,flag", t => t % 40 == 7 ? $"-999.00,{flag}" : $"{Flow(t)},A").OrThrow().Suspects.Count(each => each.Reason == SuspectReason.Declared);
        Assert.Equal([10, 0], [Declared("M"), Declared("A")]);
    }

    [Fact]
    public void A_downloads_empty_columns_are_left_out_and_one_of_nothing_but_a_marker_gives_that_away()
    {
        var series = Daily("date,station_id,flow,snow,spare", t => $"433,{(t == 7 ? "-999" : Flow(t))},-999,").OrThrow().Value;
        Assert.Equal(("flow", 1), (Assert.Single(series.Nodes), series.Missing[0]));
        Assert.Equal(SuspectReason.Marker, Daily("date,frost,note", t => $"{(t == 7 ? "-99.9" : Flow(t))},day {t}").OrThrow().Suspects.Single().Reason);
    }

    [Fact]
    public void With_no_header_a_column_keeps_its_number_though_one_before_it_is_left_out()
    {
        var file = folder.Write("in.csv", string.Concat(Enumerable.Range(0, 99).Select(t => Invariant($"{Start.AddDays(t):s},0044,{Flow(t)},7.5\n"))));
        Assert.Equal(["2", "3"], SeriesFile.Read(file).OrThrow().Value.Nodes);
        Assert.Equal(44, SeriesFile.Read(file, new() { Columns = ["1"] }).OrThrow().Value[0, 0]);
    }

    [Fact]
    public void A_commented_header_may_follow_pages_of_prose()
    {
        var prose = string.Concat(Enumerable.Repeat("FG = mean wind speed; see the notes\n", 50));
        Assert.Equal(["FG"], Daily($"{prose}\n# date,STN,FG,note\n", t => $"260,{Flow(t)},ok").OrThrow().Value.Nodes);
    }

    [Fact]
    public void Days_or_months_that_run_across_may_have_any_heading_and_be_at_the_cells_of_a_grid()
    {
        var days = Enumerable.Range(1, 31).ToArray();
        var months = Enumerable.Range(1, 12).Select(month =>
            $"08X,2021,{month},{string.Join(',', days.Select(day => day > DateTime.DaysInMonth(2021, month) ? "," : $"{100 * month + day},B"))}\n");
        var daily = SeriesFile.Read(folder.Write("in.csv",
            $"STATION_NUMBER,YEAR,MONTH,{string.Join(',', days.Select(day => $"FLOW{day},SYMBOL{day}"))}\n{string.Concat(months)}")).OrThrow().Value;
        Assert.Equal((365, "08X", 301), (daily.Rows, Assert.Single(daily.Nodes), daily[59, 0]));
        var years = Enumerable.Range(0, 6).Select(row => $"WS,{2001 + row / 2},52.25,{13 + row % 2},{string.Join(',', Enumerable.Range(row, 12))}\n");
        var grid = SeriesFile.Read(folder.Write("in.csv",
            $"PARAMETER,YEAR,LAT,LON,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC\n{string.Concat(years)}")).OrThrow();
        Assert.Equal((36, Site.OnEarth("52.25N_14E", 52.25, 14), 3), (grid.Value.Rows, grid.Sites[1], grid.Value[12, 1]));
    }

    [Fact]
    public void Files_of_unlike_variables_are_not_joined_in_silence()
    {
        string Gauge(string site, string heading) =>
            folder.Write($"{site}{heading}.csv", $"site_no,date,{heading},note\n{string.Concat(Enumerable.Range(0, 40).Select(t => Invariant($"{site},{Start.AddDays(t):s},{Flow(t)},A\n")))}");
        Fails.With("unlike-variables", SeriesFile.ReadJoined([Gauge("01", "flow"), Gauge("02", "level")]), "'flow', 'level'");
        Fails.With("ambiguous-columns", SeriesFile.ReadJoined([Gauge("01", "flow"), Gauge("01", "level")]), "'flow', 'level'");
    }

    [Fact]
    public void Short_codes_are_counted_as_gaps_and_a_mistyped_number_is_an_error()
    {
        var loaded = Daily("date,flow", t => t switch { 0 or 1 => "Ice", 9 => "Eqp", 30 => "***", _ => Flow(t) }).OrThrow();
        Assert.Equal(4, loaded.Value.Missing[0]);
        Assert.Contains("'Ice' (2), 'Eqp' (1), '***' (1)", loaded.Warnings[0].Message);
        Assert.All(["1O.5", "4.5e", "O", "x", "twelve"], slip =>
            Fails.With("not-a-number", Daily("date,flow", t => t == 9 ? slip : Flow(t)), "line 11", slip));
    }

    [Fact]
    public void A_flag_may_follow_some_rows_of_a_table_with_no_header()
    {
        var series = Daily("station,id,7\ndata,first,2021-01-01\ndata,last,2022-02-04", t => t % 150 == 140 ? ",M" : Flow(t)).OrThrow().Value;
        Assert.Equal((1, 400, 2), (series.Nodes.Count, series.Rows, series.Missing[0]));
    }

    [Fact]
    public void A_column_of_zones_tells_apart_the_hour_that_a_clock_change_repeats()
    {
        var lines = Enumerable.Range(0, 48).Select(hour =>
            Invariant($"0199\t{new DateTime(2021, 11, 6).AddHours(hour > 25 ? hour - 1 : hour):yyyy-MM-dd HH:mm}\t{(hour > 25 ? "EST" : "EDT")}\t{Flow(hour)}\n"));
        var series = SeriesFile.Read(folder.Write("iv.txt", $"site_no\tdatetime\ttz_cd\tflow\n{string.Concat(lines)}")).OrThrow().Value;
        Assert.Equal((48, "2021-11-06T04:00:00Z", 0), (series.Rows, series.Time.Format(0), series.Missing[0]));
    }

    [Fact]
    public void Files_at_different_steps_meet_at_the_longer_one()
    {
        string[] files = [Repository.File("tests/cases/mixed-steps/reference.csv"), Repository.File("tests/cases/mixed-steps/mast.csv")];
        Fails.With("mixed-steps", SeriesFile.ReadJoined(files), "'aggregate'", "rain");
        var joined = SeriesFile.ReadJoined(files, new() { Aggregate = Aggregation.Mean }).OrThrow();
        Assert.Equal(SeriesFile.ReadJoined(files, new() { MaxMissing = 1, ResampleMonths = 1 }).OrThrow().Value, joined.Value);
        Assert.Equal("mixed-steps", joined.Warnings[0].Code);
    }

    [Fact]
    public void A_calendar_of_360_days_has_even_rows_and_a_year_of_360()
    {
        var series = Case("calendar-360/flow.csv").OrThrow().Value;
        Assert.Equal((3600, false, 360), (series.Rows, series.HasGaps, TimeLength.Years(1).RowsOn(series.Time).OrThrow()));
        Assert.Equal(360, Case("calendar-360/flow.csv", new() { From = "2044", To = "2044" }).OrThrow().Value.Rows);
        var parts = Enumerable.Range(0, 720).Select(t => $"{2041 + t / 360} {t / 30 % 12 + 1} {t % 30 + 1} {Flow(t)}\n");
        Assert.Equal(series.Time, SeriesFile.Read(folder.Write("in.txt", $"year month day flow\n{string.Concat(parts)}")).OrThrow().Value.Time);
        var slip = File.ReadAllText(Repository.File("tests/cases/hydat/clean.csv")).Replace("2009-03-01", "2009-02-30");
        Fails.With("invalid-time", SeriesFile.Read(folder.Write("in.csv", slip)), "2009-02-30");
    }

    [Theory]
    [InlineData("Year", "622|623|624", "0622-01-01")]
    [InlineData("Year", "1|2|3", null)]
    [InlineData("season", "1998/1999|1999/2000|2000/2001", "1998-01-01")]
    [InlineData("season", "2008-09|2009-10|2010-11", "2008-01-01")]
    [InlineData("month", "2008-09|2008-10|2008-11", "2008-09-01")]
    public void Years_are_times(string heading, string labels, string start)
    {
        var series = SeriesFile.Read(folder.Write("in.csv", $"{heading},a\n{labels.Replace("|", ",1.5\n")},2.5\n")).OrThrow().Value;
        Assert.Equal((3, start), (series.Rows, series.Time?.Format(0)));
    }

    [Theory]
    [InlineData("river-upstream-column")]
    [InlineData("taudem-link-zero")]
    public void A_river_reads_as_its_clean_twin(string name) =>
        Assert.Equal(Network(name, "clean.csv", directed: true).Value, Network(name, "river.csv", directed: true).Value);

    [Fact]
    public void Graph_formats_number_name_and_weigh_as_they_were_meant()
    {
        Assert.Equal(Network("gwt-numbered", "same.gal").Value, Network("gwt-numbered", "spdep.gwt").Value);
        Assert.Equal(Network("gwt-numbered", "same.gal").Value, Network("gwt-numbered", "old-header.gwt").Value);
        Assert.Contains("'rank'", Assert.Single(Network("graph-attribute-as-name", "path.graphml").Warnings).Message);
        var weights = Network("graphml-optional-weight", "graph.graphml").Value.Adjacency;
        Assert.Equal([3, 1.5, 1], [weights[0, 1], weights[1, 2], weights[2, 3]]);
    }

    private static string Flow(int t) => Invariant($"{20 + t * t % 101 / 4.0}");

    private static LanguageExt.Fin<Loaded<TimeSeries>> Case(string file, SeriesOptions options = null) =>
        SeriesFile.Read(Repository.File($"tests/cases/{file}"), options);

    private static Loaded<Graph> Network(string name, string file, bool directed = false) =>
        GraphFile.Read(
                Repository.File($"tests/cases/{name}/{file}"),
                new() { Nodes = Case($"{name}/series.csv").OrThrow().Value.Nodes, Directed = directed, Subset = directed })
            .OrThrow();

    /// <summary>Reads 400 days, each with some cells after its date.</summary>
    private LanguageExt.Fin<Loaded<TimeSeries>> Daily(string header, Func<int, string> cells)
    {
        var lines = Enumerable.Range(0, 400).Select(t => Invariant($"{Start.AddDays(t):yyyy-MM-dd},{cells(t)}\n"));
        return SeriesFile.Read(folder.Write("in.csv", $"{header}\n{string.Concat(lines)}"), new() { MaxMissing = 0.9 });
    }
}

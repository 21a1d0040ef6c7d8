namespace GraphSupOU.IO.Tests;

/// <summary>Files that xarray and the netCDF library wrote, by tests/reference/make_netcdf.py.</summary>
public sealed class NetCdfTests : IDisposable
{
    private static readonly string[] Cells = ["50.1N_0.25W", "50.1N_0E", "49.9N_0.25W", "49.9N_0E"];

    private readonly TemporaryFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("stations-4", true)]
    [InlineData("stations-h5netcdf", true)]
    [InlineData("stations-4-classic", true)]
    [InlineData("stations-scipy", true)]
    [InlineData("stations-turned", true)]
    [InlineData("cdf5", false)]
    [InlineData("unwritten", false)]
    [InlineData("unsigned", false)]
    [InlineData("bounds", false)]
    public void Stations_have_their_names_days_values_and_places_however_they_were_stored(string name, bool hasPlaces)
    {
        var loaded = Read(name).OrThrow();
        Assert.Equal(Expected(["Elm", "Fir", "Öak"]), loaded.Value);
        Assert.Equal(hasPlaces ? [Site.OnEarth("Elm", 50.1, -3.5), Site.OnEarth("Fir", 50.5, -3), Site.OnEarth("Öak", 51, -2)] : [], loaded.Sites);
    }

    [Fact]
    public void Stations_may_share_one_dimension_of_observations() => Assert.Equal(Expected(["701", "702", "703"]), Read("ragged").OrThrow().Value);

    [Theory]
    [InlineData("grid")]
    [InlineData("grid-time-last")]
    [InlineData("grid-levels", "level=850")]
    public void A_grids_cells_are_named_by_their_places_and_the_sea_is_left_out(string name, params string[] where)
    {
        var loaded = Read(name, new() { Where = [.. where] }).OrThrow();
        Assert.Equal(Expected(Cells), loaded.Value);
        Close.To([49.9, -0.25], [loaded.Sites[2].Y, loaded.Sites[2].X], 1e-5);
        Assert.Contains("'50.1N_0.25E', '49.9N_0.25E'", loaded.Warnings.Single(warning => warning.Code == "empty-nodes").Message);
    }

    [Fact]
    public void An_open_choice_is_an_error_that_names_the_option_which_settles_it()
    {
        Fails.With("ambiguous-columns", Read("two-variables"), "'flow', 'level'", "'value: flow'");
        Assert.Equal(1000.25, Read("two-variables", new() { ValueColumn = "level" }).OrThrow().Value[1, 0]);
        Assert.Equal(1000.25, Read("two-variables", new() { LikelyValue = "Level" }).OrThrow().Value[1, 0]);
        Fails.With("unknown-column", Read("two-variables", new() { ValueColumn = "rain" }), "'rain'", "'flow'");
        Fails.With("ambiguous-columns", Read("grid-levels"), "'500', '850'", "'where: level=500'");
        Fails.With("no-data", Read("grid-levels", new() { Where = ["level=700"] }), "'500', '850'");
    }

    [Fact]
    public void Nodes_and_times_can_be_chosen()
    {
        var loaded = Read("grid", new() { Columns = [Cells[3], Cells[0]], From = "2020-02-12" }).OrThrow();
        Assert.Equal([Cells[3], Cells[0]], loaded.Sites.Select(site => site.Node));
        Assert.Equal((38, 31.0), (loaded.Value.Rows, loaded.Value[0, 0]));
        Fails.With("unknown-column", Read("grid", new() { Exclude = ["Elm"] }), Cells[0]);
    }

    [Fact]
    public void The_calendars_of_models_keep_their_seasons()
    {
        var even = Read("360_day").OrThrow().Value;
        Assert.Equal(Expected(["Elm", "Fir", "Öak"]).ByNode, even.ByNode);
        Assert.Equal(360, even.Time.CalendarPeriods().Last().Rows);
        Assert.Equal(new DateTime(2044, 2, 10), even.Time.Start.Date);
        var noLeap = Read("noleap").OrThrow().Value;
        Assert.Equal((41, "2044-02-29", double.NaN), (noLeap.Rows, noLeap.Time.Format(19), noLeap[19, 0]));
        Assert.All(["mid-month", "months-360"], name =>
            Assert.Equal(TimeAxis.Create(new(2020, 1, 1), TimeUnit.Months).OrThrow(), Read(name).OrThrow().Value.Time));
    }

    [Fact]
    public void A_variable_past_the_limit_is_refused_before_it_is_unpacked() =>
        Fails.With("too-large", Read("huge"), "100,000,000,000", "smaller region");

    [Fact]
    public void What_the_library_for_HDF5_cannot_read_comes_with_a_way_to_convert_it() =>
        Fails.With("unreadable-file", Read("big-endian"), "big-endian", "nccopy");

    [Theory]
    [InlineData("stations-4")]
    [InlineData("stations-scipy")]
    [InlineData("cdf5")]
    public void A_file_that_is_cut_off_or_damaged_gives_an_error_and_never_a_crash(string name)
    {
        var (bytes, random) = (File.ReadAllBytes(Path(name)), new Random(1));
        foreach (var length in new[] { 9, 100, bytes.Length / 2, bytes.Length - 9 })
        {
            File.WriteAllBytes(folder["cut.nc"], bytes[..length]);
            Fails.With("unreadable-file", SeriesFile.Read(folder["cut.nc"]), "cut.nc", "cut off or damaged");
        }
        for (var trial = 0; trial < 100; trial++)
        {
            byte[] damaged = [.. bytes];
            damaged[random.Next(4, Math.Min(bytes.Length, 3000))] ^= (byte)random.Next(1, 256);
            File.WriteAllBytes(folder["bad.nc"], damaged);
            Assert.All(SeriesFile.Read(folder["bad.nc"]).Errors(), error => Assert.StartsWith(folder["bad.nc"], error.Message));
        }
    }

    private static TimeSeries Expected(string[] nodes) =>
        TimeSeries.Create(
                nodes,
                Matrix.Create(40, nodes.Length, (t, node) => (t, node) == (5, 1) ? double.NaN : 10 * node + t * t % 17 / 4.0),
                time: TimeAxis.Every(TimeSpan.FromDays(1), new(2020, 2, 10)).OrThrow())
            .OrThrow();

    private static string Path(string name) => Repository.File($"tests/cases/netcdf/{name}.nc");

    private static LanguageExt.Fin<Loaded<TimeSeries>> Read(string name, SeriesOptions options = null) => SeriesFile.Read(Path(name), options);
}

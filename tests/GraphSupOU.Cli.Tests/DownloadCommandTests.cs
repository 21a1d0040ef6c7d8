namespace GraphSupOU.Cli.Tests;

/// <summary>From a download to the answer, as users meet it.</summary>
public class DownloadCommandTests : ToolTests
{
    [Fact]
    public void A_stations_number_is_no_part_of_next_years_low()
    {
        Json("outlook", Case("usgs-rdb/dv.txt"));
        var low = Column("outlook", "value");
        Json("outlook", Case("usgs-rdb/clean.csv"));
        Assert.Equal(Column("outlook", "value"), low);
    }

    [Fact]
    public void The_advice_for_flow_and_level_in_one_file_is_a_flag_that_works()
    {
        Refuse(Supou("outlook", Case("hydat-param/Daily.csv"), "--out", Folder["out"]), "PARAM=1", "--where");
        Json("outlook", Case("hydat-param/Daily.csv"), "--where", "PARAM=1");
        Assert.StartsWith("08ZZ001,", File.ReadLines(Folder["out/means.csv"]).Last());
    }

    [Fact]
    public void Coordinates_in_the_series_make_the_graph_unless_they_are_turned_off()
    {
        var file = Case("netcdf-stations/flow.nc");
        int Edges(JsonNode result) => (int?)result["graph"]?["edges"] ?? 0;
        Assert.Equal(2, Edges(Json("outlook", file)));
        Assert.Equal(3, Edges(Json("outlook", file, "--value", "discharge", "--nearest", "2")));
        Assert.Equal(2, Edges(Json("outlook", file, "--value", "discharge")));
        Assert.Equal(0, Edges(Json("outlook", file, "--coordinates", "false")));
        Assert.Equal(2, Edges(Result($"version: 1\nsteps:\n  - load: {{path: '{file}', value: discharge}}\n  - outlook")));
        Refuse(Supou("outlook", Case("netcdf-stations/clean.csv"), "--nearest", "2", "--out", Folder["out"]), "need coordinates");
    }

    [Fact]
    public void A_covariate_may_be_in_long_form_or_in_NetCDF()
    {
        ValueList<double> Forecast(string series, string covariate)
        {
            Json("fit", Case(series), "--past-covariate", covariate, "--horizon", "1", "--period", "none");
            return Column("forecast", "forecast");
        }
        const string Series = "covariate-long-form/series.csv";
        Assert.Equal(
            Forecast(Series, $"rain={Case("covariate-long-form/clean.csv")}"), Forecast(Series, $"rain={Case("covariate-long-form/weather.csv")}"));
        Assert.Equal(
            Forecast("netcdf-stations/clean.csv", $"flow={Case("netcdf-stations/clean.csv")}"),
            Forecast("netcdf-stations/clean.csv", $"flow={Case("netcdf-stations/flow.nc")}"));
    }

    [Fact]
    public void A_covariate_with_no_times_still_joins_a_column_of_years_by_row()
    {
        var rows = File.ReadLines(Case("yearly-series/annual.csv")).Count();
        var sun = Folder.Write("sun.csv", $"sun\n{string.Concat(Enumerable.Range(0, rows).Select(t => $"{t * t % 11}\n"))}");
        Succeed("fit", Case("yearly-series/annual.csv"), "--covariate", $"sun={sun}", "--horizon", "1", "--out", Folder["out"]);
        Assert.Equal(2, Column("forecast", "forecast").Count);
    }
}

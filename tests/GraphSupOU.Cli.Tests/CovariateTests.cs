namespace GraphSupOU.Cli.Tests;

public class CovariateTests : ToolTests
{
    private static Matrix Points(string json) => JsonNode.Parse(json)["forecasts"][0]["point"].ToMatrix();

    [Fact]
    public void A_saved_model_asks_for_its_covariates_and_then_repeats_the_forecast()
    {
        var (speed, holidays) = (
            $"speed={Wind("series")}",
            Folder.Write("holidays.csv", "day,name\n25/12/1976,Christmas\n17/03/1977,St Patrick\n25/12/1977,Christmas\n17/03/1979,St Patrick\n")
        );
        var fitted = Succeed(
            "fit",
            Wind("power"),
            "--covariate",
            speed,
            "--weekday",
            "--holidays",
            holidays,
            "--horizon",
            "3",
            "--out",
            Folder["fit"],
            "--json"
        );
        Refuse(Supou("fit", Wind("power"), "--holidays", Folder.Write("short.csv", "25/12/1977\n"), "--out", Folder["other"]), "holidays-end", "1977");
        Assert.Contains("stays at a value", File.ReadAllText(Folder["fit/report.html"]));
        string[] forecast = ["forecast", Folder["fit/model.json"], Wind("power"), "--out", Folder["later"], "--json"];
        Close.To(Points(fitted), Points(Succeed([.. forecast, "--covariate", speed, "--horizon", "3"])), 1e-9);
        Refuse(Supou(forecast), "--covariate speed=FILE");
        Refuse(Supou([.. forecast, "--covariate", speed]), "must reach 1979-01-10");
    }

    [Fact]
    public void A_further_column_of_a_long_file_carries_its_future_in_the_blank_rows()
    {
        var (x, noise) = (Samples.Autoregression(303, 2, 0.5, 1), Samples.Autoregression(303, 2, 0.5, 2));
        var lines =
            from t in Enumerable.Range(0, 303)
            from node in Enumerable.Range(0, 2)
            select FormattableString.Invariant(
                $"{new DateTime(2020, 1, 1).AddDays(t):yyyy-MM-dd},{"AB"[node]},{(t < 300 ? 3 * x[t, node] + noise[t, node] / 100 : null)},{x[t, node]}"
            );
        var path = Folder.Write("long.csv", string.Join('\n', lines.Prepend("date,site,load,temp")));
        var json = Succeed(
            "fit",
            path,
            "--value",
            "load",
            "--covariate",
            "temp",
            "--shape",
            "linear",
            "--horizon",
            "3",
            "--out",
            Folder["fit"],
            "--json"
        );
        Close.To(Matrix.Create(3, 2, (h, node) => 3 * x[300 + h, node]), Points(json), 0.05);
        Close.To(3, JsonNode.Parse(json)["responses"][0]["effects"][0]["estimate"].Number(), 0.01);
    }
}

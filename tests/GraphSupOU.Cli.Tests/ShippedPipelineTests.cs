using System.Text.RegularExpressions;

namespace GraphSupOU.Cli.Tests;

/// <summary>The pipelines in the folder of that name, with fewer runs, against the truth they simulate or values from NumPy.</summary>
public partial class ShippedPipelineTests : ToolTests
{
    [Fact]
    public void The_first_commands_summary_fits_one_screen_and_leads_with_the_papers_estimate_beside_ours()
    {
        var run = Supou("run", Repository.File("pipelines/irish-wind.yaml"), "--out", Folder["out"]);
        Assert.InRange(run.Output.Split('\n').Length, 10, 32);
        Assert.StartsWith("How does the paper's estimate compare with ours?\n  The paper's method gives alpha = 1.93 and c = -0.17, and ours alpha = 1.33", run.Output);
        Assert.Contains("One year in ten", run.Output);
        Assert.DoesNotContain("warning", run.Error);
        Assert.Contains("noisy eigenvalues is biased", File.ReadAllText(Folder["out/report.html"]));
    }

    [Fact]
    public void The_families_are_compared_by_both_estimators()
    {
        var fits = RunShipped("compare-families")["fits"];
        Assert.Equal(6, fits.AsArray().Count);
        Close.To(Reference.Values["irishWind"]["whittle"]["alpha"].Number(), Named(fits, "whittle-gamma")["mixing"]["alpha"].Number(), 1e-4);
    }

    [Fact]
    public void The_wind_forecast_beats_the_simple_baselines_covers_and_adds_up()
    {
        var result = RunShipped("irish-wind-forecast");
        double[] Scores(string model, string score) => Named(result["backtest"]["models"], model)[score].Numbers();
        foreach (var baseline in new[] { "mean", "persistence" })
        {
            var expected = Reference.Forecasts["wind"][baseline].Numbers();
            Close.To(expected, Scores(baseline, "rmse"), 1e-6);

            // At the furthest horizon the forecast is the season and the level, and so ties with the mean.
            var ratios = Scores("modes", "rmse").Zip(expected, (ours, theirs) => ours / theirs).ToArray();
            Assert.All(ratios[..^1], ratio => Assert.InRange(ratio, 0.7, 1));
            Assert.InRange(ratios[^1], 0.7, 1.002);
        }
        Assert.All(Scores("modes", "coverage"), share => Close.To(0.95, share, 0.01));

        var forecast = result["forecasts"][0];
        var nodes = forecast["nodes"].AsArray().Select(node => node.GetValue<string>()).ToList();
        var point = forecast["point"].ToMatrix();
        string[] westCoast = ["VAL", "SHA", "CLA", "BEL"];
        Assert.Equal("1979-01-14", forecast["times"].AsArray()[^1].GetValue<string>());
        Close.To(
            Enumerable.Range(0, 14).Select(h => westCoast.Average(node => point[h, nodes.IndexOf(node)])),
            forecast["totals"][0]["point"].Numbers(),
            1e-9
        );

        // Two weeks ahead, little but the season is left: each station is near its mean over the 18 years' Januaries.
        var january = Enumerable.Range(0, Reference.IrishWind.Rows).Where(t => new DateTime(1961, 1, 1).AddDays(t).Month == 1).ToArray();
        Assert.All(Enumerable.Range(0, nodes.Count), j => Close.To(1, point[13, j] / january.Average(t => Reference.IrishWind[t, j]), 0.2));
    }

    [Fact]
    public void The_power_curve_is_found_and_explains_most_of_the_power()
    {
        var result = RunShipped("wind-power");
        var (at, curve) = (result["responses"][0]["at"].Numbers(), result["responses"][0]["curve"].Numbers());
        static double Power(double speed) => 1 / (1 + Math.Exp((12 - speed) / 3));
        Close.To(at[2..12].Select(speed => Power(speed) - Power(at[2])), curve[2..12].Select(value => value - curve[2]), 0.06);
        Assert.All(Named(result["backtest"]["models"], "whittle")["rmse"].Numbers(), rmse => Assert.InRange(rmse, 0.02, 0.08));
    }

    [Fact]
    public void The_river_with_long_memory_is_found_to_have_it()
    {
        var fit = RunShipped("river")["fits"][0];
        Close.To(-0.8, fit["estimates"]["c"].Number(), 0.04);
        Assert.Equal(["yes", "yes", "yes", "no"], fit["findings"].AsArray().Select(finding => finding["verdict"].ToString().ToLowerInvariant()));
    }

    [Fact]
    public void Of_the_three_estimators_Whittles_is_nearest_the_truth_and_the_papers_furthest()
    {
        var fits = RunShipped("compare-estimators")["study"]["fits"];
        Assert.All(fits.AsArray(), fit => Assert.Equal(0, fit["failed"].GetValue<int>()));
        foreach (var (name, truth) in new[] { ("alpha", 1.5), ("c", -0.8) })
        {
            double Summary(string fit, string key) => Named(fits, fit)["parameters"][name][key].Number();

            // NumPy's Whittle estimates have an RMSE of at most 0.034, so the median of 20 has a standard error below 0.01.
            Close.To(truth, Summary("whittle", "median"), 0.03);
            Assert.InRange(Summary("gmm", "rmse"), Summary("whittle", "rmse"), Math.Min(0.25, Summary("two-step", "rmse")));
        }
    }

    [Fact]
    public void The_river_gives_back_its_truth_and_the_bootstrap_agrees_with_the_sandwich()
    {
        var fits = RunShipped("gmm-river")["fits"];
        var (asymptotic, resampled) = (Named(fits, "asymptotic"), Named(fits, "resampled"));
        foreach (var (name, truth) in new[] { ("alpha", 5), ("c", -0.5) })
        {
            var error = asymptotic["standardErrors"][name].Number();
            Close.To(truth, asymptotic["estimates"][name].Number(), Math.Min(3 * error, 0.1 * Math.Abs(truth)));

            // A standard deviation from 20 runs is itself uncertain by 16%.
            Close.To(1, resampled["standardErrors"][name].Number() / error, 0.5);
        }
        Assert.Contains("bootstrap", resampled["intervalMethod"].GetValue<string>());

        // Unit exponential jumps at intensity 5 have μ = 5 and Σ = 5(I + 11ᵀ).
        Close.To([5, 5, 5, 5], asymptotic["levy"]["mean"].Numbers(), 0.4);
        Close.To(Matrix.Create(4, 4, (i, j) => i == j ? 10 : 5), asymptotic["levy"]["covariance"].ToMatrix(), 0.8);
    }

    [Fact]
    public void The_papers_study_has_the_medians_of_NumPys()
    {
        var fits = RunShipped("paper-simulation-study")["study"]["fits"];
        Assert.Equal(20, fits.AsArray().Count);
        foreach (var lags in new[] { 10, 40, 100 })
            foreach (var (index, name) in new[] { (0, "alpha"), (1, "c") })
            {
                // The median of 20 runs has a standard error of about 0.4 median absolute errors.
                var expected = Reference.Values["study"][0][$"twoStep{lags}"];
                Close.To(
                    expected["median"][index].Number(),
                    Named(fits, $"paper-{lags}")["parameters"][name]["median"].Number(),
                    0.8 * expected["medianAbsoluteError"][index].Number()
                );
            }
    }

    [Fact]
    public void The_loss_surfaces_are_the_closed_form()
    {
        // On an undirected graph with c ≤ 0 this is the true radius. The paper's loss uses it for every c.
        static double Radius(double alpha, double c, int lag) => Math.Pow(1 + (1 + c) * lag, 1 - alpha);
        var surfaces = RunShipped("identifiability")["lossSurfaces"].AsArray();
        (double Alpha, double C)[] truths = [(1.5, -0.8), (2.5, -0.8), (2.5, 0), (4, -0.5)];
        Assert.Equal(truths.Length, surfaces.Count);
        foreach (var (surface, truth) in surfaces.Zip(truths))
        {
            var (alphas, effects) = (surface["alpha"].Numbers(), surface["c"].Numbers());
            var expected = Matrix.Create(100, 100, (i, j) =>
                Enumerable.Range(1, 30).Average(h => Math.Pow(Radius(alphas[i], effects[j], h) - Radius(truth.Alpha, truth.C, h), 2))
            );
            Close.To(expected, surface["loss"].ToMatrix(), 1e-9);
        }
    }

    private static JsonNode Named(JsonNode list, string name) => list.AsArray().Single(entry => entry["name"].GetValue<string>() == name);

    [Fact]
    public void The_Colorados_outlook_narrows_with_the_span_lies_about_its_mean_and_covers()
    {
        var outlook = RunShipped("colorado")["outlook"];
        var (year, decade) = (outlook["spans"][0]["quantiles"].ToMatrix().Row(29), outlook["spans"][1]["quantiles"].ToMatrix().Row(29));
        Assert.InRange((decade[2] - decade[0]) / (year[2] - year[0]), 0.3, 0.7);
        Assert.InRange(12 * decade[1], 13e6, 16e6);
        Assert.All(outlook["spans"].AsArray(), span => Assert.InRange((double)span["backtest"][0]["coverage"], 0.65, 0.92));
        Assert.Equal(1 + 10 * 600, File.ReadLines(Folder["out/records.csv"]).Count());
    }

    private JsonNode RunShipped(string name)
    {
        var text = File.ReadAllText(Repository.File($"pipelines/{name}.yaml"));
        var result = Result(Runs().Replace(text, "runs: 20").Replace("../data/", $"{Repository.File("data")}/"));
        Assert.Contains("<svg", File.ReadAllText(Folder["out/report.html"]));
        return result;
    }

    [GeneratedRegex(@"runs: \d+")]
    private static partial Regex Runs();
}

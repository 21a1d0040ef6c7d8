using GraphSupOU.IO;

namespace GraphSupOU.Cli.Tests;

/// <summary>Forecasters trained on short, skewed and spoilt series.</summary>
public class IntervalTests : ToolTests
{
    [SeededProperty(MaxTest = 80)]
    public void No_forecast_lies_outside_its_interval_and_every_trained_model_can_be_read_back(FsCheck.DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        T Any<T>(params T[] items) => items[random.Next(items.Length)];
        var (rows, nodes, skew, spike, slope) = (Any(20, 30, 60, 250), Any(1, 3, 12), Any(0.1, 1, 3), Any(0, 0, 2000, 1e12), Any(0, 0, 5));
        var noise = Samples.Autoregression(rows, nodes, Any(0, 0.8), random.Next());
        var raw = Samples.Series(rows, nodes, (t, j) => Math.Exp(skew * noise[t, j]) + slope * t + (t == 0 ? spike : 0));
        var series = Any(raw, raw.Log(), raw.Sqrt(), raw.Log1p(), raw.Standardise(), Samples.StlWithTrend(4).Remainder(raw)).OrThrow();
        var fit = new WhittleEstimator(Any(MixingFamily.Gamma, MixingFamily.Auto)).Fit(series, Graph.Path(nodes).OrThrow());
        ModelFile.Write(fit.OrThrow().ToForecaster(series).OrThrow(), Folder["model.json"]).OrThrow();
        var options = new ForecastOptions
        {
            Level = Any(0.01, 0.5, 0.8, 0.95),
            FirstRow = 0,
            Min = Any<double?>(null, 0),
            Totals = [new Total("all"), new Total("signed", Weights: [.. raw.Nodes.Select(_ => Any(-1.0, 2))])],
        };
        var forecast = ModelFile.Read(Folder["model.json"]).OrThrow().Forecast(raw, 6, options).OrThrow();
        foreach (var fan in forecast.Nodes.Select(node => forecast[node]).Concat(forecast.Totals))
            for (var h = 0; h < forecast.Horizon; h++)
                Assert.InRange(fan.Point[h], fan.Lower[h], fan.Upper[h]);
    }

    [SeededProperty(MaxTest = 30)]
    public void A_corrected_forecast_of_quickly_fading_noise_stays_near_its_mean(FsCheck.DoNotSize<int> seed, bool isWhite)
    {
        var series = Samples.Autoregression(400, 3, isWhite ? 0 : 0.3, seed.Item);
        var fit = new WhittleEstimator(MixingFamily.Auto).Fit(series, Graph.Path(3).OrThrow()).OrThrow();
        Assert.All(fit.Forecast(series, 50).OrThrow().Point.ToArray().Cast<double>(), value => Assert.InRange(value, -2, 2));
    }

    [Fact]
    public void A_forecast_that_overflows_is_an_error()
    {
        var logs = Samples.Autoregression(100, 1, 0.5, 1);
        var raw = Samples.Series(100, 1, (t, _) => Math.Exp(10 + logs[t, 0]));
        var forecaster = new WhittleEstimator(MixingFamily.Gamma)
            .Fit(raw, Graph.Path(1).OrThrow())
            .Bind(fit => fit.ToForecaster(raw))
            .OrThrow();
        Fails.With("forecast-overflow", forecaster.Forecast(raw, 1, new() { Totals = [new Total("huge", Weights: [1e308])] }), "'huge'");
    }

    [Theory]
    [InlineData(0, false)]
    [InlineData(2000, true)]
    public void A_forecast_that_is_off_centre_says_so_and_its_interval_still_holds_the_data(double spike, bool isOffCentre)
    {
        var noise = Samples.Normal(30, 8, 1);
        var series = Samples.Series(30, 8, (t, j) => 50 + noise[t, j] + (t == 0 ? spike : 0));
        var fit = new WhittleEstimator(MixingFamily.Auto).Fit(series, Graph.Isolated(series.Nodes).OrThrow()).OrThrow();
        var forecast = fit.Forecast(series, 1).OrThrow();
        Assert.Equal(isOffCentre, forecast.Warnings.Any(warning => warning.Code == "one-sided-errors"));
        Assert.All(forecast.Nodes.Select(node => forecast[node]), fan =>
            Assert.All([50, fan.Point[0]], (double value) => Assert.InRange(value, fan.Lower[0], fan.Upper[0]))
        );
    }
}

using System.Text.Json.Nodes;

namespace GraphSupOU.Functional.Tests;

/// <summary>The baselines and the local correction at full strength, against tests/reference/make_forecasts.py.</summary>
public class ForecastReferenceTests
{
    private static readonly JsonNode Values = Reference.Forecasts;

    private static readonly TimeSeries Series = Samples.Series(Values["series"].ToMatrix());

    private static readonly SupOUModel Model = SupOUModel
        .Create(
            Graph.FromAdjacency(Values["adjacency"].ToMatrix(), directed: true).OrThrow(),
            Values["correction"]["c"].Number(),
            MixingMeasure.OrnsteinUhlenbeck(Values["correction"]["rate"].Number()).OrThrow()
        )
        .OrThrow();

    [Theory]
    [InlineData("mean")]
    [InlineData("persistence")]
    [InlineData("ar")]
    [InlineData("gnar")]
    [InlineData("var")]
    public void A_baseline_agrees_with_NumPy(string name)
    {
        var expected = Values["backtest"];
        var options = new BacktestOptions(Horizons(expected), expected["trainingRows"].Number() / Series.Rows);
        var scores = Backtest.Run(Series, options, rows => Model.ToForecaster(rows)).OrThrow()[name];
        Close.To(expected[name]["rmse"].Numbers(), scores.Rmse, 1e-9);
        Close.To(expected[name]["mae"].Numbers(), scores.Mae, 1e-9);
    }

    /// <summary>The horizons lie at those for which the correction is fitted, between them, and past the last.</summary>
    [Theory]
    [InlineData("plain", false)]
    [InlineData("corrected", true)]
    public void A_forecast_agrees_with_NumPy(string name, bool useCorrection)
    {
        var expected = Values["correction"];
        var horizons = Horizons(expected);
        var rows = Series.Slice(0, expected["rows"].GetValue<int>()).OrThrow();
        var plain = Model.ToForecaster(rows, Samples.FamilyAlone).OrThrow();
        var history = History.Of(rows, Model.Mean);
        var past = PastForecasts.Of(plain.PredictorFor(rows.Rows), new(history, history.Values, Model.Graph), Ladder.MeasurableIn(rows.Rows));
        var features = new LocalFeatures(history.Values, past.Origins, Model.Graph, LocalFeatures.Linear);
        var local = new LocalCorrection(past.Horizons, [.. past.Horizons.Select((_, h) => LocalRegression.Try(past, h, features, past.Spreads()).Coefficients)]);
        var forecaster = useCorrection ? plain with { Corrections = [local] } : plain;
        var point = forecaster.Forecast(rows, horizons.Max()).OrThrow().Point;
        Close.To(expected[name].ToMatrix(), Matrix.Create(horizons.Count, point.Columns, (h, node) => point[horizons[h] - 1, node]), 1e-8);
    }

    private static ValueList<int> Horizons(JsonNode entry) => [.. entry["horizons"].AsArray().Select(horizon => horizon.GetValue<int>())];
}

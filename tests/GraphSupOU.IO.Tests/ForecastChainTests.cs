namespace GraphSupOU.IO.Tests;

public sealed class ForecastChainTests
{
    private static readonly TimeSeries Series = Samples.Autoregression(300, 2, 0.5, 1);

    /// <summary>Two joined nodes have the eigenvalues ±1, so with c = 0.9 the slowest rate is a tenth of a lone node's.</summary>
    [Fact]
    public void Beyond_the_measured_horizons_errors_grow_as_in_the_slowest_mode()
    {
        var model = SupOUModel.Create(Graph.Path(2).OrThrow(), 0.9, MixingMeasure.OrnsteinUhlenbeck(0.1).OrThrow()).OrThrow();
        var forecast = model.ToForecaster(Series, Samples.FamilyAlone).Bind(forecaster => forecaster.Forecast(Series, 100)).OrThrow();
        double Width(int horizon) => forecast.Upper[horizon - 1, 0] - forecast.Lower[horizon - 1, 0];
        Assert.Equal(Math.Sqrt((1 - Math.Exp(-2)) / (1 - Math.Exp(-0.64))), Width(100) / Width(32), 9);
    }

    [Fact]
    public void A_backtest_of_a_detrended_series_is_refused() =>
        Fails.With("detrended-before-backtest", Run(Samples.StlWithTrend(10).Remainder(Series).OrThrow(), Baseline.Mean), "function that trains");

    [Fact]
    public void A_faulty_predictor_is_named() =>
        Fails.With("invalid-prediction", Run(Series, new("mine", _ => new OneValue())), "'mine'", "must give 1 × 2");

    [Fact]
    public void Inputs_stay_beside_their_rows_and_reach_past_a_slice()
    {
        var series = Series with { Inputs = [new Input("x", Matrix.Create(1, 400, (_, row) => row), 0)] };
        var slice = series.Slice(100, 50).Bind(Transforms.Standardise).OrThrow().Restore(10);
        Assert.Equal(160, slice.ContextAt(7).Inputs[0].At(7 + 20, 1));
    }

    private static LanguageExt.Fin<Backtest> Run(TimeSeries series, Baseline baseline) =>
        Backtest.Run(series, new([1]) { Baselines = [baseline] }, rows =>
            new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck).Fit(rows).Bind(fit => fit.ToForecaster(rows))
        );

    private sealed class OneValue : Predictor
    {
        public override int Memory => 1;

        public override Matrix Predict(Matrix recent, int horizon) => Matrix.Identity(1);
    }
}

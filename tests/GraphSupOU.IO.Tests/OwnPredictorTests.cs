namespace GraphSupOU.IO.Tests;

/// <summary>A model from outside the library, through its public surface alone.</summary>
public sealed class OwnPredictorTests
{
    [Fact]
    public void A_predictor_of_ones_own_is_backtested_beside_ours()
    {
        var series = Samples.Autoregression(2000, 2, 0.8, 1);
        var options = new BacktestOptions([1, 3])
        {
            Baselines = [.. Baseline.Usual, new("true", _ => new Fading(0.8)), new("last", _ => new Fading(1))],
        };
        var backtest = Backtest
            .Run(series, options, rows =>
                new WhittleEstimator(MixingFamily.OrnsteinUhlenbeck).Fit(rows).Bind(fit => fit.ToForecaster(rows))
            )
            .OrThrow();
        Assert.Equal(backtest["persistence"].Crps, backtest["last"].Crps);
        Assert.InRange(backtest["true"].Rmse[1] / Math.Sqrt(1 + 0.64 + 0.64 * 0.64), 0.95, 1.05);
    }

    private sealed class Fading(double factor) : Predictor
    {
        public override int Memory => 1;

        public override Matrix Predict(Matrix recent, int horizon) =>
            Matrix.Create(horizon, recent.Columns, (h, node) => Math.Pow(factor, h + 1) * recent[0, node]);
    }
}

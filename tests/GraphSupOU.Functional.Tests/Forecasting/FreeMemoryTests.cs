using MathNet.Numerics.LinearAlgebra;

namespace GraphSupOU.Functional.Tests;

/// <summary>The free memory against dense algebra and plain sums, and on series whose season or level is known to move.</summary>
public class FreeMemoryTests
{
    private static readonly Graph Lattice = Graph.Lattice(2, 3).OrThrow();
    private static readonly SupOUModel Steady = SupOUModel.Create(Lattice, -0.6, MixingMeasure.Gamma(1.6, 1).OrThrow()).OrThrow();

    /// <summary>Row means of e^(−h/a) have the autocovariance 2a²·(1/a − 1 + e^(−1/a)) at lag 0, and a²·(1 − e^(−1/a))² at lag 1.</summary>
    [Fact]
    public void Each_steady_part_has_the_autocorrelation_of_the_row_means_of_its_shocks()
    {
        var parts = new MemoryParts(100, []);
        double[] lives = [.. parts.Terms.Select(term => term.Life)];
        Close.To([0.25, 50, lives[1] / lives[0]], [lives[0], lives[^1], lives[2] / lives[1]], 1e-12);
        static double Variance(double a) => 2 * a * a * (1 / a - 1 + Math.Exp(-1 / a));
        static double First(double a) => Math.Pow(a * (1 - Math.Exp(-1 / a)), 2);
        double Found(int part) => parts.Sum(Matrix.Create(1, parts.SteadyCount, (_, k) => k == part ? 1 : 0)).Autocovariances(0, 2)[1];
        var (quick, slow) = (lives[1], lives[2]);
        Close.To(
            [0, First(slow) / Variance(slow), (slow * First(slow) - quick * First(quick)) / (slow * Variance(slow) - quick * Variance(quick))],
            [Found(0), Found(3), Found(lives.Length + 2)],
            1e-12);
    }

    [Fact]
    public void A_band_of_nothing_but_rounding_error_is_no_part_of_a_periodograms_size() =>
        Close.To(4, FreeMemoryFit.Sizes(Matrix.FromRows([[1, 1e-30, 8]]), [1, 1, 2])[0], 1e-12);

    [SeededProperty(MaxTest = 30)]
    public void The_filter_predicts_as_a_dense_solve_does_with_the_level_known_or_not(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var (memory, rows, horizon) = (AnyMemory(random), 1 + random.Next(120), 1 + random.Next(60));
        var values = Vector<double>.Build.Dense(rows, _ => 3 + random.NextDouble());
        double Covariance(int lag) => Plain(memory, lag);
        var among = Matrix<double>.Build.Dense(rows, rows, (i, j) => Covariance(i - j));
        var (weights, ofLevel) = (
            among.Solve(Vector<double>.Build.Dense(rows, i => Covariance(rows - 1 + horizon - i))),
            among.Solve(0 * values + 1)
        );
        var level = ofLevel * values / ofLevel.Sum();

        var filter = new MemoryFilter(memory, 0);
        foreach (var value in values)
            filter.Add(value);
        var readout = memory.Readout([horizon]);
        Close.To(weights * values, readout.Times(filter.State)[0], 1e-7);
        Close.To(level, filter.Level, 1e-7);
        Close.To(1 / ofLevel.Sum(), filter.LevelVariance, 1e-7);
        Close.To(weights.Sum(), readout.Times(filter.StateOfOnes)[0], 1e-7);
        var next = Vector<double>.Build.Dense(rows, i => Covariance(rows - i));
        Close.To(Covariance(0) - next * among.Solve(next), filter.Variance, 1e-7);
    }

    [SeededProperty(MaxTest = 20)]
    public void A_distant_level_is_predicted_as_by_ordinary_kriging(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var (memory, rows, horizon) = (AnyMemory(random), 20 + random.Next(80), 1 + random.Next(60));
        var values = Vectors.Create(rows, _ => 1e6 + random.NextDouble());
        var system = Matrix<double>.Build.Dense(rows + 1, rows + 1, (i, j) => i < rows && j < rows ? Plain(memory, i - j) : i == j ? 0 : 1);
        var weights = system.Solve(Vector<double>.Build.Dense(rows + 1, i => i < rows ? Plain(memory, rows - 1 + horizon - i) : 1));
        var predictor = new NetworkPredictor(new(["a"], 500, new(Matrix.Identity(1)), memory, new([[0]], new Matrix(1, 1)), Matrix.Identity(1)));
        Close.To(
            values.Zip(weights, (value, weight) => value * weight).Sum(),
            predictor.PredictAll(new(1, rows, values), new(rows - 1, 1), [horizon])[0][0, 0],
            1e-4
        );
    }

    [SeededProperty(MaxTest = 20)]
    public void Sums_and_periodograms_have_their_closed_forms(DoNotSize<int> seed)
    {
        var random = new Random(seed.Item);
        var (memory, rows) = (AnyMemory(random), 2 + random.Next(300));
        var lags = Enumerable.Range(1, rows - 1);
        Close.To(rows * Plain(memory, 0) + 2 * lags.Sum(h => (rows - h) * Plain(memory, h)), memory.VarianceOfSum(0, rows), 1e-9);
        var (term, index) = (memory.Terms[random.Next(memory.Terms.Count)], 1 + random.Next(rows / 2));
        var expected =
            2
            * lags.Sum(h =>
                (1 - (double)h / rows)
                * Math.Exp(-h / term.Life)
                * double.CosPi(2 * term.Frequency * h)
                * double.CosPi(2.0 * index * h / rows)
            );
        Close.To(expected, FrequencyBands.ExpectedPeriodogram(term, rows)(index), 1e-8);
    }

    [Fact]
    public void A_season_that_moves_is_forecast_and_spoils_neither_the_estimates_nor_the_findings()
    {
        var (steady, moving) = (Steady.Simulate(4024, 1).OrThrow(), MovingWave(4024));
        var series = TimeSeries.Create(Lattice.Nodes, steady.ToMatrix() + moving).OrThrow();
        var (clean, rows) = (Prepared(steady, 4000), Prepared(series, 4000));
        var estimator = new WhittleEstimator(MixingFamily.GammaRate) { MovingSeasons = true };
        var (truth, fit) = (estimator.Fit(clean, Lattice).OrThrow(), estimator.Fit(rows, Lattice).OrThrow());
        Assert.Empty(truth.MovingPeriods);
        Assert.Equal([24], fit.MovingPeriods);
        Assert.All(["alpha", "c"], name => Assert.InRange(fit[name].Value - truth[name].Value, -0.1, 0.1));
        Assert.DoesNotContain(fit.Warnings, warning => warning.Code is "seasonality" or "poor-fit");
        Assert.Contains((estimator with { MovingSeasons = false }).Fit(rows, Lattice).OrThrow().Warnings, warning =>
            warning.Code is "seasonality" or "poor-fit"
        );

        double Error(bool isFree) =>
            Vectors.Norm(
                (
                    fit.ToForecaster(rows, new() { UseFreeMemory = isFree }).OrThrow().Forecast(rows, 24).OrThrow().Point
                    - series.Slice(4000, 24).OrThrow().ToMatrix()
                ).Data
            );
        Assert.InRange(Error(true) / Error(false), 0, 0.85);
    }

    [Fact]
    public void A_forecast_follows_a_level_that_has_moved_and_a_few_rows_do_not_move_it()
    {
        var quick = SupOUModel.Create(Lattice, -0.5, MixingMeasure.OrnsteinUhlenbeck(0.3).OrThrow()).OrThrow();
        var training = quick.Simulate(3000, 2).OrThrow();
        var forecaster = new WhittleEstimator(MixingFamily.Auto).Fit(training, Lattice).Bind(fit => fit.ToForecaster(training)).OrThrow();
        Matrix Ahead(int rows, double shift) =>
            forecaster
                .Forecast(
                    TimeSeries
                        .Create(Lattice.Nodes, quick.Simulate(rows, 3).OrThrow().ToMatrix() + Matrix.Create(rows, 6, (_, _) => shift))
                        .OrThrow(),
                    200
                )
                .OrThrow()
                .Point;
        Assert.All(Ahead(1500, 10).Row(199), value => Assert.InRange(value, 9.5, 10.5));
        Assert.All((Ahead(1500, 10) - Ahead(1500, 0)).Row(0), change => Assert.InRange(change, 9, 11));
        Assert.InRange(Ahead(20, 0).Row(199).Average(Math.Abs), 0, 0.3);
    }

    [Fact]
    public void The_free_family_finds_the_network_effect_and_the_autocorrelation_in_any_unit_of_time()
    {
        var series = Steady.Simulate(4000, 4).OrThrow();
        var fit = new WhittleEstimator(MixingFamily.Free).Fit(series, Lattice).OrThrow();
        Assert.InRange(
            fit.NetworkEffect - new WhittleEstimator(MixingFamily.Gamma).Fit(series, Lattice).OrThrow().NetworkEffect,
            -0.04,
            0.04
        );
        Assert.All([1.0, 5, 20], lag => Assert.InRange(fit.Mixing.Autocorrelation(lag) - Steady.Mixing.Autocorrelation(lag), -0.08, 0.08));
        var slower = new WhittleEstimator(MixingFamily.Free)
            .Fit(TimeSeries.Create(series.Nodes, series.ToMatrix(), delta: 24).OrThrow(), Lattice)
            .OrThrow();
        Close.To(fit.Mixing.Autocorrelation(5), slower.Mixing.Autocorrelation(120), 1e-3);
        Assert.True(fit.ToForecaster(series).OrThrow().Settings.UseFreeMemory);
    }

    private static FreeMemory AnyMemory(Random random)
    {
        var parts = new MemoryParts(100 + random.Next(5000), [new(1 / 24.0, 24), new(2 / 7.3, 7.3)]);
        return parts.Sum(Matrix.Create(1, parts.Spectra.Rows, (_, _) => Math.Pow(random.NextDouble(), 3)));
    }

    private static double Plain(FreeMemory memory, int lag) =>
        lag == 0
            ? memory.Variances[0]
            : memory
                .Terms.Select(
                    (term, k) => memory.Weights[0, k] * Math.Exp(-Math.Abs(lag) / term.Life) * double.CosPi(2 * term.Frequency * lag)
                )
                .Sum();

    /// <summary>A daily wave whose cosine and sine each have a weight that wanders over some weeks.</summary>
    private static Matrix MovingWave(int rows)
    {
        var (cosines, sines) = (Samples.Autoregression(rows, 6, 0.998, 5), Samples.Autoregression(rows, 6, 0.998, 6));
        return Matrix.Create(rows, 6, (t, node) =>
            0.15 * (cosines[t, node] * double.CosPi(t / 12.0) + sines[t, node] * double.SinPi(t / 12.0))
        );
    }

    private static TimeSeries Prepared(TimeSeries series, int rows) =>
        series.Slice(0, rows).Bind(new HarmonicRegression([24]).Remainder).OrThrow();
}

using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;

namespace GraphSupOU.Functional.Tests;

/// <summary>A shock's life, trends and lasting changes, on series where each is known.</summary>
public class AnswerTests
{
    [Fact]
    public void A_shock_fades_and_travels_as_the_true_recursion_says_whatever_the_nodes_share()
    {
        var (noise, values) = (Samples.Normal(40_000, 4, 1), new double[40_000, 3]);
        for (var t = 1; t < noise.Rows; t++)
            for (var node = 0; node < 3; node++)
                values[t, node] =
                    0.8 * values[t - 1, node] + (node > 0 ? 0.15 * values[t - 1, node - 1] : 0) + noise[t, node] + noise[t, 3];
        var shock = ShockLife.Of(Samples.Series(Matrix.From(values)), Graph.Path(3, directed: true).OrThrow()).OrThrow();
        Close.To(shock.Lags.Take(8).Select(lag => Math.Pow(0.8, lag)), shock.Own.Take(8), 0.02);
        Close.To(shock.Lags.Take(8).Select(lag => 0.15 * lag * Math.Pow(0.8, lag - 1)), shock.Neighbour.Take(8), 0.02);
        Close.To(Math.Log(0.5, 0.8), shock.Half.Value, 0.15);
        Close.To(Math.Log(0.1, 0.8), shock.Tenth.Value, 1);
        Assert.Null(ShockLife.Of(Samples.Series(200, 1, (t, _) => t)).OrThrow().Half);
    }

    /// <summary>
    /// The oracle inverts each correlation matrix, and takes fractional noise's autocorrelations from the gamma function.
    /// </summary>
    [Fact]
    public void A_trend_is_the_average_of_generalised_least_squares_over_the_memory()
    {
        const int Years = 20;
        var noise = Samples.Autoregression(12 * Years, 1, 0.8, 3);
        double[] months = [.. noise.Column(0).Select((value, t) => value + 0.006 * t)];
        var means = Vector<double>.Build.DenseOfEnumerable(months.Chunk(12).Select(Enumerable.Average));
        var design = Matrix<double>.Build.Dense(Years, 2, (year, k) => k == 0 ? 1 : year);
        (double Slope, double Error, double Weight) Fit(double d)
        {
            static double Gamma(double x) => MathNet.Numerics.SpecialFunctions.Gamma(x);
            double Correlation(int lag) => lag == 0 ? 1 : d == 0 ? 0 : Gamma(lag + d) * Gamma(1 - d) / Gamma(lag + 1 - d) / Gamma(d);
            var precision = Matrix<double>.Build.Dense(Years, Years, (i, j) => Correlation(Math.Abs(i - j))).Inverse();
            var covariance = (design.Transpose() * precision * design).Inverse();
            var line = covariance * design.Transpose() * precision * means;
            var variance = (means - design * line) * (precision * (means - design * line)) / (Years - 2);
            var weight = Math.Sqrt(precision.Determinant() * covariance.Determinant() / Math.Pow(variance, Years - 2));
            return (line[1], Math.Sqrt(variance * covariance[1, 1]), weight * Math.Exp(1.8 * d));
        }
        var fits = Enumerable.Range(0, 11).Select(k => Fit(0.049 * k)).ToArray();
        double Mean(Func<(double Slope, double Error, double Weight), double> term) =>
            fits.Sum(fit => fit.Weight * term(fit)) / fits.Sum(fit => fit.Weight);
        double Under(double slope) => Mean(fit => StudentT.CDF(fit.Slope, fit.Error, Years - 2, slope));
        var found = new Trends(TimeAxis.Create(new(2000, 1, 1), TimeUnit.Months).OrThrow(), [12]).Of("a", months);
        Close.To(
            [Mean(fit => fit.Slope), 0.025, 0.975, 2 * Math.Min(Under(0), 1 - Under(0))],
            [found.Slope, Under(found.Interval.Lower), Under(found.Interval.Upper), found.PValue],
            1e-7
        );
    }

    [Fact]
    public void The_answer_on_a_trend_tests_the_nodes_together_and_allows_for_their_number()
    {
        static double With(double together, params double[] pValues)
        {
            static NodeTrend Of(double p) => new("a", 1, new(0.5, 1.5)) { PValue = p };
            return new TrendFinding([.. pValues.Select(Of)], Of(together), null).PValue;
        }
        Close.To([0.18, 0.09, 0.02], [With(0.5, 0.03, 0.5, 0.9), With(0.5, 0.03, 0.03, 0.9), With(0.02, 0.2, 0.2, 0.9)], 1e-12);
        var noise = Samples.Normal(400, 3, 1);
        var rising = Samples.Series(400, 3, (t, node) => noise[t, node] + t / 50.0);
        Assert.Contains("The outlet '3' rises", TrendFinding.Measure(rising, Graph.Path(3, directed: true).OrThrow()).Answer(null, false).Summary);
    }

    [Theory]
    [InlineData(2, 1, true)]
    [InlineData(0, 3, false)]
    public void A_lasting_change_is_found_where_it_happened(double shift, double scale, bool isLevel)
    {
        var noise = Samples.Autoregression(3000, 1, 0.3, 1).Column(0);
        var change = RegimeChange.Find(
            [.. noise.Select((value, t) => t % 50 == 7 ? double.NaN : t < 1900 ? value : shift + scale * value)], nodes: 1);
        Assert.Equal((isLevel, true), (change.IsLevel, change.IsRise));
        Assert.InRange(change.Row, 1880, 1920);
    }

    [Fact]
    public void Long_memory_and_a_steady_trend_are_no_lasting_change()
    {
        var model = SupOUModel.Create(Graph.Path(1).OrThrow(), 0, MixingMeasure.Gamma(1.4).OrThrow()).OrThrow();
        Assert.InRange(Enumerable.Range(0, 100)
            .Count(seed => RegimeChange.Find([.. model.Simulate(1000, seed).OrThrow().Column(0)], 1) is not null), 0, 4);
        Assert.Null(RegimeChange.Find([.. Samples.Autoregression(3000, 1, 0.3, 1).Column(0).Select((value, t) => value + t / 300.0)], 1));
    }
}

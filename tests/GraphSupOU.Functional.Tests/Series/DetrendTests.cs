namespace GraphSupOU.Functional.Tests;

public class DetrendTests
{
    [Theory]
    [InlineData("remainder", new[] { 365 })]
    [InlineData("remainderForPeriods7And365", new[] { 7, 365 })]
    public void STL_agrees_with_R(string key, int[] periods)
    {
        var expected = Reference.Values["irishWind"];
        var clean = Reference.IrishWind.Sqrt().Bind(Samples.StlWithTrend(periods).Remainder).OrThrow();
        var rows = expected["zeroBasedRows"].Numbers();
        Close.To(expected[key].ToMatrix(), Matrix.Create(rows.Length, 12, (i, node) => clean[(int)rows[i], node]), 1e-8);
    }

    [SeededProperty]
    public void The_parts_of_STL_sum_to_the_series(PositiveInt size, PositiveInt extra, int seed)
    {
        var period = size.Get + 1;
        var series = Samples.Autoregression(2 * period + extra.Get, 2, 0.8, seed);
        var clean = Samples.StlWithTrend(period).Remainder(series).OrThrow();
        var parts = clean.Adjustments.Cast<RemovedPart>().ToArray();
        Assert.Equal(2, parts.Length);
        Close.To(
            series.ToMatrix(),
            Matrix.Create(series.Rows, 2, (t, node) => clean[t, node] + parts.Sum(part => part.At(t, node))),
            1e-12
        );
    }

    [Fact]
    public void Every_adjustment_is_undone()
    {
        var series = Samples.Series(300, 2, (t, node) => 0.5 + 0.4 * Math.Sin(t * t + node));
        var clean = series
            .Logit()
            .Bind(Transforms.Standardise)
            .Bind(new Loess(0.5).Remainder)
            .Bind(new HarmonicRegression([12.5]) { RemovesTrend = true }.Remainder);
        Close.To(series.ToMatrix(), clean.OrThrow().Restore().ToMatrix(), 1e-12);
        Close.To(series.ToMatrix(), series.Sqrt().Bind(Transforms.Log1p).Bind(Transforms.Log).OrThrow().Restore().ToMatrix(), 1e-14);
    }

    [Fact]
    public void Transforms_have_their_values()
    {
        var series = Samples.Series(3, 1, (t, _) => 0.25 * (t + 1));
        Close.To([-Math.Log(3), 0, Math.Log(3)], series.Logit().OrThrow().Column(0), 1e-15);
        Close.To([Math.Log(1.25), Math.Log(1.5), Math.Log(1.75)], series.Log1p().OrThrow().Column(0), 1e-15);
        Close.To([-1, 0, 1], series.Standardise().OrThrow().Column(0), 1e-15);
    }

    [Fact]
    public void Harmonic_regression_finds_a_fractional_period_and_continues_it()
    {
        static double Wave(long t) => 3 + 2 * Math.Sin(2 * Math.PI * t / 365.25 + 1) + Math.Cos(4 * Math.PI * t / 365.25);
        var clean = new HarmonicRegression([365.25]).Remainder(Samples.Series(900, 1, (t, _) => Wave(t))).OrThrow();
        Close.To(new double[900], clean.Column(0), 1e-10);
        Close.To(Wave(5000), ((RemovedPart)clean.Adjustments[0]).At(5000, 0), 1e-10);
    }

    [Fact]
    public void Loess_removes_a_line_and_keeps_a_fast_wave() =>
        Close.To(
            Enumerable.Range(0, 500).Select(t => Math.Cos(Math.PI * t)),
            new Loess(0.4).Remainder(Samples.Series(500, 1, (t, _) => 7 + 0.3 * t + Math.Cos(Math.PI * t))).OrThrow().Column(0),
            0.03
        );

    [Fact]
    public void Faults_name_the_node_and_row()
    {
        Fails.With("outside-domain", Samples.Series(4, 2, (t, node) => t == 2 && node == 1 ? 0 : 1).Log(), "'2'", "row 3", "log1p");
        Fails.With(
            "infinite-value",
            TimeSeries.Create(
                ["a"],
                new[,]
                {
                    { 1 },
                    { double.NegativeInfinity },
                }
            ),
            "'a'",
            "row 2"
        );
        Fails.With("constant-column", Samples.Series(4, 2, (t, node) => t * node).Standardise(), "'1'");
        Fails.With("too-few-rows", Samples.StlWithTrend(12).Remainder(Samples.Autoregression(24, 1, 0, 1)), "at least 25 rows");
    }

    [Fact]
    public void A_constant_column_is_still_constant_after_STL() =>
        Fails.With(
            "constant-column",
            Samples.StlWithTrend(7)
                .Remainder(Samples.Series(100, 2, (t, node) => node == 0 ? Math.Sin(t * t) : 0.1))
                .Bind(clean => clean.ScaledAutocovariance(5)),
            "'2'"
        );
}

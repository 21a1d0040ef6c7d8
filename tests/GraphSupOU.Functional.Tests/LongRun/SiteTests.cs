using MathNet.Numerics.Statistics;

namespace GraphSupOU.Functional.Tests;

/// <summary>Places with no data. Node "1" of a made-up field is hidden and asked for as a site.</summary>
public class SiteTests
{
    private static readonly (TimeSeries Series, ValueList<Site> Places) Field = new MadeUpField(0.5, false, 0.05, 0.3).Draw(13, 1460, 4);

    private static readonly TimeSeries Whole =
        TimeSeries.Create(Field.Series.Nodes, Field.Series.ToMatrix(), time: TimeAxis.Every(TimeSpan.FromDays(1), new(2001, 1, 1)).OrThrow()).OrThrow();

    private static readonly TimeSeries Others = Whole.WithNodes([.. Whole.Nodes.Skip(1)]);
    private static readonly Graph Network = Placed(Others);
    private static readonly SiteModel Sites = SiteModel.Fit(Others, Network, [Field.Places[0]]).OrThrow();

    private static Graph Placed(TimeSeries series) => Graph.Isolated(series.Nodes).Bind(graph => graph.WithSites(Field.Places)).OrThrow();

    [Fact]
    public void Kriging_gives_the_weights_and_the_variance_of_generalised_least_squares()
    {
        // With covariance C = sill − γ, the weights are C⁻¹(c + λ1), where λ makes them add up to 1.
        double[] at = [0, 1, 2.5, 4];
        var (sill, nugget) = (1 / (1 - Math.Exp(-0.5)), 0.1);
        double Covariance(double apart) => sill * Math.Exp(-Math.Abs(apart) / 2);
        var between = Matrix.Create(4, 4, (i, j) => Covariance(at[i] - at[j]) + (i == j ? nugget : 0)).ToMathNet();
        var toPlace = MathNet.Numerics.LinearAlgebra.CreateVector.Dense(4, i => Covariance(at[i] - 1.7));
        var (plain, ofOnes) = (between.Solve(toPlace), between.Solve(toPlace.Map(_ => 1.0)));
        var weights = plain + (1 - plain.Sum()) / ofOnes.Sum() * ofOnes;
        var kriged = new Variogram(1, 2, false, nugget).Krige(Matrix.Create(4, 4, (i, j) => Math.Abs(at[i] - at[j])), [.. at.Select(x => Math.Abs(x - 1.7))]);
        Close.To([.. weights, sill + nugget - 2 * weights * toPlace + weights * between * weights], [.. kriged.Weights, kriged.Variance], 1e-10);
    }

    [Fact]
    public void A_sites_history_beats_the_nearest_node_and_its_intervals_hold_the_truth()
    {
        var filled = Others.Fill(Network, new() { Sites = Sites }).OrThrow();
        var (truth, nearest) = (Whole.Column(0), Field.Places.Skip(1).MinBy(Field.Places[0].DistanceTo).Node);
        double Loss(ValueList<double> estimates) => truth.Zip(estimates, (value, estimate) => Math.Pow(value - estimate, 2)).Average();
        Assert.True(Loss(filled.Estimate.Column("1")) < Loss(Whole.Column(nearest)));
        var (lower, upper) = (filled.Lower.Column("1"), filled.Upper.Column("1"));
        Assert.InRange(truth.Select((value, t) => lower[t] <= value && value <= upper[t] ? 1.0 : 0).Average(), 0.9, 0.99);
        Assert.Equal(Others.Column("2"), filled.Estimate.Column("2"));
        Assert.InRange(truth.Average(), Sites.Means[0].Interval.Lower, Sites.Means[0].Interval.Upper);
    }

    [Fact]
    public void A_nodes_score_is_that_of_a_fit_that_never_saw_it()
    {
        var score = SiteModel.Fit(Whole, Placed(Whole), [new("elsewhere", 0.5, 0.5)]).OrThrow().Scores[0];
        var estimates = Others.Fill(Network, new() { Sites = Sites }).OrThrow().Estimate.Column("1");
        Close.To(Whole.Column(0).Zip(estimates, (value, estimate) => value - estimate).RootMeanSquare(), score.Rmse, 1e-9);
        Close.To(Sites.Means[0].Interval.Upper, score.Estimate.Interval.Upper, 1e-9);
    }

    [Fact]
    public void A_sites_records_vary_and_remember_as_a_nodes_do_and_leave_the_nodes_alone()
    {
        var records = Others.Generate(new() { Records = 30, Sites = Sites, Totals = [new("pair", ["1", "2"])] }, Network).OrThrow();
        var own = records.All().Select(record => record.Column("1").ToArray()).ToArray();
        Assert.InRange(own.Average(values => values.StandardDeviation()) / Whole.Column(0).StandardDeviation(), 0.92, 1.08);
        Assert.InRange(own.Average(values => Correlation.Pearson(values[1..], values[..^1])), 0.65, 0.75);

        // Their levels differ from the nodes' by as much as the site's mean is in doubt.
        var levels = records.All().Select(record => record.Column("1").Average() - Sites.WithEstimates(record.WithNodes(Others.Nodes).ByNode).Row(12).Average());
        var doubt = (Sites.Means[0].Interval.Upper - Sites.Means[0].Value) / 1.96;
        Assert.InRange(levels.StandardDeviation() / doubt, 0.7, 1.4);
        var plain = Others.Generate(new() { Records = 1 }, Network).OrThrow();
        Assert.Equal(plain.Record(0).Column("2"), records.Record(0).Column("2"));
        Assert.Equal(plain.Lows, records.Lows.Where(low => low.Name is not ("1" or "pair")));
        Assert.Equal(6, records.Lows.Count(low => low.Name == "1"));
    }

    [Fact]
    public void A_sites_outlook_and_forecast_are_wider_than_those_of_its_estimate_and_totals_take_it_in()
    {
        var smooth = new Total("smooth", Others.Nodes, Sites.Weights.Row(0));
        var outlook = Others.Outlook(new() { Sites = Sites, Totals = [new("all") { IsMean = true }, smooth] }, Network).OrThrow();
        double Width(string name) => outlook.Quantile(name, 0.9).Value - outlook.Quantile(name, 0.1).Value;
        Assert.True(Width("1") > 1.1 * Width("smooth"));
        Assert.Equal(double.NaN, outlook.Means[12].Observed);
        Close.To(Sites.Means[0].Interval.Upper, outlook.Means[12].Interval.Upper, 1e-9);
        Close.To(outlook.Means.Take(13).Average(mean => mean.Mean), outlook.Means[13].Mean, 1e-9);

        var options = new ForecastOptions { Sites = Sites, Scenarios = 3, Totals = [new("all"), smooth] };
        var forecast = new WhittleEstimator().Fit(Others, Network).Bind(fit => fit.ToForecaster()).Bind(model => model.Forecast(Others, 3, options)).OrThrow();
        Assert.True(forecast["1"].Upper[0] - forecast["1"].Lower[0] > 1.1 * (forecast["smooth"].Upper[0] - forecast["smooth"].Lower[0]));
        Close.To(forecast.Point.Row(0).Sum(), forecast["all"].Point[0], 1e-9);
        Assert.Equal(13, forecast.Scenarios[0].Columns);
    }

    [Fact]
    public void A_site_is_dark_at_night_and_keeps_to_the_nodes_capacity()
    {
        var hours = TimeAxis.Every(TimeSpan.FromHours(1), new(2001, 6, 1)).OrThrow();
        double Power(int t, int node) => t % 24 is < 6 or > 18 ? 0 : Math.Round(Math.Clamp(0.6 + 0.25 * Others[t, node], 0.01, 1), 2);
        var solar = TimeSeries.Create(Others.Nodes, Matrix.Create(1440, 12, Power), time: hours).OrThrow();
        var sites = SiteModel.Fit(solar, Network, [Field.Places[0]]).OrThrow();
        TimeSeries[] tables = [solar.Fill(null, new() { Sites = sites }).OrThrow().Upper, .. solar.Generate(new() { Sites = sites }).OrThrow().All()];
        Assert.All(tables.SelectMany(table => table.Column("1").Index()), each => Assert.InRange(each.Item, 0, each.Index % 24 is < 6 or > 18 ? 0 : 1));
    }

    [Fact]
    public void A_site_is_refused_where_the_nodes_cannot_speak_for_it()
    {
        var few = Others.WithNodes([.. Others.Nodes.Take(4)]);
        Fails.With("too-few-nodes", SiteModel.Fit(few, Placed(few), [Field.Places[0]]), "there are 4");
        Fails.With("site-too-far", SiteModel.Fit(Others, Network, [Field.Places[0], new("far", 3, 3)]), "'far'");
        var farms = Others.With(Matrix.Create(12, Others.Rows, (node, t) => (node % 3 == 0 ? 800 : 50) * Math.Exp(Others[t, node] / 3)));
        Fails.With("sizes-not-by-distance", SiteModel.Fit(farms, Network, [Field.Places[0]]), "capacity");
        Fails.With("no-coordinates", SiteModel.Fit(Others, Graph.Isolated(Others.Nodes).OrThrow(), [Field.Places[0]]), "'nodes'");
        Fails.With("duplicate-node", SiteModel.Fit(Others, Network, [new("2", 0.5, 0.5)]), "'2'");
        Fails.With("node-mismatch", Whole.Fill(null, new() { Sites = Sites }));
    }
}

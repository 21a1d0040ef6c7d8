namespace GraphSupOU.Functional;

/// <summary>
/// The parts of a forecast that come from sample paths: its scenarios, its sites and its totals.
/// Their quantiles and chances are those of the
/// scenarios, and of more paths like them.
/// </summary>
/// <param name="Options">What is asked for.</param>
/// <param name="Sites">The sites, within the forecast's bounds.</param>
/// <param name="Weights">For each total, the weights of the nodes and the sites.</param>
internal sealed record ForecastPaths(ForecastOptions Options, SiteModel? Sites, ValueList<double[]> Weights)
{
    /// <summary>With fewer paths the ends of a 95% interval would be too rough, and more would not show.</summary>
    public const int FewestPaths = 500, MostPaths = 2000;

    /// <summary>Between those, there are as many paths as hold about this many values.</summary>
    private const int PathValues = 10_000_000;

    public bool AreNeeded => Weights.Count + Options.Scenarios > 0 || Sites is not null;

    /// <summary>The parts for some nodes and sites, if the options name no others.</summary>
    public static Fin<ForecastPaths> Of(ValueList<string> names, ForecastOptions options, ValueBounds bounds) =>
        from weights in options.Totals.Select(total => total.WeightsOf(names)).Collect()
        from named in Check.All(Threshold.CheckNames(options.Thresholds, [.. names, .. options.Totals.Select(total => total.Name)]))
        select new ForecastPaths(options, options.Sites?.Within(bounds), weights);

    /// <summary>A forecast of the nodes with these parts, from the function that draws the path with a given number.</summary>
    public Forecast AddTo(Forecast forecast, Func<int, Matrix> drawPath)
    {
        var (nodes, sites) = (forecast.Nodes.Count, Sites?.Count ?? 0);
        double[][] Sums(Matrix values) =>
            [.. Enumerable.Range(nodes, sites).Select(site => values.RowSpan(site).ToArray()),
                .. Weights.Select(own => values.WeightedRows(own))];
        (Matrix? Scenario, double[][] Sums) Draw(int number)
        {
            var path = drawPath(number);
            path = Sites?.WithDraws(path, forecast.Time, SeededRandom.Split(~Options.Seed, number)) ?? path;
            return (number < Options.Scenarios ? path.Transpose() : null, Sums(path));
        }
        string[] names = [.. Sites?.Names ?? [], .. Options.Totals.Select(total => total.Name)];
        var forSums = names is [] ? 0 : Math.Clamp(PathValues / (nodes + 4 * sites) / forecast.Horizon, FewestPaths, MostPaths);
        var paths = Work.Map(Math.Max(forSums, Options.Scenarios), Draw, "scenarios");
        var points = Sums(Sites?.WithEstimates(forecast.Point.Transpose()) ?? forecast.Point.Transpose());
        var read = Work.Map(names.Length, k => Read(names[k], points[k], Array.ConvertAll(paths, path => path.Sums[k])));

        Matrix Wider(Matrix values, Func<ColumnForecast, ValueList<double>> part) =>
            Matrix.Create(
                values.Rows, nodes + sites, (h, column) => column < nodes ? values[h, column] : part(read[column - nodes].Fan)[h]);
        return forecast with
        {
            Nodes = [.. forecast.Nodes, .. names[..sites]],
            Point = Wider(forecast.Point, fan => fan.Point),
            Lower = Wider(forecast.Lower, fan => fan.Lower),
            Upper = Wider(forecast.Upper, fan => fan.Upper),
            Quantiles = [.. forecast.Quantiles.Select((values, k) => Wider(values, fan => fan.Quantiles[k]))],
            Scenarios = [.. paths.Select(path => path.Scenario).OfType<Matrix>()],
            Totals = [.. read[sites..].Select(each => each.Fan)],
            Chances = [.. forecast.Chances, .. read.SelectMany(each => each.Chances)],
        };
    }

    /// <summary>The forecast and the chances of one site or total, from its paths.</summary>
    private (ColumnForecast Fan, Chance[] Chances) Read(string name, double[] point, double[][] paths)
    {
        var sorted = Work.Map(point.Length, h => Vectors.Sorted(Array.ConvertAll(paths, path => path[h])));
        double[] Quantile(double probability) => Array.ConvertAll(sorted, values => Vectors.Quantile(values, probability));
        var (lower, upper) = NodeForecasts.Interval(Options.Level, point, Quantile);
        var fan = new ColumnForecast(name, new(point), new(lower), new(upper))
        {
            Quantiles = [.. Options.Quantiles.Select(probability => Quantile(probability).ToValueList())],
        };
        Chance ChanceOf(Threshold threshold) =>
            new(name, threshold, [.. sorted.Select(values => (double)values.Count(threshold.IsPassedBy) / values.Length)]);
        return (fan, Array.ConvertAll(Threshold.For(name, Options.Thresholds), ChanceOf));
    }
}

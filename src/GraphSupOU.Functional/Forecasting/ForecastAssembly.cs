namespace GraphSupOU.Functional;

/// <summary>Reads the points, intervals, quantiles, scenarios and totals of one forecast off its distributions.</summary>
internal static class ForecastAssembly
{
    /// <summary>The paths behind a total's interval.</summary>
    private const int TotalPaths = 2000;

    /// <summary>The forecast from the last row of a history.</summary>
    public static Fin<Forecast> Of(ForecastChain chain, History history, int horizon, ForecastOptions options) =>
        from weights in options.Totals.Select(total => total.WeightsOf(chain.Graph.Nodes)).Collect()
        let forecastsOf = chain.Forecast(history, new Origins(history.Rows - 1, 1), [.. Enumerable.Range(1, horizon)])
        let byNode = Work.Map(chain.Graph.Size, forecastsOf)
        let plain = OfNodes(chain.Graph.Nodes, history, byNode, options)
        let forecast = WithTotals(plain, () => Sampler(chain, history, byNode, options.Seed), weights, options) with
        {
            Scenarios = options.Scenarios == 0 ? [] : DrawScenarios(chain, history, byNode, horizon, options),
        }
        from finite in Check.All(CheckFinite(forecast))
        select forecast;

    private static Func<int, Matrix> Sampler(ForecastChain chain, History history, NodeForecasts[] byNode, long seed) =>
        Scenarios.Sampler((ShockPredictor)chain.Predictor.Within(history.Rows), chain.Errors.Residuals, byNode, seed);

    private static ValueList<Matrix> DrawScenarios(
        ForecastChain chain,
        History history,
        NodeForecasts[] byNode,
        int horizon,
        ForecastOptions options
    )
    {
        bool ReachesZero(int node) => byNode[node].Quantile(0.025).Min() <= 0;
        var drawPath =
            LongScenarios.Sampler(chain, history, horizon, options.Seed, ReachesZero) ?? Sampler(chain, history, byNode, options.Seed);
        return new(Work.Map(options.Scenarios, path => drawPath(path).Transpose(), "scenarios"));
    }

    private static Forecast OfNodes(ValueList<string> names, History history, NodeForecasts[] nodes, ForecastOptions options)
    {
        Matrix ByHorizon(Func<int, double[]> ofNode) => Matrix.FromRows(Work.Map(nodes.Length, ofNode)).Transpose();
        var intervals = Work.Map(nodes.Length, node => nodes[node].Interval(options.Level));
        return new Forecast(
            names,
            history.Time?.From(history.Rows),
            ByHorizon(node => nodes[node].Point),
            ByHorizon(node => intervals[node].Lower),
            ByHorizon(node => intervals[node].Upper),
            options.Level
        )
        {
            Probabilities = options.Quantiles,
            Quantiles = [.. options.Quantiles.Select(probability => ByHorizon(node => nodes[node].Quantile(probability)))],
        };
    }

    /// <summary>The forecast with its totals, whose quantiles are those of the same sums over many paths.</summary>
    private static Forecast WithTotals(
        Forecast forecast,
        Func<Func<int, Matrix>> sampler,
        ValueList<double[]> weights,
        ForecastOptions options
    )
    {
        if (weights is [])
            return forecast;
        var drawPath = sampler();
        double[][] TotalsOf(Matrix path) => [.. weights.Select(own => path.WeightedRows(own))];
        var paths = Work.Map(TotalPaths, i => TotalsOf(drawPath(i)), "totals");
        ColumnForecast Sum(Total total, int index)
        {
            var sorted = Work.Map(forecast.Horizon, h => paths.Select(sums => sums[index][h]).Order().ToArray());
            double[] Quantile(double probability) => Array.ConvertAll(sorted, sums => Vectors.Quantile(sums, probability));
            var point = forecast.Point.Times(weights[index]);
            var (lower, upper) = NodeForecasts.Interval(options.Level, point, Quantile);
            return new(total.Name, new(point), new(lower), new(upper))
            {
                Quantiles = [.. options.Quantiles.Select(probability => Quantile(probability).ToValueList())],
            };
        }
        return forecast with { Totals = [.. options.Totals.Select(Sum)] };
    }

    /// <summary>The error for a forecast that is no number, as undoing a logarithm can give. An interval may be unbounded.</summary>
    private static Error? CheckFinite(Forecast forecast)
    {
        var wrong = forecast
            .Nodes.Select(node => forecast[node]!)
            .Concat(forecast.Totals)
            .Where(fan => !fan.Point.All(double.IsFinite) || fan.Lower.Any(double.IsNaN) || fan.Upper.Any(double.IsNaN))
            .Select(fan => fan.Name)
            .ToArray();
        return Check.That(
            wrong.Length == 0,
            "forecast-overflow",
            $"The forecast of {Wording.Names(wrong)} is too large to be a number. Look for extreme values in the data, or use no transform."
        );
    }
}

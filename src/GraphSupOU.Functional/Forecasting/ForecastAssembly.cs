namespace GraphSupOU.Functional;

/// <summary>Reads the points, intervals, quantiles, scenarios and totals of one forecast off its distributions.</summary>
internal static class ForecastAssembly
{
    /// <summary>Fewer values do not show that a node never runs dry.</summary>
    private const int FewestForFloor = 200;

    /// <summary>The forecast from the last row of a history.</summary>
    public static Fin<Forecast> Of(ForecastChain chain, History history, int horizon, ForecastOptions options) =>
        from sums in ForecastPaths.Of([.. chain.Graph.Nodes, .. options.Sites?.Names ?? []], options, chain.Limits.Given)
        let unjudged = UnjudgedValues.In(history, chain.Errors.Calibration)
        let byNode = ByNode(chain, history, unjudged, horizon)
        let plain = OfNodes(chain.Graph.Nodes, history, byNode, options) with
        {
            Chances = Chances(chain, history, byNode, options.Thresholds),
            Warnings = unjudged.Warnings(chain.Graph.Nodes),
        }
        let forecast = sums.AreNeeded ? sums.AddTo(plain, Sampler(chain, history, byNode, options.Seed)) : plain
        from finite in Check.All(CheckFinite(forecast))
        select forecast;

    private static NodeForecasts[] ByNode(ForecastChain chain, History history, UnjudgedValues unjudged, int horizon)
    {
        Func<int, NodeForecasts> From(History past) =>
            chain.Forecast(past, new Origins(past.Rows - 1, 1), [.. Enumerable.Range(1, horizon)]);
        var tempered = From(unjudged.Tempered);
        var asSeen = unjudged.Nodes is [] ? tempered : From(history);
        return Work.Map(chain.Graph.Size, node => unjudged.Nodes.Contains(node) ? asSeen(node) : tempered(node));
    }

    /// <summary>
    /// The path with a given number. A node that has never run dry does not do so in a path: under its least value, it closes in on 0
    /// without reaching it.
    /// </summary>
    private static Func<int, Matrix> Sampler(ForecastChain chain, History history, NodeForecasts[] byNode, long seed)
    {
        var drawPath = LongScenarios.Sampler(chain, history, byNode, seed)
            ?? Scenarios.Sampler((ShockPredictor)chain.Predictor.Within(history.Rows), chain.Errors.Residuals, byNode, seed);
        var valuesOf = history.Restored(new(0, history.Rows));
        var floors = Work.Map(byNode.Length, node =>
            byNode[node].Possible.Bounds.Lower == 0
            && Vectors.Present(valuesOf(node)) is { Length: >= FewestForFloor } seen
            && PossibleValues.IsAlwaysPositive(seen)
                ? TensorPrimitives.Min(seen)
                : 0);
        return number =>
        {
            var path = drawPath(number);
            foreach (var (node, floor) in floors.Index().Where(each => each.Item > 0))
                foreach (ref var value in path.RowSpan(node))
                    value = value < floor ? byNode[node].Possible.Nearest(floor * Math.Exp(value / floor - 1)) : value;
            return path;
        };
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

    private static ValueList<Chance> Chances(ForecastChain chain, History history, NodeForecasts[] nodes, ValueList<Threshold> thresholds)
    {
        ValueList<int> horizons = [.. Enumerable.Range(1, nodes[0].Point.Length)];
        var calibrations = ChanceCalibration.Of(chain, history, thresholds, horizons[^1]);
        Chance[] OfNode(int node) =>
            Array.ConvertAll(
                calibrations[node], own => new Chance(chain.Graph.Nodes[node], own.Threshold, new(own.Chances(nodes[node], horizons))));
        return [.. Work.Map(nodes.Length, OfNode).SelectMany(own => own)];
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

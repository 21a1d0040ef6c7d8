namespace GraphSupOU.Functional;

/// <summary>The points, intervals, scenarios and totals of one forecast.</summary>
internal sealed class ForecastAssembly
{
    /// <summary>The paths behind a total's interval.</summary>
    private const int TotalPaths = 2000;

    private readonly Forecaster forecaster;
    private readonly ModelPredictor predictor;
    private readonly ForecastChain chain;
    private readonly AdjustmentContext future;
    private readonly double least;
    private readonly double most;

    /// <summary>The rows for which each node has been missing, which lengthen its horizon.</summary>
    private readonly int[] silent;

    /// <summary>The centred forecasts, with one row per node and one column per horizon.</summary>
    private readonly Matrix points;

    /// <summary>The size of their errors.</summary>
    private readonly Matrix scales;

    /// <summary>The forecasts that are certain, in the same shape.</summary>
    private readonly Spread certain;

    private ForecastAssembly(Forecaster forecaster, History history, int horizon, ForecastOptions options)
    {
        var nodes = history.Values.Rows;
        var kept = Math.Min(history.Values.Columns, 2 * ModalPredictor.MostRows);
        this.forecaster = forecaster;
        predictor = forecaster.PredictorFor(kept);
        chain = forecaster.ChainWith(predictor);
        future = history.Future;
        least = options.Min ?? double.NegativeInfinity;
        most = options.Max ?? double.PositiveInfinity;

        var z = history.Values.View.ColumnRange(history.Values.Columns - kept, kept).ToMatrix();
        silent = Work.Map(nodes, node => kept - 1 - z.RowSpan(node).LastIndexOfAnyExcept(double.NaN));
        var seen = z.Copy();
        History.FillForwards(z, 0, predictor, forecaster.Residuals);
        var (origin, horizons) = (new Origins(kept - 1, 1), Enumerable.Range(1, horizon).ToArray());
        var ahead = chain.Predict(z, origin, horizons);
        var spreads = chain.Spreads(seen, future.After(-kept), origin, horizons, ahead);
        points = Matrix.Create(nodes, horizon, (node, h) => ahead[h].Data[node]);
        var widening = Vectors.Create(horizon + silent.Max(), h => chain.Errors.Widening(h + 1));
        scales = Matrix.Create(nodes, horizon, (node, h) =>
            chain.Errors.Calibration.Scale(h + 1 + silent[node], node) * widening[h + silent[node]] * spreads[h].Sizes.Data[node]
        );
        certain = new Spread(
            scales,
            spreads[0].Pins is null ? null : Matrix.Create(nodes, horizon, (node, h) => spreads[h].Pins!.Data[node])
        );
    }

    public static Fin<Forecast> Of(Forecaster forecaster, History history, int horizon, ForecastOptions options) =>
        options
            .Totals.Select(total =>
                NodeNames.Match(
                    total.Nodes ?? forecaster.Model.Graph.Nodes,
                    $"the total '{total.Name}'",
                    forecaster.Model.Graph.Nodes,
                    "the model",
                    allowSpare: true
                )
            )
            .Collect()
            .Map(members => new ForecastAssembly(forecaster, history, horizon, options).Build(history, options, members))
            .Bind(forecast => Check.All(Overflow(forecast)).Map(_ => forecast));

    /// <summary>The error for a forecast that is no number, as undoing a logarithm can give. An interval may be unbounded.</summary>
    private static Error? Overflow(Forecast forecast)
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

    private Forecast Build(History history, ForecastOptions options, ValueList<int[]> members)
    {
        double low = (1 - options.Level) / 2,
            high = 1 - low;
        Matrix Shifted(Func<int, double> errorAt)
        {
            var errors = Vectors.Create(points.Columns + silent.Max(), h => errorAt(h + 1));
            return Restored(Matrix.Create(points.Rows, points.Columns, (node, h) => scales[node, h] * errors[h + silent[node]]))
                .Transpose();
        }
        var calibration = chain.Errors.Calibration;
        var point = Restored(new Matrix(points.Rows, points.Columns));
        var weights = new Matrix(members.Count, points.Rows);
        for (var i = 0; i < members.Count; i++)
            for (var k = 0; k < members[i].Length; k++)
                weights[i, members[i][k]] += options.Totals[i].Weights?[k] ?? 1;

        var count = Math.Max(options.Scenarios, members.Count > 0 ? TotalPaths : 0);
        var draw = count > 0 ? Sampler(options.Seed) : null;
        var paths = Work.Map(
            count,
            i =>
            {
                var path = draw!(i);
                return (Whole: i < options.Scenarios ? path.Transpose() : null, Sums: weights * path);
            },
            "scenarios"
        );
        ValueList<double> Quantiles(int total, double probability) =>
            new(
                Vectors.Create(points.Columns, h =>
                    Vectors.Quantile([.. paths.Take(TotalPaths).Select(path => path.Sums[total, h]).Order()], probability)
                )
            );

        // After a transform the sum of the nodes' medians can lie outside the central range of their sum, so the interval reaches to it.
        ColumnForecast Sum(Total total, int i)
        {
            var sum = (weights * point).Row(i);
            return new(total.Name, sum, [.. Quantiles(i, low).Zip(sum, Math.Min)], [.. Quantiles(i, high).Zip(sum, Math.Max)])
            {
                Quantiles = [.. options.Quantiles.Select(probability => Quantiles(i, probability))],
            };
        }

        return new Forecast(
            forecaster.Model.Graph.Nodes,
            history.Time?.From(history.Values.Columns),
            point.Transpose(),
            Shifted(h => calibration.Interval(h, options.Level).Lower),
            Shifted(h => calibration.Interval(h, options.Level).Upper),
            options.Level
        )
        {
            Probabilities = options.Quantiles,
            Quantiles = [.. options.Quantiles.Select(probability => Shifted(h => calibration.Quantile(h, probability)))],
            Scenarios = [.. paths.Select(path => path.Whole).OfType<Matrix>()],
            Totals = [.. options.Totals.Select(Sum)],
            Warnings = [.. ForecastWarnings.OfHistory(forecaster, history, silent, points.Columns).OfType<Warning>()],
        };
    }

    /// <summary>
    /// Paths from past one-step errors, drawn as whole rows and run through
    /// the model, then scaled to the errors measured at each horizon.
    /// </summary>
    private Func<int, Matrix> Sampler(long seed)
    {
        Matrix Departure(int path)
        {
            var random = new SeededRandom(SeededRandom.Split(seed, path));
            var picks = Enumerable.Range(0, points.Columns).Select(_ => random.Next(forecaster.Residuals.Columns)).ToArray();
            return predictor.Propagate(Matrix.Create(points.Rows, points.Columns, (node, h) => forecaster.Residuals[node, picks[h]]));
        }

        var pilots = Math.Clamp(3_000_000 / points.Data.Length, 300, 3000);
        var squares = Work.Map(10, group =>
            {
                var sum = new Matrix(points.Rows, points.Columns);
                for (var path = group; path < pilots; path += 10)
                {
                    var departure = Departure(-10 - path).Data;
                    TensorPrimitives.MultiplyAdd<double>(departure, departure, sum.Data, sum.Data);
                }
                return sum;
            })
            .Aggregate((a, b) => a + b);
        var factors = Matrix.Create(points.Rows, points.Columns, (node, h) =>
            squares[node, h] > 0 ? scales[node, h] / Math.Sqrt(squares[node, h] / pilots) : 0
        );
        return path =>
        {
            var departure = Departure(path);
            TensorPrimitives.Multiply<double>(departure.Data, factors.Data, departure.Data);
            return Restored(departure);
        };
    }

    /// <summary>The forecasts plus some departures from them, in the original units.</summary>
    private Matrix Restored(Matrix departures)
    {
        var values = points + departures;
        for (var node = 0; node < values.Rows; node++)
        {
            chain.Scale.Restore(node, future, values.RowSpan(node));
            certain.Pin(node, values.RowSpan(node));
        }
        TensorPrimitives.Clamp<double>(values.Data, least, most, values.Data);
        return values;
    }
}

namespace GraphSupOU.Functional;

/// <summary>The points, intervals, scenarios and totals of one forecast.</summary>
internal sealed class ForecastAssembly
{
    /// <summary>The paths behind a total's interval.</summary>
    private const int TotalPaths = 2000;

    private readonly Forecaster forecaster;
    private readonly ModelPredictor predictor;
    private readonly ValueList<double> mean;
    private readonly long nextRow;

    /// <summary>The rows for which each node has been missing, which lengthen its horizon.</summary>
    private readonly int[] silent;

    /// <summary>The centred forecasts and the size of their errors, with one row per node.</summary>
    private readonly Matrix points,
        scales;

    private ForecastAssembly(Forecaster forecaster, History history, int horizon)
    {
        var (d, kept) = (history.Values.Rows, Math.Min(history.Values.Columns, 2 * ModalPredictor.MostRows));
        (this.forecaster, predictor, mean, nextRow) = (
            forecaster,
            forecaster.PredictorFor(kept),
            forecaster.Model.Mean,
            history.FirstRow + history.Values.Columns
        );
        var z = history.Values.View.ColumnRange(history.Values.Columns - kept, kept).ToMatrix();
        silent = Work.Map(d, node => kept - 1 - z.RowSpan(node).LastIndexOfAnyExcept(double.NaN));
        History.FillForwards(z, 0, predictor, forecaster.Residuals);
        var ahead = forecaster.Predict(predictor, z, new Origins(kept - 1, 1), [.. Enumerable.Range(1, horizon)]);
        points = Matrix.Create(d, horizon, (node, h) => ahead[h].Data[node]);
        var growth = Growth(horizon + silent.Max());
        scales = Matrix.Create(d, horizon, (node, h) =>
            forecaster.Calibration.Scale(h + 1 + silent[node], node) * growth[h + silent[node]]
        );
    }

    public static Fin<Forecast> Of(Forecaster forecaster, History history, int horizon, ForecastOptions options) =>
        options
            .Totals.Select(total =>
                NodeNames.Match(total.Nodes, $"the total '{total.Name}'", forecaster.Model.Graph.Nodes, "the model", allowSpare: true)
            )
            .Collect()
            .Map(members => new ForecastAssembly(forecaster, history, horizon).Build(history, options, members));

    private Forecast Build(History history, ForecastOptions options, ValueList<int[]> members)
    {
        double low = (1 - options.Level) / 2,
            high = 1 - low;
        Matrix End(double probability) =>
            Restored(
                Matrix.Create(points.Rows, points.Columns, (node, h) =>
                    scales[node, h] * forecaster.Calibration.Quantile(h + 1 + silent[node], probability)
                )
            );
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

        return new Forecast(
            forecaster.Model.Graph.Nodes,
            history.Time?.From(history.Values.Columns),
            point.Transpose(),
            End(low).Transpose(),
            End(high).Transpose(),
            options.Level
        )
        {
            Scenarios = [.. paths.Select(path => path.Whole).OfType<Matrix>()],
            Totals =
            [
                .. options.Totals.Select(
                    (total, i) => new TotalForecast(total.Name, (weights * point).Row(i), Quantiles(i, low), Quantiles(i, high))
                ),
            ],
            Warnings = [.. Warnings(history)],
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
            forecaster.Restore(node, mean[node], nextRow, values.RowSpan(node));
        return values;
    }

    /// <summary>Past the last horizon that was measured, errors grow as √(1 − φ²) does in the slowest mode.</summary>
    private double[] Growth(int horizons)
    {
        var (model, last) = (forecaster.Model, forecaster.Calibration.Horizons[^1]);
        var rate = (1 + Math.Min(model.NetworkEffect, 0) * model.Graph.SpectralRadius) * forecaster.Delta;
        double Size(int horizon) =>
            Math.Sqrt(1 - Math.Pow((1 - forecaster.Noise) * model.Mixing.Autocorrelation(rate * horizon), 2) + 1e-15);
        return Vectors.Create(horizons, h => h < last ? 1 : Size(h + 1) / Size(last));
    }

    private IEnumerable<Warning> Warnings(History history)
    {
        if (silent.Any(rows => rows > 0))
            yield return new(
                "latest-rows-missing",
                $"The latest value is missing at {Wording.Names(forecaster.Model.Graph.Nodes.Where((_, node) => silent[node] > 0))}. It was predicted from the rest, and the intervals there are wider."
            );
        if (points.Columns > forecaster.Calibration.Horizons[^1] || forecaster.TrainingRows < 100)
            yield return new(
                "few-past-errors",
                $"{forecaster.TrainingRows} training rows measure forecast errors up to horizon {forecaster.Calibration.Horizons[^1]} at best. The intervals are rough, and beyond that they follow the model."
            );
        if (
            forecaster
                .Adjustments.OfType<Trend>()
                .Any(trend =>
                    nextRow > trend.FirstRow + 1.1 * trend.Levels.Columns + 0.1 * trend.FirstRow
                    || trend.FirstRow > 0 && nextRow < trend.FirstRow + ModalPredictor.MostRows
                )
        )
            yield return new(
                "stale-trend",
                "The data end far from the end of the training series, so the model's trend is held at its nearest value. Refit if the level has moved."
            );
        if (history.Values.Columns < Math.Min(forecaster.TrainingRows, 50) && forecaster.PredictorFor(50).Memory > history.Values.Columns)
            yield return new(
                "short-history",
                $"Only {history.Values.Columns} past rows were given, so the intervals are a little too narrow. A few hundred give the best forecast."
            );
    }
}

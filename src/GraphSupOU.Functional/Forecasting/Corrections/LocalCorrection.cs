namespace GraphSupOU.Functional;

/// <summary>
/// A regression of the model's past errors on the last few rows at each node and its neighbours. It takes up what a supOU process cannot
/// express: a smooth start to the autocorrelation, a node unlike the rest, a neighbour that leads. Each node's coefficients are shrunk
/// towards the common ones, and those towards zero, as far as cross-validation within the training rows says.
/// </summary>
/// <param name="Horizons">The horizons at which it was fitted.</param>
/// <param name="Coefficients">For each of them, one row per node and one column per feature.</param>
internal sealed record LocalCorrection(ValueList<int> Horizons, ValueList<Matrix> Coefficients) : Correction
{
    public const int FeatureCount = 14;

    /// <summary>The last rows that are features one by one. Three show a level, a slope and a bend.</summary>
    private const int Lags = 3;

    /// <summary>The strongest neighbours that are features one by one. Few networks have more at a typical node.</summary>
    private const int Leaders = 4;

    /// <summary>The blocks of consecutive origins that are held out in turn.</summary>
    private const int Folds = 5;

    /// <summary>The number of past rows that the features look at.</summary>
    public const int Memory = 24;

    /// <summary>The features of the model's own forecast, at the node and around it, which come just before the leaders.</summary>
    private const int OwnForecast = FeatureCount - Leaders - 2;
    private const int ForecastAround = OwnForecast + 1;

    /// <summary>
    /// The ridge of a thousandth keeps the weight of a feature as large as the errors below about √1000. A forecast with a larger
    /// weight has faded to next to nothing, and the regression is scaling it up again.
    /// </summary>
    private const double FadedWeight = 30;

    public static LocalCorrection Of(PastErrors past, Graph graph)
    {
        var features = new Features(past.Values, past.Origins, graph);
        var spreads = Vectors.Create(graph.Size, node => Math.Max(Vectors.Norm(past.Values.RowSpan(node)), 1e-300));
        Matrix AtHorizon(int h)
        {
            var errors = past.At(h);
            var around = graph.Averaging.Times(1, past.Forecasts[h]);
            Matrix[] GramsOf(int node)
            {
                double[] rows = [.. features.Of(node, past.Forecasts[h], around).Data, .. errors.RowSpan(node)];
                return FoldGrams(new Matrix(FeatureCount + 1, errors.Columns, rows), spreads[node]);
            }
            return CrossValidated(Work.Map(graph.Size, GramsOf));
        }
        return new LocalCorrection(past.Horizons, new(Work.Map(past.Horizons.Count, AtHorizon, "correcting forecasts")));
    }

    /// <summary>The corrected forecasts. Beyond the last horizon that was fitted, the correction fades out.</summary>
    public override Matrix[] Apply(Matrix[] forecasts, Matrix z, Origins origins, IReadOnlyList<int> horizons, Graph graph)
    {
        var features = new Features(z, origins, graph);
        return Work.Map(
            horizons.Count,
            h =>
            {
                var weights = Math.Min(1, Math.Pow((double)Horizons[^1] / horizons[h], 2)) * WeightsAt(horizons[h]);
                Matrix corrected = forecasts[h].Copy(),
                    around = graph.Averaging.Times(1, forecasts[h]);
                for (var node = 0; node < z.Rows; node++)
                {
                    var rows = features.Of(node, forecasts[h], around);
                    for (var k = 0; k < FeatureCount; k++)
                        Vectors.AddScaled(weights[node, k], rows.RowSpan(k), corrected.RowSpan(node));
                }
                return corrected;
            },
            "applying corrections"
        );
    }

    /// <summary>
    /// The coefficients between two fitted horizons. Those that scale up a faded forecast would explode on the larger forecast of an
    /// earlier horizon, so such a node keeps those of the horizon below.
    /// </summary>
    private Matrix WeightsAt(int horizon)
    {
        var (below, above, share) = PastErrors.Between(Horizons, horizon);
        var (earlier, later) = (Coefficients[below], Coefficients[above]);
        var weights = ((1 - share) * earlier).Plus(share, later);
        for (var node = 0; node < weights.Rows; node++)
            if (Math.Max(Math.Abs(later[node, OwnForecast]), Math.Abs(later[node, ForecastAround])) > FadedWeight)
                earlier.RowSpan(node).CopyTo(weights.RowSpan(node));
        return weights;
    }

    /// <summary>For each fold, the Gram matrix of a node's features followed by its error, in that node's own unit.</summary>
    private static Matrix[] FoldGrams(Matrix rows, double spread)
    {
        int Start(int fold) => fold * rows.Columns / Folds;
        return Work.Map(Folds, fold =>
            MatrixProduct.Gram(rows.View.ColumnRange(Start(fold), Start(fold + 1) - Start(fold)), 1 / (spread * spread))
        );
    }

    /// <summary>The coefficients at the pooling and the overall strength that do best on held-out folds.</summary>
    private static Matrix CrossValidated(Matrix[][] grams)
    {
        var totals = Array.ConvertAll(grams, folds => folds.Aggregate((a, b) => a + b));
        var trials = new[] { 0.03, 0.3, 3, 1e3 }.Select(pooling =>
        {
            // The held-out squared error at a strength s is e·e − 2s·gain + s²·cost.
            double gain = 0,
                cost = 0;
            for (var fold = 0; fold < Folds; fold++)
            {
                var fitted = Solve([.. totals.Select((total, node) => total - grams[node][fold])], pooling);
                for (var node = 0; node < grams.Length; node++)
                {
                    var image = grams[node][fold].Times([.. fitted.RowSpan(node), 0]);
                    (gain, cost) = (gain + image[^1], cost + Vectors.Dot(fitted.RowSpan(node), image.AsSpan(..^1)));
                }
            }
            var strength = cost > 0 ? Math.Clamp(gain / cost, 0, 1) : 0;
            return (Pooling: pooling, Strength: strength, Saved: strength * (2 * gain - strength * cost));
        });
        var best = trials.MaxBy(trial => trial.Saved);
        return best.Strength * Solve(totals, best.Pooling);
    }

    /// <summary>Least squares for each node on its own rows together with a multiple of the average node's.</summary>
    private static Matrix Solve(Matrix[] grams, double pooling)
    {
        var average = 1.0 / grams.Length * grams.Aggregate((a, b) => a + b);
        return new Matrix(
            grams.Length,
            FeatureCount,
            [
                .. grams.SelectMany(own =>
                {
                    var gram = own.Plus(pooling, average);
                    var normal = gram.View.Block(0, FeatureCount, 0, FeatureCount).ToMatrix();
                    for (var k = 0; k < FeatureCount; k++)
                        normal[k, k] = normal[k, k] > 0 ? 1.001 * normal[k, k] : 1;
                    return Cholesky.WithLeastRidge(normal).Solve(gram.RowSpan(FeatureCount)[..FeatureCount]);
                }),
            ]
        );
    }

    /// <summary>
    /// A node's forecast and last rows, the same for the mean of its
    /// neighbours, two longer means, and its strongest neighbours' last rows.
    /// </summary>
    private sealed class Features
    {
        private readonly Graph graph;
        private readonly Matrix[] shared;

        public Features(Matrix z, Origins origins, Graph graph)
        {
            Matrix Mean(int rows) => 1.0 / rows * Enumerable.Range(0, rows).Select(lag => origins.At(z, -lag)).Aggregate((a, b) => a + b);
            var own = Enumerable.Range(0, Lags).Select(lag => origins.At(z, -lag)).ToArray();
            (this.graph, shared) = (
                graph,
                [.. own, .. own.Select(values => graph.Averaging.Times(1, values)), Mean(Memory / 3), Mean(Memory)]
            );
        }

        public Matrix Of(int node, Matrix forecast, Matrix forecastAround)
        {
            var rows = new Matrix(FeatureCount, forecast.Columns);
            var leaders = graph
                .Averaging.ColumnsOf(node)
                .OrderByDescending(other => graph.Adjacency[other, node])
                .ThenBy(other => graph.Nodes[other], StringComparer.Ordinal)
                .Take(Leaders);
            var next = 0;
            foreach (
                var (source, row) in shared
                    .Append(forecast)
                    .Append(forecastAround)
                    .Select(source => (source, node))
                    .Concat(leaders.Select(other => (shared[0], other)))
            )
                source.RowSpan(row).CopyTo(rows.RowSpan(next++));
            return rows;
        }
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// A rule that forecasts the next rows from the last few. Derive from it, and name it in a <see cref="Baseline"/>, to backtest a model of
/// your own. It sees the series transformed, without its season, less each node's mean, and with no gaps. It may be called from several
/// threads at once.
/// </summary>
public abstract class Predictor
{
    /// <summary>The number of past rows that it looks at.</summary>
    public abstract int Memory { get; }

    /// <summary>The next rows, with one row per horizon from 1 and one column per node.</summary>
    /// <param name="recent">The last <see cref="Memory"/> rows, oldest first. Any from before the series starts are zero.</param>
    /// <param name="horizon">The number of rows to forecast.</param>
    public abstract Matrix Predict(Matrix recent, int horizon);

    /// <summary>For each horizon, the forecasts from many origins: one row per node and one column per origin.</summary>
    /// <param name="z">The centred series, with one row per node.</param>
    /// <param name="origins">The rows from which to forecast.</param>
    /// <param name="horizons">The horizons.</param>
    internal virtual Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var furthest = horizons.Max();
        var results = horizons.Select(_ => new Matrix(z.Rows, origins.Count)).ToArray();
        Work.For(origins.Count, i =>
        {
            var ahead = Predict(new Origins(origins[i], 1).Visible(z, Memory).Transpose(), furthest);
            Check.All(CheckForecast(ahead, furthest, z.Rows)).OrThrow();
            for (var h = 0; h < results.Length; h++)
                for (var node = 0; node < z.Rows; node++)
                    results[h][node, i] = ahead[horizons[h] - 1, node];
        });
        return results;
    }

    /// <summary>Whether every row that it is given counts, and not only the last <see cref="Memory"/>.</summary>
    internal virtual bool ReadsEveryRow => false;

    /// <summary>The predictor for a history that has only some rows.</summary>
    internal virtual Predictor Within(int rows) => this;

    /// <summary>The forecast of a row from those before it. Rows are asked for in order, and may be written in between.</summary>
    internal virtual Func<int, double[]> RowByRow(Matrix z) => t => PredictAll(z, new Origins(t - 1, 1), [1])[0].Data;

    private static Error? CheckForecast(Matrix ahead, int horizon, int nodes) =>
        Check.That(
            ahead.Rows == horizon && ahead.Columns == nodes && ahead.Data.All(double.IsFinite),
            "invalid-prediction",
            $"It gave {ahead.Rows} × {ahead.Columns} values. It must give {horizon} × {nodes}, and all must be finite."
        );
}

/// <summary>A predictor that works on all origins at once, as a product of matrices, and treats one origin as a special case.</summary>
internal abstract class BatchPredictor : Predictor
{
    public sealed override Matrix Predict(Matrix recent, int horizon)
    {
        var ahead = PredictAll(recent.Transpose(), new Origins(recent.Rows - 1, 1), [.. Enumerable.Range(1, horizon)]);
        return Matrix.Create(horizon, recent.Columns, (h, node) => ahead[h][node, 0]);
    }

    internal abstract override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons);
}

/// <summary>The predictor of a process, which therefore also knows what a shock does.</summary>
internal abstract class ShockPredictor : BatchPredictor
{
    /// <summary>Turns one-step errors, with one column per step, into the departures from the forecast that they cause.</summary>
    public abstract Matrix Propagate(Matrix errors);
}

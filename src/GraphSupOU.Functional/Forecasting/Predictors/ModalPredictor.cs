namespace GraphSupOU.Functional;

/// <summary>
/// Predicts each mode from its own past. That is the best linear prediction
/// when the modes are uncorrelated, and costs one small solve for each mode.
/// </summary>
internal sealed class ModalPredictor(SupOUModel model, Observation observation, int rows)
    : ModelPredictor(PredictionMethod.Modes, model, observation)
{
    private readonly GraphModes modes = model.Graph.Modes!;
    private readonly Cached<Matrix[]> oneStep = new();
    private readonly Cached<Matrix> modeVariances = new();

    public override int Memory => rows;

    private Matrix[] OneStep => oneStep.Get(() =>
    {
        var weights = WeightsAt([1]);
        return Work.Map(Model.Graph.Size, weights);
    });

    internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var history = MatrixProduct.ApplyInPlace(modes.ToModes, origins.Visible(z, Memory), "graph modes");
        var results = horizons.Select(_ => new Matrix(z.Rows, origins.Count)).ToArray();
        var known = horizons is [1] ? OneStep : null;
        var weights = WeightsAt(horizons);
        Work.For(
            z.Rows,
            mode =>
            {
                var windows = new MatrixView(history.Data, mode * history.Columns, Memory, origins.Count, 1, origins.Step);
                var predicted = MatrixProduct.Of((known?[mode] ?? weights(mode)).View, windows);
                for (var h = 0; h < results.Length; h++)
                    predicted.RowSpan(h).CopyTo(results[h].RowSpan(mode));
            },
            origins.Count > 1 || known is null ? "forecasting" : null
        );
        return Array.ConvertAll(results, result => modes.ToNodes * result);
    }

    /// <summary>Each row is turned into modes once, and not once for every forecast that reads it.</summary>
    internal override Func<int, double[]> RowByRow(Matrix z)
    {
        var (history, weights, known) = (new Matrix(z.Rows, z.Columns), OneStep, 0);
        return t =>
        {
            var fresh = new TimeBlock(Math.Max(known, t - Memory), known = t);
            if (fresh.Length == 1)
                new Matrix(z.Rows, 1, modes.ToModes.Times(z.Column(t - 1).Span)).View.CopyTo(fresh.Of(history));
            else
                MatrixProduct.Add(1, modes.ToModes.View, fresh.Of(z), fresh.Of(history));
            return modes.ToNodes.Times(Vectors.Create(z.Rows, mode => Next(weights[mode], history.RowSpan(mode)[..t])));
        };
    }

    public override Matrix Propagate(Matrix errors)
    {
        var (departures, weights) = (modes.ToModes * errors, OneStep);
        for (var mode = 0; mode < departures.Rows; mode++)
        {
            var path = departures.RowSpan(mode);
            for (var h = 1; h < path.Length; h++)
                path[h] += Next(weights[mode], path[..h]);
        }
        return modes.ToNodes * departures;
    }

    /// <summary>The prediction of the value after some others, with zeros for any before the first.</summary>
    private double Next(Matrix weights, ReadOnlySpan<double> past) =>
        Vectors.Dot(weights.Data.AsSpan(^Math.Min(past.Length, Memory)..), past[^Math.Min(past.Length, Memory)..]);

    /// <summary>For each mode, one row per horizon with the weights of the past rows from the oldest to the latest.</summary>
    private Func<int, Matrix> WeightsAt(IReadOnlyList<int> horizons)
    {
        var autocovariances = Observation.OfModes(Model.Dynamics, Vectors.Create(Memory + horizons.Max(), lag => lag));
        return mode => Weights(mode, autocovariances(modes.Values[mode]), horizons);
    }

    private Matrix Weights(int mode, double[] correlations, IReadOnlyList<int> horizons)
    {
        if (Observation.Noise > 0)
        {
            var variance = modeVariances.Get(() => modes.ToModes.Sandwich(Model.Variance))[mode, mode];
            correlations[0] += Observation.Noise * modes.NoiseGain(mode) / Math.Max(variance, 1e-300);
        }
        var solver = new YuleWalker(correlations.AsSpan(0, Memory));
        var weights = new Matrix(horizons.Count, Memory);
        for (var h = 0; h < horizons.Count; h++)
        {
            solver.Solve(correlations.AsSpan(horizons[h], Memory)).CopyTo(weights.RowSpan(h));
            weights.RowSpan(h).Reverse();
        }
        return weights;
    }
}

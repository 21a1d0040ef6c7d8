namespace GraphSupOU.Functional;

/// <summary>
/// Predicts each mode from its own past. That is the best linear prediction
/// when the modes are uncorrelated, and costs O(d) solves of one small system.
/// </summary>
internal sealed class ModalPredictor(SupOUModel model, Observation observation, int rows) : ModelPredictor
{
    public const int MostRows = 256;
    private readonly GraphModes modes = model.Graph.Modes!;
    private readonly Cached<Matrix[]> oneStep = new();
    private readonly Cached<Matrix> modeVariances = new();

    public override int Memory { get; } = IsMarkov(model, observation) ? 1 : Math.Min(rows, MostRows);

    private Matrix[] OneStep => oneStep.Get(() =>
    {
        var weights = WeightsAt([1]);
        return Work.Map(model.Graph.Size, weights);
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

    public override Matrix Propagate(Matrix errors)
    {
        var (departures, weights) = (modes.ToModes * errors, OneStep);
        for (var mode = 0; mode < departures.Rows; mode++)
        {
            var path = departures.RowSpan(mode);
            for (var h = 1; h < path.Length; h++)
                path[h] += Vectors.Dot(weights[mode].Data.AsSpan(^Math.Min(h, Memory)..), path[Math.Max(h - Memory, 0)..h]);
        }
        return modes.ToNodes * departures;
    }

    /// <summary>For each mode, one row per horizon with the weights of the past rows from the oldest to the latest.</summary>
    private Func<int, Matrix> WeightsAt(IReadOnlyList<int> horizons)
    {
        var autocovariances = observation.OfModes(model.Dynamics, Vectors.Create(Memory + horizons.Max(), lag => lag));
        return mode => Weights(mode, autocovariances(modes.Values[mode]), horizons);
    }

    private Matrix Weights(int mode, double[] correlations, IReadOnlyList<int> horizons)
    {
        if (observation.Noise > 0)
        {
            var variance = modeVariances.Get(() => modes.ToModes.Sandwich(model.Variance))[mode, mode];
            correlations[0] += observation.Noise * modes.NoiseGain(mode) / Math.Max(variance, 1e-300);
        }
        var solver = new ToeplitzSolver(correlations.AsSpan(0, Memory));
        var weights = new Matrix(horizons.Count, Memory);
        for (var h = 0; h < horizons.Count; h++)
        {
            solver.Solve(correlations.AsSpan(horizons[h], Memory)).CopyTo(weights.RowSpan(h));
            weights.RowSpan(h).Reverse();
        }
        return weights;
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// Predicts with the free model, but takes a share of each departure from the level from the family. Training gives the family no share.
/// A saved model may, and nothing else keeps its forecasts: on a river they would move by far more than a twentieth of their intervals.
/// </summary>
/// <param name="memory">The free model.</param>
/// <param name="family">The family's predictor.</param>
/// <param name="share">Its share up to <see cref="SharedHorizon"/>. That then falls as 1/horizon, and is gone at ten times as far.</param>
internal sealed class SharedPredictor(NetworkMemory memory, Predictor family, double share) : NetworkPredictor(memory)
{
    private const double SharedHorizon = 20;

    public override int Memory => family.Memory;

    internal override Predictor Within(int rows) => rows >= Memory ? this : new SharedPredictor(Free, family.Within(rows), share);

    internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var predictions = base.PredictAll(z, origins, horizons);
        int[] near = [.. horizons.Where(horizon => horizon < 10 * SharedHorizon).Append(1).Distinct()];
        var moves = near
            .Zip(family.PredictAll(z, origins, near), NetworkPrediction.Of(Free, z, origins, near, knowsLevel: true))
            .ToDictionary(each => each.First, each => each.Second - each.Third);
        double ShareAt(int horizon) => share * Math.Min((10 * SharedHorizon / horizon - 1) / 9, 1);
        return [.. horizons.Zip(
            predictions, (horizon, own) => moves.TryGetValue(horizon, out var move) ? own.Plus(ShareAt(horizon), move) : own)];
    }
}

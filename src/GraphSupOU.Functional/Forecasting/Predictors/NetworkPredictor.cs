namespace GraphSupOU.Functional;

/// <summary>Predicts with the free model, from all the rows that it is given.</summary>
/// <param name="memory">The model.</param>
internal class NetworkPredictor(NetworkMemory memory) : ShockPredictor
{
    public override int Memory => 1;

    protected NetworkMemory Free => memory;

    internal override bool ReadsEveryRow => true;

    public override Matrix Propagate(Matrix errors) => NetworkPaths.Departures(memory, errors);

    internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons) =>
        NetworkPrediction.Of(memory, z, origins, horizons);

    internal override Func<int, double[]> RowByRow(Matrix z) => NetworkPrediction.RowByRow(memory, z);
}

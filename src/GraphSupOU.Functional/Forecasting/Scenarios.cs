namespace GraphSupOU.Functional;

/// <summary>
/// Sample paths that continue a series. Whole rows of past one-step errors are drawn and run through the model, which keeps the
/// dependence between nodes and over time. They are then scaled to the sizes that the intervals have.
/// </summary>
internal static class Scenarios
{
    /// <summary>The unscaled paths' sizes are measured on about this many values, and on no fewer and no more paths than these.</summary>
    private const int PilotValues = 3_000_000, FewestPilots = 300, MostPilots = 3000;

    /// <summary>Pilot paths are summed in this many groups, whatever the threads. Their numbers count down from minus this.</summary>
    private const int Groups = 10;

    /// <summary>The path with a given number, in the original units, with one row per node and one column per horizon.</summary>
    public static Func<int, Matrix> Sampler(ShockPredictor predictor, Matrix residuals, NodeForecasts[] nodes, long seed)
    {
        var horizon = nodes[0].ErrorSizes.Length;
        Matrix Unscaled(int path)
        {
            var random = new SeededRandom(SeededRandom.Split(seed, path));
            var picks = Enumerable.Range(0, horizon).Select(_ => random.Next(residuals.Columns)).ToArray();
            return predictor.Propagate(Matrix.Create(nodes.Length, horizon, (node, h) => residuals[node, picks[h]]));
        }
        Matrix Factors()
        {
            var pilots = Math.Clamp(PilotValues / nodes.Length / horizon, FewestPilots, MostPilots);
            var squares = Work.Map(Groups, group =>
            {
                var sum = new Matrix(nodes.Length, horizon);
                foreach (var errors in Enumerable.Sequence(group, pilots - 1, Groups).Select(pilot => Unscaled(-Groups - pilot).Data))
                    TensorPrimitives.MultiplyAdd<double>(errors, errors, sum.Data, sum.Data);
                return sum;
            }).Aggregate((a, b) => a + b);
            return Matrix.Create(nodes.Length, horizon, (node, h) =>
                squares[node, h] > 0 ? nodes[node].ErrorSizes[h] / Math.Sqrt(squares[node, h] / pilots) : 0
            );
        }

        var factors = Factors();
        return path =>
        {
            var errors = Unscaled(path);
            TensorPrimitives.Multiply<double>(errors.Data, factors.Data, errors.Data);
            return Matrix.FromRows([.. nodes.Select((own, node) => own.AsScenario(errors.RowSpan(node)))]);
        };
    }
}

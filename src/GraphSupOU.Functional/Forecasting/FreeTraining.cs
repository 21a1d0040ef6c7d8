namespace GraphSupOU.Functional;

/// <summary>Fits the free memory with which a forecaster predicts, and settles how far the fitted family still has a say.</summary>
internal static class FreeTraining
{
    /// <summary>A forecast reads this many cycles of the slowest wave that moves, if that is more than its usual rows.</summary>
    private const int CyclesRead = 8;

    /// <summary>With this many values the modes' free weights are as precise as the family's, which then adds nothing but time.</summary>
    private const double PreciseValues = 1e6;

    /// <summary>
    /// The free memory must beat the family by this many standard errors before it takes more than half of the prediction.
    /// </summary>
    private const double LeastStandardErrors = 2;

    /// <summary>The memory of the modes of an undirected graph, or else of the nodes; and its predictor for the training rows.</summary>
    public static (FreePrediction, Predictor) Of(TrainingRows rows, ValueList<SeasonalWave> waves, ModelPredictor family)
    {
        var modes = FreeMemoryFit.ModesOf(rows.Graph);
        var channels = modes is null ? rows.Filled : MatrixProduct.ApplyInPlace(modes.ToModes, rows.Filled.Copy(), "graph modes");
        var memory = FreeMemoryFit.Of(channels, waves, modes);
        var alone = new FreePrediction(memory, modes is not null, rows.History.Rows);
        var free = family is ModalPredictor && channels.Data.Length >= PreciseValues
            ? alone
            : alone with
            {
                GraphShare = GraphShare(rows, new(alone, family) { Known = (rows.Filled, channels) }, family),
            };
        return (free, new MemoryPredictor(free, family) { Known = (rows.Filled, channels) });
    }

    public static int RowsRead(FreePrediction? free) =>
        (int)Math.Clamp(CyclesRead * (free?.Memory.LongestPeriod ?? 0), Forecaster.UsualRowsRead, 1_000_000);

    /// <summary>
    /// The share that does best on the training rows, which is large where shocks travel along directed edges. But the free weights were
    /// fitted to those rows, so a small lead of theirs proves nothing, and the family keeps up to half unless the lead is clear.
    /// </summary>
    private static double GraphShare(TrainingRows rows, MemoryPredictor alone, ModelPredictor family)
    {
        var ofFamily = PastForecasts.Of(
            family,
            rows,
            [.. Ladder.MeasurableIn(rows.History.Rows).Where(h => h is 1 or 5 or MemoryPredictor.SharedHorizon)]
        );
        var ofFree = ofFamily with
        {
            Forecasts = alone.PredictAll(rows.Filled, ofFamily.Origins, ofFamily.Horizons),
        };

        // Each block's skill is that of moving from the free prediction to the family's, with all nodes and horizons in one unit.
        var skills = new Skill[Folds.Count];
        for (var h = 0; h < ofFree.Horizons.Count; h++)
        {
            var misses = ofFree.Misses(h);
            var sizes = Vectors.Create(misses.Rows, node => Math.Max(Vectors.Norm(misses.RowSpan(node)), 1e-150));
            var (errors, moves) = (misses.RowsOver(sizes), (ofFamily.Forecasts[h] - ofFree.Forecasts[h]).RowsOver(sizes));
            foreach (var (k, block) in ofFamily.Folds.Blocks.Index())
            {
                var (error, move) = (block.Of(errors).ToMatrix().Data, block.Of(moves).ToMatrix().Data);
                skills[k] = Skill.Sum([skills[k], new(Vectors.Dot(error, move), Vectors.Dot(move, move))]);
            }
        }
        var leads = Array.ConvertAll(skills, skill => skill.Cost - 2 * skill.Gain);
        var (lead, variance) = (Math.Max(leads.Average(), 0), MathNet.Numerics.Statistics.Statistics.Variance(leads) / Folds.Count);
        var proven = Shrinkage.KeptShare(Math.Pow(lead / LeastStandardErrors, 2), variance);
        return Math.Max(Skill.Sum(skills).BestStrength, (1 - proven) / 2);
    }
}

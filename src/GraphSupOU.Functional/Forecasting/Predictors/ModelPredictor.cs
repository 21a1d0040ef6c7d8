namespace GraphSupOU.Functional;

/// <summary>
/// The best linear prediction under a model, which solves Γw = γ for the
/// covariances Γ among the past rows and γ of those with the future.
/// </summary>
internal abstract class ModelPredictor : BatchPredictor
{
    public static ModelPredictor For(PredictionMethod method, SupOUModel model, Observation observation, int rows) =>
        method == PredictionMethod.Joint ? new JointPredictor(model, observation, rows)
 : method == PredictionMethod.Sparse ? new SparsePredictor(model, observation, rows) : new ModalPredictor(model, observation, rows);

    /// <summary>Turns one-step errors, with one column per step, into the departures from the forecast that they cause.</summary>
    public abstract Matrix Propagate(Matrix errors);

    /// <summary>An OU process read at instants with no noise is Markov: only its last row matters.</summary>
    protected static bool IsMarkov(SupOUModel model, Observation observation) =>
        observation is { Noise: 0, IsAveraged: false } && model.Mixing is { FewRates.Count: 1, OwnNetworkEffect: null };
}

namespace GraphSupOU.Functional;

/// <summary>
/// The best linear prediction under a model, which solves Γw = γ for the
/// covariances Γ among the past rows and γ of those with the future.
/// </summary>
internal abstract class ModelPredictor : BatchPredictor
{
    public static ModelPredictor For(PredictionMethod method, SupOUModel model, double delta, double noise, int rows) =>
        method == PredictionMethod.Joint ? new JointPredictor(model, delta, noise, rows) : new ModalPredictor(model, delta, noise, rows);

    /// <summary>Turns one-step errors, with one column per step, into the departures from the forecast that they cause.</summary>
    public abstract Matrix Propagate(Matrix errors);

    /// <summary>An OU process with no noise is Markov: only its last row matters.</summary>
    protected static bool IsMarkov(SupOUModel model, double noise) =>
        noise == 0 && model.Mixing is { FewRates.Count: 1, OwnNetworkEffect: null };
}

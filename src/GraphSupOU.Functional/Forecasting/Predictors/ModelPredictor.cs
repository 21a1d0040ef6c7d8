namespace GraphSupOU.Functional;

/// <summary>
/// The best linear prediction under a model, which solves Γw = γ for the
/// covariances Γ among the past rows and γ of those with the future.
/// </summary>
internal abstract class ModelPredictor(PredictionMethod method, SupOUModel model, Observation observation) : ShockPredictor
{
    /// <summary>The most past rows that a prediction uses.</summary>
    public const int MostRows = 256;

    /// <summary>With more nodes the joint predictor sees under 40 past rows.</summary>
    private const int MostNodesForJoint = 40;

    public SupOUModel Model => model;

    protected Observation Observation => observation;

    /// <summary>The method that suits a model.</summary>
    public static PredictionMethod MethodFor(Graph graph, MixingMeasure mixing, double noise) =>
        !graph.IsDirected ? PredictionMethod.Modes
        : graph.Size > MostNodesForJoint && SparsePredictor.Supports(mixing, noise) ? PredictionMethod.Sparse
        : PredictionMethod.Joint;

    /// <summary>The predictor for a history of some rows.</summary>
    public static ModelPredictor For(PredictionMethod method, SupOUModel model, Observation observation, int rows)
    {
        // An OU process read at instants with no noise is Markov: only its last row matters.
        var isMarkov = observation is { Noise: 0, IsAveraged: false } && model.Mixing is { FewRates.Count: 1, OwnNetworkEffect: null };
        var memory = isMarkov ? 1 : Math.Min(rows, MostRows);
        return method == PredictionMethod.Joint ? new JointPredictor(model, observation, memory)
            : method == PredictionMethod.Sparse ? new SparsePredictor(model, observation, memory)
            : new ModalPredictor(model, observation, memory);
    }

    internal override Predictor Within(int rows) => rows >= Memory ? this : For(method, model, observation, rows);
}

namespace GraphSupOU.Functional;

/// <summary>Settles how a model's linear prediction is worked out.</summary>
internal static class MethodChoice
{
    /// <summary>With more nodes the joint predictor sees under 40 past rows, and is not worth trying against the others.</summary>
    public const int MostNodesForJoint = 40;

    /// <summary>The joint predictor costs more, so it must cut the error to this share of the modes' to be chosen.</summary>
    private const double JointErrorToBeat = 0.995;

    /// <summary>The past rows with which the two are compared. The latest rows carry nearly all of the difference.</summary>
    private const int RowsInComparison = 24;

    /// <summary>With fewer rows per node than this, the estimated covariance of the shocks is too rough to be inverted as it is.</summary>
    private const int RowsPerNode = 10;

    /// <summary>Such a covariance keeps half of its correlations at this many rows per node, and never more than this share.</summary>
    private const double RowsPerNodeForHalf = 3, MostKept = 0.98;

    /// <summary>The method, and the model as that method needs it. The fit is null if the model is known exactly.</summary>
    public static (PredictionMethod, SupOUModel) Of(
        PredictionMethod asked, SupOUModel model, Observation observation, Fit? fit, TrainingRows training)
    {
        var (nodes, rows) = (model.Graph.Size, training.History.Rows);
        var isRough = fit is not null && rows < RowsPerNode * nodes;
        var isLargeRiver = model.Graph.IsDirected && nodes > MostNodesForJoint && fit?.Estimator is GmmEstimator { UsesIncrements: true };
        bool IsInvertible() => Cholesky.Of(model.Levy.Covariance, 1e-8).Succeeded;
        bool JointIsExact() => rows <= ModelPredictor.MostRows && rows * nodes <= JointPredictor.MostUnknowns && IsInvertible();
        double Error(PredictionMethod method) =>
            Vectors.Norm(PastForecasts.Of(ModelPredictor.For(method, model, observation, RowsInComparison), training, [2]).Misses(0).Data);
        bool JointIsBetter() =>
            nodes is > 1 and <= MostNodesForJoint && Error(PredictionMethod.Joint) < JointErrorToBeat * Error(PredictionMethod.Modes);

        var method =
            asked != PredictionMethod.Auto ? asked
            : isLargeRiver ? PredictionMethod.Sparse
            : model.Graph.IsDirected || (!isRough && (JointIsExact() || JointIsBetter())) ? PredictionMethod.Joint
            : PredictionMethod.Modes;

        // A singular covariance claims that some combination of the nodes can be predicted exactly, and the weights explode in trying.
        var kept = Math.Min(MostKept, Shrinkage.OfCorrelations(rows, RowsPerNodeForHalf * nodes));
        var needsShrinking = method == PredictionMethod.Joint && fit is not null && (isRough || !IsInvertible());
        return (method, needsShrinking ? model.WithCovariance(model.Levy.Covariance.Shrunk(kept)) : model);
    }
}

namespace GraphSupOU.Functional;

/// <summary>Something learned from a predictor's past errors, which is added to its forecasts.</summary>
internal abstract record Correction
{
    /// <summary>The corrected forecasts, in the shape in which <see cref="Predictor.PredictAll"/> gives them.</summary>
    public abstract Matrix[] Apply(Matrix[] forecasts, Matrix z, Origins origins, IReadOnlyList<int> horizons, Graph graph);
}

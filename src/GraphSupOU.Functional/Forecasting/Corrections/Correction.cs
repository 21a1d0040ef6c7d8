namespace GraphSupOU.Functional;

/// <summary>Something learned from a predictor's past errors, which is added to its forecasts.</summary>
internal abstract record Correction
{
    /// <summary>The corrected forecasts, in the shape in which <see cref="Predictor.PredictAll"/> gives them.</summary>
    public abstract Matrix[] Apply(Matrix[] forecasts, Matrix z, Origins origins, IReadOnlyList<int> horizons, Graph graph);

    /// <summary>The share of it that is left at a horizon. It fades out beyond the last one that was fitted.</summary>
    protected static double Fading(ValueList<int> fitted, int horizon) => Math.Min(1, Math.Pow((double)fitted[^1] / horizon, 2));
}

namespace GraphSupOU.Functional;

/// <summary>Evenly spaced rows from which forecasts are made. A forecast sees its origin and the rows before it.</summary>
internal sealed record Origins(int First, int Count, int Step = 1)
{
    public int this[int index] => First + index * Step;

    /// <summary>A copy of the rows that forecasts of a given memory can see, with zeros for those before the series starts.</summary>
    public Matrix Visible(Matrix z, int memory)
    {
        int start = First - memory + 1,
            padding = Math.Max(-start, 0);
        var window = new Matrix(z.Rows, (Count - 1) * Step + memory);
        z.View.ColumnRange(start + padding, window.Columns - padding).CopyTo(window.View.ColumnRange(padding, window.Columns - padding));
        return window;
    }

    /// <summary>The values a number of rows after each origin, or zero before the series starts, with one column per origin.</summary>
    public Matrix At(Matrix z, int ahead) => Matrix.Create(z.Rows, Count, (node, i) => this[i] + ahead < 0 ? 0 : z[node, this[i] + ahead]);
}

/// <summary>A rule that forecasts a centred series with no gaps, which has one row per node.</summary>
internal abstract class Predictor
{
    /// <summary>The number of past rows that it looks at.</summary>
    public abstract int Memory { get; }

    /// <summary>For each horizon, the forecasts with one row per node and one column per origin.</summary>
    public abstract Matrix[] Predict(Matrix z, Origins origins, IReadOnlyList<int> horizons);
}

/// <summary>
/// The best linear prediction under a model, which solves Γw = γ for the
/// covariances Γ among the past rows and γ of those with the future.
/// </summary>
internal abstract class ModelPredictor : Predictor
{
    public static ModelPredictor For(PredictionMethod method, SupOUModel model, double delta, double noise, int rows) =>
        method == PredictionMethod.Joint ? new JointPredictor(model, delta, noise, rows) : new ModalPredictor(model, delta, noise, rows);

    /// <summary>Turns one-step errors, with one column per step, into the departures from the forecast that they cause.</summary>
    public abstract Matrix Propagate(Matrix errors);

    /// <summary>An OU process with no noise is Markov: only its last row matters.</summary>
    protected static bool IsMarkov(SupOUModel model, double noise) => noise == 0 && model.Mixing is ExponentialMixing { Rates.Count: 1 };
}

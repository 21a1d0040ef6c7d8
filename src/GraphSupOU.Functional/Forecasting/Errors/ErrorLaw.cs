namespace GraphSupOU.Functional;

/// <summary>How large a forecast's errors will be, and how they are spread.</summary>
/// <param name="Calibration">Their sizes and shapes at the horizons that the training rows could measure.</param>
/// <param name="Growth">How they grow beyond those.</param>
internal sealed record ErrorLaw(ErrorCalibration Calibration, ErrorGrowth Growth)
{
    /// <summary>How their size follows the conditions, or null if it is constant.</summary>
    public SizeModel? Adaptive { get; init; }

    /// <summary>
    /// The law of a predictor's past errors, which follows the conditions if habits are given; and the one-step errors at their usual size.
    /// </summary>
    public static (ErrorLaw Law, Matrix OneStep) Of(
        PastErrors past,
        ErrorGrowth growth,
        Habits? habits,
        Func<Habits, Conditions> conditionsOf,
        Folds folds
    )
    {
        var errors = Work.Map(past.Horizons.Count, past.At);
        if (habits is null)
            return (new(ErrorCalibration.Of(past.Horizons, errors), growth), errors[0]);

        errors = Array.ConvertAll(errors, folds.OutOfSample);
        var conditions = conditionsOf(habits);
        var sizes = SizeModel.Of(habits, conditions, past, errors);
        foreach (var (own, spread) in errors.Zip(sizes.Predict(conditions, past.Horizons, past.Forecasts)))
        {
            TensorPrimitives.Divide<double>(own.Data, spread.Sizes.Data, own.Data);
            for (var i = 0; spread.Pins is not null && i < own.Data.Length; i++)
                own.Data[i] = double.IsNaN(spread.Pins.Data[i]) ? own.Data[i] : double.NaN;
        }
        return (new(ErrorCalibration.Of(past.Horizons, errors), growth) { Adaptive = sizes }, errors[0]);
    }

    /// <summary>The root mean squared error at a horizon and node.</summary>
    public double Size(int horizon, int node) => Calibration.Scale(horizon, node) * Widening(horizon);

    /// <summary>The factor by which errors at a horizon exceed those at the last one measured, or 1 up to there.</summary>
    public double Widening(int horizon) =>
        horizon <= Calibration.Horizons[^1] ? 1 : Growth.Relative(horizon) / Growth.Relative(Calibration.Horizons[^1]);
}

/// <summary>The growth of errors in a model's slowest mode.</summary>
/// <param name="Mixing">The model's mixing measure.</param>
/// <param name="RatePerRow">The slowest mode's rate, times the time between rows.</param>
internal sealed record ErrorGrowth(MixingMeasure Mixing, double RatePerRow)
{
    public static ErrorGrowth Of(SupOUModel model, double delta) => new(model.Mixing, model.Dynamics.MeanDrift.SlowestRate * delta);

    /// <summary>
    /// The error of a forecast from the last row alone, over the standard deviation: √(1 − φ²), for the autocorrelation φ.
    /// </summary>
    public double Relative(int horizon) => Math.Sqrt(1 - Math.Pow(Mixing.Autocorrelation(RatePerRow * horizon), 2) + 1e-15);
}

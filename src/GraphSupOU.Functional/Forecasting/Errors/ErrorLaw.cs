namespace GraphSupOU.Functional;

/// <summary>How large a forecast's errors will be, and how they are spread.</summary>
/// <param name="Calibration">Their sizes and shapes at the horizons that the training rows could measure.</param>
/// <param name="Growth">How they grow beyond those.</param>
internal sealed record ErrorLaw(ErrorCalibration Calibration, ErrorGrowth Growth)
{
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

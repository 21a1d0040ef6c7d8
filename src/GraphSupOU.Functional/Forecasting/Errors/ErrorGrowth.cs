namespace GraphSupOU.Functional;

/// <summary>How errors grow beyond the horizons at which they could be measured.</summary>
internal abstract record ErrorGrowth
{
    /// <summary>The growth under the free model, or if there is none under the family.</summary>
    public static ErrorGrowth Of(SupOUModel model, double delta, NetworkMemory? memory) =>
        memory is null
            ? new OfSlowestMode(model.Mixing, model.Dynamics.MeanDrift.SlowestRate * delta)
            : new OfMeanNode(memory.Free.Pooled());

    /// <summary>The factor by which errors at a horizon exceed those at the last one measured, or 1 up to there.</summary>
    public double Beyond(int measured, int horizon) => horizon <= measured ? 1 : Relative(horizon) / Relative(measured);

    protected abstract double Autocorrelation(int horizon);

    /// <summary>
    /// The error of a forecast from the last row alone, over the standard deviation: √(1 − φ²), for the autocorrelation φ.
    /// </summary>
    private double Relative(int horizon) => Math.Sqrt(Math.Max(1 - Math.Pow(Autocorrelation(horizon), 2), 0) + 1e-15);

    private sealed record OfSlowestMode(MixingMeasure Mixing, double RatePerRow) : ErrorGrowth
    {
        protected override double Autocorrelation(int horizon) => Mixing.Autocorrelation(RatePerRow * horizon);
    }

    /// <summary>A season that moves counts at its crests, since its phase is known.</summary>
    private sealed record OfMeanNode(FreeMemory Pooled) : ErrorGrowth
    {
        protected override double Autocorrelation(int horizon) =>
            Pooled.Terms.Select((term, k) => Pooled.Weights[0, k] * Math.Exp(-horizon / term.Life)).Sum();
    }
}

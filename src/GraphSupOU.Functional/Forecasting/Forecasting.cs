namespace GraphSupOU.Functional;

/// <summary>From fits and models to forecasts.</summary>
public static class Forecasting
{
    /// <summary>
    /// Forecasts the rows after a series, in its original units. It is the one that was fitted, or new data in those units.
    /// </summary>
    public static Fin<Forecast> Forecast(
        this Fit fit,
        TimeSeries series,
        int horizon = ForecastOptions.UsualHorizon,
        ForecastOptions? options = null,
        Execution? execution = null
    ) => fit.ToForecaster(execution: execution).Bind(forecaster => forecaster.Forecast(series, horizon, options, execution));

    /// <summary>A forecaster from a fit. It measures its own errors on the series that was fitted, and refuses any other.</summary>
    public static Fin<Forecaster> ToForecaster(
        this Fit fit,
        TimeSeries? series = null,
        ForecasterOptions? options = null,
        Execution? execution = null
    ) =>
        Work.Run(execution, () =>
            from model in fit.ToModel()
            from fitted in fit.SeriesFor(series)
            from forecaster in ForecasterTraining.Train(model, fit, fitted, options ?? new())
            select forecaster
        );

    /// <summary>A forecaster from a known model and a series on its scale.</summary>
    public static Fin<Forecaster> ToForecaster(
        this SupOUModel model,
        TimeSeries series,
        ForecasterOptions? options = null,
        Execution? execution = null
    ) => Work.Run(execution, () => ForecasterTraining.Train(model, null, series, options ?? new()));
}

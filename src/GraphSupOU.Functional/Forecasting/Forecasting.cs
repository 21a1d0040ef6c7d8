namespace GraphSupOU.Functional;

/// <summary>From fits and models to forecasts.</summary>
public static class Forecasting
{
    /// <summary>Forecasts the rows after the series that was fitted, in its original units.</summary>
    public static Fin<Forecast> Forecast(
        this Fit fit,
        TimeSeries series,
        int horizon,
        ForecastOptions? options = null,
        Execution? execution = null
    ) => fit.ToForecaster(series, execution: execution).Bind(forecaster => forecaster.Forecast(series, horizon, options, execution));

    /// <summary>A forecaster from a fit and the series that was fitted, on which it measures its own errors.</summary>
    public static Fin<Forecaster> ToForecaster(
        this Fit fit,
        TimeSeries series,
        ForecasterOptions? options = null,
        Execution? execution = null
    ) =>
        Work.Run(execution, () =>
            from model in fit.ToModel()
            from valid in Check.All(fit.CheckScale(series))
            from forecaster in ForecasterTraining.Train(
                model,
                fit,
                series,
                (options ?? new()).WithDefaults(fit.Estimator.ChoosesFamily, fit.Family is FreeFamily)
            )
            select forecaster
        );

    /// <summary>A forecaster from a known model and a series on its scale.</summary>
    public static Fin<Forecaster> ToForecaster(
        this SupOUModel model,
        TimeSeries series,
        ForecasterOptions? options = null,
        Execution? execution = null
    ) => Work.Run(execution, () => ForecasterTraining.Train(model, null, series, (options ?? new()).WithDefaults(choosesFamily: false)));
}

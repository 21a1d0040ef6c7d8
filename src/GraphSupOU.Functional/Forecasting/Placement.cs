namespace GraphSupOU.Functional;

/// <summary>Brings data to a forecaster: into its order of nodes, to their place in its time, and onto its scale.</summary>
internal static class Placement
{
    /// <summary>The history of the training series, or of new data in their original units.</summary>
    /// <param name="forecaster">The forecaster.</param>
    /// <param name="series">The data. A node that they lack is missing throughout, and one that the model lacks is left out.</param>
    /// <param name="firstRow">The place of their first row in the training series, if the caller has stated it.</param>
    /// <param name="covariates">Values that take the place of those with which the forecaster was trained.</param>
    public static Fin<History> HistoryOf(Forecaster forecaster, TimeSeries series, long? firstRow, ValueList<Covariate> covariates)
    {
        // The series that was fitted is on the model's scale already, and starts at row 0.
        var nodes = forecaster.Model.Graph.Nodes;
        var isTraining = IsTraining(forecaster, series, firstRow);
        if (isTraining && series.Adjustments == forecaster.Adjustments && series.Nodes == nodes && covariates is [])
            return WithCovariates(series, forecaster, 0, []).Map(own => History.Of(own, forecaster.Model.Mean));

        var data = OnCalendar(series.Adjustments is [] ? series : series.Restore(), forecaster.Time).WithNodes(nodes);
        var place = isTraining ? 0 : firstRow ?? RowByTimestamps(forecaster, data.Time);
        var misplaced = CheckStep(forecaster.Time, data) ?? CheckPlace(forecaster, place) ?? CheckCovariateRows(data, covariates, place);
        return from valid in Check.All(CheckObserved(data, series) ?? misplaced)
               from informed in WithCovariates(data, forecaster, place, covariates)
               from adjusted in informed.Adjust(forecaster.Adjustments, place ?? 0)
               select History.Of(adjusted, forecaster.Model.Mean, place ?? 0) with { IsPlaced = place is not null };
    }

    /// <summary>The row of the training series at which some timestamps start, or null if they do not say.</summary>
    public static long? RowByTimestamps(Forecaster forecaster, TimeAxis? time) => time is null ? null : forecaster.Time?.RowOf(time.Start);

    /// <summary>
    /// Whether an adjusted series is the one that was fitted: it has the same rows, or the same season or trend was taken from it.
    /// The same transform is no proof, since new data can have that too.
    /// </summary>
    private static bool IsTraining(Forecaster forecaster, TimeSeries series, long? firstRow) =>
        series.Adjustments.Count > 0
        && (
            (series.Rows == forecaster.TrainingRows && series.Time == forecaster.Time && firstRow is null)
            || (series.Adjustments == forecaster.Adjustments && series.Adjustments.Any(adjustment => adjustment.NeedsPlace))
        );

    /// <summary>The data with some covariates, and with those of the training series for the rest if the data's place is known.</summary>
    private static Fin<TimeSeries> WithCovariates(TimeSeries data, Forecaster forecaster, long? place, ValueList<Covariate> covariates) =>
        from given in covariates.Where(each => each.Values is not null).Select(each => each.JoinTo(data.Time, data.Nodes)).Collect()
        let trained = place is { } row ? forecaster.Inputs.Select(input => input.Shifted(-row)) : []
        select data with { Inputs = [.. given.UnionBy(trained, input => input.Name)] };

    /// <summary>How to say where data start, for a message.</summary>
    public static string Advice(Forecaster forecaster) =>
        "Give timestamps on the training series' grid, or set 'first-row' to the place of their first row in that series: "
        + Invariant($"0 for the same start, {forecaster.TrainingRows} for the row after its end.");

    /// <summary>
    /// The series with its rows placed on the training series' calendar, where one of the two has a timetable and the other has gaps
    /// in its place. A few days of new data cannot show a timetable, nor one row a step.
    /// Data that do not fit that calendar are left as they are.
    /// </summary>
    private static TimeSeries OnCalendar(TimeSeries series, TimeAxis? trained)
    {
        if (trained is null || series.Time is not { } given || (given.Timetable == trained.Timetable && series.Rows > 1))
            return series;
        bool IsObserved(int t) => Enumerable.Range(0, series.Nodes.Count).Any(node => !double.IsNaN(series[t, node]));
        var observed = Enumerable.Range(0, series.Rows).Where(IsObserved).ToArray();
        var places = observed.Select(t => trained.RowOf(given.At(t) ?? default)).OfType<long>().ToArray();
        var hasSameStep =
            places.Length == 1 || places.Zip(places.Skip(1), (one, next) => next - one).Count(gap => gap == 1) * 3 > places.Length;
        if (places.Length < Math.Max(observed.Length, 1) || !hasSameStep)
            return series;
        var values = Matrix.Create(series.Nodes.Count, (int)(places[^1] - places[0] + 1), (_, _) => double.NaN);
        for (var node = 0; node < values.Rows; node++)
            for (var i = 0; i < observed.Length; i++)
                values[node, (int)(places[i] - places[0])] = series[observed[i], node];
        return new TimeSeries(series.Nodes, values, series.Delta, trained.From(places[0]));
    }

    /// <summary>The error for data that have no value for any of the model's nodes.</summary>
    private static Error? CheckObserved(TimeSeries atModelNodes, TimeSeries series) =>
        atModelNodes.Missing.ContainsAnyExcept(atModelNodes.Rows)
            ? null
            : NodeNames.Match(atModelNodes.Nodes, "the model", series.Nodes, "the data", allowSpare: true).FirstError()
                ?? new CodedError("no-data", "The data have no value for any of the model's nodes. Check that the file was saved whole.");

    private static Error? CheckStep(TimeAxis? trained, TimeSeries series) =>
        trained is null || series is not { Time: { } given, Rows: > 1 } ? null : Check.That(
            trained.RowOf(given.Start) is { } start
                ? trained.At(start + series.Rows - 1) == given.At(series.Rows - 1)
                : given.Unit == trained.Unit && given.Step == trained.Step,
            "time-mismatch",
            $"The data step from {given.Format(0)} to {given.Format(1)}, but the model's from {trained.Format(0)} to {trained.Format(1)}. Resample the data to the model's step."
        );

    private static Error? CheckPlace(Forecaster forecaster, long? place) =>
        Check.That(
            place is not null || !forecaster.Adjustments.Any(adjustment => adjustment.NeedsPlace),
            "time-mismatch",
            $"The model has a season or trend, and the data's timestamps do not say where in it they start. {Advice(forecaster)}"
        );

    /// <summary>With no timestamps a covariate starts with the data. A long one may start with the training series instead.</summary>
    private static CodedError? CheckCovariateRows(TimeSeries series, ValueList<Covariate> covariates, long? place) =>
        series.Time is null && place > 0 && covariates.FirstOrDefault(each => each.Values?.Rows > place + series.Rows) is { } longer
            ? new CodedError(
                "time-mismatch",
                $"With no timestamps, the covariate '{longer.Name}' must start at the same row as the data, but its {longer.Values!.Rows} rows suggest that it starts earlier. Keep only those from the data's first row to the end of the forecast."
            )
            : null;

    /// <summary>The error for data that would be put at the wrong place in the seasons, or null.</summary>
    public static Error? CheckPhase(Forecaster forecaster, History history)
    {
        if (RowByTimestamps(forecaster, history.Time) is { } stamped && stamped != history.Context.FirstRow)
            return new CodedError(
                "first-row-differs",
                $"By their timestamps the data start at row {stamped} of the training series, and not at row {history.Context.FirstRow}. Leave out 'first-row'."
            );
        var isSeasonal = forecaster.FollowsCycles
            || forecaster.Adjustments.Any(adjustment => adjustment is RemovedPart { NeedsPlace: true });
        return Check.That(
            !isSeasonal || forecaster.Time is not { } trained || history.Time is not { } given || trained.Start.Kind == given.Start.Kind,
            "time-zone-differs",
            $"Of the training data and these, only one has a time zone, so their seasons may be hours apart. Write both alike, or give both a 'time-zone'."
        );
    }
}

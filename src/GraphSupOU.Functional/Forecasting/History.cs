namespace GraphSupOU.Functional;

/// <summary>A series brought to a forecaster's scale and order, and centred. Its gaps are still NaN.</summary>
/// <param name="Values">One row per node.</param>
/// <param name="Context">The place of its first row in the training series, and the inputs that came with it.</param>
/// <param name="Time">Its timestamps.</param>
internal sealed record History(Matrix Values, AdjustmentContext Context, TimeAxis? Time)
{
    /// <summary>The context of the rows that follow it.</summary>
    public AdjustmentContext Future => Context.After(Values.Columns);

    /// <summary>A row in words, counted from the first after the history.</summary>
    public string DescribeFuture(long row) => Time?.From(Values.Columns + row)?.Format(0) ?? Invariant($"row {Values.Columns + row + 1}");

    public static Fin<History> Of(Forecaster forecaster, TimeSeries series, long? firstRow, ValueList<Covariate>? covariates = null)
    {
        // The training series starts at row 0, and is already on the forecaster's scale unless its trend was slowed.
        var isOnScale = series.Adjustments.Count > 0 && series.Adjustments == forecaster.Adjustments && covariates is null or [];
        var isTraining =
            isOnScale
            || (
                series.Adjustments.Count > 0 && series.Rows == forecaster.TrainingRows && series.Time == forecaster.Time && firstRow is null
            );
        var given = isOnScale ? series : OnCalendar(series.Adjustments.Count == 0 ? series : series.Restore(), forecaster.Time);
        return from ordered in InOrder(given, forecaster.Model.Graph.Nodes)
               from first in isTraining ? 0L : Place(forecaster, given, firstRow)
               from unambiguous in Check.All(CheckRows(given, covariates ?? [], first))
               from joined in (covariates ?? [])
                   .Where(covariate => covariate.Values is not null)
                   .Select(covariate => covariate.JoinTo(given.Time, ordered.Nodes))
                   .Collect()
               let isPlaced = isTraining || firstRow is not null || given.Time is not null
               let remembered = forecaster.Inputs.Where(_ => isPlaced).Select(input => input.Shifted(-first))
               let informed = ordered with
               {
                   Inputs = [.. joined.UnionBy(remembered, input => input.Name)],
               }
               from adjusted in isOnScale ? informed : informed.Adjust(forecaster.Adjustments, first)
               select new History(forecaster.Scale.Centre(adjusted.ByNode), adjusted.ContextAt(first), given.Time);
    }

    /// <summary>
    /// Fills the gaps from a row on, each from the past alone: by its one-step
    /// forecast, moved by the errors just seen at the nodes that were observed.
    /// </summary>
    public static void FillForwards(Matrix z, int from, ModelPredictor predictor, Matrix residuals)
    {
        Matrix? precision = null;
        for (var t = from; t < z.Columns; t++)
        {
            int[] missing = [.. Enumerable.Range(0, z.Rows).Where(node => double.IsNaN(z[node, t]))];
            if (missing.Length == 0)
                continue;
            Work.ThrowIfCancelled();
            precision ??= Precision(residuals);
            var expected = t == 0 ? new double[z.Rows] : predictor.PredictAll(z, new Origins(t - 1, 1), [1])[0].Data;
            var errors = Vectors.Create(z.Rows, node => double.IsNaN(z[node, t]) ? 0 : z[node, t] - expected[node]);
            var shifts =
                missing.Length == z.Rows
                    ? errors
                    : Cholesky
                        .WithRidge(Matrix.Create(missing.Length, missing.Length, (i, j) => precision[missing[i], missing[j]]))
                        .Solve(Array.ConvertAll(missing, node => Vectors.Dot(precision.RowSpan(node), errors)));
            for (var i = 0; i < missing.Length; i++)
                z[missing[i], t] = expected[missing[i]] - shifts[i];
        }
    }

    /// <summary>The inverse covariance of the one-step errors, with the correlations shrunk as far as their number calls for.</summary>
    private static Matrix Precision(Matrix residuals)
    {
        var (gram, kept) = (MatrixProduct.Gram(residuals.View), (double)residuals.Columns / (residuals.Columns + residuals.Rows));
        return Cholesky.WithRidge(gram.Shrunk(kept)).Inverse();
    }

    private static Fin<TimeSeries> InOrder(TimeSeries series, ValueList<string> nodes) =>
        nodes == series.Nodes
            ? series
            : NodeNames
                .Match(nodes, "the model", series.Nodes, "the data", allowSpare: true)
                .Map(order => new TimeSeries(
                    nodes,
                    Matrix.Create(order.Length, series.Rows, (node, t) => series[t, order[node]]),
                    series.Delta,
                    series.Time
                ));

    /// <summary>
    /// The series with its rows placed on the training series' calendar, where one of the two has a timetable and the other has gaps
    /// in its place. A few days of new data cannot show a timetable. Data that do not fit that calendar are left as they are.
    /// </summary>
    private static TimeSeries OnCalendar(TimeSeries series, TimeAxis? trained)
    {
        if (trained is null || series.Time is not { } given || given.Timetable == trained.Timetable)
            return series;
        bool IsObserved(int t) => Enumerable.Range(0, series.Nodes.Count).Any(node => !double.IsNaN(series[t, node]));
        var observed = Enumerable.Range(0, series.Rows).Where(IsObserved).ToArray();
        var places = observed.Select(t => trained.RowOf(given.At(t) ?? default)).OfType<long>().ToArray();
        var hasSameStep =
            places.Length == 1 || places.Zip(places.Skip(1), (one, next) => next - one).Count(gap => gap == 1) * 3 > places.Length;
        if (places.Length < observed.Length || !hasSameStep)
            return series;
        var values = Matrix.Create(series.Nodes.Count, (int)(places[^1] - places[0] + 1), (_, _) => double.NaN);
        for (var node = 0; node < values.Rows; node++)
            for (var i = 0; i < observed.Length; i++)
                values[node, (int)(places[i] - places[0])] = series[observed[i], node];
        return new TimeSeries(series.Nodes, values, series.Delta, trained.From(places[0]));
    }

    /// <summary>
    /// With no timestamps a covariate starts with the data. One that is long enough to start with the training series may not.
    /// </summary>
    private static CodedError? CheckRows(TimeSeries series, ValueList<Covariate> covariates, long firstRow) =>
        series.Time is null
        && firstRow > 0
        && covariates.FirstOrDefault(covariate => covariate.Values?.Rows > firstRow + series.Rows) is { } longer
            ? new CodedError(
                "time-mismatch",
                $"With no timestamps, the covariate '{longer.Name}' must start at the same row as the data, but its {longer.Values!.Rows} rows suggest that it starts earlier. Keep only those from the data's first row to the end of the forecast."
            )
            : null;

    private static bool KeepsStep(TimeAxis trained, TimeAxis given, int rows) =>
        trained.RowOf(given.Start) is { } start
            ? trained.At(start + rows - 1) == given.At(rows - 1)
            : given.Unit == trained.Unit && given.Step == trained.Step;

    private static Fin<long> Place(Forecaster forecaster, TimeSeries series, long? stated)
    {
        if (forecaster.Time is { } trained && series.Time is { } given && series.Rows > 1 && !KeepsStep(trained, given, series.Rows))
            return new CodedError(
                "time-mismatch",
                $"The data step from {given.Format(0)} to {given.Format(1)}, but the model's from {trained.Format(0)} to {trained.Format(1)}. Resample the data to the model's step."
            );
        if (stated is not null || !forecaster.Adjustments.Any(adjustment => adjustment.NeedsPlace))
            return stated ?? 0;
        return series.Time is { } time && forecaster.Time?.RowOf(time.Start) is { } row
            ? row
            : new CodedError(
                "time-mismatch",
                "The model has a season or trend, and the data's timestamps do not say where in it they start. Give timestamps on the training series' grid, "
                    + $"or set 'first-row' to the place of their first row in that series: 0 for the same start, {forecaster.TrainingRows} for the row after its end."
            );
    }
}

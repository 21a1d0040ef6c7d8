namespace GraphSupOU.Functional;

/// <summary>How a series responds to a covariate.</summary>
public enum ResponseShape
{
    /// <summary>Along a straight line.</summary>
    Linear,

    /// <summary>Along a smooth curve, which goes on straight beyond the values seen in training.</summary>
    Spline,
}

/// <summary>Something from outside that helps to explain a series, such as a weather forecast.</summary>
public sealed record Covariate
{
    /// <summary>A covariate with values. They are joined to the series by time, or by row if neither has timestamps.</summary>
    /// <param name="name">Its name in results, by which a saved model asks for it.</param>
    /// <param name="values">A column for each node, or one column for all. For forecasts it must reach past the series.</param>
    public Covariate(string name, TimeSeries values)
    {
        Name = name;
        Values = values;
    }

    private Covariate(string name) => Name = name;

    /// <summary>The day of the week, which the series' timestamps give.</summary>
    public static Covariate Weekday { get; } = new("weekday");

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>Its values, or null for a calendar effect.</summary>
    public TimeSeries? Values { get; }

    /// <summary>The shape of the response. The default is linear.</summary>
    public ResponseShape Shape { get; init; }

    /// <summary>The rows at which it acts: 0 for the same row, as by default, −1 for the row before, 1 for the row after.</summary>
    public ValueList<int> Shifts { get; init; } = [0];

    /// <summary>
    /// Whether its future values are known, as a weather forecast's are; the default is yes.
    /// If not, as for measured rainfall, a forecast h rows ahead needs every shift to be −h or earlier.
    /// </summary>
    public bool IsKnownAhead { get; init; } = true;

    /// <summary>The days of a calendar of holidays, or null.</summary>
    internal ValueList<DateOnly>? Dates { get; private init; }

    /// <summary>An effect of some days, by the series' own clock.</summary>
    public static Covariate Holidays(IEnumerable<DateOnly> dates) => new("holidays") { Dates = [.. dates.Distinct().Order()] };

    /// <summary>Its values at the rows and nodes of a series.</summary>
    internal Fin<Input> JoinTo(TimeAxis? time, ValueList<string> nodes)
    {
        var own = Values!;
        var isCommon = own.Nodes.Count == 1 && (nodes.Count == 1 || !nodes.Contains(own.Nodes[0]));
        return from order in isCommon
                ? new[] { 0 }
                : NodeNames
                    .Match(nodes, "the series", own.Nodes, $"the covariate '{Name}'", allowSpare: true)
                    .Explain(message => $"{message} To leave out a node, use 'exclude'.")
               from valid in Check.All(CheckTimes(time, own.Time))
               let rows = Enumerable.Range(0, own.Rows).Select(t => time is null ? t : time.RowOf(own.Time!.At(t) ?? default)).ToArray()
               from onGrid in Check.All(
                   Check.That(
                       rows.Any(row => row is not null),
                       "time-mismatch",
                       $"The times of the covariate '{Name}', such as {own.Time?.Format(0)}, fall between those of the series, such as {time?.Format(0)}. Give both the same 'resample'."
                   )
               )
               select Placed(order, rows);
    }

    private Input Placed(int[] order, long?[] rows)
    {
        var first = rows.Min()!.Value;
        var values = new Matrix(order.Length, (int)(rows.Max()!.Value - first + 1));
        values.Data.AsSpan().Fill(double.NaN);
        Work.For(order.Length, node =>
        {
            for (var t = 0; t < rows.Length; t++)
                if (rows[t] is { } row)
                    values[node, (int)(row - first)] = Values![t, order[node]];
        });
        return new Input(Name, values, first);
    }

    private Error? CheckTimes(TimeAxis? series, TimeAxis? own)
    {
        if (series is null || own is null)
            return Check.That(
                series is null && own is null,
                "time-mismatch",
                $"Of the series and the covariate '{Name}', only one has timestamps, so they cannot be joined. Give both timestamps, or give both 'time: none' to join them by row."
            );

        // Closed hours and weekends change the mean step, but not that from one row to the next.
        static double Step(TimeAxis axis) =>
            axis.Unit == TimeUnit.Ticks ? (double)axis.Step / TimeSpan.TicksPerDay
            : axis.Unit == TimeUnit.BusinessDays ? axis.Step
            : axis.DaysPerRow();
        string Every(TimeAxis axis) => Durations.Span(axis, Step(axis) / axis.DaysPerRow());
        var (kinds, ratio) = (series.Start.Kind == own.Start.Kind, Values!.Rows == 1 ? 1 : Step(own) / Step(series));
        return Check.That(
            kinds,
            "time-zone-differs",
            $"Of the series and the covariate '{Name}', only the {(own.Start.Kind == DateTimeKind.Utc ? "covariate" : "series")} has a time zone, so their times may not mean the same. Give the other a 'time-zone', which may be UTC."
        )
            ?? Check.That(
                Math.Abs(ratio - 1) < 1e-9,
                "time-mismatch",
                $"The covariate '{Name}' has a time step of {Every(own)}, and the series one of {Every(series)}. Give the {(ratio < 1 ? "covariate" : "series")} a 'resample' to the longer step."
            );
    }
}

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
    /// <summary>
    /// A covariate with values. They are joined to the series by time, or by row if neither has timestamps.
    /// Values with a finer step are averaged into the series' rows.
    /// </summary>
    /// <param name="name">Its name in results, by which a saved model asks for it.</param>
    /// <param name="values">
    /// A column for each node; or one for all, which among others has the covariate's name. For forecasts it must reach past the series.
    /// </param>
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

    /// <summary>The shape of the response. The default is a smooth curve.</summary>
    public ResponseShape Shape { get; init; } = ResponseShape.Spline;

    /// <summary>
    /// The rows at which it acts: 0 for the same row, −1 for the row before, 1 for the row after.
    /// By default they are the latest three that are known one row ahead. A calendar effect acts on its own row alone.
    /// </summary>
    public ValueList<int> Shifts
    {
        get => field ?? (Values is null ? [0] : UsualShifts(IsKnownAhead ? 0 : 1));
        init;
    }

    /// <summary>
    /// Whether its future values are known, as a weather forecast's are; the default is yes.
    /// If not, as for measured rainfall, a forecast h rows ahead needs every shift to be −h or earlier.
    /// </summary>
    public bool IsKnownAhead { get; init; } = true;

    /// <summary>The days of a calendar of holidays, or null.</summary>
    internal ValueList<DateOnly>? Dates { get; private init; }

    /// <summary>Three successive shifts, of which the latest is some rows back.</summary>
    internal static ValueList<int> UsualShifts(int back) => [-back - 2, -back - 1, -back];

    /// <summary>An effect of some days, by the series' own clock. A week or a month counts if it holds one of them.</summary>
    public static Covariate Holidays(IEnumerable<DateOnly> dates) => new("holidays") { Dates = [.. dates.Distinct().Order()] };
}

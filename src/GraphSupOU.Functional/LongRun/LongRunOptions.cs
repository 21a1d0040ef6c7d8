namespace GraphSupOU.Functional;

/// <summary>What outlooks and generated records both take from a series.</summary>
public abstract record LongRunOptions : ValueBounds
{
    private protected LongRunOptions() { }

    /// <summary>
    /// Weighted sums of nodes, which get what each node gets. The answers speak of the first. One that is a single node, under its own
    /// name, adds nothing and only makes that node their subject.
    /// </summary>
    public ValueList<Total> Totals { get; init; } = [];

    /// <summary>
    /// The periods of the seasons, in rows. By default they are those that were removed from the series, or else the ones that its
    /// timestamps show.
    /// </summary>
    public ValueList<double>? Periods { get; init; }

    /// <summary>
    /// Whether answers are for the present after a trend or a lasting change, as by default, or for the whole record as it is.
    /// </summary>
    public ChangeRule Changes { get; init; }

    /// <summary>Places with no data, which get what each node gets.</summary>
    public SiteModel? Sites { get; init; }

    internal virtual Error? Problem =>
        BoundsProblem
        ?? Seasons.CheckPeriods(Periods, int.MaxValue)
        ?? Check.That(Totals.All(total => total.IsValid(null)), Total.Needs);
}

namespace GraphSupOU.Functional;

/// <summary>What an outlook is asked for.</summary>
public sealed record OutlookOptions : LongRunOptions
{
    /// <summary>
    /// The spans whose next means are wanted. By default a year, or a shorter span that fits three times into the record.
    /// </summary>
    public ValueList<TimeLength> Spans { get; init; } = [];

    /// <summary>The probabilities of the quantiles. The 10% quantile is what energy analysts call P90.</summary>
    public ValueList<double> Quantiles { get; init; } = [0.1, 0.5, 0.9];

    /// <summary>Whether to score past outlooks too, against an autoregression and against past spans taken as independent.</summary>
    public bool Backtest { get; init; }

    internal override Error? Problem =>
        base.Problem
        ?? Check.That(
            Quantiles.Count > 0 && Quantiles.All(each => each is >= 0.001 and <= 0.999),
            $"Each of the 'quantiles' must be from 0.001 to 0.999."
        );
}

/// <summary>The quantiles of the mean over one next span.</summary>
/// <param name="Span">Its length, as it was asked for.</param>
/// <param name="Rows">Its length in rows.</param>
/// <param name="Quantiles">
/// One row for each of <see cref="Outlook.Names"/> and one column for each of <see cref="Outlook.Probabilities"/>.
/// </param>
public sealed record SpanOutlook(TimeLength Span, int Rows, Matrix Quantiles)
{
    /// <summary>The scores of past outlooks over this span, if a backtest was asked for.</summary>
    public ValueList<OutlookScore> Scores { get; init; } = [];

    /// <summary>The same outlook for what a report leads with, or null if it was not made by <see cref="Outlooks.Outlook"/>.</summary>
    internal LeadingOutlook? Leading { get; init; }

    /// <summary>Each node's 10% quantile.</summary>
    internal ValueList<double> Lows { get; init; } = [];
}

/// <summary>What an outlook's answers are about.</summary>
/// <param name="Name">The first total, a river's outlet or the largest node.</param>
/// <param name="Words">The same, as it stands in a sentence.</param>
/// <param name="Trend">The answer on a trend.</param>
/// <param name="Changes">Whether the quantiles follow one.</param>
internal sealed record OutlookSubject(string Name, string Words, TrendFinding Trend, ChangeRule Changes)
{
    /// <summary>Whether it answers for all nodes, as the largest does not.</summary>
    public bool StandsForAll => Trend.Subject is not null;

    /// <summary>Whether it is a site, or holds one.</summary>
    public bool HasSites { get; init; }
}

/// <summary>One channel's outlook, beside a short-memory model's and its own past.</summary>
/// <param name="Quantiles">Its 10%, 50% and 90% quantiles.</param>
/// <param name="ShortMemory">The same by an autoregression.</param>
/// <param name="Past">The means of the past spans, up to the last row.</param>
internal sealed record LeadingOutlook(ValueList<double> Quantiles, ValueList<double> ShortMemory, ValueList<double> Past)
{
    /// <summary>The months and hours that it never saw, and which its quantiles leave out.</summary>
    public SeasonParts Unseen { get; init; }

    /// <summary>Whether it is like power, which runs from 0 to a capacity.</summary>
    public bool HasCapacity { get; init; }
}

/// <summary>A node's or a total's mean over the whole period of a series.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Observed">
/// The mean of the values that were seen. For a total those are the rows in which all its nodes were. A site has NaN.
/// </param>
/// <param name="Mean">
/// The mean with the gaps included, which draws on the other nodes. Months and hours that it never saw are left out.
/// </param>
/// <param name="Interval">Its 95% interval, which has no width if there are no gaps and no sites.</param>
public sealed record WholeMean(string Name, double Observed, double Mean, Interval Interval);

/// <summary>What a record's memory means for the long run, at each node and total and in the series' own units.</summary>
/// <param name="Names">The nodes, any sites, and then the totals.</param>
/// <param name="Probabilities">The probabilities of the quantiles.</param>
/// <param name="Spans">The quantiles of the mean over each next span.</param>
/// <param name="Means">The means over the whole period.</param>
/// <param name="Trends">The trends. The quantiles follow a drift as far as the record bears it out.</param>
public sealed record Outlook(
    ValueList<string> Names,
    ValueList<double> Probabilities,
    ValueList<SpanOutlook> Spans,
    ValueList<WholeMean> Means,
    ValueList<NodeTrend> Trends
)
{
    /// <summary>The reasons to doubt it.</summary>
    public ValueList<Warning> Warnings { get; init; } = [];

    /// <summary>What a report leads with, or null if it was not made by <see cref="Outlooks.Outlook"/>.</summary>
    internal OutlookSubject? Subject { get; init; }

    /// <summary>The months and hours that each node and total never saw.</summary>
    internal ValueList<SeasonParts> Unseen { get; init; } = [];

    /// <summary>The periods, in rows, of the seasons that were allowed for.</summary>
    public ValueList<double> Periods { get; init; } = [];

    /// <summary>A quantile of a node's or total's mean over one of the spans, or null if it was not asked for.</summary>
    public double? Quantile(string name, double probability, int span = 0)
    {
        var (row, column) = (Names.Span.IndexOf(name), Array.FindIndex([.. Probabilities], each => Math.Abs(each - probability) < 1e-12));
        return Spans.ElementAtOrDefault(span)?.Quantiles is { } table && (uint)row < table.Rows && (uint)column < table.Columns
            ? table[row, column]
            : null;
    }
}

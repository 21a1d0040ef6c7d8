namespace GraphSupOU.Functional;

/// <summary>A series in its own units, made ready for the long run.</summary>
/// <param name="Series">The series, with its gaps.</param>
/// <param name="Seasons">Its seasons.</param>
/// <param name="Graph">The network, which may have no edges.</param>
/// <param name="Rule">The values that are possible.</param>
/// <param name="Totals">The weights of the nodes in the estimate of each site and then of each total, with one row for each.</param>
internal sealed record LongRunInput(TimeSeries Series, Seasons Seasons, Graph Graph, PossibleRule Rule, Matrix Totals)
{
    /// <summary>A node with fewer values has no spread to speak of.</summary>
    private const int FewestValues = 5;

    private readonly Cached<WholeRecord> record = new();

    /// <summary>The months and hours that each node never saw.</summary>
    public UnseenSeasons Unseen { get; } = UnseenSeasons.Of(Series);

    /// <summary>The series with every node over the whole period.</summary>
    public WholeRecord Record => record.Get(() => Gaps.Record(Series, Graph, Seasons, Rule.Bounds));

    /// <summary>The names of the channels: the nodes, the sites and the totals.</summary>
    public ValueList<string> Names { get; init; } = [];

    /// <summary>The sites, within the caller's bounds.</summary>
    public SiteModel? Sites { get; private init; }

    /// <summary>The totals, each with its weights of the nodes and the sites.</summary>
    public ValueList<(Total Total, ValueList<double> Weights)> Sums { get; private init; } = [];

    /// <summary>The number of nodes and sites, which is the place of the first total.</summary>
    public int Places => Series.Nodes.Count + (Sites?.Count ?? 0);

    public ValueList<Warning> Warnings { get; private init; } = [];

    /// <summary>The caller's bounds.</summary>
    public ValueBounds Given { get; init; } = new();

    /// <summary>What is made of a step or a trend. In under a year either may be nothing but the season, and so is not followed.</summary>
    public ChangeRule Changes
    {
        get;
        init => field = Seasons.IsPartOfYear(Series) ? ChangeRule.Keep : value;
    }

    /// <summary>The drift along which the series was taken to today's level, or null.</summary>
    public PresentLevel? Level { get; private init; }

    public static Fin<LongRunInput> Of(TimeSeries given, Graph? graph, LongRunOptions options)
    {
        var series = given.Adjustments is [] ? given : given.Restore();
        var periods = options.Periods
            ?? (given.Adjustments.SelectMany(removed => removed.Periods).ToValueList() is [_, ..] removed ? removed : null);
        Total[] sums = [.. options.Totals.Where(total => total is not { Nodes: [var only], Weights: null } || only != total.Name)];
        ValueList<string> places = [.. series.Nodes, .. options.Sites?.Names ?? []];
        ValueList<string> names = [.. places, .. sums.Select(total => total.Name)];
        string[] sparse = [.. series.Nodes.Where((_, node) => series.Rows - series.Missing[node] < FewestValues)];
        return from valid in Check.All(
                options.Problem ?? Seasons.CheckPeriods(periods, series.Rows) ?? Seasons.CheckApart(options.Periods ?? [], series.Rows),
                series.CheckRows(FreeMemoryFit.FewestRows, "The long run"),
                Check.That(
                    sparse.Length == 0,
                    "unusable-column",
                    $"There are under {FewestValues} values at {Wording.Names(sparse)}. Leave them out with 'exclude'."
                ),
                sparse is [] ? series.CheckSizes() : null,
                Check.That(
                    names.Distinct().Count() == names.Count,
                    "duplicate-name",
                    $"Each total needs a name that no node or other total has."
                ),
                Check.That(
                    options.Totals.All(total => total.IsValid(places.Count)),
                    $"A total of all nodes needs one weight for each."
                ),
                options.CheckAgainst(series),
                options.Sites?.CheckNodes(series.Nodes)
            )
               from aligned in graph is null ? Graph.Isolated(series.Nodes) : graph.AlignTo(series.Nodes)
               from totals in options.Totals.Select(total => total.WeightsOf(places)).Collect()
               let ofSums = totals.Where((_, k) => sums.Contains(options.Totals[k])).ToArray()
               let rule = PossibleRule.Of(series, periods: periods).Within(options, series.Nodes)
               let known = rule.WithIdleGapsSet(series)
               let seasons = Seasons.Of(known, periods)
               select new LongRunInput(known, seasons, aligned, rule, OnNodes(series.Nodes.Count, options.Sites, ofSums))
               {
                   Names = names,
                   Sites = options.Sites?.Within(options),
                   Sums = [.. sums.Zip(ofSums, (total, weights) => (total, new ValueList<double>(weights)))],
                   Given = options.Bounds,
                   Changes = options.Changes,
                   Subject = options.Totals is [var first, ..] ? names.Span.IndexOf(first.Name) : aligned.Outlet,
                   Warnings =
                   [
                       .. periods is null ? CalendarSeasons.Unsettled(series, seasons.Periods) : [],
                       .. Gaps.ShortRecords([.. series.Nodes.Where((_, node) => 2 * known.Missing[node] > series.Rows)]),
                   ],
               };
    }

    /// <summary>The place in <see cref="Names"/> of what answers for all nodes: the first total, or a river's outlet; or null.</summary>
    public int? Subject { get; private init; }

    /// <summary>What answers lead with: that, or else the first site, or else the largest node.</summary>
    public int Leading => Subject ?? (Sites is null ? Largest : Series.Nodes.Count);

    private int Largest =>
        Series.Order.MaxBy(
            node => (!TimeSeries.IsConstant(Series.ByNode.RowSpan(node)), Vectors.MeanOfPresent(Series.ByNode.RowSpan(node))));

    /// <summary>The same without the sites' own channels, which have no real record to be checked against.</summary>
    public LongRunInput WithoutSites()
    {
        if (Sites is null)
            return this;
        ValueList<string> names = [.. Series.Nodes, .. Names.Skip(Places)];
        var totals = Totals.View.RowRange(Sites.Count, Sums.Count).ToMatrix();
        return this with
        {
            Totals = totals,
            Names = names,
            Sites = null,
            Sums = [.. Sums.Select((sum, k) => (sum.Total, totals.Row(k)))],
            Subject = Subject is { } channel && names.Span.IndexOf(Names[channel]) is >= 0 and var place ? place : null,
        };
    }

    /// <summary>The weight of each site in a channel.</summary>
    public double[] SitesIn(int channel) =>
        channel >= Places
            ? [.. Sums[channel - Places].Weights.Skip(Series.Nodes.Count)]
            : Vectors.Create(Places - Series.Nodes.Count, site => site == channel - Series.Nodes.Count ? 1 : 0);

    public bool HasSites(int channel) => channel >= Places ? SitesIn(channel).Any(weight => weight != 0) : channel >= Series.Nodes.Count;

    /// <summary>
    /// A value of a channel as it would be if its sites' levels were all at one end of their 95% intervals: the lower for a side of −1.
    /// </summary>
    public double AtEnd(int channel, double value, int side)
    {
        if (!HasSites(channel))
            return value;
        if (channel < Places)
            return Sites!.AtEnd(channel - Series.Nodes.Count, value, side);
        return value + SitesIn(channel).Select((weight, site) =>
            Sites!.Means[site].Value is var mean ? Math.Abs(weight) * (Sites.AtEnd(site, mean, side) - mean) : 0).Sum();
    }

    /// <summary>The interval of an estimate, widened by the doubt about the levels of the channel's sites.</summary>
    public Interval WithSiteDoubt(int channel, double value, Interval own)
    {
        if (!HasSites(channel))
            return own;
        var bounds = BoundsOf(Rule.Bounds, channel);
        return new(
            Math.Max(value - double.Hypot(value - own.Lower, value - AtEnd(channel, value, -1)), Math.Min(bounds.Lower, value)),
            Math.Min(value + double.Hypot(own.Upper - value, AtEnd(channel, value, 1) - value), Math.Max(bounds.Upper, value))
        );
    }

    /// <summary>A channel as it stands in a sentence.</summary>
    public string InWords(int channel) =>
        channel < Series.Nodes.Count ? Graph.InWords(channel)
        : channel < Places ? $"the site '{Names[channel]}'"
        : Sums[channel - Places].Total.InWords;

    /// <summary>What a node never saw, or after those what any node of a total never saw.</summary>
    public SeasonParts UnseenBy(int channel) =>
        channel < Series.Nodes.Count
            ? Unseen.ByNode[channel]
            : Unseen.ByNode.Where((_, node) => Totals[channel - Series.Nodes.Count, node] != 0)
                .Aggregate(new SeasonParts(), (all, own) => all | own);

    /// <summary>Whether each of some rows is at a time of day and year that a node or total has seen.</summary>
    public bool[] OpenRows(int channel, long firstRow, int rows) => Unseen.Outside(UnseenBy(channel), firstRow, rows);

    /// <summary>
    /// The trend of each node and total, from the rows that were seen, and the one answer. A total's other rows are estimated.
    /// </summary>
    public (NodeTrend[] All, TrendFinding Finding) Trends()
    {
        var (trends, anomalies) = (new Trends(Series.Time, Seasons.Periods), Anomalies());
        var all = Work.Map(Names.Count, channel => trends.Of(Names[channel], anomalies(channel)), "trends");

        // A site may drift apart from the nodes near it, by as much as the nodes' slopes differ.
        var apart = SiteErrors.Score95 * Vectors.Deviation(
            [.. all.Take(Series.Nodes.Count).Select(each => each.Slope).Where(double.IsFinite)]);
        foreach (ref var site in all.AsSpan(Series.Nodes.Count..Places))
        {
            var half = double.Hypot(site.Interval.Upper - site.Slope, apart);
            site = site with { Interval = new(site.Slope - half, site.Slope + half) };
        }
        var subject = Subject is { } channel ? all[channel] with { Name = InWords(channel) } : null;
        return (all, new(new(all[..Series.Nodes.Count]), trends.Together(Series.Order, anomalies), subject));
    }

    /// <summary>The same questions of another series at these nodes. Its possible values are its own.</summary>
    public LongRunInput For(TimeSeries series) =>
        With(series, Seasons with { Time = series.Time }, PossibleRule.Of(series, periods: Seasons.Periods).Within(Given, series.Nodes));

    /// <summary>The series with its past taken to today's level.</summary>
    public LongRunInput AtPresent(double priorOfDrift = DriftFit.UsualPrior)
    {
        var level = PresentLevel.Of(this, priorOfDrift);
        return With(Series.With(level.ToPresent(Series.ByNode)), Seasons, Rule) with { Level = level };
    }

    public LongRunInput Warn(Warning? warning) => warning is null ? this : this with { Warnings = [.. Warnings, warning] };

    /// <summary>The bounds of a channel, from the bounds of all nodes.</summary>
    public Interval BoundsOf(Interval[] nodes, int channel) =>
        channel < nodes.Length ? nodes[channel]
        : channel < Places ? Sites!.Possible[channel - nodes.Length].Bounds
        : PossibleValues.OfSum([.. nodes, .. Sites?.Possible.Select(site => site.Bounds) ?? []], [.. Sums[channel - Places].Weights]);

    /// <summary>
    /// A channel of some values with one row per node, and perhaps one per site. If they have no sites, those are estimated.
    /// A sum has a gap wherever one of its own nodes does.
    /// </summary>
    public ReadOnlySpan<double> Channel(Matrix values, int channel)
    {
        if (channel < values.Rows)
            return values.RowSpan(channel);
        var sum = new double[values.Columns];
        var weights = values.Rows == Series.Nodes.Count ? Totals.Row(channel - values.Rows) : Sums[channel - values.Rows].Weights;
        foreach (var (node, weight) in weights.Index().Where(each => each.Item != 0))
            Vectors.AddScaled(weight, values.RowSpan(node), sum);
        return sum;
    }

    /// <summary>The values of a node or total, less its season.</summary>
    public Func<int, double[]> Anomalies()
    {
        var (fit, whole) = (new WaveFit(Seasons.Waves(Series.Rows)), Series.HasGaps ? Record.Expected : Series.ByNode);
        return channel =>
        {
            double[] values = [.. Channel(whole, channel)];
            if (!TimeSeries.IsConstant(values))
                fit.RemoveFrom(values);
            return SeenOnly(values, channel);
        };
    }

    /// <summary>The weights of the nodes alone in each site, and in each of some sums of nodes and sites.</summary>
    private static Matrix OnNodes(int nodes, SiteModel? sites, double[][] sums)
    {
        var ofSites = sites?.Weights ?? new Matrix(0, nodes);
        var throughSites = Array.ConvertAll(
            sums, weights => sites is null ? new double[nodes] : ofSites.WeightedRows(weights.AsSpan(nodes)));
        return Matrix.Stack(ofSites.View, Matrix.Create(sums.Length, nodes, (sum, node) => sums[sum][node] + throughSites[sum][node]).View);
    }

    /// <summary>A new record, since a copy would keep what this one has worked out from its own series.</summary>
    private LongRunInput With(TimeSeries series, Seasons seasons, PossibleRule rule) =>
        new(series, seasons, Graph, rule, Totals)
        {
            Names = Names,
            Sites = Sites,
            Sums = Sums,
            Subject = Subject,
            Warnings = Warnings,
            Given = Given,
            Changes = Changes,
        };

    /// <summary>Some values, with NaN put into the gaps of a node: 0 times NaN is NaN.</summary>
    private double[] SeenOnly(double[] values, int channel)
    {
        if (channel < Series.Nodes.Count && Series.Missing[channel] > 0)
            Vectors.AddScaled(0, Series.ByNode.RowSpan(channel), values);
        return values;
    }
}

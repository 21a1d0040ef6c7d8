using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// What the nodes say of places with no data.
/// Given as the <c>Sites</c> of a fill, a forecast, an outlook or generated records, it adds those
/// places to the results, after the nodes. The nodes' own answers stay as they are.
/// </summary>
public sealed record SiteModel
{
    /// <summary>Weights and errors are fitted on about this many rows of a long series, evenly spaced.</summary>
    private const int SampleRows = 2000;

    private readonly SiteDraws draws;
    private readonly TimeAxis? time;
    private readonly int rows;

    private SiteModel(TimeSeries series, SiteDraws draws, ValueList<SiteMean> means, ValueList<SiteScore> scores)
    {
        this.draws = draws;
        time = series.Time;
        rows = series.Rows;
        Nodes = series.Nodes;
        Means = means;
        Scores = scores;
    }

    /// <summary>The sites, each with its long-term mean.</summary>
    public ValueList<SiteMean> Means { get; }

    /// <summary>The method's scores on the nodes themselves, or on up to 40 of them.</summary>
    public ValueList<SiteScore> Scores { get; }

    /// <summary>The nodes that it was fitted to.</summary>
    internal ValueList<string> Nodes { get; }

    internal ValueList<string> Names => [.. Means.Select(mean => mean.Site.Node)];

    internal int Count => Means.Count;

    /// <summary>The values that each site can take: any that a node near it can.</summary>
    internal ValueList<PossibleValues> Possible { get; private init; } = [];

    /// <summary>The weights of the nodes in each site's estimate, with one row per site.</summary>
    internal Matrix Weights =>
        Matrix.Create(Count, Nodes.Count, (site, node) =>
            draws.Around[site].Nodes.Span.IndexOf(node) is >= 0 and var k ? draws.Around[site].Weights[k] : 0);

    /// <summary>
    /// The model of some sites. It fails if the nodes are too few, too far away, or of sizes that their places do not explain.
    /// </summary>
    /// <param name="series">The series. It needs no transform, and any is undone. It may have gaps.</param>
    /// <param name="graph">The network, with the nodes' coordinates.</param>
    /// <param name="sites">The places with no data.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<SiteModel> Fit(TimeSeries series, Graph graph, ValueList<Site> sites, Execution? execution = null) =>
        Work.Run(execution, () =>
            from named in Check.All(
                SiteChecks.OfNames(series.Nodes, graph.Sites, sites),
                series.CheckRows(FreeMemoryFit.FewestRows, "Estimating a site"),
                Limits.CheckCells(
                    (double)series.Rows * (series.Nodes.Count + sites.Count), "The series with its sites", "Give fewer sites.")
            )
            from input in LongRunInput.Of(series, graph, new RecordModelOptions())
            let places = input.Graph.Sites!
            let usable = input.Series.Order.Where(node =>
                !input.UnseenBy(node).Any && !TimeSeries.IsConstant(input.Series.ByNode.RowSpan(node))).ToArray()
            from near in Check.All(SiteChecks.OfPlaces([.. usable.Select(node => places[node])], sites))
            from model in Of(input, new(usable), sites)
            select model
        );

    /// <summary>The error for a series that it was not fitted to.</summary>
    internal Error? CheckNodes(ValueList<string> nodes) =>
        Check.That(nodes == Nodes, "node-mismatch",
            $"The sites were fitted to the nodes {Nodes}, and are asked of {nodes}. Fit them to those, in that order.");

    /// <summary>The model with a caller's bounds for all nodes.</summary>
    internal SiteModel Within(ValueBounds given) =>
        this with { Possible = [.. Possible.Select(own => own.Within((given.Min, given.Max)))] };

    /// <summary>Some estimates of the nodes with one row each, and under them those of the sites.</summary>
    internal Matrix WithEstimates(Matrix nodes) => Under(nodes, site => Confined(site, draws.Around[site].Estimate(nodes)));

    /// <summary>
    /// The same for one end of the nodes' intervals. A site's is as wide as its own error and those of the nodes near it make it, if those
    /// all lean one way.
    /// </summary>
    internal Matrix WithEnds(Matrix estimates, Matrix ends, double probability)
    {
        var score = Normal.InvCDF(0, 1, probability);
        return Under(ends, site =>
        {
            var near = draws.Around[site];
            var (middle, borrowed) = (Confined(site, near.Estimate(estimates)), near.Estimate(ends));
            var own = draws.Errors.Quantile(middle, near, score);
            Vectors.AddScaled(-1, middle, own);
            Vectors.AddScaled(-1, middle, borrowed);
            TensorPrimitives.Hypot<double>(own, borrowed, own);
            Vectors.AddScaled(Math.Sign(score), own, middle);
            return Confined(site, middle);
        });
    }

    /// <summary>A record or path of the nodes with one row each, and under them one that the sites might have with it.</summary>
    /// <param name="nodes">The nodes' values.</param>
    /// <param name="start">The timestamps of those.</param>
    /// <param name="seed">The seed.</param>
    /// <param name="drawsLevels">Whether each site gets a level of its own, and not the one that was estimated.</param>
    internal Matrix WithDraws(Matrix nodes, TimeAxis? start, long seed, bool drawsLevels = true)
    {
        var loans = draws.Loans(seed, RowOf(start));
        return Under(nodes, site =>
        {
            var values = draws.Values(site, nodes, loans[site]);
            var (scale, miss) = (draws.Errors.Scale, drawsLevels ? draws.Miss(site, loans[site]) : 0);
            Vectors.Affine(scale.Moved(1, miss) - scale.Moved(0, miss), values, scale.Moved(0, miss), values);
            Possible[site].Round(Confined(site, values));
            return values;
        });
    }

    /// <summary>What the sites' means over the rows after the record might be, given their estimates.</summary>
    internal double[] NextMeans(ReadOnlySpan<double> estimates, int span, long seed)
    {
        var loans = draws.Loans(seed, rows);
        double[] means = [.. estimates];
        foreach (var (site, own) in loans.Index())
            means[site] = draws.Errors.Scale.Moved(draws.Mean(site, means[site], span, own), draws.Miss(site, own));
        return means;
    }

    private static Fin<SiteModel> Of(LongRunInput input, ValueList<int> usable, ValueList<Site> sites)
    {
        var series = input.Series;
        var values = series.HasGaps ? input.Record.Drawn : series.ByNode;
        var scale = new SiteScale(usable.All(node => input.Rule.ByNode[node].Bounds.Lower >= 0));
        var stride = PossibleRule.StrideFor(series.Rows, SampleRows);
        double[] Sample(Matrix all, int node) => Vectors.Create((series.Rows - 1) / stride + 1, k => all[node, k * stride]);
        var sample = Matrix.FromRows(Work.Map(values.Rows, node => Sample(values, node)));
        var scaled = new Matrix(sample.Rows, sample.Columns, scale.To(sample.Data));
        var kriging = Kriging.Fit(input.Graph.Sites!, usable, scaled);
        var errors = SiteErrors.Of(kriging, sample, scale);
        if (SiteChecks.OfSizes(errors) is { } unlike)
            return unlike;

        var (tried, around) = (kriging.Tried, Work.Map(sites.Count, site => kriging.At(sites[site])));
        var residuals = Work.Map(tried.Length, k => errors.Residuals(kriging.Without(tried[k]), tried[k], values));
        var draws = SiteDraws.Of(new(around), errors, BorrowedResiduals.Of(residuals, input.Seasons.Periods), values);
        var levels = new Matrix(values.Rows, 1, [.. (series.HasGaps ? input.Record.Expected : values).RowMeans()]);
        var scores = Work.Map(
            tried.Length, k => SiteScore.Of(tried[k], kriging, scale, sample, scaled, Sample(series.ByNode, tried[k])), "sites");
        PossibleValues PossibleAt(Neighbourhood near)
        {
            PossibleValues[] own = [.. near.Nodes.Select(node => input.Rule.ByNode[node])];
            return new(new(own.Min(each => each.Bounds.Lower), own.Max(each => each.Bounds.Upper)), own.Min(each => each.Step));
        }
        ValueList<SiteMean> means = [.. sites.Zip(around, (site, near) => SiteMean.Of(site, near.Estimate(levels)[0], near, errors))];
        return new SiteModel(series, draws, means, [.. scores.OrderBy(score => series.Nodes.Span.IndexOf(score.Node))])
        {
            Possible = [.. around.Select(PossibleAt)],
        };
    }

    /// <summary>A value of a site as it would be if its level were at the lower or the upper end of its 95% interval.</summary>
    internal double AtEnd(int site, double value, int side) =>
        draws.Errors.Scale.Moved(value, side * SiteErrors.Score95 * draws.Errors.Level * draws.Around[site].LevelDoubt);

    private long RowOf(TimeAxis? start) => start is null ? 0 : time?.RowOf(start.Start) ?? 0;

    private double[] Confined(int site, double[] values)
    {
        TensorPrimitives.Clamp<double>(values, Possible[site].Bounds.Lower, Possible[site].Bounds.Upper, values);
        return values;
    }

    private Matrix Under(Matrix nodes, Func<int, double[]> ofSite)
    {
        var all = Matrix.Unset(nodes.Rows + Count, nodes.Columns);
        nodes.Data.CopyTo(all.Data, 0);
        Work.For(Count, site => ofSite(site).CopyTo(all.RowSpan(nodes.Rows + site)));
        return all;
    }
}

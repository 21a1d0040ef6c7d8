namespace GraphSupOU.Functional;

/// <summary>The cases in which nodes say nothing of a site.</summary>
internal static class SiteChecks
{
    /// <summary>With fewer nodes, leaving out each says too little of how far estimates miss.</summary>
    public const int FewestNodes = 5;

    /// <summary>A site may lie this many times as far from the nearest node as any node does from its own nearest.</summary>
    private const double MostSpacings = 3;

    /// <summary>
    /// The greatest <see cref="SiteErrors.Size"/>. Beyond it a 95% interval for a site's size would span a factor of six.
    /// </summary>
    private const double MostSizeError = 0.45;

    /// <summary>The error for sites that cannot be placed among the nodes.</summary>
    public static Error? OfNames(ValueList<string> nodes, ValueList<Site>? places, ValueList<Site> sites)
    {
        string[] taken = [.. sites.Select(site => site.Node).Intersect(nodes)];
        return Check.That(places is not null, "no-coordinates", $"Sites need the coordinates of the nodes too. Give them in 'nodes'.")
            ?? Check.That(
                taken.Length == 0,
                "duplicate-node",
                $"{Wording.Names(taken)} in 'sites' is also a node with data. Rename the site, or leave the node out with 'exclude'."
            )
            ?? Site.Validate(sites)
            ?? Check.That(
                sites[0].IsGeographic == places![0].IsGeographic,
                "invalid-coordinates",
                $"Of the sites and the nodes, one has lat and lon and the other x and y. Give both the same kind."
            )
            ?? Limits.CheckNodes(nodes.Count + sites.Count);
    }

    /// <summary>
    /// The error for too few nodes, or for a site far from all of them. That is at most half their width, and at least a tenth.
    /// </summary>
    public static Error? OfPlaces(Site[] nodes, ValueList<Site> sites)
    {
        var count = nodes.DistinctBy(node => (node.X, node.Y)).Count();
        if (count < FewestNodes)
            return new CodedError(
                "too-few-nodes",
                $"There are too few nodes to estimate a site. It takes {FewestNodes} at different places, whose values vary and cover the record's seasons, "
                    + $"and there are {count}. Add nodes, or leave the sites out."
            );
        var apart = Work.Map(nodes.Length, node => nodes.Select(nodes[node].DistanceTo).Where(distance => distance > 0).ToArray() is var all
            ? (Least: all.Min(), Most: all.Max())
            : default);
        var width = apart.Max(each => each.Most);
        var limit = Math.Clamp(MostSpacings * apart.Max(each => each.Least), width / 10, width / 2);
        var far = sites.Select(site => (site.Node, Distance: nodes.Min(site.DistanceTo))).Where(each => each.Distance > limit).ToArray();
        var unit = nodes[0].IsGeographic ? " km" : "";
        return far is [] ? null : new CodedError(
            "site-too-far",
            $"The nodes can speak for {Wording.Number(limit)}{unit} around them. Too far outside: "
                + Wording.List(far.Select(each => $"'{each.Node}', at {Wording.Number(each.Distance)}{unit}"))
                + ". Check the coordinates, add nearer nodes, or leave such sites out."
        );
    }

    /// <summary>The error for nodes whose sizes cannot be told from their places.</summary>
    public static Error? OfSizes(SiteErrors errors) =>
        Check.That(
            errors.Size <= MostSizeError,
            "sizes-not-by-distance",
            $"The nodes' sizes have too little to do with distance to estimate a site: those near a node typically miss its size by a factor of {Math.Exp(errors.Size):0.0}. That is usual for gauges on a river and for farms of unlike capacity. Divide each node by its catchment's area or its capacity, or keep nodes of one kind."
        );
}

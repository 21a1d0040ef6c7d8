namespace GraphSupOU.Pipelines;

/// <summary>The key 'sites', which fills, forecasts, outlooks and generated records share.</summary>
internal static class SiteSyntax
{
    public static string? Read(SectionReader options) =>
        options.Maybe(
            "sites",
            Shape.Input,
            "A file of places with no data, laid out as 'nodes' is. Each is estimated from the nodes near it, and gets what a node gets."
        );

    /// <summary>The model of the sites in a file and of the columns that have no values, or null if there are neither.</summary>
    /// <param name="state">The run so far.</param>
    /// <param name="path">The file, if any.</param>
    /// <param name="nodes">The nodes of a saved model, which forecasts its own even where they have no values.</param>
    public static Fin<(RunState State, SiteModel? Sites)> Fit(RunState state, string? path, ValueList<string>? nodes = null)
    {
        var series = state.Analysis.Original!.WithNodes(nodes ?? state.Series.Nodes);
        Site[] blank = [.. state.BlankNodes.Where(site => !series.Nodes.Contains(site.Node))];
        if (path is null && blank is [])
            return (state, null);

        // One file may list the nodes and the sites together.
        return from listed in path is null ? new Loaded<ValueList<Site>>([], []) : GraphFile.ReadSites(path)
               from graph in state.Graph.Subgraph(series.Nodes)
               let others = blank.Union(listed.Value).Except(graph.Sites ?? []).ToValueList()
               from sites in SiteModel.Fit(series, graph, others is [] ? listed.Value : others)
               select (state.Warn("The sites file", listed.Warnings).With(analysis => analysis with { Sites = sites }), (SiteModel?)sites);
    }
}

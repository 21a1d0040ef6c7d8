namespace GraphSupOU.IO;

/// <summary>The columns of an edge list that hold the two ends of each edge.</summary>
/// <param name="From">The column where an edge starts.</param>
/// <param name="To">The column where it ends.</param>
/// <param name="IsRiver">Whether the headings are those of a table of river reaches, each with the next one downstream.</param>
internal sealed record EdgeColumns(int From, int To, bool IsRiver = false)
{
    private static readonly string[] FromWords =
        "from source src origin start fromnode frombus fromid sourceid bus0 fbus node1 upstream parent von".Split(' ');
    private static readonly string[] ToWords =
        "to target dst dest destination end tonode tobus toid targetid bus1 tbus node2 downstream child nach".Split(' ');

    /// <summary>
    /// A reach and the one below it, in NHDPlus, HydroRIVERS and HydroBASINS, MERIT, TauDEM, the US National Water Model, LamaH and others.
    /// </summary>
    private static readonly string[] ReachWords =
        "fromcomid comid fromnhdpid nhdplusid hyrivid hybasid hydroseq linkno link rivid reachid segid id gaugeid".Split(' ');
    private static readonly string[] BelowWords =
        "tocomid tonhdpid nextdown nextdownid dnhydroseq dslinkno tosegment downid downstreamid rchiddn flowsto toid to downstream".Split(
            ' ');

    private static readonly string[] Above = ["upstream", "up", "us", "above", "oberlieger"],
        Below = ["downstream", "below", "unterlieger"];

    public static bool IsHeader(TextRow row) => Candidates(row).Any();

    /// <summary>Whether the headings of the ends say which way the water flows.</summary>
    public bool SayWhichWay(TextRow header) =>
        IsRiver || Cells.Words($"{header[From]} {header[To]}").Intersect(["upstream", "downstream"]).Any();

    /// <summary>The ends under a header. Of several pairs of known headings, that which names most of the series' nodes is taken.</summary>
    public static EdgeColumns Of(InputFile file, TextRow header, TextRow[] rows, GraphOptions options)
    {
        if (options.Ends is [var from, var to])
        {
            var stated = new EdgeColumns(Array.IndexOf(header.Cells, from), Array.IndexOf(header.Cells, to));
            return Candidates(header).FirstOrDefault(known => known == stated with { IsRiver = true }, stated);
        }

        // Beside a bare 'to', an id may only number the edges.
        var known = Candidates(header).MaxBy(each => NodeJoin.Matches(rows, each.From, options.Nodes));
        if (known is not null && !(known.IsRiver && Cells.Key(header[known.To]) == "to" && header.Cells.Length > 2))
            return known;
        var first = ColumnRoles.IsIndexHeading(header[0]) ? 1 : 0;
        var ends = known ?? new EdgeColumns(first, first + 1);
        if (options.Directed || ends.IsRiver || header.Cells.Skip(first + 2).Any(cell => cell != "2" && !EdgeList.IsWeightHeading(cell)))
            file.Warn(
                WarningCodes.AssumedEnds,
                $"Each edge was taken to lead from '{header[ends.From]}' to '{header[ends.To]}'. If that is wrong, name the columns with 'ends'."
            );
        return ends;
    }

    private static IEnumerable<EdgeColumns> Candidates(TextRow header)
    {
        var keys = Array.ConvertAll(header.Cells, Cells.Key);
        int Find(string[] words) => Array.FindIndex(keys, words.Contains);
        int Best(string[] words) => words.Select(word => Array.IndexOf(keys, word)).FirstOrDefault(column => column >= 0, -1);

        // A table with several kinds of id pairs each with its own: hydroseq with dnhydroseq, and from_site with to_site.
        EdgeColumns Paired(string prefix, int to) =>
            new(
                keys[to].Length > prefix.Length
                && keys[to].StartsWith(prefix, StringComparison.Ordinal)
                && keys[to][prefix.Length..] is var stem
                    ? Best([$"from{stem}", stem, $"up{stem}"])
                    : -1,
                to,
                prefix != "to" || BelowWords.Contains(keys[to])
            );
        EdgeColumns[] all =
        [
            new(Find(FromWords), Find(ToWords)),
            .. from prefix in "to dn ds down downstream".Split(' ') from to in Enumerable.Range(0, keys.Length) select Paired(prefix, to),
            new(Best(ReachWords), Best(BelowWords), IsRiver: true),
        ];
        EdgeColumns[] known = [.. all.Where(ends => ends is { From: >= 0, To: >= 0 }).DistinctBy(ends => ends.To)];
        return known is [] ? ByNeighbour(header) : known;
    }

    /// <summary>
    /// A column of sites, and one that names the site above or below each: 'site' with 'upstream_site', or 'gauge' with 'below'.
    /// </summary>
    private static IEnumerable<EdgeColumns> ByNeighbour(TextRow header)
    {
        var words = Array.ConvertAll(header.Cells, Cells.Words);
        int[] pointing = [.. Enumerable.Range(0, words.Length).Where(column => words[column].Intersect([.. Above, .. Below]).Any())];
        if (pointing is [var one, var other] && words[one].Intersect(Above).Any() != words[other].Intersect(Above).Any())
            return [words[one].Intersect(Above).Any() ? new(one, other, IsRiver: true) : new(other, one, IsRiver: true)];
        if (pointing is not [var neighbour])
            return [];
        string[] stem = [.. words[neighbour].Except([.. Above, .. Below])];
        var own = Enumerable.Range(0, words.Length).Except([neighbour])
            .Where(column => words[column].SequenceEqual(stem) ? stem is not [] : HeadingHints.IsPlace(header[column]) || words.Length == 2)
            .OrderByDescending(column => words[column].SequenceEqual(stem))
            .FirstOrDefault(-1);
        return own < 0 ? [] : words[neighbour].Intersect(Above).Any()
            ? [new(neighbour, own, IsRiver: true)]
            : [new(own, neighbour, IsRiver: true)];
    }
}

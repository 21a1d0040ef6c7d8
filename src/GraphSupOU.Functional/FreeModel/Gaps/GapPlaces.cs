namespace GraphSupOU.Functional;

/// <summary>Some nodes that are missing together.</summary>
/// <param name="Nodes">The nodes.</param>
/// <param name="Rows">For each row that lacks just those, the places of its gaps among all gaps.</param>
internal sealed record GapPattern(int[] Nodes, int[][] Rows);

/// <summary>Where a series' gaps are.</summary>
/// <param name="series">The series.</param>
internal sealed class GapPlaces(TimeSeries series)
{
    private const double MostPersistence = 0.98;

    public TimeSeries Series => series;

    /// <inheritdoc cref="Gaps.Cells"/>
    public int[] Cells { get; } = Gaps.Cells(series);

    /// <summary>Each node's autocorrelation at lag 1, kept far enough from 1 to be solved with.</summary>
    public double[] Persistence { get; } =
        Work.Map(series.Nodes.Count, node => Math.Min(Gaps.Persistence(Vectors.Present(series.ByNode.RowSpan(node))), MostPersistence));

    /// <summary>The gaps, gathered by the nodes that their row lacks.</summary>
    public GapPattern[] Patterns =>
        field ??=
        [
            .. from row in Enumerable.Range(0, Cells.Length).GroupBy(i => Cells[i] % series.Rows)
            group row.ToArray() by row.Select(i => Cells[i] / series.Rows).ToValueList() into alike
            select new GapPattern([.. alike.Key], [.. alike]),
        ];
}

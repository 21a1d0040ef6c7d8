namespace GraphSupOU.Functional;

/// <summary>
/// A supOU process whose Lévy covariance depends on the rate, as the causal filter from a series to independent shocks of size 1.
/// Its three stages take out the <see cref="Memory"/>, then the <see cref="Leads"/>, and then the shocks' correlation.
/// It needs no eigenbasis of the graph, so rivers, lattices and series with no graph are alike.
/// </summary>
/// <param name="Memory">The memory of the principal modes, and of what they leave at each node.</param>
/// <param name="Filters">That memory, channel by channel.</param>
/// <param name="Leads">How the errors that it leaves lead one another.</param>
/// <param name="Whitener">The matrix that makes the shocks which then remain independent.</param>
/// <param name="ShockVariances">The variances of those shocks.</param>
/// <param name="Persistence">Each node's autocorrelation at lag 1.</param>
internal sealed record NetworkFilter(
    NetworkMemory Memory,
    ChannelFilters Filters,
    Leads Leads,
    SparseMatrix Whitener,
    ValueList<double> ShockVariances,
    ValueList<double> Persistence
)
{
    /// <summary>The most rows that are worked on across the nodes at once. They stay in the cache.</summary>
    private const int TileRows = 480;

    /// <summary>The leads are fitted on this many tiles, from all through the series.</summary>
    private const int TilesForLeads = 12;

    /// <summary>The shocks' covariance comes from as many tiles as this much work allows, but from five at least.</summary>
    private const double MostWork = 1e9;

    /// <summary>The first rows have too few before them, so nothing is learned from them.</summary>
    private const int FirstRows = NetworkLayout.MostLags;

    private const double MostPersistence = 0.98;

    /// <summary>The transpose of <see cref="Whitener"/>.</summary>
    public SparseMatrix BackWhitener { get; } = Whitener.Transpose();

    private Leads BackLeads { get; } = Leads.Transposed();

    /// <summary>The filter of some scores.</summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="scores">Centred values of one size, with one row per node. They are used up.</param>
    /// <param name="layout">The modes and the sources.</param>
    public static NetworkFilter Fit(ValueList<string> nodes, Matrix scores, NetworkLayout layout)
    {
        ValueList<double> persistence = new(Work.Map(scores.Rows, node => PersistenceOf(scores.RowSpan(node))));
        var channels = NetworkMemory.Split(scores, layout.Modes);
        var memory = NetworkMemory.Fit(nodes, layout.Modes, channels, layout.Pooling);
        var filters = ChannelFilters.Of(memory.Free, scores.Columns);
        filters.Whiten(channels, backwards: false);
        ToNodes(layout.Modes, channels, scores);

        var tiles = new TimeBlock(FirstRows, scores.Columns).Chunks(TileRows);
        var leads = Leads.Fit(scores, NodeNames.Evenly(tiles, TilesForLeads), layout.Sources);
        var some = NodeNames.Evenly(tiles, (int)Math.Max(5, MostWork / scores.Rows / scores.Rows / TileRows));
        var shocks = Matrix.Unset(scores.Rows, some.Sum(tile => tile.Length));
        Work.For(some.Length, i =>
            leads.Remove(
                (some[i] with { Start = some[i].Start - leads.Lags }).Of(scores),
                backwards: false,
                shocks.View.ColumnRange(i * TileRows, some[i].Length),
                Matrix.Unset(scores.Rows, some[i].Length).View
            ));
        var covariance = MatrixProduct.Gram(shocks.View, 1.0 / shocks.Columns);
        return new(memory, filters, leads, layout.Whitening.Of(covariance, shocks.Columns), covariance.Diagonal(), persistence);
    }

    /// <summary>
    /// Turns a series, in place, into the slope in each of its values of half the sum of its squared independent shocks.
    /// That is the filter and then its transpose, which is the same stages in the other order, run backwards in time.
    /// </summary>
    /// <param name="values">The series, with one row per node.</param>
    /// <param name="noise">If it is given, the shocks are taken less standard normal values from this seed, drawn in this order.</param>
    public void ToSlopes(Matrix values, (long Seed, int[] Order)? noise = null)
    {
        var channels = NetworkMemory.Split(values, Memory.Modes);
        Filters.Whiten(channels, backwards: false);
        ToNodes(Memory.Modes, channels, values);
        EachTile(values, backwards: false, (tile, errors, shocks, white) =>
        {
            Leads.Remove(errors, backwards: false, shocks, white);
            Whitener.Multiply(shocks, white);
            if (noise is var (seed, order))
                SubtractNoise(new SeededRandom(SeededRandom.Split(seed, tile.Start)), order, white, shocks.RowSpan(0));
            BackWhitener.Multiply(white, tile.Of(values));
        });
        EachTile(values, backwards: true, (tile, slopes, spare, _) => BackLeads.Remove(slopes, backwards: true, tile.Of(values), spare));

        // The transpose of taking out the modes and then filtering is filtering and then taking them out.
        Array.Clear(channels[0].Data);
        MatrixProduct.Add(1, Memory.Modes.View, values.View, channels[0].View);
        Filters.Whiten(channels, backwards: true);
        if (channels.Length > 1)
            MatrixProduct.Add(-1, Memory.Modes.View, values.View, channels[0].View);
        ToNodes(Memory.Modes, channels, values);
    }

    private static double PersistenceOf(ReadOnlySpan<double> values) =>
        Math.Clamp(1 - Math.Pow(Vectors.NormOfChanges(values), 2) / 2 / Math.Max(Vectors.Dot(values, values), 1e-300), 0, MostPersistence);

    /// <summary>Puts the channels together again at the nodes, where any remainders already are.</summary>
    private static void ToNodes(Matrix modes, Matrix[] channels, Matrix nodes)
    {
        if (channels.Length == 1)
            Array.Clear(nodes.Data);
        MatrixProduct.Add(1, modes.View.Transposed, channels[0].View, nodes.View);
    }

    private static void SubtractNoise(SeededRandom random, int[] order, MatrixView shocks, Span<double> spare)
    {
        foreach (var node in order)
        {
            random.FillNormal(spare);
            Vectors.AddScaled(-1, spare, shocks.RowSpan(node));
        }
    }

    /// <summary>
    /// Lends a copy of each tile, with the rows before or after it that the leads read, and two spare matrices of the tile's shape.
    /// The work may overwrite its own tile, so those rows are saved before any starts. Outside the series they are 0.
    /// </summary>
    private void EachTile(Matrix values, bool backwards, Action<TimeBlock, MatrixView, MatrixView, MatrixView> work)
    {
        const int Stride = TileRows + 8;
        var tiles = new TimeBlock(0, values.Columns).Chunks(TileRows);
        Matrix Edge(int first) =>
            Matrix.Create(values.Rows, Leads.Lags, (node, k) => first + k >= 0 && first + k < values.Columns ? values[node, first + k] : 0);
        var edges = Work.Map(tiles.Length, i => Edge(backwards ? tiles[i].End : tiles[i].Start - Leads.Lags));
        Work.For(tiles.Length, i =>
        {
            var (cells, start) = Scratch.RentAligned(3 * values.Rows * Stride);
            MatrixView Slot(int k, int columns) => new(cells, start + k * values.Rows * Stride, values.Rows, columns, Stride, 1);
            var rows = tiles[i].Length;
            var copy = Slot(0, rows + Leads.Lags);
            edges[i].View.CopyTo(copy.ColumnRange(backwards ? rows : 0, Leads.Lags));
            tiles[i].Of(values).CopyTo(copy.ColumnRange(backwards ? 0 : Leads.Lags, rows));
            work(tiles[i], copy, Slot(1, rows), Slot(2, rows));
            Scratch.Return(cells);
        });
    }
}

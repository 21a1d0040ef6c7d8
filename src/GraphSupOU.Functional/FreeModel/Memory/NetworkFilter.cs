namespace GraphSupOU.Functional;

/// <summary>A <see cref="NetworkMemory"/> as the causal filter from scores to independent shocks of size 1.</summary>
/// <param name="memory">The model.</param>
/// <param name="whitening">The maker of the matrix that undoes its shocks' correlation.</param>
internal sealed class NetworkFilter(NetworkMemory memory, ShockWhitener whitening)
{
    /// <summary>The most rows that are worked on across the nodes at once. They stay in the cache.</summary>
    private const int TileRows = 480;

    private readonly SparseMatrix[] leads = memory.LeadFilter.ByLag;
    private readonly SparseMatrix[] backLeads = Array.ConvertAll(memory.LeadFilter.ByLag, weights => weights.Transpose());

    /// <summary>The matrix that makes the shocks independent.</summary>
    public SparseMatrix Whitener { get; } = whitening.Of(memory.ShockCovariance, NetworkFit.RowsOfShocks(memory));

    /// <summary>Its transpose.</summary>
    public SparseMatrix BackWhitener => field ??= Whitener.Transpose();

    public ValueList<double> ShockVariances => memory.ShockCovariance.Diagonal();

    /// <summary>
    /// Turns a series, in place, into the slope in each of its values of half the sum of its squared independent shocks.
    /// That is the filter and then its transpose, which is the same stages in the other order, run backwards in time.
    /// </summary>
    /// <param name="values">The series, with one row per node.</param>
    /// <param name="noise">If it is given, the shocks are taken less standard normal values from this seed, drawn in this order.</param>
    public void ToSlopes(Matrix values, (long Seed, int[] Order)? noise = null)
    {
        var channels = memory.Basis.Split(values);
        memory.Filters.Whiten(channels, backwards: false);
        Join(channels, values);
        EachTile(values, backwards: false, (tile, errors, shocks, white) =>
        {
            LeadFilter.Remove(leads, errors, backwards: false, shocks, white);
            Whitener.Multiply(shocks, white);
            if (noise is var (seed, order))
                SubtractNoise(new SeededRandom(SeededRandom.Split(seed, tile.Start)), order, white, shocks.RowSpan(0));
            BackWhitener.Multiply(white, tile.Of(values));
        });
        EachTile(values, backwards: true, (tile, slopes, spare, _) =>
            LeadFilter.Remove(backLeads, slopes, backwards: true, tile.Of(values), spare));

        // The transpose of taking out the modes and then filtering is filtering and then taking them out.
        Array.Clear(channels.Modes.Data);
        MatrixProduct.Add(1, memory.Modes.View, values.View, channels.Modes.View);
        memory.Filters.Whiten(channels, backwards: true);
        if (memory.Basis.Remainders > 0)
            MatrixProduct.Add(-1, memory.Modes.View, values.View, channels.Modes.View);
        Join(channels, values);
    }

    /// <summary>Puts the channels together again in the matrix from which they were split, where any remainders already are.</summary>
    private void Join(Channels channels, Matrix nodes)
    {
        if (memory.Basis.Remainders == 0)
            Array.Clear(nodes.Data);
        MatrixProduct.Add(1, memory.Modes.View.Transposed, channels.Modes.View, nodes.View);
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
            Matrix.Create(
                values.Rows, leads.Length, (node, k) => first + k >= 0 && first + k < values.Columns ? values[node, first + k] : 0);
        var edges = Work.Map(tiles.Length, i => Edge(backwards ? tiles[i].End : tiles[i].Start - leads.Length));
        Work.For(tiles.Length, i =>
        {
            var (cells, start) = Scratch.RentAligned(3 * values.Rows * Stride);
            MatrixView Slot(int k, int columns) => new(cells, start + k * values.Rows * Stride, values.Rows, columns, Stride, 1);
            var rows = tiles[i].Length;
            var copy = Slot(0, rows + leads.Length);
            edges[i].View.CopyTo(copy.ColumnRange(backwards ? rows : 0, leads.Length));
            tiles[i].Of(values).CopyTo(copy.ColumnRange(backwards ? 0 : leads.Length, rows));
            work(tiles[i], copy, Slot(1, rows), Slot(2, rows));
            Scratch.Return(cells);
        });
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// A Gaussian law for a centred series, from which its gaps are drawn. Each node is an autoregression on <see cref="LagBlocks"/> of its
/// own past and of its neighbours' up to three edges away, and the nodes' shocks are correlated. That holds the one-step law of a graph
/// supOU process nearly exactly, on any graph. The nodes share those coefficients. Each adds its own, as far as the data call for them, on
/// its own past and on the last values of a few partners. So the law also suits unlike nodes, and a graph that is wrong or not given.
/// </summary>
internal sealed class GapModel
{
    /// <summary>The most rows that are worked on at once. They stay in the cache, and are more than the longest lag.</summary>
    public const int TileRows = 480;

    private const int MostHops = 4, TilesForOwnPart = 12;

    /// <summary>The most values from which the coefficients are estimated, and the blocks of time in which they are resampled.</summary>
    private const int MostValues = 150_000, TimeBlocks = 32;

    /// <summary>The averages over neighbours, and the weights of the partners' last values in minus the forecast.</summary>
    private readonly (SparseMatrix Links, SparseMatrix Leads) forwards, backwards;
    private readonly (int Lag, int Length)[] blocks;

    /// <summary>For each node and hop, the weights of the running sums at the blocks' edges in minus the forecast.</summary>
    private readonly Matrix[] weights;
    private readonly SparseMatrix whitener, backWhitener;

    /// <summary>The first row has no past, so its error is this many times smaller than a shock's formula says.</summary>
    private readonly double firstWeight;

    /// <summary>The law fitted to centred values z, which complete those seen. With a random source, it is drawn from the fit's doubt.</summary>
    public GapModel(Matrix z, TimeSeries seen, Graph graph, int[][] partners, ShockWhitener whitening, SeededRandom? random)
    {
        forwards = (graph.Averaging, new(partners, Array.ConvertAll(partners, own => new double[own.Length])));
        blocks = LagBlocks.Within(z.Columns / 3);
        Memory = blocks[^1].Lag + blocks[^1].Length;
        var changes = Vectors.Create(z.Rows, node => Math.Max(Vectors.NormOfChanges(z.RowSpan(node)), 1e-150));
        var (coefficients, inflation) = Coefficients(z, graph.Averaging.Count == 0 ? 1 : MostHops, changes, random);
        Matrix Weights(double[] own)
        {
            double PerRow(int hop, int j) =>
                j < 0 || j == blocks.Length ? 0 : (coefficients[hop, j] + (hop == 0 ? own[j] : 0)) / blocks[j].Length;
            return Matrix.Create(coefficients.Rows, blocks.Length + 1, (hop, edge) => PerRow(hop, edge - 1) - PerRow(hop, edge));
        }

        // A large series lends only some tiles, from all through it, since a node may be missing from either end.
        var tiles = NodeNames.Evenly(new TimeBlock(1, z.Columns).Chunks(TileRows), (int)Math.Max(5, 1e9 / z.Rows / z.Rows / TileRows));
        var few = NodeNames.Evenly(tiles, TilesForOwnPart);
        weights = [.. Enumerable.Repeat(Weights(new double[blocks.Length]), z.Rows)];
        var shared = Shocks(z, few);
        var added = Work.Map(z.Rows, node => OwnPart(z, node, partners[node], seen, shared.RowSpan(node), few));
        weights = Array.ConvertAll(added, Weights);
        forwards.Leads = new(partners, Array.ConvertAll(added, own => Vectors.Scaled(-1, own.AsSpan(blocks.Length))));
        backwards = (forwards.Links.Transpose(), forwards.Leads.Transpose());

        Persistence = Vectors.Create(z.Rows, node =>
            Math.Clamp(1 - changes[node] * changes[node] / 2 / Math.Max(Vectors.Dot(z.RowSpan(node), z.RowSpan(node)), 1e-300), 0, 0.98)
        );
        firstWeight = Math.Sqrt(Persistence.Average(share => 1 - share * share));
        var shocks = Shocks(z, tiles);
        var covariance = MatrixProduct.Gram(shocks.View, inflation / shocks.Columns);
        whitener = whitening.Of(covariance, shocks.Columns);
        backWhitener = whitener.Transpose();
        Precisions = backWhitener.RowSquares();
        LeastOwnShare = 1 / covariance.Diagonal().Zip(Precisions, (variance, precision) => variance * precision).Max();
    }

    /// <summary>Each node's autocorrelation at lag 1, and the precision of its shock given the others'.</summary>
    public double[] Persistence { get; }

    public double[] Precisions { get; }

    /// <summary>The least share of a shock's variance that the other nodes' shocks do not explain. Near twins make it tiny.</summary>
    public double LeastOwnShare { get; }

    /// <summary>Writes a node's values from some row on, with zeros outside the series.</summary>
    public delegate void Reader(int node, int first, Span<double> target);

    /// <summary>The rows before its own that a shock depends on.</summary>
    private int Memory { get; }

    public static Reader Reading(Matrix values) =>
        (node, first, target) =>
        {
            var before = Math.Max(-first, 0);
            target[..before].Clear();
            values.RowSpan(node).Slice(first + before, target.Length - before).CopyTo(target[before..]);
        };

    /// <summary>
    /// Whitening turns a series into the independent standard normal values that would have made it. This gives, for a tile of rows, the
    /// slope of half their sum of squares in each shock. With noise it is the sum of squares of their distances from that.
    /// </summary>
    /// <param name="series">The series.</param>
    /// <param name="first">The tile's first row.</param>
    /// <param name="slopes">Where the slopes go, and where any noise is found.</param>
    /// <param name="hasNoise">Whether there is noise.</param>
    public void SlopesInShocks(Reader series, int first, Matrix slopes, bool hasNoise) =>
        Filter(series, first, slopes.Columns, forwards, (shocks, white) =>
        {
            whitener.Multiply(shocks, white);
            var weight = first == 0 ? firstWeight : 1;
            for (var node = 0; node < white.Rows; node++)
            {
                var row = white.RowSpan(node);
                row[0] *= weight;
                if (hasNoise)
                    Vectors.AddScaled(-1, slopes.RowSpan(node), row);
                row[0] *= weight;
            }
            backWhitener.Multiply(white, slopes.View);
        });

    /// <summary>
    /// The slopes in a tile's values, latest row first, from those in its shocks and the next tile's. The transpose of a filter is the same
    /// filter run backwards in time.
    /// </summary>
    public void SlopesInValues(Matrix inShocks, Matrix? inNextShocks, Action<MatrixView> use)
    {
        void Backwards(int node, int _, Span<double> target)
        {
            inShocks.RowSpan(node).CopyTo(target);
            var later = target[inShocks.Columns..];
            later.Clear();
            inNextShocks?.RowSpan(node)[..Math.Min(later.Length, inNextShocks.Columns)].CopyTo(later);
            target.Reverse();
        }
        Filter(Backwards, 0, inShocks.Columns, backwards, (slopes, _) => use(slopes));
    }

    /// <summary>Lends some rows less their one-step forecasts, found by Horner's rule in the hops, and a spare matrix of that shape.</summary>
    private void Filter(Reader series, int first, int rows, (SparseMatrix Links, SparseMatrix Leads) way, Action<MatrixView, MatrixView> use)
    {
        var (nodes, memory) = (way.Links.Size, Memory);
        const int Slots = MostHops + 1;
        var (space, start) = Scratch.RentAligned(Slots * nodes * TileRows + 2 * (memory + TileRows) + 1);
        MatrixView ByHop(int hop) => new(space, start + hop * nodes * TileRows, nodes, rows, TileRows, 1);
        var values = space.AsSpan(start + Slots * nodes * TileRows, memory + rows);
        var sums = space.AsSpan(start + Slots * nodes * TileRows + values.Length, values.Length + 1);
        var offsets = Array.ConvertAll([.. blocks, (Lag: memory, Length: 0)], block => memory - block.Lag);
        for (var node = 0; node < nodes; node++)
        {
            series(node, first - memory, values);
            LagBlocks.Accumulate(values, 0, sums);
            Stencil.Apply(weights[node], sums, offsets, new(space, start + node * TileRows, weights[node].Rows, rows, nodes * TileRows, 1));
            Vectors.AddScaled(1, values[memory..], ByHop(0).RowSpan(node));
            values[(memory - 1)..^1].CopyTo(ByHop(MostHops).RowSpan(node));
        }
        way.Leads.AddTimes(ByHop(MostHops), ByHop(0));
        for (var hop = weights[0].Rows - 1; hop > 0; hop--)
            way.Links.AddTimes(ByHop(hop), ByHop(hop - 1));
        use(ByHop(0), ByHop(1));
        Scratch.Return(space);
    }

    /// <summary>A node's running sums over some rows and the <see cref="Memory"/> before them.</summary>
    private void Accumulate(ReadOnlySpan<double> values, TimeBlock rows, Span<double> sums) =>
        LagBlocks.Accumulate(values[Math.Max(rows.Start - Memory, 0)..rows.End], Math.Max(Memory - rows.Start, 0), sums);

    /// <summary>From those sums, the mean over one block of lags before one of the rows.</summary>
    private double BlockMean(ReadOnlySpan<double> sums, int t, int block) =>
        (sums[Memory + t - blocks[block].Lag] - sums[Memory + t - blocks[block].Lag - blocks[block].Length]) / blocks[block].Length;

    private Matrix Shocks(Matrix z, TimeBlock[] tiles)
    {
        var shocks = Matrix.Unset(z.Rows, tiles.Sum(tile => tile.Length));
        Work.For(tiles.Length, i => Filter(Reading(z), tiles[i].Start, tiles[i].Length, forwards, (own, _) =>
            own.CopyTo(shocks.View.ColumnRange(i * TileRows, own.Columns))));
        return shocks;
    }

    /// <summary>
    /// One node's added coefficients: the regression, at the rows that were seen, of the shocks that the shared ones leave. Its own past
    /// counts only if it explains over twice what chance would. What its partners then add is shrunk by the share that is chance.
    /// A partner's drawn values only repeat the last fit, so chance explains more the more it lacks. The square suited simulations.
    /// </summary>
    private double[] OwnPart(Matrix z, int node, int[] partners, TimeSeries seen, ReadOnlySpan<double> shocks, TimeBlock[] tiles)
    {
        var (own, count, rows) = (blocks.Length, blocks.Length + partners.Length, 0);
        var (cases, sums) = (new Matrix(count + 1, shocks.Length), new double[Memory + 1 + TileRows]);
        foreach (var (i, tile) in tiles.Index())
        {
            Accumulate(z.RowSpan(node), tile, sums);
            for (var t = 0; t < tile.Length; t++)
                if (!double.IsNaN(seen[tile.Start + t, node]))
                {
                    for (var k = 0; k < count; k++)
                        cases[k, rows] = k < own ? BlockMean(sums, t, k) : z[partners[k - own], tile.Start + t - 1];
                    cases[count, rows++] = shocks[i * TileRows + t];
                }
        }
        if (rows <= 5 * count)
            return new double[count];
        var equations = NormalEquations.Of(cases.View);
        var all = equations.Solve(relativeRidge: 1e-6).Data;
        double[] alone = [.. equations.Leading(own).Solve(relativeRidge: 1e-6).Data, .. new double[partners.Length]];
        var (byAll, byOwn) = (Vectors.Dot(all, equations.Cross.Data), Vectors.Dot(alone, equations.Cross.Data));
        var noise = (Vectors.Dot(cases.RowSpan(count), cases.RowSpan(count)) - byAll) / (rows - count);
        var chance = noise * partners.Sum(other => Math.Pow(seen.Rows / Math.Max(seen.Rows - seen.Missing[other], 1.0), 2));
        var (ofOwn, ofPartners) = (Shrinkage.KeptShare(byOwn, 2 * own * noise), Shrinkage.KeptShare(byAll - byOwn, chance));
        return Vectors.Create(count, k => ofOwn * alone[k] + ofPartners * (all[k] - alone[k]));
    }

    /// <summary>
    /// Least squares over all nodes, with one row per hop and one column per block of lags. Random weights on blocks of time make it a
    /// draw (Rubin's Bayesian bootstrap), and then the second value is the factor by which they change the shocks' variance.
    /// </summary>
    private (Matrix Coefficients, double Inflation) Coefficients(Matrix z, int hops, double[] units, SeededRandom? random)
    {
        var (count, first) = (hops * blocks.Length, Math.Min(3, z.Columns / 8));
        var span = (z.Columns - first + TimeBlocks - 1) / TimeBlocks;
        var kept = Math.Clamp(MostValues / TimeBlocks / z.Rows, Math.Min(span, 8), span);
        var stretches = new TimeBlock(first, z.Columns).Chunks(span);
        var grams = Work.Map(stretches.Length, block =>
        {
            var rows = stretches[block].Chunks(kept)[0];
            List<Matrix> byHop = [new(z.Rows, Memory + 1 + rows.Length)];
            for (var node = 0; node < z.Rows; node++)
                Accumulate(z.RowSpan(node), rows, byHop[0].RowSpan(node));
            while (byHop.Count < hops)
                byHop.Add(forwards.Links.Times(1, byHop[^1]));
            var design = Matrix.Unset(count + 1, z.Rows * rows.Length);
            for (var k = 0; k <= count; k++)
                for (var node = 0; node < z.Rows; node++)
                {
                    var (hop, j) = Math.DivRem(k, blocks.Length);
                    Span<double> sums = byHop[hop % hops].RowSpan(node), cells = design.RowSpan(k).Slice(node * rows.Length, rows.Length);
                    for (var t = 0; t < cells.Length; t++)
                        cells[t] = (k == count ? z[node, rows.Start + t] : BlockMean(sums, t, j)) / units[node];
                }
            return MatrixProduct.Gram(design.View);
        });

        var shares = Array.ConvertAll(grams, _ => random?.NextExponential() ?? 1);
        var plain = grams.Aggregate((a, b) => a + b);
        var weighted = grams.Zip(shares, (gram, share) => share / shares.Average() * gram).Aggregate((a, b) => a + b);
        var solved = NormalEquations.FromProducts(weighted).Solve(ridge: 1e-6 * weighted[0, 0]).Data;
        double[] residual = [.. solved, -1];
        var inflation = Vectors.Dot(residual, weighted.Times(residual)) / Vectors.Dot(residual, plain.Times(residual));
        return (new Matrix(hops, blocks.Length, solved), inflation > 0 ? inflation : 1);
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// A Gaussian law for a centred series, from which its gaps are drawn. Each node is an autoregression on <see cref="LagBlocks"/> of its
/// own past and of its neighbours' up to three edges away, and the nodes' shocks are correlated. That holds the one-step law of a graph
/// supOU process nearly exactly, on any graph, and bends to data that are not quite one.
/// </summary>
internal sealed class GapModel
{
    private const int MostHops = 4;

    /// <summary>The most values from which the coefficients are estimated, and the blocks of time in which they are resampled.</summary>
    private const int MostValues = 150_000, TimeBlocks = 32;

    private readonly SparseMatrix links;
    private readonly SparseMatrix backLinks;
    private readonly (int Lag, int Length)[] blocks;

    /// <summary>For each hop, the weights of the running sums at the blocks' edges in minus the forecast.</summary>
    private readonly Matrix weights;
    private readonly SparseMatrix whitener;
    private readonly SparseMatrix backWhitener;

    /// <summary>The first row has no past, so its error is this many times smaller than a shock's formula says.</summary>
    private readonly double firstWeight;

    /// <summary>The law fitted to a series with no gaps. Given a random source, it is a draw from that fit's uncertainty.</summary>
    public GapModel(Matrix z, Graph graph, ShockWhitener whitening, Workspace space, SeededRandom? random)
    {
        (links, backLinks) = (graph.Averaging, graph.Averaging.Transpose());
        blocks = LagBlocks.Within(z.Columns / 3);
        var changes = Vectors.Create(z.Rows, node => Math.Max(Vectors.NormOfChanges(z.RowSpan(node)), 1e-150));
        var (coefficients, inflation) = Coefficients(z, links.Count == 0 ? 1 : MostHops, changes, random);
        double PerRow(int hop, int j) => j < 0 || j == blocks.Length ? 0 : coefficients[hop, j] / blocks[j].Length;
        weights = Matrix.Create(coefficients.Rows, blocks.Length + 1, (hop, edge) => PerRow(hop, edge - 1) - PerRow(hop, edge));

        Filter(z, links, space);
        Persistence = Vectors.Create(z.Rows, node =>
            Math.Clamp(1 - changes[node] * changes[node] / 2 / Math.Max(Vectors.Dot(z.RowSpan(node), z.RowSpan(node)), 1e-300), 0, 0.98)
        );
        firstWeight = Math.Sqrt(Persistence.Average(share => 1 - share * share));
        var rows = Math.Min(z.Columns - 1, Math.Max(2000, (int)(1e9 / z.Rows / z.Rows)));
        whitener = whitening.Of(MatrixProduct.Gram(space.ByHop[0].View.ColumnRange(z.Columns - rows, rows), inflation / rows), rows);
        backWhitener = whitener.Transpose();
        Precisions = backWhitener.RowSquares();
    }

    /// <summary>Each node's autocorrelation at lag 1, and the precision of its shock given the others'.</summary>
    public double[] Persistence { get; }

    public double[] Precisions { get; }

    /// <summary>Replaces a series by the independent standard normal values that would have made it.</summary>
    public void Whiten(Matrix values, Workspace space)
    {
        Filter(values, links, space);
        Mix(whitener, space.ByHop[0], values);
        ScaleFirst(values);
    }

    /// <summary>The transpose of <see cref="Whiten"/>. That of a filter is the same filter run backwards in time.</summary>
    public void WhitenBack(Matrix values, Workspace space)
    {
        ScaleFirst(values);
        Mix(backWhitener, values, space.Spare);
        Reverse(space.Spare, values);
        Filter(values, backLinks, space);
        Reverse(space.ByHop[0], values);
    }

    private static void Mix(SparseMatrix mixing, Matrix values, Matrix target)
    {
        target.Data.AsSpan().Clear();
        mixing.AddTimes(values, target);
    }

    private static void Reverse(Matrix values, Matrix target)
    {
        values.Data.CopyTo(target.Data, 0);
        for (var node = 0; node < target.Rows; node++)
            target.RowSpan(node).Reverse();
    }

    private void ScaleFirst(Matrix white)
    {
        for (var node = 0; node < white.Rows; node++)
            white[node, 0] *= firstWeight;
    }

    /// <summary>Leaves the values less their one-step forecasts in the work space's first matrix, by Horner's rule in the hops.</summary>
    private void Filter(Matrix z, SparseMatrix edges, Workspace space)
    {
        var memory = blocks[^1].Lag + blocks[^1].Length;
        int[] offsets = [.. blocks.Select(block => memory - block.Lag), 0];
        var sums = new double[memory + 1 + z.Columns];
        for (var node = 0; node < z.Rows; node++)
        {
            LagBlocks.Accumulate(z.RowSpan(node), memory, sums);
            for (var hop = 0; hop < weights.Rows; hop++)
                Vectors.Combine(weights.RowSpan(hop), sums, offsets, space.ByHop[hop].RowSpan(node));
        }
        for (var hop = weights.Rows - 1; hop > 0; hop--)
            edges.AddTimes(space.ByHop[hop], space.ByHop[hop - 1]);
        Vectors.AddScaled(1, z.Data, space.ByHop[0].Data);
    }

    /// <summary>The matrices that one solve uses again and again.</summary>
    internal sealed class Workspace(int nodes, int rows)
    {
        public Matrix[] ByHop { get; } = [.. Enumerable.Range(0, MostHops).Select(_ => new Matrix(nodes, rows))];

        public Matrix Spare => ByHop[^1];

        public Matrix Values { get; } = new(nodes, rows);
    }

    /// <summary>
    /// Least squares over all nodes, with one row per hop and one column per block of lags. Random weights on blocks of time make it a
    /// draw (Rubin's Bayesian bootstrap), and then the second value is the factor by which they change the shocks' variance.
    /// </summary>
    private (Matrix Coefficients, double Inflation) Coefficients(Matrix z, int hops, double[] units, SeededRandom? random)
    {
        var memory = blocks[^1].Lag + blocks[^1].Length;
        var (count, first) = (hops * blocks.Length, Math.Min(3, z.Columns / 8));
        var span = (z.Columns - first + TimeBlocks - 1) / TimeBlocks;
        var kept = Math.Clamp(MostValues / TimeBlocks / z.Rows, Math.Min(span, 8), span);
        var stretches = new TimeBlock(first, z.Columns).Chunks(span);
        var grams = Work.Map(
            stretches.Length,
            () => new double[(count + 1) * z.Rows * kept],
            (block, space) =>
            {
                var (start, length) = (stretches[block].Start, Math.Min(kept, stretches[block].Length));
                var design = new Matrix(
                    count + 1,
                    z.Rows * length,
                    space.Length == (count + 1) * z.Rows * length ? space : new double[(count + 1) * z.Rows * length]
                );
                List<Matrix> byHop = [new(z.Rows, memory + 1 + length)];
                for (var node = 0; node < z.Rows; node++)
                    LagBlocks.Accumulate(
                        z.RowSpan(node)[Math.Max(start - memory, 0)..(start + length)],
                        Math.Max(memory - start, 0),
                        byHop[0].RowSpan(node)
                    );
                while (byHop.Count < hops)
                    byHop.Add(links.Times(1, byHop[^1]));
                for (var node = 0; node < z.Rows; node++)
                {
                    for (var k = 0; k < count; k++)
                    {
                        var (own, (lag, rows)) = (byHop[k / blocks.Length], blocks[k % blocks.Length]);
                        var cells = design.RowSpan(k).Slice(node * length, length);
                        Vectors.Affine(1.0 / rows / units[node], own.RowSpan(node).Slice(memory - lag, length), 0, cells);
                        Vectors.AddScaled(-1.0 / rows / units[node], own.RowSpan(node).Slice(memory - lag - rows, length), cells);
                    }
                    Vectors.Affine(
                        1 / units[node],
                        z.RowSpan(node).Slice(start, length),
                        0,
                        design.RowSpan(count).Slice(node * length, length)
                    );
                }
                return MatrixProduct.Gram(design.View);
            }
        );

        var shares = Array.ConvertAll(grams, _ => random?.NextExponential() ?? 1);
        var (plain, weighted) = (
            grams.Aggregate((a, b) => a + b),
            grams.Zip(shares, (gram, share) => share / shares.Average() * gram).Aggregate((a, b) => a + b)
        );
        var solved = NormalEquations.FromProducts(weighted).Solve(ridge: 1e-6 * weighted[0, 0]).Data;
        double[] residual = [.. solved, -1];
        var inflation = Vectors.Dot(residual, weighted.Times(residual)) / Vectors.Dot(residual, plain.Times(residual));
        return (new Matrix(hops, blocks.Length, solved), inflation > 0 ? inflation : 1);
    }
}

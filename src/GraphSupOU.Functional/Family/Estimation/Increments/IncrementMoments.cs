namespace GraphSupOU.Functional;

/// <summary>
/// The products of a series' changes that GMM on increments matches, summed over the nodes and kept by block of time.
/// Write Bᵏx for the mean of x over each node's ancestors k edges back. A moment is the product of Bᵃ(the change over the next few rows)
/// and Bᵇ(the change over the last few). The table of products of Bᵏ and Bˡ of the one-row change stands in for the unknown variance.
/// All of it comes from sparse products, so its cost follows the edges.
/// </summary>
internal sealed class IncrementMoments
{
    /// <summary>The greatest a and b.</summary>
    public const int HopsAhead = 1, HopsBehind = 2;

    /// <summary>The moments at each scale of time.</summary>
    public const int PerScale = (HopsAhead + 1) * (HopsBehind + 1);

    /// <summary>The ancestors further back than this are left out. They count for about |c|⁴⁸.</summary>
    private const int MostHops = 48;

    public IncrementMoments(TimeSeries series, Graph graph)
    {
        Rows = series.Rows;
        PairsSeen = Gaps.PairsSeen(series);
        var mostLag = Math.Clamp(Rows / 12, 4, 512);
        Scales =
        [
            (1, 1),
            (2, 1),
            .. Enumerable.Range(1, 20).Select(power => (1 << power, 1 << power)).TakeWhile(scale => 2 * scale.Item1 <= mostLag),
        ];
        Degrees = CosineVariance.Degrees(Rows);
        Size = Math.Max(Depth(graph), HopsBehind) + 1;
        var blocks = Math.Min(Rows - 1, 8 * Degrees);
        Starts = [.. Enumerable.Range(0, blocks + 1).Select(block => 1 + (int)((long)block * (Rows - 1) / blocks))];

        var values = Gaps.Filled(series);
        var once = graph.Averaging.Times(1, values);
        var units = Work.Map(graph.Size, node => Math.Max(ChangeSize(values.RowSpan(node)), ChangeSize(once.RowSpan(node))));
        Matrix[] levels = [.. new[] { values, once, graph.Averaging.Times(1, once) }.Select(hop => hop.RowsOver(units).Transpose())];
        Products = new Matrix(Count, blocks);
        Tables = Work.Map(blocks, block =>
        {
            AddProducts(levels, block);
            return TableOf(values, graph, units, block);
        }, "moments");
        Table = new Matrix(Size, Size);
        Array.ForEach(Tables, table => Vectors.AddScaled(1, table.Data, Table.Data));
        Sample = Vectors.Create(Count, moment => Vectors.Sum(Products.RowSpan(moment)));
    }

    /// <summary>The rows ahead and behind at each scale, which double so that a few of them see the whole tail.</summary>
    public (int Ahead, int Behind)[] Scales { get; }

    public int Rows { get; }

    /// <inheritdoc cref="Gaps.PairsSeen"/>
    public double PairsSeen { get; }

    public int Count => Scales.Length * PerScale;

    /// <summary>The degrees of freedom of the moments' covariance.</summary>
    public int Degrees { get; }

    /// <summary>The number of powers of B in a table.</summary>
    public int Size { get; }

    /// <summary>The moments, by scale, then a, then b.</summary>
    public double[] Sample { get; }

    public Matrix Table { get; }

    /// <summary>What each block adds to the moments, and to the table.</summary>
    private Matrix Products { get; }

    private Matrix[] Tables { get; }

    private int[] Starts { get; }

    /// <summary>The covariance of the moments less what a model expects of them, given that as a function of a table.</summary>
    public Matrix Covariance(Func<Matrix, double[]> expected)
    {
        var terms = new Matrix(Count, Tables.Length);
        Work.For(Tables.Length, block =>
        {
            var model = expected(Tables[block]);
            for (var moment = 0; moment < Count; moment++)
            {
                // A long scale has no products near the ends of the series, which is no sign of noise.
                var (scale, length) = (Scales[moment / PerScale], Starts[block + 1] - Starts[block]);
                var excess = (double)Span(scale, block).Length / (Rows - scale.Ahead - scale.Behind) - length / (Rows - 1.0);
                terms[moment, block] = Products[moment, block] - model[moment] - excess * Sample[moment];
            }
        });
        return CosineVariance.OfSums(terms, Degrees);
    }

    /// <summary>The length of the longest path of edges, as far as it matters.</summary>
    private static int Depth(Graph graph)
    {
        var (reached, depth) = (Matrix.Create(graph.Size, 1, (_, _) => 1), 0);
        while (depth < MostHops && (reached = graph.Averaging.Times(1, reached)).MaxAbs > 0)
            depth++;
        return depth;
    }

    private static double ChangeSize(ReadOnlySpan<double> values) => Vectors.NormOfChanges(values) / Math.Sqrt(values.Length);

    /// <summary>The rows of a block that have room for a scale on both sides.</summary>
    private (int Start, int Length) Span((int Ahead, int Behind) scale, int block)
    {
        var start = Math.Max(Starts[block], scale.Behind);
        return (start, Math.Max(Math.Min(Starts[block + 1], Rows - scale.Ahead) - start, 0));
    }

    private void AddProducts(Matrix[] levels, int block)
    {
        var nodes = levels[0].Columns;
        foreach (var (index, scale) in Scales.Index())
        {
            var (start, length) = Span(scale, block);
            double[] Change(int hop, int from, int to)
            {
                var change = new double[length * nodes];
                TensorPrimitives.Subtract<double>(
                    levels[hop].Data.AsSpan((start + to) * nodes, change.Length),
                    levels[hop].Data.AsSpan((start + from) * nodes, change.Length),
                    change
                );
                return change;
            }
            if (length == 0)
                continue;
            var behind = Enumerable.Range(0, HopsBehind + 1).Select(hop => Change(hop, -scale.Behind, 0)).ToArray();
            for (var a = 0; a <= HopsAhead; a++)
            {
                var ahead = Change(a, 0, scale.Ahead);
                foreach (var (b, past) in behind.Index())
                    Products[index * PerScale + a * behind.Length + b, block] =
                        Vectors.Dot(ahead, past) / nodes / (Rows - scale.Ahead - scale.Behind);
            }
        }
    }

    private Matrix TableOf(Matrix values, Graph graph, double[] units, int block)
    {
        var length = Starts[block + 1] - Starts[block];
        var change =
            values.View.ColumnRange(Starts[block], length).ToMatrix() - values.View.ColumnRange(Starts[block] - 1, length).ToMatrix();
        var powers = new Matrix(Size, change.Data.Length);
        for (var hop = 0; hop < Size; hop++, change = graph.Averaging.Times(1, change))
            change.RowsOver(units).Data.CopyTo(powers.RowSpan(hop));
        return MatrixProduct.Gram(powers.View, 1.0 / graph.Size / (Rows - 1));
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// Patterns over the nodes that vary independently. They split scores into channels: one for each mode and, if the modes are fewer than the
/// nodes, one for what they leave at each node.
/// </summary>
/// <param name="Patterns">The modes, from the one that varies most. Each row has length 1.</param>
internal sealed record PrincipalModes(Matrix Patterns)
{
    /// <summary>More modes would cost as much as all else, and gain little, since the shocks already tie the nodes together.</summary>
    public const int Most = 32;

    /// <summary>Nodes with a correlation under this count as unrelated.</summary>
    private const double WeakestTie = 0.2;

    /// <summary>With more nodes than this, the modes are only approached. Any patterns near them serve as well.</summary>
    private const int MostForExact = 400;

    private const int Rounds = 12;

    public int Count => Patterns.Rows;

    /// <summary>The number of nodes that have a channel for what the modes leave: all of them, or none.</summary>
    public int Remainders => Count < Patterns.Columns ? Patterns.Columns : 0;

    /// <summary>The leading modes of some centred scores.</summary>
    /// <param name="scores">The scores, with one row per node.</param>
    /// <param name="order">The nodes' <see cref="NodeOrder"/>.</param>
    /// <param name="slowRows">The rows beyond which variation counts as slow.</param>
    /// <param name="wanted">The number of modes, if there are nodes enough.</param>
    public static PrincipalModes Of(Matrix scores, int[] order, int slowRows, int wanted)
    {
        // Slow variation counts twice, and weak ties not at all. Otherwise unrelated nodes would be mixed, and lend each other memory.
        var slow = Matrix.Create(scores.Rows, scores.Columns / slowRows, (node, b) =>
            Vectors.Mean(scores.RowSpan(node).Slice(b * slowRows, slowRows)));
        var products = MatrixProduct.Gram(scores.View) + MatrixProduct.Gram(slow.View, slowRows);
        var sizes = Vectors.Create(scores.Rows, node => Math.Sqrt(products[node, node]));
        var ties = Matrix.Create(
            scores.Rows, scores.Rows, (i, j) => Math.Abs(products[i, j]) < WeakestTie * sizes[i] * sizes[j] ? 0 : products[i, j]);
        var ranks = NodeNames.Ranks(order);
        double Irregular(int k, int node) => Math.Sin((1.0 + k) * ranks[node] * ranks[node] + k);
        var vectors = scores.Rows <= MostForExact
            ? SymmetricEigen.Of(ties).Basis
            : LeadingSubspace.Of(Matrix.Create(2 * wanted, scores.Rows, Irregular), Shifted, Rounds);

        // Dropping ties can leave negative eigenvalues, which must not pass for large ones.
        Matrix Shifted(Matrix rows) => (rows * ties).Plus(ties.Diagonal().Average(), rows);

        // A mode's sign is arbitrary, so it is made that of its largest entry.
        double[] Mode(int k)
        {
            var mode = vectors.RowSpan(vectors.Rows - 1 - k);
            return Vectors.Scaled(Math.Sign(TensorPrimitives.MaxMagnitude<double>(mode)), mode);
        }
        return new(Matrix.FromRows([.. Enumerable.Range(0, Math.Min(scores.Rows, wanted)).Select(Mode)]));
    }

    /// <summary>The channels of some scores, which are used up: they become the remainders.</summary>
    public Channels Split(Matrix scores)
    {
        var ofModes = Patterns * scores;
        if (Remainders == 0)
            return new(ofModes, new Matrix(0, scores.Columns));
        MatrixProduct.Add(-1, Patterns.View.Transposed, ofModes.View, scores.View);
        return new(ofModes, scores);
    }

    /// <summary>The scores at the nodes. Any remainders are used up: they become those scores.</summary>
    public Matrix Join(Channels channels)
    {
        var scores = Remainders > 0 ? channels.Remainders : new Matrix(Patterns.Columns, channels.Modes.Columns);
        MatrixProduct.Add(1, Patterns.View.Transposed, channels.Modes.View, scores.View);
        return scores;
    }

    /// <summary>Channels that are 0 throughout.</summary>
    public Channels Zeros(int columns) => new(new Matrix(Count, columns), new Matrix(Remainders, columns));
}

/// <summary>Values by channel, with one row for each. The modes come first.</summary>
/// <param name="Modes">Those of the modes.</param>
/// <param name="Remainders">Those that the modes leave at each node. It has no rows if they leave nothing.</param>
internal sealed record Channels(Matrix Modes, Matrix Remainders)
{
    public int Count => Modes.Rows + Remainders.Rows;

    public int Columns => Modes.Columns;

    public Span<double> this[int channel] => channel < Modes.Rows ? Modes.RowSpan(channel) : Remainders.RowSpan(channel - Modes.Rows);

    /// <summary>A copy of the channels in a matrix that has a row for each.</summary>
    public static Channels Of(Matrix all, int modes) =>
        new(all.View.RowRange(0, modes).ToMatrix(), all.View.RowRange(modes, all.Rows - modes).ToMatrix());

    /// <summary>A copy of some of their columns.</summary>
    public Channels Part(TimeBlock columns) => new(columns.Of(Modes).ToMatrix(), columns.Of(Remainders).ToMatrix());

    public Channels Copy() => new(Modes.Copy(), Remainders.Copy());

    public Matrix Stacked() => Matrix.Stack(Modes.View, Remainders.View);
}

namespace GraphSupOU.Functional;

/// <summary>
/// How scores remember their shocks. The scores are split into channels, each with a mixing measure of its own. The first channels are
/// the principal modes: patterns over the nodes that vary independently. If they are fewer than the nodes, what they leave at each node is
/// one more.
/// </summary>
public sealed record NetworkMemory
{
    /// <summary>
    /// More modes would cost as much as all else, and gain little, since whole rows of shocks already tie the nodes together.
    /// </summary>
    private const int MostModes = 32;

    /// <summary>A mode or a remainder with under this share of the first mode's size is rounding error.</summary>
    private const double Negligible = 1e-9;

    /// <summary>Nodes with a correlation under this count as unrelated when the modes are chosen.</summary>
    private const double WeakestTie = 0.2;

    private NetworkMemory(ValueList<string> nodes, Matrix modes, FreeMemory free) => (Nodes, Modes, Free) = (nodes, modes, free);

    /// <summary>The nodes.</summary>
    public ValueList<string> Nodes { get; }

    /// <summary>The modes, from the one that varies most. Each row has length 1, and one entry per node.</summary>
    public Matrix Modes { get; }

    /// <summary>The channels' names: <c>mode 1</c> and so on, and then on a large network <c>rest of</c> each node.</summary>
    public ValueList<string> Channels =>
        [
            .. Enumerable.Range(1, Modes.Rows).Select(mode => Invariant($"mode {mode}")),
            .. Nodes.Take(Free.Channels - Modes.Rows).Select(node => $"rest of {node}"),
        ];

    internal FreeMemory Free { get; }

    /// <summary>A zero-based channel's autocovariance at lags 0, 1, …. It is empty if there is no such channel.</summary>
    public ValueList<double> Autocovariances(int channel, int lags) =>
        lags < 1 || channel < 0 || channel >= Free.Channels ? [] : new(Free.Autocovariances(channel, lags));

    /// <summary>The shocks behind some scores: in each channel, the error in predicting each row from those before it.</summary>
    public Fin<TimeSeries> ToShocks(TimeSeries scores) =>
        CheckColumns(scores, Nodes).Map(_ =>
        {
            var channels = Joined(Split(scores.ByNode.Copy(), Modes));
            Work.For(channels.Rows, channel => new MemoryFilter(Free, channel).Whiten(channels.RowSpan(channel)));
            return new TimeSeries(Channels, channels, scores.Delta, scores.Time);
        });

    /// <summary>The scores that some shocks lead to, with one column per channel. This undoes <see cref="ToShocks"/>.</summary>
    public Fin<TimeSeries> ToScores(TimeSeries shocks) =>
        CheckColumns(shocks, Channels).Map(_ =>
        {
            var channels = shocks.ByNode.Copy();
            Work.For(channels.Rows, channel => new MemoryFilter(Free, channel).Drive(channels.RowSpan(channel)));
            var rest = channels.Rows > Modes.Rows ? channels.View.RowRange(Modes.Rows, Nodes.Count).ToMatrix() : null;
            return new TimeSeries(Nodes, ToNodes(channels.View.RowRange(0, Modes.Rows), rest), shocks.Delta, shocks.Time);
        });

    /// <summary>The leading modes of some centred scores.</summary>
    /// <param name="scores">The scores, with one row per node.</param>
    /// <param name="slowRows">The rows beyond which variation counts as slow.</param>
    /// <param name="most">A limit on their number, below the usual one.</param>
    internal static Matrix ModesOf(Matrix scores, int slowRows, int most = MostModes)
    {
        // Slow variation counts twice, and weak ties not at all. Otherwise unrelated nodes would be mixed, and lend each other memory.
        var slow = Matrix.Create(scores.Rows, scores.Columns / slowRows, (node, b) =>
            Vectors.Mean(scores.RowSpan(node).Slice(b * slowRows, slowRows)));
        var products = MatrixProduct.Gram(scores.View) + MatrixProduct.Gram(slow.View, slowRows);
        var eigen = SymmetricEigen.Of(Matrix.Create(scores.Rows, scores.Rows, (i, j) =>
            Math.Abs(products[i, j]) < WeakestTie * Math.Sqrt(products[i, i] * products[j, j]) ? 0 : products[i, j]));

        // A mode's sign is arbitrary, so it is made that of its largest entry.
        double[] Mode(int k)
        {
            var mode = eigen.Basis.RowSpan(scores.Rows - 1 - k);
            return Vectors.Scaled(Math.Sign(TensorPrimitives.MaxMagnitude<double>(mode)), mode);
        }
        return Matrix.FromRows([.. Enumerable.Range(0, Math.Min(scores.Rows, Math.Min(most, MostModes))).Select(Mode)]);
    }

    /// <summary>The memory of some channels, as <see cref="Split"/> gives them. Any that is only rounding error is set to 0.</summary>
    /// <param name="nodes">The nodes.</param>
    /// <param name="modes">The modes.</param>
    /// <param name="channels">The scores of the modes, and then any remainders.</param>
    /// <param name="pooling">The frequencies of its own for which the channels like it count, in each band of a channel.</param>
    internal static NetworkMemory Fit(ValueList<string> nodes, Matrix modes, Matrix[] channels, double pooling = FreeMemoryFit.UsualPooling)
    {
        var least = Negligible * Vectors.Norm(channels[0].RowSpan(0));
        foreach (var values in channels)
            for (var channel = 0; channel < values.Rows; channel++)
                if (Vectors.Norm(values.RowSpan(channel)) < least)
                    values.RowSpan(channel).Clear();
        var parts = new MemoryParts(channels[0].Columns, []);
        var periodograms = Matrix.Stack([.. channels.Select(values => parts.Bands.Periodograms(values).View)]);
        return new(nodes, modes, parts.Sum(FreeMemoryFit.Variances(parts, periodograms, pooling: pooling)));
    }

    /// <summary>The scores of the modes and, if those are fewer than the nodes, the given scores turned into what the modes leave.</summary>
    internal static Matrix[] Split(Matrix scores, Matrix modes)
    {
        var ofModes = modes * scores;
        if (modes.Rows == scores.Rows)
            return [ofModes];
        MatrixProduct.Add(-1, modes.View.Transposed, ofModes.View, scores.View);
        return [ofModes, scores];
    }

    /// <summary>Those channels as one matrix.</summary>
    internal static Matrix Joined(Matrix[] channels) => channels is [var only] ? only : Matrix.Stack(channels[0].View, channels[1].View);

    /// <summary>The scores at the nodes, from those of the modes and any remainders, which are used up.</summary>
    internal Matrix ToNodes(MatrixView ofModes, Matrix? rest)
    {
        var scores = rest ?? new Matrix(Nodes.Count, ofModes.Columns);
        MatrixProduct.Add(1, Modes.View.Transposed, ofModes, scores.View);
        return scores;
    }

    private static Fin<bool> CheckColumns(TimeSeries series, ValueList<string> names) =>
        Check.All(
            Check.That(series.Nodes == names, $"The series has the columns {series.Nodes}, but needs {names}, in that order."),
            Check.That(!series.HasGaps, $"The series has gaps. Fill them first.")
        );
}

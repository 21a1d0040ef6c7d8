namespace GraphSupOU.Functional;

/// <summary>What stays the same while a <see cref="NetworkFilter"/> is fitted again and again to one series.</summary>
/// <param name="Modes">The principal modes that have a memory of their own.</param>
/// <param name="Sources">The nodes that may lead each node.</param>
/// <param name="Whitening">The maker of the matrix that undoes the shocks' correlation.</param>
/// <param name="Pooling">The frequencies of its own for which the channels like it count, in each band of a channel.</param>
internal sealed record NetworkLayout(Matrix Modes, LeadSources[] Sources, ShockWhitener Whitening, double Pooling)
{
    /// <summary>The rows back that leads reach in a whole series, and in any.</summary>
    public const int FewestLags = 2, MostLags = 5;

    /// <summary>There is one mode to this many rows. Modes for every node follow the accidents of a short, wide series.</summary>
    private const int RowsPerMode = 300;

    /// <summary>The modes come from rows that are thinned until their products cost this much, but no further than to this many.</summary>
    private const double MostWork = 1e10, FewestRows = 2000;

    /// <summary>Variation counts as slow beyond this share of the rows.</summary>
    private const int SlowSpans = 16;

    /// <summary>
    /// The layout for some scores. Where much of them was drawn, a law with many parts of its own would learn its own draws back. So it
    /// then gets fewer modes and more pooling, and its leads, which the nodes share, reach further.
    /// </summary>
    /// <param name="scores">Centred values of one size, with one row per node.</param>
    /// <param name="graph">The network.</param>
    /// <param name="order">The nodes' <see cref="NodeOrder"/>.</param>
    /// <param name="likeness">The size of the correlation between two nodes.</param>
    /// <param name="seen">The share of the values that were observed.</param>
    public static NetworkLayout Of(Matrix scores, Graph graph, int[] order, Func<int, int, double> likeness, double seen = 1)
    {
        var stride = (int)Math.Max(scores.Columns / Math.Max(MostWork / scores.Rows / scores.Rows, FewestRows), 1);
        var some = stride == 1 ? scores : (scores.View with { Columns = scores.Columns / stride, ColumnStride = stride }).ToMatrix();
        var (pairsSeen, lags) = (seen * seen, (int)Math.Min(FewestLags / seen, MostLags));
        return new(
            NetworkMemory.ModesOf(some, Math.Max(some.Columns / SlowSpans, 2), (int)Math.Max(pairsSeen * scores.Columns / RowsPerMode, 1)),
            LeadSources.For(graph, order, likeness, lags),
            new ShockWhitener(graph, order),
            FreeMemoryFit.UsualPooling / pairsSeen
        );
    }
}

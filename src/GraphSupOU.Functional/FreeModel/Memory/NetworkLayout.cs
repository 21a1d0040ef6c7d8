namespace GraphSupOU.Functional;

/// <summary>What stays the same while a <see cref="NetworkMemory"/> is fitted again and again to one series.</summary>
/// <param name="Basis">The principal modes that have a memory of their own.</param>
/// <param name="Sources">The nodes that may lead each node.</param>
/// <param name="Pooling">The frequencies of its own for which the channels like it count, in each band of a channel.</param>
internal sealed record NetworkLayout(PrincipalModes Basis, LeadSources[] Sources, double Pooling)
{
    /// <summary>The rows back that leads reach in a whole series, and in any.</summary>
    public const int FewestLags = 2, MostLags = 5;

    /// <summary>There is one mode to this many rows. Modes for every node follow the accidents of a short, wide series.</summary>
    private const int RowsPerMode = 300;

    /// <summary>The modes come from rows that are thinned until their products cost this much, but no further than to this many.</summary>
    private const double MostWork = 1e10, FewestRows = 2000;

    /// <summary>Variation counts as slow beyond this share of the rows.</summary>
    private const int SlowSpans = 16;

    /// <summary>Records are to be like each channel's own past, so the other channels count for only this much of a frequency.</summary>
    public const double RecordPooling = 0.3;

    /// <summary>The waves of the seasons that move.</summary>
    public ValueList<SeasonalWave> Waves { get; init; } = [];

    /// <summary>
    /// The layout for some scores. Where much of them was drawn, a law with many parts of its own would learn its own draws back. So it
    /// then gets fewer modes and more pooling, and its leads, which the nodes share, reach further.
    /// </summary>
    /// <param name="scores">Centred values of one size, with one row per node.</param>
    /// <param name="graph">The network.</param>
    /// <param name="series">The series that they complete.</param>
    /// <param name="likeness">The size of the correlation between two nodes.</param>
    /// <param name="modes">The number of modes, if it is not to follow from the rows.</param>
    public static NetworkLayout Of(Matrix scores, Graph graph, TimeSeries series, Func<int, int, double> likeness, int? modes = null)
    {
        var stride = (int)Math.Max(scores.Columns / Math.Max(MostWork / scores.Rows / scores.Rows, FewestRows), 1);
        var some = stride == 1 ? scores : (scores.View with { Columns = scores.Columns / stride, ColumnStride = stride }).ToMatrix();
        var seen = 1 - Gaps.Shares(series).All;

        // Short leads bias a fit through long gaps. The bias is slight, and shows only against the narrow intervals of a large series.
        var lags = Gaps.IsLarge(series) && Gaps.AreLong(series) ? MostLags : (int)Math.Min(FewestLags / seen, MostLags);
        modes ??= (int)Math.Clamp(seen * seen * scores.Columns / RowsPerMode, 1, PrincipalModes.Most);
        return new(
            PrincipalModes.Of(some, series.Order, Math.Max(some.Columns / SlowSpans, 2), modes.Value),
            LeadSources.For(graph, series.Order, likeness, lags),
            FreeMemoryFit.UsualPooling / (seen * seen)
        );
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// The free model: a supOU process whose Lévy covariance depends on the rate, with leads between the nodes. It turns a series into its
/// shocks in three stages. Each of some <see cref="Channels"/> has a memory of its own. The errors that those leave follow the
/// <see cref="Leads"/>. What then remains has the <see cref="ShockCovariance"/>.
/// It needs no eigenbasis of the graph, so rivers, lattices and series with no graph are alike.
/// </summary>
public sealed partial record NetworkMemory
{
    private readonly Cached<ChannelFilters> filters = new();

    internal NetworkMemory(ValueList<string> nodes, int rows, PrincipalModes basis, FreeMemory free, LeadFilter leads, Matrix covariance)
    {
        Nodes = nodes;
        Rows = rows;
        Basis = basis;
        Free = free;
        LeadFilter = leads;
        ShockCovariance = covariance;
        Means = new(new double[nodes.Count]);
        Scales = new(Vectors.Create(nodes.Count, _ => 1));
    }

    /// <summary>The nodes.</summary>
    public ValueList<string> Nodes { get; }

    /// <summary>Each node's mean. Its scores are its values less that, over its scale.</summary>
    public ValueList<double> Means { get; internal init; }

    /// <summary>Each node's scale. All other parts of the model are on the scale of the scores.</summary>
    public ValueList<double> Scales { get; internal init; }

    /// <summary>The principal modes, from the one that varies most. Each row has length 1, and one entry per node.</summary>
    public Matrix Modes => Basis.Patterns;

    /// <summary>
    /// The channels' names: <c>mode 1</c> and so on, and then <c>rest of</c> each node if the modes are fewer than the nodes.
    /// </summary>
    public ValueList<string> Channels =>
        [
            .. Enumerable.Range(1, Basis.Count).Select(mode => Invariant($"mode {mode}")),
            .. Nodes.Take(Basis.Remainders).Select(node => $"rest of {node}"),
        ];

    /// <summary>The parts of which each channel's memory is a sum, from the quickest. Seasons that move come last.</summary>
    public ValueList<Fading> Lives => Free.Terms;

    /// <summary>The variance of each of those parts, with one row per channel. Noise counts as part of the quickest.</summary>
    public Matrix Variances => MemoryParts.VariancesByLife(Free);

    /// <summary>For one row back, two and so on: the weight of each column's error in the error of each row's node.</summary>
    public ValueList<Matrix> Leads => [.. LeadFilter.ByLag.Select(weights => weights.ToDense())];

    /// <summary>The covariance of the shocks at the nodes.</summary>
    public Matrix ShockCovariance { get; }

    /// <summary>The rows to which it was fitted, which say how well the means are known.</summary>
    internal int Rows { get; }

    internal PrincipalModes Basis { get; }

    internal FreeMemory Free { get; }

    internal LeadFilter LeadFilter { get; }

    /// <summary>The channels' filters, once they have settled.</summary>
    internal ChannelFilters Filters => filters.Get(() => ChannelFilters.Of(Free, Rows));

    /// <summary>A zero-based channel's autocovariance at lags 0, 1, …. It is empty if there is no such channel.</summary>
    public ValueList<double> Autocovariances(int channel, int lags) =>
        lags < 1 || channel < 0 || channel >= Free.Channels ? [] : new(Free.Autocovariances(channel, lags));

    /// <inheritdoc/>
    public override string ToString() => $"The free model of {Nodes}";

    /// <summary>The channels of some centred values.</summary>
    internal Channels ChannelsOf(Matrix centred) => Basis.Split(centred.RowsOver(Scales.Span));

    /// <summary>The centred values of some channels, which are used up.</summary>
    internal Matrix ValuesOf(Channels channels)
    {
        var values = Basis.Join(channels);
        for (var node = 0; node < values.Rows; node++)
            Vectors.Scale(Scales[node], values.RowSpan(node));
        return values;
    }
}

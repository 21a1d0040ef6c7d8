namespace GraphSupOU.Functional;

/// <summary>Fits a <see cref="NetworkMemory"/>, one stage after another.</summary>
internal static class NetworkFit
{
    /// <summary>A mode or a remainder with under this share of the first mode's size is rounding error.</summary>
    private const double Negligible = 1e-9;

    /// <summary>The leads and the shocks are learned from about this many values.</summary>
    private const int EnoughValues = 1_500_000;

    /// <summary>A larger series lends stretches of this many rows, from all through it.</summary>
    private const int StretchRows = 1200;

    private const int FewestStretches = 4;

    /// <summary>The first rows of a stretch have too few before them, so nothing is learned from them.</summary>
    private const int FirstRows = NetworkLayout.MostLags;

    /// <summary>The model of a series about some means. Its gaps hold its <see cref="Gaps.Filled"/> values.</summary>
    public static NetworkMemory Of(TimeSeries series, Graph graph, ValueList<double> means, ValueList<SeasonalWave> waves)
    {
        var scores = Gaps.Filled(series).RowsLess(means);
        var scales = Work.Map(scores.Rows, node => ScaleOf(scores.RowSpan(node)));
        Work.For(scores.Rows, node => Vectors.Scale(1 / scales[node], scores.RowSpan(node)));
        var layout = NetworkLayout.Of(scores, graph, series, Gaps.Likeness(scores)) with { Waves = waves };
        return Of(series.Nodes, layout.Basis.Split(scores), layout) with { Means = means, Scales = new(scales) };
    }

    /// <summary>
    /// The model of some centred scores, as the layout's modes split them. A channel that is only rounding error is set to 0.
    /// </summary>
    public static NetworkMemory Of(ValueList<string> nodes, Channels channels, NetworkLayout layout)
    {
        var least = Negligible * Vectors.Norm(channels[0]);
        Work.For(channels.Count, channel =>
        {
            if (Vectors.Norm(channels[channel]) < least)
                channels[channel].Clear();
        });
        var parts = new MemoryParts(channels.Columns, layout.Waves);
        var periodograms = Matrix.Stack(parts.Bands.Periodograms(channels.Modes).View, parts.Bands.Periodograms(channels.Remainders).View);
        var free = parts.Sum(FreeMemoryFit.Variances(parts, periodograms, layout.Pooling));

        Matrix ErrorsIn(TimeBlock stretch)
        {
            var own = channels.Part(stretch);
            Work.For(own.Count, channel => new MemoryFilter(free, channel).Whiten(own[channel]));
            return layout.Basis.Join(own);
        }
        var errors = Array.ConvertAll(Stretches(channels.Columns, nodes.Count), ErrorsIn);
        var leads = LeadFit.Of(errors, FirstRows, layout.Sources);
        Matrix Settled(IEnumerable<Matrix> parts) => Matrix.Beside([.. parts.Select(own => new TimeBlock(FirstRows, own.Columns).Of(own))]);
        return new(nodes, channels.Columns, layout.Basis, free, leads, Covariance(Settled(errors), Settled(errors.Select(leads.Remove))));
    }

    /// <summary>
    /// Leads that were held back by a ridge explain more of their own errors than they would give back in a path. So the shocks' variance
    /// is raised until, together with the leads, it makes up that of the errors.
    /// </summary>
    private static Matrix Covariance(Matrix errors, Matrix shocks)
    {
        var squares = Vectors.Dot(shocks.Data, shocks.Data);
        var factor = squares > 0 ? Math.Max(2 * Vectors.Dot(errors.Data, shocks.Data) / squares - 1, 1) : 1;
        return MatrixProduct.Gram(shocks.View, factor / shocks.Columns);
    }

    /// <summary>The number of rows from which a model's shocks were learned.</summary>
    public static int RowsOfShocks(NetworkMemory memory) => Stretches(memory.Rows, memory.Nodes.Count).Sum(each => each.Length - FirstRows);

    /// <summary>What gives a node's values the size 1.</summary>
    public static double ScaleOf(ReadOnlySpan<double> values) => TimeSeries.IsConstant(values) ? 1 : TensorPrimitives.StdDev(values);

    private static TimeBlock[] Stretches(int rows, int nodes)
    {
        var count = Math.Max(EnoughValues / nodes / StretchRows, FewestStretches);
        var whole = new TimeBlock(0, rows);
        return rows / StretchRows <= count ? [whole] : NodeNames.Evenly(whole.Split(rows / StretchRows), count);
    }
}

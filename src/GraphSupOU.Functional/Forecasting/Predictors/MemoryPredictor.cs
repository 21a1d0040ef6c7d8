namespace GraphSupOU.Functional;

/// <summary>A free memory as a forecaster holds it.</summary>
/// <param name="Memory">The memory of each channel.</param>
/// <param name="InModes">Whether the channels are the graph's modes, and not its nodes.</param>
/// <param name="TrainingRows">The rows to which it was fitted, which say how well their mean is known.</param>
/// <param name="GraphShare">The share of the next rows' prediction that is the fitted family's, which knows how shocks travel.</param>
internal sealed record FreePrediction(FreeMemory Memory, bool InModes, int TrainingRows, double GraphShare = 0);

/// <summary>Predicts each channel of a free memory from all the rows that it is given, with its level unknown.</summary>
/// <param name="free">The memory.</param>
/// <param name="family">The predictor of the fitted family, on the same graph.</param>
internal sealed class MemoryPredictor(FreePrediction free, ModelPredictor family) : ShockPredictor
{
    /// <summary>
    /// The family's share holds up to this horizon, and fades beyond it, where levels and seasons matter more than the graph.
    /// </summary>
    public const int SharedHorizon = 20;

    /// <summary>
    /// Before any row is seen, the level is taken to be within about two standard errors of the training mean. So a few rows move it
    /// little, and many rows decide it. One that is over two of its own standard errors away is believed sooner.
    /// </summary>
    private const double Doubt = 2 * 2;

    private readonly GraphModes? modes = free.InModes ? family.Model.Graph.Modes : null;
    private readonly Cached<MemoryFilter[]> settled = new();

    /// <summary>Some rows with their channels, if those have been worked out already.</summary>
    public (Matrix Nodes, Matrix Channels)? Known { get; init; }

    public override int Memory => free.GraphShare > 0 ? family.Memory : 1;

    internal override bool ReadsEveryRow => true;

    internal override Predictor Within(int rows) => rows >= Memory ? this : new MemoryPredictor(free, (ModelPredictor)family.Within(rows));

    internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var channels = Known is var (nodes, known) && ReferenceEquals(nodes, z) ? known : ToChannels(z.View.ColumnRange(0, origins.Last + 1).ToMatrix());
        var shares = horizons.Select(ShareAt).ToArray();
        var (readout, results) = (free.Memory.Readout(horizons), horizons.Select(_ => new Matrix(z.Rows, origins.Count)).ToArray());
        Work.For(
            z.Rows,
            channel =>
            {
                var (filter, levelVariance) = (new MemoryFilter(free.Memory, channel), LevelVariance(channel));
                var (states, ofLevels, levels) = (
                    new Matrix(origins.Count, readout.Columns),
                    new Matrix(origins.Count, readout.Columns),
                    new double[origins.Count]
                );
                for (int i = 0, t = 0; i < origins.Count; i++)
                {
                    for (; t <= origins[i]; t++)
                        filter.Add(channels.Data[channel * channels.Columns + t]);
                    levels[i] = Level(filter, levelVariance);
                    filter.State.CopyTo(states.RowSpan(i));
                    Vectors.AddScaled(levels[i], filter.StateOfOnes, ofLevels.RowSpan(i));
                }

                // The prediction about a level is that about 0, plus the level, less what a constant at that level would predict.
                var (aboutZero, ofConstant) = (
                    MatrixProduct.Of(readout.View, states.View.Transposed),
                    MatrixProduct.Of(readout.View, ofLevels.View.Transposed)
                );
                for (var h = 0; h < results.Length; h++)
                {
                    TensorPrimitives.Subtract<double>(levels, ofConstant.RowSpan(h), results[h].RowSpan(channel));
                    Vectors.AddScaled(1 - shares[h], aboutZero.RowSpan(h), results[h].RowSpan(channel));
                }
            },
            origins.Count > 1 ? "forecasting" : null
        );
        var atNodes = Array.ConvertAll(results, ToNodes);
        int[] shared = [.. Enumerable.Range(0, shares.Length).Where(h => shares[h] > 0)];
        foreach (var (h, own) in shared.Zip(shared is [] ? [] : family.PredictAll(z, origins, [.. shared.Select(h => horizons[h])])))
            Vectors.AddScaled(shares[h], own.Data, atNodes[h].Data);
        return atNodes;
    }

    /// <summary>The free memory alone fills gaps: it carries the season and the level across a long one.</summary>
    internal override Func<int, double[]> RowByRow(Matrix z)
    {
        var (filters, known) = (Work.Map(z.Rows, channel => new MemoryFilter(free.Memory, channel)), 0);
        return t =>
        {
            var fresh = ToChannels(new TimeBlock(known, t).Of(z).ToMatrix());
            known = t;
            for (var channel = 0; channel < filters.Length; channel++)
                foreach (var value in fresh.RowSpan(channel))
                    filters[channel].Add(value);
            return ToNodes(Matrix.Create(z.Rows, 1, (channel, _) => filters[channel].Next)).Data;
        };
    }

    public override Matrix Propagate(Matrix errors)
    {
        var filters = settled.Get(() =>
            Work.Map(errors.Rows, channel =>
                MemoryFilter.After(free.Memory, channel, Math.Min(free.TrainingRows, Forecaster.UsualRowsRead))
            )
        );
        var departures = ToChannels(errors.Copy());
        for (var channel = 0; channel < departures.Rows; channel++)
            filters[channel].Copy().Drive(departures.RowSpan(channel));
        return free.GraphShare == 0
            ? ToNodes(departures)
            : ((1 - free.GraphShare) * ToNodes(departures)).Plus(free.GraphShare, family.Propagate(errors));
    }

    private static double Level(MemoryFilter filter, double varianceBefore) =>
        filter.Level
        * Math.Max(
            varianceBefore / (varianceBefore + filter.LevelVariance),
            Shrinkage.KeptShare(filter.Level * filter.Level, Doubt * filter.LevelVariance)
        );

    /// <summary>The family's share falls as 1/horizon, and is gone at ten times <see cref="SharedHorizon"/>.</summary>
    private double ShareAt(int horizon) => free.GraphShare * Math.Clamp((10.0 * SharedHorizon / horizon - 1) / 9, 0, 1);

    private double LevelVariance(int channel) =>
        Doubt * free.Memory.VarianceOfSum(channel, free.TrainingRows) / Math.Pow(free.TrainingRows, 2);

    private Matrix ToChannels(Matrix values) => modes is null ? values : Times(modes.ToModes, values);

    private Matrix ToNodes(Matrix values) => modes is null ? values : Times(modes.ToNodes, values);

    private static Matrix Times(Matrix basis, Matrix values) =>
        values.Columns == 1 ? new(basis.Rows, 1, basis.Times(values.Data)) : MatrixProduct.ApplyInPlace(basis, values, "graph modes");
}

namespace GraphSupOU.Functional;

/// <summary>Scores from real shocks that are run through the memory.</summary>
/// <param name="Memory">The memory.</param>
/// <param name="Shocks">The shocks.</param>
/// <param name="Filters">Each channel's filter.</param>
/// <param name="States">The filters' real states at evenly spaced rows, the last of which is the present.</param>
/// <param name="Levels">What the record says of each channel's true level.</param>
internal sealed record ScorePaths(
    NetworkMemory Memory,
    RealShocks Shocks,
    ValueList<SteadyFilter> Filters,
    ValueList<(int Row, Matrix Terms)> States,
    ValueList<UnknownLevel> Levels)
{
    /// <summary>A record starts from one of this many real states, and leaves it behind in this many runs before its first row.</summary>
    private const int StateCount = 24, LeadRuns = 10;

    /// <summary>The mean of the shocks that get chosen is measured over about this many rows, in no more records than this.</summary>
    private const int OffsetRows = 1_200_000, MostOffsetPilots = 150;

    /// <summary>What is taken off each channel's shocks, so that those which get chosen have a mean of 0.</summary>
    public ValueList<double> Offsets { get; init; } = new(new double[Filters.Count]);

    /// <summary>The channels in the order in which they draw: the modes, then any remainders in their <see cref="NodeOrder"/>.</summary>
    private ValueList<int> DrawOrder { get; init; } = [];

    /// <summary>The memory and shocks of some scores, which are used up.</summary>
    public static ScorePaths Of(Matrix scores, TimeSeries series, Graph graph, SeasonCells cells, ModelUse use)
    {
        Work.For(scores.Rows, node => Vectors.Centre(scores.RowSpan(node)));
        var layout = NetworkLayout.Of(scores, graph, series, Gaps.Likeness(scores), PrincipalModes.Most);
        var channels = layout.Basis.Split(scores);
        var memory = NetworkFit.Of(
            series.Nodes, channels, use == ModelUse.Records ? layout with { Pooling = NetworkLayout.RecordPooling } : layout);
        var leading = channels.Modes.View.RowRange(0, Math.Min(memory.Modes.Rows, RealShocks.KeyModes)).ToMatrix();
        var stretches = new TimeBlock(0, series.Rows).Split(StateCount);
        var states = Array.ConvertAll(stretches, _ => new Matrix(channels.Count, 2 * MemoryFilter.WidthFor(memory.Free.Terms.Count)));
        MemoryFilter Whiten(int channel)
        {
            var filter = new MemoryFilter(memory.Free, channel);
            foreach (var (k, stretch) in stretches.Index())
            {
                filter.Whiten(channels[channel][stretch.Range]);
                filter.State.CopyTo(states[k].RowSpan(channel));
            }
            return filter;
        }
        UnknownLevel Level(MemoryFilter filter) => new(filter.Level, Math.Sqrt(filter.LevelVariance), [.. filter.StateOfOnes]);
        var filters = Work.Map(channels.Count, Whiten, "shocks");
        var paths = new ScorePaths(
            memory,
            new(channels, leading, series, memory, cells, use),
            [.. filters.Select(SteadyFilter.Of)],
            [.. stretches.Zip(states, (stretch, terms) => (stretch.End, terms))],
            [.. filters.Select(Level)]
        );

        // Some real shocks are chosen more often than others, and the memory would turn the least bias in their mean into a wrong level.
        var pilots = Math.Clamp(OffsetRows / series.Rows, 2, MostOffsetPilots);
        var runs = Work.Map(pilots, pilot => paths.Record(SeededRandom.Split(~0, pilot), series.Rows, paths.Leading).Runs, "pilot records");
        var modes = memory.Modes.Rows;
        return paths with
        {
            Offsets = new(paths.Shocks.MeansOver(runs.SelectMany(each => each))),
            DrawOrder = [.. Enumerable.Range(0, modes), .. series.Order.Take(channels.Count - modes).Select(node => modes + node)],
        };
    }

    /// <summary>The number of modes that choose the runs.</summary>
    private int Leading => Math.Min(Memory.Modes.Rows, RealShocks.KeyModes);

    /// <summary>The scores of a record that starts at the real one's first time, with one row per node.</summary>
    public Matrix Record(long seed, int rows) => ToNodes(Record(seed, rows, Filters.Count));

    /// <summary>
    /// The scores of the rows that follow the real record. Each path has a level of its own, since the true one is unknown.
    /// </summary>
    public Matrix Path(long seed, int rows)
    {
        var random = new SeededRandom(seed);
        var (present, state) = (States[^1].Row, States[^1].Terms.Copy());
        var levels = new double[Levels.Count];
        foreach (var channel in DrawOrder)
        {
            levels[channel] = Levels[channel].Estimate + Levels[channel].Error * random.NextNormal();
            Vectors.AddScaled(-levels[channel], Levels[channel].StateOfOnes.Span, state.RowSpan(channel));
        }
        return ToNodes(Continue(state, Shocks.KeyAt(present), levels, present, rows, random));
    }

    private Matrix ToNodes(ChannelPath path) => Memory.Basis.Join(path.Channels);

    /// <summary>A record in its first channels alone. The leading ones are enough to choose its runs.</summary>
    private ChannelPath Record(long seed, int rows, int channels)
    {
        var random = new SeededRandom(seed);
        var (row, real) = States[random.Next(States.Count)];
        var state = real.View.RowRange(0, channels).ToMatrix();
        var key = Shocks.KeyAt(row);
        var lead = (int)(LeadRuns * Shocks.RunLength);
        Continue(state, key, new double[channels], -lead, lead, random);
        return Continue(state, key, new double[channels], 0, rows, random);
    }

    /// <summary>
    /// The next rows from a state, which moves on. The leading modes choose the runs, and the other channels then follow.
    /// </summary>
    private ChannelPath Continue(
        Matrix state, double[] key, double[] levels, long firstRow, int rows, SeededRandom random)
    {
        var modes = Matrix.Unset(Math.Min(Memory.Modes.Rows, state.Rows), rows);
        var channels = new Channels(modes, Matrix.Unset(state.Rows - modes.Rows, rows));
        void Drive(int channel, ReadOnlySpan<ShockRun> runs, Span<double> target)
        {
            Shocks.Gather(channel, runs, Offsets[channel], target);
            Filters[channel].Drive(target, state.RowSpan(channel));
            Vectors.Affine(1, target, levels[channel], target);
        }

        var cells = Shocks.CellsOf(firstRow, rows);
        var chosen = new List<ShockRun>();
        for (var t = 0; t < rows; t += chosen[^1].Rows.Length)
        {
            Work.ThrowIfCancelled();
            var run = Shocks.NextRun(key, cells[t], random);
            run = run with { Rows = new(run.Rows.Start, Math.Min(run.Rows.End, run.Rows.Start + rows - t)) };
            chosen.Add(run);
            for (var mode = 0; mode < Leading; mode++)
            {
                var scores = modes.RowSpan(mode).Slice(t, run.Rows.Length);
                Drive(mode, [run], scores);
                Shocks.MoveKey(key, mode, scores);
            }
        }
        ShockRun[] all = [.. chosen];
        Work.For(state.Rows - Leading, i => Drive(Leading + i, all, channels[Leading + i]));
        return new(channels, all);
    }
}

/// <summary>Generated scores, and the real shocks that drove them.</summary>
internal sealed record ChannelPath(Channels Channels, ShockRun[] Runs);

/// <summary>A channel's level, as its record shows it.</summary>
/// <param name="Estimate">The generalised least squares estimate.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="StateOfOnes">What a level of 1 has added to the filter's present state.</param>
internal sealed record UnknownLevel(double Estimate, double Error, ValueList<double> StateOfOnes);

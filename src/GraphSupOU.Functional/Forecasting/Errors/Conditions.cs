using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>
/// What is known at some origins about the size of the coming errors: how rough the last rows were at each node, around it and
/// everywhere, how high the level is, and where in each cycle the forecast falls. Nothing after an origin is read for it.
/// </summary>
internal sealed class Conditions
{
    /// <summary>The features: a constant, those of the origin, and those of the row that is forecast.</summary>
    public const int Count = 1 + OfOrigin + 4;

    /// <summary>The features after the constant that describe the origin, and so fade with the horizon.</summary>
    public const int OfOrigin = 8;

    /// <summary>A floor under relative sizes, so that a run of equal values does not promise no error at all.</summary>
    private const double Floor = 0.05;

    /// <summary>The spans, in rows, of the moving averages of surprises.</summary>
    private static readonly double[] Spans = [3, 12, 100, 30];

    private readonly Habits habits;
    private readonly Matrix seen;
    private readonly ModelScale scale;
    private readonly AdjustmentContext context;
    private readonly int[][] parts;
    private readonly int[]? phases;
    private readonly Matrix[] atOrigin;

    /// <param name="habits">The habits of the training series.</param>
    /// <param name="seen">The centred series, with its gaps.</param>
    /// <param name="scale">The way back to its units.</param>
    /// <param name="context">The context of its first row.</param>
    /// <param name="origins">The origins.</param>
    /// <param name="furthest">The longest horizon.</param>
    /// <param name="graph">The network.</param>
    public Conditions(Habits habits, Matrix seen, ModelScale scale, AdjustmentContext context, Origins origins, int furthest, Graph graph)
    {
        (this.habits, this.seen, this.scale, this.context, Origins) = (habits, seen, scale, context, origins);
        Rows = origins[origins.Count - 1] + 1 + furthest;
        parts = [.. habits.Profiles.Select(profile => profile.Cycle.Parts(context.FirstRow, Rows, profile.Steps.Columns))];
        phases = habits.Pins?.Phases(context.FirstRow, Rows);

        var averages = Array.ConvertAll(Spans, _ => new Matrix(seen.Rows, origins.Count));
        Work.For(seen.Rows, () => new double[Rows - furthest], (node, surprises) => Average(node, surprises, averages));
        var around = graph.Averaging.Times(1, averages[0]);
        for (var node = 0; node < seen.Rows; node++)
            if (graph.Averaging.ColumnsOf(node).Count == 0)
                averages[0].RowSpan(node).CopyTo(around.RowSpan(node));
        var everyone = Matrix.Create(1, seen.Rows, (_, _) => 1.0 / seen.Rows);
        Matrix[] sizes = [.. averages[..3], around, everyone * averages[0], everyone * averages[3]];
        Work.For(sizes.Length, k =>
        {
            Vectors.Affine(1 / (1 + Floor), sizes[k].Data, Floor / (1 + Floor), sizes[k].Data);
            TensorPrimitives.Log<double>(sizes[k].Data, sizes[k].Data);
        });
        var level = origins.At(seen, 0).RowsOver(habits.Nodes.Column(Habits.Spread).Span);
        Squash(level.Data);
        var square = new Matrix(level.Rows, level.Columns);
        TensorPrimitives.Multiply<double>(level.Data, level.Data, square.Data);
        atOrigin = [.. sizes, level, square];
    }

    public Origins Origins { get; }

    /// <summary>The number of rows up to the last that is forecast.</summary>
    private int Rows { get; }

    /// <summary>What one node's features need at every horizon.</summary>
    public AtNode At(int node) => new(this, node);

    /// <summary>Brings values within −1 to 1, so that no extreme can blow up a width. A missing one becomes 0.</summary>
    private static void Squash(Span<double> values)
    {
        foreach (ref var value in values)
            value = double.IsNaN(value) ? 0 : value / Math.Sqrt(1 + value * value);
    }

    /// <summary>Moving averages of a node's surprises over their usual size. A gap counts as usual, and a pinned row not at all.</summary>
    private void Average(int node, double[] surprises, Matrix[] averages)
    {
        habits.Surprises(node, seen.RowSpan(node)[..surprises.Length], surprises);
        Vectors.Scale(1 / habits.Nodes[node, Habits.Surprise], surprises);
        foreach (var (profile, part) in habits.Profiles.Zip(parts))
        {
            var inverse = Vectors.Create(profile.Steps.Columns, k => Math.Exp(-profile.Steps[node, k]));
            for (var t = 0; t < surprises.Length; t++)
                surprises[t] *= inverse[part[t]];
        }

        var rates = Vector256.Create(Array.ConvertAll(Spans, span => 2 / (span + 1)));
        var means = Vector256<double>.One;
        var pins = phases is null ? [] : habits.Pins!.Values.RowSpan(node);
        for (int t = 0, i = 0; i < Origins.Count; i++)
        {
            for (var origin = Origins[i]; t <= origin; t++)
                if (phases is null || double.IsNaN(pins[phases[t]]))
                    means += rates * (Vector256.Create(double.IsNaN(surprises[t]) ? 1 : surprises[t]) - means);
            for (var k = 0; k < averages.Length; k++)
                averages[k].Data[node * Origins.Count + i] = means[k];
        }
    }

    /// <summary>The conditions at one node.</summary>
    internal sealed class AtNode
    {
        private readonly Conditions all;
        private readonly int node;

        /// <summary>What the seasons add to each row from the first origin on.</summary>
        private readonly double[] seasons;

        /// <summary>The rows seen, in the original units, if the node has pins.</summary>
        private readonly double[]? original;

        public AtNode(Conditions all, int node)
        {
            (this.all, this.node) = (all, node);
            seasons = new double[all.Rows - all.Origins.First];
            all.scale.AddSeasons(node, all.context.After(all.Origins.First), seasons);
            if (all.habits.Pins?.Values.Row(node).All(double.IsNaN) != false)
                return;
            original = [.. all.seen.RowSpan(node)];
            all.scale.Restore(node, all.context, original);
        }

        /// <summary>
        /// Writes the features of the centred forecasts at a horizon, with one row per feature and one column per origin.
        /// </summary>
        public void Write(int horizon, ReadOnlySpan<double> forecasts, Matrix rows)
        {
            var (origins, habits) = (all.Origins, all.habits);
            rows.RowSpan(0).Fill(1);
            foreach (var (k, feature) in all.atOrigin.Index())
                feature.RowSpan(feature.Rows == 1 ? 0 : node).CopyTo(rows.RowSpan(1 + k));

            var level = rows.RowSpan(1 + OfOrigin);
            origins.Pick(seasons, horizon - origins.First, level);
            Vectors.AddScaled(1, forecasts, level);
            var spread = habits.Nodes[node, Habits.LevelSpread];
            Vectors.Affine(1 / spread, level, -habits.Nodes[node, Habits.LevelMean] / spread, level);
            Squash(level);
            TensorPrimitives.Multiply<double>(level, level, rows.RowSpan(2 + OfOrigin));

            Span<double> steps = rows.RowSpan(3 + OfOrigin), levels = rows.RowSpan(4 + OfOrigin);
            steps.Clear();
            levels.Clear();
            foreach (var (profile, part) in habits.Profiles.Zip(all.parts))
            {
                ReadOnlySpan<double> ofSteps = profile.Steps.RowSpan(node), ofLevels = profile.Levels.RowSpan(node);
                for (int i = 0, t = origins.First + horizon; i < origins.Count; i++, t += origins.Step)
                {
                    steps[i] += ofSteps[part[t]];
                    levels[i] += ofLevels[part[t]];
                }
            }
        }

        /// <summary>Whether any of its rows may be pinned.</summary>
        public bool HasPins => original is not null;

        /// <summary>
        /// The value at which the row some way after an origin is pinned, or NaN. The pin is let go if the node was off it at the last
        /// such row that the origin has seen, as when the days grow longer than any in training.
        /// </summary>
        public double Pin(int index, int horizon)
        {
            if (original is null)
                return double.NaN;
            var (pins, target) = (all.habits.Pins!.Values, all.Origins[index] + horizon);
            var pin = pins[node, all.phases![target]];
            var last = target - (horizon + pins.Columns - 1) / pins.Columns * pins.Columns;
            var size = Math.Abs(pin) + all.habits.Nodes[node, Habits.LevelSpread];
            return last >= 0 && all.phases[last] == all.phases[target] && Pins.IsOff(original[last], pin, size) ? double.NaN : pin;
        }
    }
}

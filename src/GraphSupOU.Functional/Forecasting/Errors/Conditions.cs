using System.Runtime.Intrinsics;

namespace GraphSupOU.Functional;

/// <summary>
/// What is known at some origins about the size of the coming errors: how rough the last rows were at each node, around it and
/// everywhere, how high the level is, and where in each cycle the forecast falls. Nothing after an origin is read for it.
/// </summary>
internal sealed class Conditions
{
    /// <summary>The features: a constant, those of the origin, and those of the row that is forecast.</summary>
    public const int Count = LevelProfileRow + 1;

    /// <summary>The features after the constant that describe the origin, and so fade with the horizon.</summary>
    public const int OfOrigin = 8;

    /// <summary>The rows of the last four: the forecast level, its square, and the seasonal sizes of steps and of levels.</summary>
    private const int ForecastRow = 1 + OfOrigin, SquareRow = ForecastRow + 1, StepProfileRow = ForecastRow + 2,
        LevelProfileRow = ForecastRow + 3;

    /// <summary>A floor under relative sizes, so that a run of equal values does not promise no error at all.</summary>
    private const double Floor = 0.05;

    /// <summary>The spans, in rows, of the moving averages of surprises. The last is used only over all nodes.</summary>
    private static readonly double[] Spans = [3, 12, 100, 30];

    private readonly SeasonalVariance variance;
    private readonly Origins origins;

    /// <summary>For each profile, the part of its cycle in which each row lies, up to the last row that is forecast.</summary>
    private readonly int[][] parts;
    private readonly Func<int, NodeAdjustments> adjustmentsOf;

    /// <summary>The features of the origins, each with one row per node or one row for all.</summary>
    private readonly Matrix[] atOrigin;

    public Conditions(SeasonalVariance variance, History history, Origins origins, ValueList<int> horizons, Graph graph)
    {
        (this.variance, this.origins, Horizons) = (variance, origins, horizons);
        var end = origins.Last + 1 + horizons.Max();
        parts = [.. variance.Profiles.Select(profile => profile.Cycle.Parts(history.Context.FirstRow, end, profile.Steps.Columns))];
        adjustmentsOf = history.AdjustmentsAt(new TimeBlock(origins.First, end));

        var averages = Array.ConvertAll(Spans, _ => new Matrix(graph.Size, origins.Count));
        var idleLevelsOf = variance.Idle?.Levels(history.Context.FirstRow, history.Rows);
        Work.For(graph.Size, node =>
            Average(node, history.Values.RowSpan(node)[..(origins.Last + 1)], idleLevelsOf?.Invoke(node), averages));
        var around = graph.Averaging.Times(1, averages[0]);
        for (var node = 0; node < graph.Size; node++)
            if (graph.Averaging.ColumnsOf(node).Count == 0)
                averages[0].RowSpan(node).CopyTo(around.RowSpan(node));
        var everyone = Matrix.Create(1, graph.Size, (_, _) => 1.0 / graph.Size);
        Matrix[] sizes = [.. averages[..3], around, everyone * averages[0], everyone * averages[3]];
        Work.For(sizes.Length, k =>
        {
            Vectors.Affine(1 / (1 + Floor), sizes[k].Data, Floor / (1 + Floor), sizes[k].Data);
            TensorPrimitives.Log<double>(sizes[k].Data, sizes[k].Data);
        });
        var level = origins.At(history.Values, 0).RowsOver([.. variance.Nodes.Select(node => node.Spread)]);
        Squash(level.Data);
        var square = new Matrix(level.Rows, level.Columns);
        TensorPrimitives.Multiply<double>(level.Data, level.Data, square.Data);
        atOrigin = [.. sizes, level, square];
    }

    public ValueList<int> Horizons { get; }

    /// <summary>
    /// For each horizon in turn, the features of a node's centred forecasts, with one row per feature and one column per origin.
    /// The same matrix is written again for each.
    /// </summary>
    public IEnumerable<Matrix> Features(int node, Matrix[] forecasts)
    {
        var (rows, usual) = (new Matrix(Count, origins.Count), variance.Nodes[node]);
        rows.RowSpan(0).Fill(1);
        foreach (var (k, feature) in atOrigin.Index())
            feature.RowSpan(feature.Rows == 1 ? 0 : node).CopyTo(rows.RowSpan(1 + k));
        var seasons = new double[origins.Last + 1 + Horizons.Max() - origins.First];
        adjustmentsOf(node).AddSeasons(seasons);
        foreach (var (h, horizon) in Horizons.Index())
        {
            var level = rows.RowSpan(ForecastRow);
            origins.Pick(seasons, horizon - origins.First, level);
            Vectors.AddScaled(1, forecasts[h].RowSpan(node), level);
            Vectors.Affine(1 / usual.LevelSpread, level, -usual.LevelMean / usual.LevelSpread, level);
            Squash(level);
            TensorPrimitives.Multiply<double>(level, level, rows.RowSpan(SquareRow));

            Span<double> stepSizes = rows.RowSpan(StepProfileRow), levelSizes = rows.RowSpan(LevelProfileRow);
            stepSizes.Clear();
            levelSizes.Clear();
            foreach (var (profile, part) in variance.Profiles.Zip(parts))
                for (var i = 0; i < origins.Count; i++)
                {
                    stepSizes[i] += profile.Steps[node, part[origins[i] + horizon]];
                    levelSizes[i] += profile.Levels[node, part[origins[i] + horizon]];
                }
            yield return rows;
        }
    }

    /// <summary>Brings values within −1 to 1, so that no extreme can blow up a width. A missing one becomes 0.</summary>
    private static void Squash(Span<double> values)
    {
        foreach (ref var value in values)
            value = double.IsNaN(value) ? 0 : value / Math.Sqrt(1 + value * value);
    }

    /// <summary>Moving averages of a node's surprises over their usual size. A gap counts as usual, and an idle hour not at all.</summary>
    private void Average(int node, ReadOnlySpan<double> values, double[]? idleLevels, Matrix[] averages)
    {
        var surprises = variance.Nodes[node].Surprises(values);
        Vectors.Scale(1 / variance.Nodes[node].Surprise, surprises);
        foreach (var (profile, part) in variance.Profiles.Zip(parts))
        {
            var inverse = Vectors.Create(profile.Steps.Columns, k => Math.Exp(-profile.Steps[node, k]));
            for (var t = 0; t < surprises.Length; t++)
                surprises[t] *= inverse[part[t]];
        }

        var rates = Vector256.Create(Array.ConvertAll(Spans, span => 2 / (span + 1)));
        var means = Vector256<double>.One;
        for (int t = 0, i = 0; i < origins.Count; i++)
        {
            for (var origin = origins[i]; t <= origin; t++)
                if (IdleHours.IsFree(idleLevels, t))
                    means += rates * (Vector256.Create(double.IsNaN(surprises[t]) ? 1 : surprises[t]) - means);
            for (var k = 0; k < averages.Length; k++)
                averages[k].Data[node * origins.Count + i] = means[k];
        }
    }
}

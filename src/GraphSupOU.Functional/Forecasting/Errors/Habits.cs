namespace GraphSupOU.Functional;

/// <summary>
/// How a series usually moves, against which a rough or a calm spell is measured. It comes from the training rows and from no
/// predictor, so every model in a backtest shares it.
/// </summary>
/// <param name="Nodes">One row per node, with the columns that the constants name.</param>
/// <param name="Profiles">How sizes follow each cycle.</param>
/// <param name="Pins">Where a node is always at its bound, or null.</param>
internal sealed record Habits(Matrix Nodes, ValueList<SizeProfile> Profiles, Pins? Pins)
{
    /// <summary>
    /// The columns: the weights of the last two rows in a quick forecast, whose errors are the surprises; their mean size; the spread of
    /// the centred values; and the mean and spread of the values with their season put back.
    /// </summary>
    public const int FirstLag = 0, SecondLag = 1, Surprise = 2, Spread = 3, LevelMean = 4, LevelSpread = 5, Columns = 6;

    /// <summary>The habits of a training series, given also as centred values with no gaps.</summary>
    public static Habits Of(TimeSeries series, Matrix z, ModelScale scale)
    {
        var cycles = Cycle.AllOf(series.Adjustments, series.Time);
        var habits = new Habits(new Matrix(z.Rows, Columns), [], Pins.Find(series, cycles));
        var (context, phases) = (series.ContextAt(0), habits.Pins?.Phases(0, z.Columns));
        Cycle[] known = [.. cycles.Where(cycle => z.Columns >= SizeProfile.FewestCycles * cycle.Period)];
        var parts = Array.ConvertAll(known, cycle => cycle.Parts(0, z.Columns, SizeProfile.PartsFor(cycle, z.Columns)));
        var tables = Work.Map(
            z.Rows,
            () => (Steps: new double[z.Columns], Levels: new double[z.Columns]),
            (node, sizes) =>
            {
                habits.Measure(node, z.RowSpan(node), scale, context, sizes.Levels);
                habits.Surprises(node, z.RowSpan(node), sizes.Steps);
                TensorPrimitives.Abs<double>(z.RowSpan(node), sizes.Levels);
                for (var t = 0; (phases is not null || series.Missing[node] > 0) && t < z.Columns; t++)
                    if (double.IsNaN(series[t, node]) || (phases is not null && !double.IsNaN(habits.Pins!.Values[node, phases[t]])))
                        sizes.Steps[t] = sizes.Levels[t] = double.NaN;
                habits.Nodes[node, Surprise] = Positive(MeanOfPresent(sizes.Steps));
                Matrix Table(double[] values, int c) =>
                    SizeProfile.Tabulate(values, parts[c], SizeProfile.PartsFor(known[c], z.Columns), known[c].Period);
                return known.Select((_, c) => (Steps: Table(sizes.Steps, c), Levels: Table(sizes.Levels, c))).ToArray();
            }
        );

        // A week holds its days, so a cycle that fits into the next is seen through that one if it has a part for every row.
        bool IsCovered(int c) =>
            known
                .Skip(c + 1)
                .Any(longer =>
                    double.IsInteger(longer.Period / known[c].Period) && SizeProfile.PartsFor(longer, z.Columns) == longer.Period
                );
        return habits with
        {
            Profiles =
            [
                .. Enumerable
                    .Range(0, known.Length)
                    .Where(c => !IsCovered(c))
                    .Select(c => new SizeProfile(
                        known[c],
                        SizeProfile.Of([.. tables.Select(own => own[c].Steps)]),
                        SizeProfile.Of([.. tables.Select(own => own[c].Levels)])
                    )),
            ],
        };
    }

    /// <summary>The size of each value's departure from the quick forecast. It is NaN at and just after a gap, and at the start.</summary>
    public void Surprises(int node, ReadOnlySpan<double> z, Span<double> sizes)
    {
        z.CopyTo(sizes);
        sizes[..Math.Min(2, z.Length)].Fill(double.NaN);
        if (z.Length <= 2)
            return;
        Vectors.AddScaled(-Nodes[node, FirstLag], z[1..^1], sizes[2..z.Length]);
        Vectors.AddScaled(-Nodes[node, SecondLag], z[..^2], sizes[2..z.Length]);
        TensorPrimitives.Abs<double>(sizes, sizes);
    }

    private void Measure(int node, ReadOnlySpan<double> z, ModelScale scale, AdjustmentContext context, double[] levels)
    {
        // An autoregression of order 2, by the Yule–Walker equations.
        var squares = Positive(Vectors.Dot(z, z));
        var (first, second) = (Vectors.Dot(z[1..], z[..^1]) / squares, Vectors.Dot(z[2..], z[..^2]) / squares);
        Nodes[node, SecondLag] = (second - first * first) / (1 - first * first);
        Nodes[node, FirstLag] = first * (1 - Nodes[node, SecondLag]);
        Nodes[node, Spread] = Math.Sqrt(squares / z.Length);

        z.CopyTo(levels);
        scale.AddSeasons(node, context, levels);
        Nodes[node, LevelMean] = Vectors.Mean(levels);
        Vectors.Affine(1, levels, -Nodes[node, LevelMean], levels);
        Nodes[node, LevelSpread] = Positive(Vectors.Norm(levels) / Math.Sqrt(z.Length));
    }

    private static double MeanOfPresent(double[] values) =>
        Vectors.Mean(values.AsSpan(2)) is var mean && !double.IsNaN(mean) ? mean : Vectors.Mean(Array.FindAll(values, double.IsFinite));

    private static double Positive(double size) => size > 0 ? size : 1;
}

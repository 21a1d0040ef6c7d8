namespace GraphSupOU.Functional;

/// <summary>How gaps are filled.</summary>
public sealed record FillOptions
{
    /// <summary>The coverage of the intervals.</summary>
    public double Level { get; init; } = 0.95;

    /// <summary>The least value that a node can take. Estimates and intervals are cut off there.</summary>
    public double? Min { get; init; }

    /// <summary>The greatest value that a node can take.</summary>
    public double? Max { get; init; }

    /// <summary>Whether a node that is never negative is kept so, unless <see cref="Min"/> is set. By default it is not.</summary>
    public bool KeepsSign { get; init; }

    internal Error? Problem =>
        Check.Level(Level)
        ?? Check.Bounds(Min, Max);
}

/// <summary>A series with no gaps, in its original units. Where a value was observed, all three hold it.</summary>
/// <param name="Estimate">The series with each gap's best estimate. After a transform that is a median.</param>
/// <param name="Lower">The lower ends of the gaps' intervals.</param>
/// <param name="Upper">The upper ends.</param>
public sealed record FilledSeries(TimeSeries Estimate, TimeSeries Lower, TimeSeries Upper)
{
    /// <summary>The reasons to doubt it.</summary>
    public ValueList<Warning> Warnings { get; init; } = [];
}

/// <summary>Estimates of a series' missing values.</summary>
public static class Filling
{
    private const int FewestRows = 32;

    /// <summary>The observed values that are hidden to measure the errors: at least this many if the series can spare them.</summary>
    private const int FewestTrials = 2000;

    /// <summary>Each gap's best estimate and interval, from the values around it at its own node and at the others.</summary>
    /// <param name="series">The series, after any transform and with its seasons removed.</param>
    /// <param name="graph">The network. Without one, nodes still inform each other through their correlation.</param>
    /// <param name="options">The level and any bounds.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<FilledSeries> Fill(
        this TimeSeries series,
        Graph? graph = null,
        FillOptions? options = null,
        Execution? execution = null
    )
    {
        options ??= new();
        return Work.Run(execution, () =>
            from valid in Check.All(
             options.Problem,
             Check.That(
                 series.Rows >= FewestRows,
                 "too-few-rows",
                 $"Filling gaps needs at least {FewestRows} rows, but there are {series.Rows}."
             ),
             series.CheckRange() ?? series.CheckVaries("Leave out such columns with 'exclude'."),
             series.Outside(options.Min, options.Max) is { } outside ? new CodedError("outside-bounds", outside) : null
            )
            from aligned in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes).ToFin()
            select series.HasGaps
                ? FillGaps(series, aligned, options)
                : new FilledSeries(series.Restore(), series.Restore(), series.Restore())
        );
    }

    private static FilledSeries FillGaps(TimeSeries series, Graph graph, FillOptions options)
    {
        var draws = series.ByNode.Data.Length > 5e6 ? 16 : 32;
        var chain = new GapChain(series, graph);
        var (mean, spread) = chain.Summarise(draws);
        var (low, high) = Multiples(series, graph, draws, options.Level);
        var neverNegative = options.KeepsSign && !(options.Max < 0) ? series.NeverNegative() : [];
        double Least(int node) => options.Min ?? (neverNegative.ElementAtOrDefault(node) ? 0 : double.NegativeInfinity);
        TimeSeries At(double multiple)
        {
            var restored = series.With(mean.Plus(multiple, spread)).Restore();
            var values = restored.ByNode.Data;
            for (var cell = 0; cell < values.Length; cell++)
                if (double.IsNaN(series.ByNode.Data[cell]))
                    values[cell] = Math.Clamp(values[cell], Least(cell / series.Rows), options.Max ?? double.PositiveInfinity);
            return restored;
        }
        return new(At(0), At(low), At(high)) { Warnings = [.. series.Preparation.Warnings.Append(chain.Warning).OfType<Warning>()] };
    }

    /// <summary>
    /// The multiples of a gap's standard deviation at which its interval ends. Real errors have heavy tails, so they are measured:
    /// observed values are hidden in the pattern of the real gaps, moved along in time, and filled in the same way.
    /// </summary>
    private static (double Low, double High) Multiples(TimeSeries series, Graph graph, int draws, double level)
    {
        var (values, rows) = (series.ByNode, series.Rows);
        var (hidden, count, gaps) = (values.Copy(), 0, series.Missing.ToArray().Sum());
        var most = (values.Data.Length - gaps) / 8;
        var (random, stretches) = (new SeededRandom(3), new TimeBlock(0, rows).Split(32).Reverse());
        for (var round = 0; round < 200 && count < Math.Min(FewestTrials, most); round++)
        {
            // Where the gaps are many, only some stretches of their pattern are copied. Stretches count back from the last row.
            var shift = random.Next(rows);
            foreach (var stretch in stretches.Where(_ => random.NextDouble() * gaps < most))
                for (var node = 0; node < values.Rows; node++)
                    for (var t = rows - stretch.End; t < rows - stretch.Start; t++)
                        if (double.IsNaN(values[node, t]) && !double.IsNaN(hidden[node, (t + shift) % rows]))
                            (hidden[node, (t + shift) % rows], count) = (double.NaN, count + 1);
        }

        var trial = series.With(hidden);
        var normal = MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, draws, (1 + level) / 2);
        if (count * (1 - level) < 5 || trial.CheckRange() is not null)
            return (-normal, normal);
        var (mean, spread) = new GapChain(trial, graph).Summarise(draws);
        double[] errors =
        [
            .. values.Data.Select((value, cell) => (value - mean.Data[cell]) / spread.Data[cell]).Where(double.IsFinite).Order(),
        ];
        return (Math.Min(Vectors.Quantile(errors, (1 - level) / 2), 0), Math.Max(Vectors.Quantile(errors, (1 + level) / 2), 0));
    }
}

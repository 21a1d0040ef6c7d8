namespace GraphSupOU.Functional;

/// <summary>
/// The rows from which a <see cref="Baseline"/> learns: transformed, without their season, less each node's mean, and with no gaps.
/// </summary>
public sealed record TrainingData
{
    internal TrainingData(Matrix byNode, Graph graph)
    {
        ByNode = byNode;
        Graph = graph;
    }

    /// <summary>The values, with one row per observation and one column per node.</summary>
    public Matrix Values => ByNode.Transpose();

    /// <summary>The network, in the order of the columns.</summary>
    public Graph Graph { get; }

    /// <summary>The rows in the shortest season, or null if none is known.</summary>
    public int? Period { get; internal init; }

    internal Matrix ByNode { get; }
}

/// <summary>
/// A model to be scored beside the fitted ones in a backtest. It gets their transforms, their season and their kind of intervals.
/// </summary>
/// <param name="Name">Its name in results.</param>
/// <param name="Train">Its predictor for some training rows, or null if they are too few.</param>
public sealed record Baseline(string Name, Func<TrainingData, Predictor?> Train)
{
    /// <summary>The training mean.</summary>
    public static Baseline Mean { get; } = new("mean", _ => new Autoregression(0, (_, _, _) => { }));

    /// <summary>The last value.</summary>
    public static Baseline Persistence { get; } =
        new("persistence", _ => new Autoregression(1, (_, last, next) => last.Data.CopyTo(next.Data, 0)));

    /// <summary>An autoregression for each node.</summary>
    public static Baseline Ar { get; } = new("ar", training => new LagRegressions(training).PerNode());

    /// <summary>A network autoregression on each node's own past and its neighbours' mean.</summary>
    public static Baseline Gnar { get; } = new("gnar", training => new LagRegressions(training).Network());

    /// <summary>A full vector autoregression.</summary>
    public static Baseline Var { get; } = new("var", training => new LagRegressions(training).Vector());

    /// <summary>For each node, a regression on its last row and the means of its last 5 and 22 (Corsi, 2009).</summary>
    public static Baseline Har { get; } = new("har", training => new LagRegressions(training).Heterogeneous());

    /// <summary>The value one season earlier.</summary>
    public static Baseline Seasonal { get; } =
        new("seasonal", training =>
            training.Period is { } period && 2 * period <= training.ByNode.Columns ? new SeasonalNaive(period) : null
        );

    /// <summary>Those that a backtest scores unless it is given others.</summary>
    public static ValueList<Baseline> Usual { get; } = [Mean, Persistence, Ar, Gnar, Var];

    internal static ValueList<Baseline> All { get; } = [.. Usual, Har, Seasonal];

    private sealed class SeasonalNaive(int period) : BatchPredictor
    {
        public override int Memory => period;

        internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons) =>
            [.. horizons.Select(horizon => origins.At(z, (horizon - 1) % period + 1 - period))];
    }
}

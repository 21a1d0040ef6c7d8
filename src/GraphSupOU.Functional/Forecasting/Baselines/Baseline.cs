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

    /// <summary>Those that a backtest scores unless it is given others.</summary>
    public static ValueList<Baseline> Usual { get; } = [Mean, Persistence, Ar, Gnar, Var];
}

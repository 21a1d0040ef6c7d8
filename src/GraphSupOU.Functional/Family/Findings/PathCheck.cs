using MathNet.Numerics.Statistics;

namespace GraphSupOU.Functional;

/// <summary>
/// Would a path of a model look like the data? An estimator's own check sees only what it matches, so this compares their
/// <see cref="PathFigures"/> too. The thresholds were set on simulated paths, and the benchmark 'defaults check' measures them.
/// </summary>
/// <param name="Seen">The figures of the data.</param>
/// <param name="Fitted">Those that the model expects.</param>
/// <param name="Errors">The standard errors of the first, from their spread between stretches of the series.</param>
internal sealed record PathCheck(PathFigures Seen, PathFigures Fitted, PathFigures Errors)
{
    private const int Stretches = 8;

    /// <summary>A stretch must be several times as long as the lag of its autocorrelation.</summary>
    private const int FewestRows = 3 * PathFigures.Lag * Stretches;

    /// <summary>A variance matters if it is wrong by this factor.</summary>
    private const double LeastFactor = 1.25;

    /// <summary>A correlation matters if it is wrong by this much.</summary>
    private const double LeastDifference = 0.1;

    /// <summary>A difference is not chance if it is this many standard errors. Those rest on few stretches, and so it is many.</summary>
    private const double LeastErrors = 4;

    /// <summary>The check of some centred values against what a model expects of them, or null if they are too few.</summary>
    public static PathCheck? Of(Matrix centred, Func<PathFigures> expected)
    {
        if (centred.Columns < FewestRows)
            return null;
        var whole = new TimeBlock(0, centred.Columns);
        TimeBlock[] blocks = [whole, .. whole.Split(Stretches)];
        var figures = Work.Map(blocks.Length, block => PathFigures.Of(centred, blocks[block]));
        double Error(Func<PathFigures, double> figure) => figures.Skip(1).Select(figure).StandardDeviation() / Math.Sqrt(Stretches);
        return new(
            figures[0],
            expected(),
            new(Error(own => own.Variance), Error(own => own.Changes), Error(own => own.Correlation), Error(own => own.Persistence))
        );
    }

    /// <summary>The four comparisons, as a sentence.</summary>
    public string Figures =>
        Invariant($"A path of the model has {Fitted.Variance / Seen.Variance:0.00} times the data's variance, ")
        + Invariant($"and {Fitted.Changes / Seen.Changes:0.00} times that of their changes. ")
        + (Seen.Correlation == 0
            ? ""
            : Invariant($"Its nodes' mean correlation is {Fitted.Correlation:0.00}, against {Seen.Correlation:0.00}. "))
        + Invariant($"Its total's autocorrelation at lag {PathFigures.Lag} is {Fitted.Persistence:0.00}, against {Seen.Persistence:0.00}.");

    /// <summary>The first way in which a path would clearly differ from the data, to follow "a path of it"; or null.</summary>
    public string? Fault
    {
        get
        {
            // The model's scale rests on the sample variance, so the error in that is in its changes too.
            var ofVariance = Errors.Variance / Seen.Variance;
            var ofChanges = double.Hypot(ofVariance, Errors.Changes / Seen.Changes);
            static string? Scale(double ratio, double error, string more, string less) =>
                Beyond(Math.Log(ratio), Math.Log(LeastFactor), error, more, less);
            return Scale(Fitted.Variance / Seen.Variance, ofVariance, "varies more", "varies less")
                ?? Scale(Fitted.Changes / Seen.Changes, ofChanges, "changes more from row to row", "changes less from row to row")
                ?? Beyond(
                    Fitted.Correlation - Seen.Correlation,
                    LeastDifference,
                    Errors.Correlation,
                    "has nodes that move together more",
                    "has nodes that move together less"
                )
                ?? Beyond(
                    Fitted.Persistence - Seen.Persistence,
                    LeastDifference,
                    Errors.Persistence,
                    "stays high or low for longer",
                    "stays high or low for less time"
                );
        }
    }

    private static string? Beyond(double difference, double least, double error, string above, string below) =>
        !(Math.Abs(difference) > Math.Max(least, LeastErrors * error)) ? null
        : difference > 0 ? above
        : below;
}

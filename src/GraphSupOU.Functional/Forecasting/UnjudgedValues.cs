namespace GraphSupOU.Functional;

/// <summary>
/// Values in the last rows that are far beyond their node's past. Each may be a record flood or a slip, and only later rows can tell.
/// It counts in full for its own node's forecast. The other nodes see it cut down, so that it cannot carry them with it.
/// </summary>
/// <param name="Nodes">The nodes that have such a value.</param>
/// <param name="Tempered">The history with those values cut down.</param>
internal sealed record UnjudgedValues(int[] Nodes, History Tempered)
{
    /// <summary>A longer run of such values is refused by its <see cref="NodeSizes"/>.</summary>
    private const int LastRows = 5;

    /// <summary>A value is believed up to this share of its node's range beyond that range.</summary>
    private const double Margin = 0.25;

    /// <summary>
    /// A short history shows little of the range, which is taken to reach at least this many times the error of a far forecast.
    /// </summary>
    private const double LeastReach = 3;

    public static UnjudgedValues In(History history, ErrorCalibration errors)
    {
        var first = Math.Max(history.Rows - LastRows, 0);
        var believed = Work.Map(history.Values.Rows, node =>
        {
            var reach = LeastReach * errors.Scales.Column(node)[^1];
            var earlier = Vectors.Present(history.Values.RowSpan(node)[..first]);
            var least = earlier.IsEmpty ? -reach : Math.Min(TensorPrimitives.Min(earlier), -reach);
            var most = earlier.IsEmpty ? reach : Math.Max(TensorPrimitives.Max(earlier), reach);
            return new Interval(least - Margin * (most - least), most + Margin * (most - least));
        });
        bool IsUnjudged(int node) =>
            history.Values.RowSpan(node)[first..].ToArray().Any(value => value < believed[node].Lower || value > believed[node].Upper);
        int[] nodes = [.. Enumerable.Range(0, believed.Length).Where(IsUnjudged)];
        var values = nodes is [] ? history.Values : history.Values.Copy();
        foreach (var node in nodes)
            foreach (ref var value in values.RowSpan(node)[first..])
                value = Math.Clamp(value, believed[node].Lower, believed[node].Upper);
        return new(nodes, history with { Values = values });
    }

    public ValueList<Warning> Warnings(ValueList<string> names) =>
        Nodes is [] ? [] : [new(
            WarningCodes.UnjudgedValues,
            $"A value in the last {LastRows} rows of {Wording.Names(Nodes.Select(node => names[node]))} is far beyond any before. Its own forecast takes it "
                + "for real, and those of other nodes follow it only as far as its past has gone. If it is a slip, correct it or leave it empty."
        )];
}

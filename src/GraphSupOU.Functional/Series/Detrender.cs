namespace GraphSupOU.Functional;

/// <summary>A way to remove the season or the trend from every node.</summary>
public abstract record Detrender
{
    private protected Detrender() { }

    /// <summary>What is left of the series. The removed parts join its <see cref="TimeSeries.Adjustments"/>, and gaps stay gaps.</summary>
    public Fin<TimeSeries> Remainder(TimeSeries series) => Remainder(series, null);

    /// <inheritdoc cref="Remainder(TimeSeries)"/>
    public Fin<TimeSeries> Remainder(TimeSeries series, Execution? execution)
    {
        using var scope = Work.Enter(execution);
        return Check
            .All([.. Problems(series.Rows)])
            .Bind(_ =>
            {
                // Covariates that were fitted first have taken some of this season's part, so both are fitted again together.
                var rest = Remove(series);
                if (ReferenceEquals(rest, series))
                    return series;
                var removed = rest with
                {
                    Preparation = series.Preparation with
                    {
                        Detrenders = [.. series.Preparation.Detrenders, this],
                        Warnings = [.. series.Preparation.Warnings.Union(UnseenParts(rest))],
                    },
                };
                return series.Preparation.Regress?.Invoke(removed) ?? removed;
            });
    }

    /// <summary>What is wrong with the settings for a number of rows.</summary>
    internal abstract IEnumerable<Error?> Problems(int rows);

    private protected abstract TimeSeries Remove(TimeSeries series);

    /// <summary>
    /// Lets a method turn each node's values into the remainder, in place. It sees them with the gaps filled; and a column that it
    /// explains to rounding error is left as exact zeros, so that later steps see a constant and do not fit the rounding.
    /// </summary>
    private protected static Matrix EachNode(TimeSeries series, int scratchLength, Action<int, double[], double[]> subtract)
    {
        var (filled, remainder) = (series.Filled, new Matrix(series.Nodes.Count, series.Rows));
        Work.For(
            series.Nodes.Count,
            () => (Values: new double[series.Rows], Scratch: new double[scratchLength]),
            (node, space) =>
            {
                filled.RowSpan(node).CopyTo(space.Values);
                subtract(node, space.Values, space.Scratch);
                RefitWithoutGaps(series, node, space.Values, values => subtract(node, values, space.Scratch));
                if (Vectors.Norm(space.Values) > 1e-12 * Vectors.Norm(filled.RowSpan(node)))
                    space.Values.CopyTo(remainder.RowSpan(node));
                for (var t = 0; series.Missing[node] > 0 && t < series.Rows; t++)
                    if (double.IsNaN(series[t, node]))
                        remainder[node, t] = double.NaN;
            },
            "detrending"
        );
        return remainder;
    }

    /// <summary>The warning for nodes that are never observed over some stretch of a season, which is then only a guess there.</summary>
    private static IEnumerable<Warning> UnseenParts(TimeSeries series)
    {
        const int Parts = 8;
        foreach (var cycle in series.HasGaps ? Cycle.AllOf(series.Adjustments, null) : [])
        {
            var parts = cycle.Parts(0, series.Rows, (int)Math.Min(Parts, cycle.Period));
            var all = parts.Distinct().Count();
            string[] blind =
            [
                .. series.Nodes.Where(
                    (_, node) => series.Missing[node] > 0 && parts.Where((_, t) => !double.IsNaN(series[t, node])).Distinct().Count() < all
                ),
            ];
            if (blind.Length > 0)
                yield return new(
                    "season-unseen",
                    $"At {Wording.Names(blind)}, part of the season of {Durations.Span(series.Time, cycle.Period)} is never observed. Forecasts and filled values "
                        + "for that part are guesses, and their intervals do not allow for it. Do not use them, or leave those nodes out with 'exclude'."
                );
        }
    }

    /// <summary>
    /// Drawn gaps know nothing of the season, and many of them would flatten it. So each is set to what the fit says there, and the fit is
    /// repeated until only the observed values count.
    /// </summary>
    private static void RefitWithoutGaps(TimeSeries series, int node, double[] remainder, Action<double[]> subtract)
    {
        var share = (double)series.Missing[node] / series.Rows;
        if (share <= 0.1)
            return;
        double[] values = [.. series.Filled.RowSpan(node)];
        for (var round = 0; round < Math.Min(Math.Log(1e-3) / Math.Log(share), 40); round++)
        {
            // A method that leaves the mean in leaves it in the gaps too.
            var mean = remainder.Where((_, t) => !double.IsNaN(series[t, node])).Average();
            for (var t = 0; t < values.Length; t++)
                if (double.IsNaN(series[t, node]))
                    values[t] += mean - remainder[t];
            values.CopyTo(remainder, 0);
            subtract(remainder);
        }
    }
}

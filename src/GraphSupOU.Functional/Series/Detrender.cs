namespace GraphSupOU.Functional;

/// <summary>A way to remove the season or the trend from every node.</summary>
public abstract record Detrender
{
    private const int MostRounds = 40;

    /// <summary>A fit has settled when it moves the gaps by less than this share of the remainder's size.</summary>
    private const double Settled = 0.003;

    private protected Detrender() { }

    /// <summary>What is left of the series. The removed parts join its <see cref="TimeSeries.Adjustments"/>, and gaps stay gaps.</summary>
    public Fin<TimeSeries> Remainder(TimeSeries series) => Remainder(series, null);

    /// <inheritdoc cref="Remainder(TimeSeries)"/>
    public Fin<TimeSeries> Remainder(TimeSeries series, Execution? execution) =>
        Work.Run(execution, () => Check.All([.. Problems(series.Rows)]).Bind(_ =>
        {
            var (rest, before) = (Remove(series), series.Preparation);
            var doubted = rest with { Preparation = before with { Warnings = [.. rest.Preparation.Warnings.Union(Doubts(rest))] } };
            if (ReferenceEquals(rest, series))
                return doubted;

            // Covariates that were fitted first have taken some of this season's part, so both are fitted again together.
            var removed = doubted with { Preparation = doubted.Preparation with { Detrenders = [.. before.Detrenders, this] } };
            return before.Refit?.Beside(removed) ?? removed;
        }));

    /// <summary>What is wrong with the settings for a number of rows.</summary>
    internal abstract IEnumerable<Error?> Problems(int rows);

    private protected abstract TimeSeries Remove(TimeSeries series);

    /// <summary>
    /// Lets a method turn each node's values into the remainder, in place.
    /// Each gap starts at the node's mean, which would flatten the season.
    /// So it is set to what the fit says there, and the fit is repeated until only the observed values count. A column that is explained to
    /// rounding error is left as exact zeros, so that later steps see a constant and do not fit the rounding.
    /// </summary>
    private protected static TimeSeries EachNode(TimeSeries series, int scratchLength, Action<int, double[], double[]> subtract)
    {
        var remainder = new Matrix(series.Nodes.Count, series.Rows);
        bool Remove(int node, (double[] Values, double[] Left, double[] Scratch) space)
        {
            var (values, rest, scratch) = space;
            series.ByNode.RowSpan(node).CopyTo(values);
            int[] gaps = series.Missing[node] == 0 ? [] : [.. Enumerable.Range(0, values.Length).Where(t => double.IsNaN(values[t]))];
            var level = gaps.Length < values.Length ? Vectors.MeanOfPresent(values) : 0;
            Array.ForEach(gaps, t => values[t] = level);
            var size = Vectors.Norm(values);
            var isSettled = false;
            for (var round = 0; round <= MostRounds && !isSettled; round++)
            {
                values.CopyTo(rest, 0);
                subtract(node, rest, scratch);

                // A method that leaves the mean in leaves it in the gaps too.
                var mean = (Vectors.Sum(rest) - gaps.Sum(t => rest[t])) / Math.Max(rest.Length - gaps.Length, 1);
                var moves = Array.ConvertAll(gaps, t => mean - rest[t]);
                Array.ForEach(gaps, t => (values[t], rest[t]) = (values[t] + mean - rest[t], 0));
                var usual = Math.Sqrt((double)gaps.Length / rest.Length) * Vectors.Norm(rest);
                isSettled = Vectors.Norm(moves) <= Settled * usual + 1e-12 * size;
            }
            if (Vectors.Norm(rest) > 1e-12 * size)
                rest.CopyTo(remainder.RowSpan(node));
            Array.ForEach(gaps, t => remainder[node, t] = double.NaN);
            return isSettled;
        }
        var settled = Work.Map(
            series.Nodes.Count, () => (new double[series.Rows], new double[series.Rows], new double[scratchLength]), Remove, "detrending");
        Warning[] doubts = series.Nodes.Where((_, node) => !settled[node]).ToArray() is [_, ..] sparse
            ? [new(
                WarningCodes.SeasonNotConverged,
                $"At {Wording.Names(sparse)}, gaps hide so much of some stretch that the season or trend there is not settled, "
                    + "and may be too flat. Doubt the filled values and forecasts that fall in it. "
                    + "'from' and 'to' leave out a gap at an end, and 'exclude' a node."
            )]
            : [];
        var before = series.Preparation;
        return series.With(remainder) with { Preparation = before with { Warnings = [.. before.Warnings.Union(doubts)] } };
    }

    /// <summary>The warnings for a remainder: nodes that are never seen over some stretch of a season.</summary>
    private protected virtual IEnumerable<Warning> Doubts(TimeSeries series)
    {
        foreach (var cycle in series.HasGaps ? Cycle.AllOf(series.Adjustments, null) : [])
        {
            var isSeen = cycle.SeenThroughout(series.Rows, mostParts: 8);
            if (series.Nodes.Where((_, node) => series.Missing[node] > 0 && !isSeen(series.Column(node))).ToArray() is [_, ..] blind)
                yield return new(
                    WarningCodes.UnseenSeason,
                    $"At {Wording.Names(blind)}, part of the season of {Durations.Span(series.Time, cycle.Period)} is never observed. Forecasts and filled values "
                        + "for that part cannot rest on their own season, and may be far off. Use them with care, or leave those nodes out with 'exclude'."
                );
        }
    }
}

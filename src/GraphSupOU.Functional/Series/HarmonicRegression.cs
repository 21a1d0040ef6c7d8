namespace GraphSupOU.Functional;

/// <summary>Removes a constant and sine waves by least squares. A period need not be a whole number of rows.</summary>
/// <param name="Periods">The periods in rows, such as 365.25.</param>
/// <param name="Harmonics">The waves per period: the first, then twice as fast, and so on. Those faster than two rows are left out.</param>
public sealed record HarmonicRegression(ValueList<double> Periods, int Harmonics = 3) : Detrender
{
    /// <summary>Whether a straight line is fitted and removed as well. The default is no.</summary>
    public bool RemovesTrend { get; init; }

    internal override IEnumerable<Error?> Problems(int rows) =>
        [
            Check.AtLeast(Periods.Count, 1, "The number of periods"),
            Check.That(
                Harmonics >= 1 && (long)Harmonics * Periods.Count <= 200,
                $"There must be from 1 to 200 harmonics in all, but each period has {Harmonics}."
            )
                ?? Check.That(
                    rows > 2 * Frequencies().Count + 3,
                    "too-few-rows",
                    $"{rows} rows are too few for {Frequencies().Count} waves. Use fewer harmonics."
                ),
            Seasons.CheckApart(Periods, rows),
            .. Periods.Select(period =>
                Check.That(period >= 2, $"A period must be at least 2 rows, but is {period}.")
                ?? Check.That(
                    rows >= Seasons.LeastCycles * period,
                    "too-few-rows",
                    $"The {rows} rows do not cover one period of {period}. Use a shorter period or more rows."
                )
            ),
        ];

    private protected override TimeSeries Remove(TimeSeries series) => Remove(series, Frequencies(), RemovesTrend);

    /// <summary>The series less its least-squares fit by a constant, waves of some frequencies, and perhaps a straight line.</summary>
    internal static TimeSeries Remove(TimeSeries series, ValueList<double> frequencies, bool removesTrend)
    {
        var (nodes, rows, clock) = (series.Nodes.Count, series.Rows, LocalClock.Of(series.Time));
        var waves = 2 * frequencies.Count + 1;
        var line = Matrix.Create(removesTrend ? 1 : 0, rows, (_, t) => (double)t / (rows - 1) - 0.5);
        var design = Matrix.Stack(HarmonicSeason.Waves(frequencies, clock, 0, rows).View, line.View);
        var (fit, coefficients) = (new WaveFit(design), new Matrix(nodes, design.Rows));
        var remainder = EachNode(series, 0, (node, values, _) => fit.RemoveFrom(values).CopyTo(coefficients.RowSpan(node)));
        var season = new HarmonicSeason(frequencies, coefficients.View.ColumnRange(0, waves).ToMatrix()) { Clock = clock };
        return removesTrend
            ? remainder.With(
                remainder.ByNode, season, new Trend(Matrix.Create(nodes, rows, (node, t) => coefficients[node, waves] * line[0, t])))
            : remainder.With(remainder.ByNode, season);
    }

    private ValueList<double> Frequencies() => HarmonicSeason.FirstOf(Periods, _ => Harmonics);
}

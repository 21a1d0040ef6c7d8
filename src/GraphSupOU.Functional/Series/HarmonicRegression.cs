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
            .. Periods.Select(period =>
                Check.That(period >= 2, $"A period must be at least 2 rows, but is {period}.")
                ?? Check.That(
                    rows >= period,
                    "too-few-rows",
                    $"The {rows} rows do not cover one period of {period}. Use a shorter period or more rows."
                )
            ),
        ];

    private protected override TimeSeries Remove(TimeSeries series) => Remove(series, Frequencies(), RemovesTrend);

    /// <summary>The series less its least-squares fit by a constant, waves of some frequencies, and perhaps a straight line.</summary>
    internal static TimeSeries Remove(TimeSeries series, ValueList<double> frequencies, bool removesTrend)
    {
        var d = series.Nodes.Count;
        var rows = series.Rows;
        var clock = LocalClock.Of(series.Time);
        var waves = 2 * frequencies.Count + 1;
        var design = Matrix.Create(waves + (removesTrend ? 1 : 0), rows, (k, t) => k == 0 ? 1
            : k == waves ? (double)t / (rows - 1) - 0.5
            : k % 2 == 1 ? double.CosPi(HarmonicSeason.Angle(frequencies[k / 2], t, clock))
            : double.SinPi(HarmonicSeason.Angle(frequencies[k / 2 - 1], t, clock)));
        var inverse = Semidefinite.PseudoInverse(MatrixProduct.Gram(design.View)).Inverse;
        var coefficients = new Matrix(d, design.Rows);
        var remainder = EachNode(series, 0, (node, values, _) =>
        {
            inverse.Times(design.Times(values)).CopyTo(coefficients.RowSpan(node));
            for (var k = 0; k < design.Rows; k++)
                Vectors.AddScaled(-coefficients[node, k], design.RowSpan(k), values);
        });
        var season = new HarmonicSeason(frequencies, coefficients.View.ColumnRange(0, waves).ToMatrix()) { Clock = clock };
        return removesTrend
            ? series.With(remainder, season, new Trend(Matrix.Create(d, rows, (node, t) => coefficients[node, waves] * design[waves, t])))
            : series.With(remainder, season);
    }

    private ValueList<double> Frequencies() =>
        [
            .. Periods
                .SelectMany(period => Enumerable.Range(1, Harmonics).Select(k => k / period))
                .Where(frequency => frequency <= 0.5)
                .DistinctBy(frequency => Math.Round(frequency, 12)),
        ];
}

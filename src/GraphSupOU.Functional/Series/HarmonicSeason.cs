namespace GraphSupOU.Functional;

/// <summary>A sum of sine waves.</summary>
/// <param name="Frequencies">Cycles per row.</param>
/// <param name="Coefficients">One row per node: the constant, then the cosine's and the sine's weight at each frequency.</param>
internal sealed record HarmonicSeason(ValueList<double> Frequencies, Matrix Coefficients) : RemovedPart
{
    internal override string Describe(TimeAxis? time) =>
        Frequencies.Count == 0 ? "removing the mean"
        : SeasonNames(time) is { Length: > 0 } names ? $"removing a {string.Join(" and a ", names)} season ({Frequencies.Count} waves)"
        : Invariant($"removing {Frequencies.Count} waves of up to {1 / Frequencies.Min():0.##} rows");

    /// <summary>The calendar's periods to which its waves belong, or none if some wave belongs to no such period.</summary>
    private string[] SeasonNames(TimeAxis? time)
    {
        var periods = time?.CalendarPeriods().ToArray() ?? [];
        int Owner(double frequency) =>
            Array.FindIndex(periods, period => Math.Abs(frequency * period.Rows - Math.Round(frequency * period.Rows)) < 1e-6);
        int[] owners = [.. Frequencies.Select(Owner).Distinct().Order()];
        return owners.Contains(-1) ? [] : Array.ConvertAll(owners, owner => periods[owner].Name);
    }

    /// <summary>The clock that daily and weekly waves follow, or null if all follow the rows.</summary>
    internal LocalClock? Clock { get; init; }

    /// <summary>The angle of a wave at a row, in half turns.</summary>
    internal static double Angle(double frequency, long row, LocalClock? clock) =>
        2 * frequency * (clock is not null && clock.Governs(1 / frequency) ? clock.Place(row) : row);

    /// <inheritdoc/>
    public override double At(long row, int node)
    {
        var sum = Coefficients[node, 0];
        for (var k = 0; k < Frequencies.Count; k++)
        {
            var (sine, cosine) = double.SinCosPi(Angle(Frequencies[k], row, Clock));
            sum += Coefficients[node, 2 * k + 1] * cosine + Coefficients[node, 2 * k + 2] * sine;
        }
        return sum;
    }

    /// <summary>The period of each wave that is not among the first dozen harmonics of a slower one.</summary>
    internal override IEnumerable<double> Periods =>
        Frequencies
            .Where(wave =>
                !Frequencies.Any(slow => wave / slow is > 1.5 and < 12.5 && Math.Abs(wave / slow - Math.Round(wave / slow)) < 1e-6)
            )
            .Select(wave => Math.Round(1 / wave, 9));

    /// <summary>The frequencies of the first waves of some periods, without those faster than two rows.</summary>
    internal static ValueList<double> FirstOf(IEnumerable<double> periods, Func<double, int> count) =>
        [.. (from period in periods from k in Enumerable.Range(1, count(period)) where 2 * k <= period select k / period)
            .DistinctBy(wave => Math.Round(wave, 12))];

    /// <summary>The constant, and then each wave's cosine and sine, at rows a step apart.</summary>
    internal static Matrix Waves(ValueList<double> frequencies, LocalClock? clock, long firstRow, int rows, int step = 1) =>
        Matrix.Create(2 * frequencies.Count + 1, rows, (k, t) => k == 0 ? 1
            : k % 2 == 1 ? double.CosPi(Angle(frequencies[k / 2], firstRow + t * step, clock))
            : double.SinPi(Angle(frequencies[k / 2 - 1], firstRow + t * step, clock)));

    internal override Func<int, double[]> PartAt(AdjustmentContext context, int rows)
    {
        var waves = Waves(Frequencies, Clock, context.FirstRow, rows);
        return node => waves.WeightedRows(Coefficients.RowSpan(node));
    }
}

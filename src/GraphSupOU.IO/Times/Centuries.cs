namespace GraphSupOU.IO;

/// <summary>Gives years of two digits their century. A record is one stretch of years, and does not lie in the future.</summary>
internal static class Centuries
{
    /// <summary>A covariate may be known this many years ahead.</summary>
    private const int MostYearsAhead = 2;

    public static Stamp[] Settle(Stamp[] stamps) =>
        stamps.All(stamp => stamp.HasShortYear) && Of(Array.ConvertAll(stamps, stamp => stamp.Clock.Year % 100)) is var years
            ? [.. stamps.Zip(years, (stamp, year) => stamp with { Clock = stamp.Clock.AddYears(year - stamp.Clock.Year) })]
            : stamps;

    /// <summary>
    /// The record ends before the longest run of years that never come. If all come, the rows' order counts the centuries.
    /// </summary>
    public static int[] Of(int[] years)
    {
        int[] seen = [.. years.Distinct().Order()];
        var last = seen.Zip([.. seen.Skip(1), seen[0] + 100]).MaxBy(pair => pair.Item2 - pair.Item1).Item1;
        var counted = Array.ConvertAll(years, year => year > last ? year - 100 : year);
        for (var row = 1; seen.Length == 100 && row < years.Length; row++)
            counted[row] = counted[row - 1] + Season.Phase(years[row] - years[row - 1] + 50, 100) - 50;
        if (seen.Length == 100 && counted.Zip(counted.Skip(1), (one, next) => Math.Sign(next - one)).Except([0]).Count() > 1)
            throw new InputException(
                "invalid-time", "Its years have two digits, span a century and are not in order. Write them with four.");
        var shift = (int)Math.Floor((DateTime.UtcNow.Year + MostYearsAhead - counted.Max()) / 100.0) * 100;
        return Array.ConvertAll(counted, year => year + shift);
    }
}

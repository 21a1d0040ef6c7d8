namespace GraphSupOU.IO;

/// <summary>The steps of 'resample' that were seen only in part. Three days' rain is no year's.</summary>
internal static class PartialSteps
{
    /// <summary>
    /// Those of one node, from its number of values in each step. A sum needs nearly all of them: a clock change takes one hour in 24, and
    /// a short month lacks a sixth. A mean is doubted only at the ends, if it has under half.
    /// </summary>
    public static int[] Of(int[] counts, SeriesOptions options)
    {
        var usual = counts.Where(count => count > 0).DefaultIfEmpty().CountBy(count => count).MaxBy(pair => (pair.Value, pair.Key)).Key;
        var parts = options.ResampleMonths is null ? 24L : 6L * options.ResampleMonths;
        return (options.Aggregate ?? Aggregation.Mean) switch
        {
            Aggregation.Sum =>
                [.. Enumerable.Range(0, counts.Length).Where(step => counts[step] > 0 && parts * counts[step] < (parts - 1) * usual)],
            Aggregation.Mean => [.. new[] { 0, counts.Length - 1 }.Where(step => counts[step] > 0 && 2 * counts[step] < usual)],
            _ => [],
        };
    }

    /// <summary>Whether rows come at a steady pace. If they come with events, such as sales, a step with few of them is whole.</summary>
    public static bool AreRegular(Piece piece) =>
        piece.Times is RowDates dates
            && Counting.Evenness([.. dates.Times.OfType<DateTime>().Select(time => time.Ticks).Distinct().Order()]) >= 0.7;
}

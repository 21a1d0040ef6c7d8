namespace GraphSupOU.Functional;

/// <summary>
/// The variance of each gap, from random draws about its mean. Part of a draw is the gap's own pull times a slope. That part has one
/// variance along a node, and so is measured on all its gaps together. Only the rest, which comes of other gaps nearby, needs many draws.
/// </summary>
internal static class GapVariances
{
    private const int FewestDraws = 8;

    /// <summary>The variances are as precise as those of this many plain draws, or of half as many beyond this many values.</summary>
    public const int PlainDraws = 32, ManyValues = 5_000_000;

    /// <param name="gaps">The places of the gaps in the values.</param>
    /// <param name="values">The values, with a row for each node.</param>
    /// <param name="draw">Makes some number of draws, from a given one on.</param>
    public static double[] Of(int[] gaps, Matrix values, Func<int, int, GapSolution[]> draw)
    {
        // A gap in the first or the last row is held from one side only, and so differs from the node's others.
        var groups = Array.ConvertAll(gaps, cell => 3 * (cell / values.Columns)
            + (
                cell % values.Columns == 0 ? 1
                : (cell + 1) % values.Columns == 0 ? 2
                : 0
            ));
        var first = draw(0, FewestDraws);
        var (variances, rests) = Split(first, groups);
        var share = Vectors.Quantile([.. rests.Select((rest, i) => rest / variances[i]).Order()], 0.9);
        var most = values.Data.Length > ManyValues ? PlainDraws / 2 : PlainDraws;
        var wanted = groups.CountBy(group => group).Average(group => group.Value) < most / FewestDraws ? most : (int)(most * share * share);
        return wanted <= FewestDraws ? variances : Split([.. first, .. draw(FewestDraws, wanted - FewestDraws)], groups).Variances;
    }

    private static (double[] Variances, double[] Rests) Split(GapSolution[] draws, int[] groups)
    {
        var count = groups.Max() + 1;
        var (products, squares, sizes, rests) = (new double[count], new double[count], new double[count], new double[groups.Length]);
        foreach (var (moves, pulls, _) in draws)
            for (var i = 0; i < groups.Length; i++)
            {
                products[groups[i]] += moves[i] * pulls[i];
                squares[groups[i]] += pulls[i] * pulls[i];
                sizes[groups[i]]++;
            }

        var slopes = Vectors.Create(count, group => products[group] / squares[group]);
        foreach (var (moves, pulls, _) in draws)
            for (var i = 0; i < groups.Length; i++)
                rests[i] += Math.Pow(moves[i] - slopes[groups[i]] * pulls[i], 2) / draws.Length;
        return (Vectors.Create(groups.Length, i => rests[i] + slopes[groups[i]] * products[groups[i]] / sizes[groups[i]]), rests);
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// The variance of each gap, from random draws about its mean. Part of a draw is the gap's own pull times a slope. That part has one
/// variance along a node, and so is measured on all its gaps together. Only the rest, which comes of other gaps nearby, needs many draws.
/// </summary>
internal static class GapVariances
{
    /// <summary>The variances are as precise as those of this many times the fewest draws, if those were plain ones.</summary>
    public const int Gain = 4;

    /// <summary>With this many gaps, two draws already show how many more are needed.</summary>
    private const int ManyGaps = 500_000;

    /// <param name="gaps">The places of the gaps in the values.</param>
    /// <param name="rows">The rows of each node.</param>
    /// <param name="fewest">The draws to start with, unless the gaps are many.</param>
    /// <param name="draw">Makes some number of draws, from a given one on.</param>
    public static double[] Of(int[] gaps, int rows, int fewest, Func<int, int, GapSolution[]> draw)
    {
        // A gap in the first or the last row is held from one side only, and so differs from the node's others.
        var groups = Array.ConvertAll(gaps, cell => 3 * (cell / rows) + (cell % rows == 0 ? 1 : (cell + 1) % rows == 0 ? 2 : 0));
        var isPooled = groups.CountBy(group => group).Average(group => group.Value) >= Gain;
        var first = draw(0, gaps.Length >= ManyGaps ? 2 : fewest);
        var (variances, rests) = Split(first, groups);
        var share = Vectors.Quantile(Vectors.Sorted(Vectors.Create(rests.Length, i => rests[i] / variances[i])), 0.9);
        var wanted = (int)(Gain * fewest * (isPooled ? share * share : 1));
        return wanted <= first.Length ? variances : Split([.. first, .. draw(first.Length, wanted - first.Length)], groups).Variances;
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

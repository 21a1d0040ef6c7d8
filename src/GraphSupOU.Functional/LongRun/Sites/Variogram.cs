namespace GraphSupOU.Functional;

/// <summary>
/// How the mean squared difference between two places grows with their distance. It is 1 plus the nugget at the usual distance.
/// </summary>
/// <param name="Usual">The usual distance between a node and those that it draws on.</param>
/// <param name="Reach">The distance over which places cease to be alike, in usual distances.</param>
/// <param name="IsSmooth">Whether it starts flat, as Matérn's of order 3/2 does, or at once, as an exponential does.</param>
/// <param name="Nugget">What two sensors differ by at one place.</param>
internal sealed record Variogram(double Usual, double Reach, bool IsSmooth, double Nugget)
{
    private static readonly double[] Reaches = [0.25, 0.7, 2, 6];
    private static readonly double[] Nuggets = [0.003, 0.01, 0.03, 0.1, 0.3, 1, 3];

    /// <summary>The variograms among which a fit chooses.</summary>
    public static Variogram[] Candidates(double usual) =>
        [.. from reach in Reaches from isSmooth in new[] { false, true } from nugget in Nuggets select new Variogram(
            usual, reach, isSmooth, nugget)];

    /// <summary>Ordinary kriging: the weights that add up to 1 and have the least error variance, and that variance.</summary>
    /// <param name="between">The distances between some nodes.</param>
    /// <param name="toPlace">Their distances to the place.</param>
    public (double[] Weights, double Variance) Krige(Matrix between, double[] toPlace)
    {
        var count = toPlace.Length;
        var system = Matrix.Create(count + 1, count + 1, (i, j) => i == j ? 0 : i == count || j == count ? 1 : At(between[i, j]));
        double[] right = [.. toPlace.Select(At), 1];
        var solution = new LowerUpper(system).Solve(right);
        return (solution[..count], Vectors.Dot(solution, right));
    }

    private double At(double distance) => Nugget + Rise(distance / Usual / Reach) / Rise(1 / Reach);

    private double Rise(double reaches) => 1 - Math.Exp(-reaches) * (IsSmooth ? 1 + reaches : 1);
}

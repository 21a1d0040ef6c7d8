namespace GraphSupOU.Functional;

/// <summary>How far each gap moves; the pull on it before any has moved; and whether the search settled.</summary>
internal sealed record GapSolution(double[] Moves, double[] Pulls, bool Converged);

/// <summary>The linear equations that give a series' gaps under a <see cref="NetworkFilter"/>.</summary>
/// <param name="filter">The filter.</param>
/// <param name="gaps">The gaps.</param>
internal sealed class GapEquations(NetworkFilter filter, GapPlaces gaps)
{
    /// <summary>
    /// A solve stops when its error is this share of the gaps' own variance. At 1e-3 the draws lack slow variation, and bias α and c.
    /// </summary>
    public const double Tolerance = 1e-5;

    /// <summary>
    /// That does for a chain's early draws, and for those which only size the gaps' errors, since the intervals are calibrated on the like.
    /// </summary>
    public const double RoughTolerance = 1e-3;

    /// <summary>The iterations after which a solve usually stops in any case.</summary>
    public const int MostIterations = 300;

    private readonly GapPreconditioner preconditioner = new(filter, gaps);

    /// <summary>
    /// The moves of the gaps to where the independent shocks are nearest to zero, which is their mean; or nearest to fresh white noise,
    /// which is an exact draw (Papandreou and Yuille, 2010). They are found by preconditioned conjugate gradients.
    /// </summary>
    /// <param name="values">The series, with something in its gaps.</param>
    /// <param name="space">Work space of its shape.</param>
    /// <param name="seed">The seed of the noise, or null for the mean.</param>
    /// <param name="tolerance">The share of the gaps' variance at which to stop.</param>
    /// <param name="mostIterations">The iterations after which to stop in any case.</param>
    public GapSolution Solve(Matrix values, Matrix space, long? seed, double tolerance, int mostIterations)
    {
        var cells = gaps.Cells;
        void Slopes(double[] atGaps, double[] slopes)
        {
            Work.For(space.Rows, node => space.RowSpan(node).Clear());
            for (var i = 0; i < cells.Length; i++)
                space.Data[cells[i]] = atGaps[i];
            filter.ToSlopes(space);
            for (var i = 0; i < cells.Length; i++)
                slopes[i] = space.Data[cells[i]];
        }

        values.View.CopyTo(space.View);
        filter.ToSlopes(space, seed is { } own ? (own, gaps.Series.Order) : null);
        var pulls = Array.ConvertAll(cells, cell => -space.Data[cell]);
        var goal = Math.Min(tolerance, preconditioner.LoosestTolerance) * cells.Length;
        var (moves, error) = Krylov.SolveDefinite(Slopes, preconditioner.Solve, pulls, goal, mostIterations);
        return new(moves, pulls, error <= goal);
    }
}

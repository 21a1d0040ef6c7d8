using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>How far each gap moves; the pull on it before any has moved; and whether the search settled.</summary>
internal sealed record GapSolution(double[] Moves, double[] Pulls, bool Converged);

/// <summary>
/// The linear equations that give a series' gaps under a <see cref="GapModel"/>. Time is cut into tiles, and only those that a gap
/// reaches are worked on, so the cost follows the gaps and not the length of the series.
/// </summary>
internal sealed class GapEquations
{
    /// <summary>
    /// A solve stops when its error is this share of the gaps' own variance. At 1e-3 the draws lack slow variation, and bias α and c.
    /// </summary>
    public const double Tolerance = 1e-5;

    /// <summary>That does for draws which only size the gaps' errors, since the intervals are then calibrated on draws like them.</summary>
    public const double RoughTolerance = 1e-3;

    private readonly int[] inOrder;
    private readonly int rows;
    private readonly TimeBlock[] tiles;

    /// <summary>For each node, the index of its first gap in each tile or after it, and then that of its last plus one.</summary>
    private readonly int[][] firstGaps;

    /// <summary>The tiles that have gaps, and those whose shocks depend on any.</summary>
    private readonly int[] gappy, reached;

    public GapEquations(TimeSeries series)
    {
        (inOrder, rows) = (series.Order, series.Rows);
        tiles = new TimeBlock(0, rows).Chunks(GapModel.TileRows);
        Cells = Gaps.Cells(series);
        firstGaps = Array.ConvertAll(inOrder, _ => new int[tiles.Length + 1]);
        var next = 0;
        foreach (var node in inOrder)
        {
            firstGaps[node][0] = next;
            foreach (var (k, tile) in tiles.Index())
                firstGaps[node][k + 1] = next += series.ByNode.RowSpan(node)[tile.Range].Count(double.NaN);
        }
        gappy = [.. Enumerable.Range(0, tiles.Length).Where(tile => firstGaps.Any(firsts => firsts[tile + 1] > firsts[tile]))];
        reached = [.. gappy.Union(gappy.Select(tile => tile + 1)).Where(tile => tile < tiles.Length)];
    }

    /// <inheritdoc cref="Gaps.Cells"/>
    public int[] Cells { get; }

    /// <summary>What one solve at a time works in: a matrix for each tile that is reached.</summary>
    public Matrix?[] NewSpace()
    {
        var space = new Matrix?[tiles.Length + 1];
        Array.ForEach(reached, tile => space[tile] = Matrix.Unset(inOrder.Length, tiles[tile].Length));
        return space;
    }

    /// <summary>
    /// The moves of the gaps to where the whitened series is nearest to zero, which is their mean; or nearest to fresh white noise,
    /// which is an exact draw (Papandreou and Yuille, 2010). They are found by preconditioned conjugate gradients.
    /// </summary>
    public GapSolution Solve(GapModel model, Matrix values, Matrix?[] space, SeededRandom? noise, double tolerance, int mostIterations)
    {
        var white = new double[noise is null ? 0 : rows];
        foreach (var node in noise is null ? [] : inOrder)
        {
            noise!.FillNormal(white);
            foreach (var tile in reached)
                white.AsSpan(tiles[tile].Range).CopyTo(space[tile]!.RowSpan(node));
        }
        var target = Vectors.Scaled(-1, Slopes(model, GapModel.Reading(values), space, hasNoise: noise is not null));

        // The preconditioner sees each node alone, and so understates by this share an error that near twins have in common.
        var goal = Math.Min(tolerance, 0.002 * model.LeastOwnShare) * Cells.Length;
        var (moves, error) = Krylov.SolveDefinite(
            (atGaps, slopes) => Slopes(model, Reading(atGaps), space, hasNoise: false, slopes),
            new Tridiagonal(model, Cells, rows).Solve,
            target,
            goal,
            mostIterations
        );
        return new(moves, target, error <= goal);
    }

    /// <summary>The slope, in each gap, of half the sum of squares of a whitened series.</summary>
    internal double[] Slopes(GapModel model, GapModel.Reader series, Matrix?[] space, bool hasNoise, double[]? into = null)
    {
        var slopes = into ?? FreshArrays.Unset(Cells.Length);
        Work.For(reached.Length, i => model.SlopesInShocks(series, tiles[reached[i]].Start, space[reached[i]]!, hasNoise));
        Work.For(gappy.Length, i => model.SlopesInValues(space[gappy[i]]!, space[gappy[i] + 1], all => Pick(all, gappy[i], slopes)));
        return slopes;
    }

    /// <summary>The series that has some values in its gaps, and zeros elsewhere.</summary>
    internal GapModel.Reader Reading(double[] atGaps) => (node, first, target) => Spread(atGaps, node, first, target);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Spread(double[] atGaps, int node, int first, Span<double> target)
    {
        target.Clear();
        var (gaps, start, end) = (Cells, node * rows + first, firstGaps[node][(first + target.Length - 1) / GapModel.TileRows + 1]);
        for (var i = end - 1; i >= firstGaps[node][0] && gaps[i] >= start; i--)
            target[gaps[i] - start] = atGaps[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pick(MatrixView latestFirst, int tile, double[] atGaps)
    {
        for (var node = 0; node < latestFirst.Rows; node++)
        {
            var (gaps, last, end) = (Cells, node * rows + tiles[tile].End - 1, firstGaps[node][tile + 1]);
            var values = latestFirst.RowSpan(node);
            for (var i = firstGaps[node][tile]; i < end; i++)
                atGaps[i] = values[last - gaps[i]];
        }
    }

    /// <summary>The system that the gaps would solve if each node were an autoregression of order 1 on its own.</summary>
    private sealed class Tridiagonal
    {
        /// <summary>
        /// The factors of Thomas' algorithm: the weight of each right-hand side, and of the solution before and after it.
        /// </summary>
        private readonly double[] own, before, after;

        public Tridiagonal(GapModel model, int[] gaps, int rows)
        {
            (own, before, after) = (new double[gaps.Length], new double[gaps.Length], new double[gaps.Length]);
            for (var i = 0; i < gaps.Length; i++)
            {
                var (node, row) = Math.DivRem(gaps[i], rows);
                var (slope, follows) = (model.Persistence[node], i > 0 && row > 0 && gaps[i - 1] == gaps[i] - 1);
                var pivot = 1 / (1 + slope * slope - (follows ? slope * after[i - 1] : 0));
                own[i] = pivot / model.Precisions[node];
                before[i] = follows ? slope * pivot : 0;
                after[i] = i + 1 < gaps.Length && row + 1 < rows && gaps[i + 1] == gaps[i] + 1 ? slope * pivot : 0;
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Solve(double[] right, double[] solved)
        {
            var carried = 0.0;
            for (var i = 0; i < right.Length; i++)
                solved[i] = carried = double.MultiplyAddEstimate(before[i], carried, own[i] * right[i]);
            carried = 0;
            for (var i = right.Length - 1; i >= 0; i--)
                solved[i] = carried = double.MultiplyAddEstimate(after[i], carried, solved[i]);
        }
    }
}

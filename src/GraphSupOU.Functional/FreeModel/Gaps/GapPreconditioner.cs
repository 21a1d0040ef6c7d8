using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Solves the system that the gaps would have if each node were an autoregression of order 1, with the filter's shocks. Along a node that
/// is tridiagonal, LLᵀ; within a row it is the precision P among the missing nodes. So this applies L⁻ᵀP⁻¹L⁻¹.
/// </summary>
internal sealed class GapPreconditioner
{
    /// <summary>
    /// If each shock has this share of its variance to itself, the diagonal of P does nearly as well, and is far cheaper.
    /// </summary>
    private const double OwnShareForDiagonal = 0.5;

    /// <summary>
    /// It must also do where the inverses would hold too many entries, in all or for each value, or take too many products for each value.
    /// </summary>
    private const double MostEntries = 1e7, MostEntriesEach = 0.5, MostProducts = 64;

    private const int PatternsAtOnce = 1024;

    /// <summary>For each gap, the weight of the one before it, and the inverse of its diagonal in L.</summary>
    private readonly double[] before, own;

    private readonly (Matrix Inverse, int[][] Rows)[] patterns = [];

    public GapPreconditioner(NetworkFilter filter, GapPlaces gaps)
    {
        var diagonal = filter.BackWhitener.RowSquares();
        var leastOwnShare = 1 / filter.ShockVariances.Zip(diagonal, (variance, precision) => variance * precision).Max();
        var isJoint = leastOwnShare < OwnShareForDiagonal && IsAffordable(gaps);
        if (isJoint)
        {
            var precision = filter.BackWhitener.Times(1, filter.Whitener.ToDense());
            patterns = Work.Map(gaps.Patterns.Length, k =>
                (Cholesky.WithRidge(precision.Among(gaps.Patterns[k].Nodes)).Inverse(), gaps.Patterns[k].Rows));
        }

        // An error that near twins have in common is understated by that share. P does better, except where their gaps differ in length.
        LoosestTolerance = (isJoint ? 0.02 : 0.002) * leastOwnShare;

        var cells = gaps.Cells;
        before = new double[cells.Length];
        own = new double[cells.Length];
        var pivot = 0.0;
        for (var i = 0; i < cells.Length; i++)
        {
            var (node, row) = Math.DivRem(cells[i], gaps.Series.Rows);
            var slope = gaps.Persistence[node];
            before[i] = i > 0 && row > 0 && cells[i - 1] == cells[i] - 1 ? slope * pivot : 0;
            pivot = 1 / (1 + slope * slope - slope * before[i]);
            own[i] = Math.Sqrt(isJoint ? pivot : pivot / diagonal[node]);
        }
    }

    /// <summary>The greatest share of the gaps' variance at which its measure of a solve's error can be trusted.</summary>
    public double LoosestTolerance { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(double[] right, double[] solved)
    {
        var carried = 0.0;
        for (var i = 0; i < right.Length; i++)
        {
            carried = double.MultiplyAddEstimate(before[i], carried, right[i]);
            solved[i] = own[i] * carried;
        }
        var shares = new TimeBlock(0, patterns.Length).Chunks(PatternsAtOnce);
        Work.For(shares.Length, i => SolveRows(patterns.AsSpan(shares[i].Range), solved));
        carried = 0;
        for (var i = right.Length - 1; i >= 0; i--)
        {
            solved[i] = double.MultiplyAddEstimate(own[i], solved[i], carried);
            carried = before[i] * solved[i];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void SolveRows(ReadOnlySpan<(Matrix Inverse, int[][] Rows)> patterns, double[] values)
    {
        foreach (var (inverse, rows) in patterns)
        {
            var inRow = new double[inverse.Rows];
            foreach (var row in rows)
            {
                for (var k = 0; k < row.Length; k++)
                    inRow[k] = values[row[k]];
                for (var k = 0; k < row.Length; k++)
                    values[row[k]] = Vectors.Dot(inverse.RowSpan(k), inRow);
            }
        }
    }

    private static bool IsAffordable(GapPlaces gaps)
    {
        static double Entries(GapPattern pattern) => (double)pattern.Nodes.Length * pattern.Nodes.Length;
        var values = gaps.Series.ByNode.Data.Length;
        return gaps.Patterns.Sum(Entries) <= Math.Min(MostEntries, MostEntriesEach * values)
            && gaps.Patterns.Sum(pattern => Entries(pattern) * pattern.Rows.Length) <= MostProducts * values;
    }
}

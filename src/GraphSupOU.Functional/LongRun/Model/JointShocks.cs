using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// Shocks that are independent in time at each node, and correlated between nodes: in one way over long spans, and in another from row to
/// row, as gauges are that a flood passes on different days. Two independent streams are filtered by a low pass and by the high pass
/// whose power makes up the rest, so that their sum is white.
/// </summary>
/// <param name="Slow">A root of the correlation matrix of the slow stream.</param>
/// <param name="Quick">That of the quick stream.</param>
/// <param name="Block">The rows in a mean that counts as slow.</param>
internal sealed record JointShocks(Matrix Slow, Matrix Quick, int Block)
{
    private const int Rounds = 3;

    /// <summary>No correlation is taken nearer to 1 than this, at which Fisher's transform is still moderate.</summary>
    private const double MostCorrelation = 0.9999;

    /// <summary>The shocks with which generated records have the correlations of a real one, in its own units.</summary>
    /// <param name="anomalies">The real record less its season.</param>
    /// <param name="generate">The same of a generated record, for some shocks and a seed.</param>
    /// <param name="pilots">The number of records on which the correlations are measured.</param>
    public static JointShocks Matching(Matrix anomalies, Func<JointShocks, int, Matrix> generate, int pilots)
    {
        // The slow correlations rest on at least 100 means, of up to 30 rows.
        var block = Math.Clamp(anomalies.Columns / 100, 2, 30);
        var targets = Array.ConvertAll(Covariances(anomalies, block), Fisher);
        var (current, shocks) = (targets, new JointShocks(Root(targets[0]), Root(targets[1]), block));

        // Skewed distributions and unlike memories weaken a node's correlations by a factor of its own, which is measured and undone.
        for (var round = 0; round < Rounds && anomalies.Rows > 1; round++)
        {
            var found = Work.Map(pilots, seed => Covariances(generate(shocks, seed), block), "matching correlations")
                .Aggregate((a, b) => [a[0] + b[0], a[1] + b[1]]);
            current = [.. targets.Select((target, k) => Strengthened(current[k], target, Fisher(found[k])))];
            shocks = new(Root(current[0]), Root(current[1]), block);
        }
        return shocks;
    }

    /// <summary>Shocks of variance 1, with one row per node.</summary>
    public Matrix Draw(SeededRandom random, int rows)
    {
        const int Chunk = 256;
        var (nodes, decay, lead) = (Slow.Rows, Math.Exp(-4.0 / Block), 2 * Block);
        var (shocks, sums, previous) = (Matrix.Unset(nodes, rows), new double[nodes], new double[nodes]);
        Matrix normals = new(nodes, Chunk), slow = new(nodes, Chunk), quick = new(nodes, Chunk);
        void Stream(Matrix root, Matrix target)
        {
            random.FillNormal(normals.Data);
            Array.Clear(target.Data);
            MatrixProduct.Add(1, root.View, normals.View, target.View);
        }

        // The filters run for some rows before the first, in which they forget their start.
        foreach (var chunk in new TimeBlock(0, lead + rows).Chunks(Chunk))
        {
            Stream(Slow, slow);
            Stream(Quick, quick);
            var kept = new TimeBlock(Math.Max(chunk.Start, lead), chunk.End);
            for (var node = 0; node < nodes; node++)
            {
                Filter(slow.RowSpan(node), quick.RowSpan(node), decay, ref sums[node], ref previous[node]);
                slow.RowSpan(node).Slice(kept.Start - chunk.Start, kept.Length).CopyTo(shocks.RowSpan(node)[(kept.Start - lead)..]);
            }
        }
        return shocks;
    }

    /// <summary>Puts ((1 − a)·slow + √a·(change in quick))/(1 − aB) in place of the slow stream, for the decay a and the lag B.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Filter(Span<double> slow, ReadOnlySpan<double> quick, double decay, ref double lastSum, ref double lastQuick)
    {
        var (sum, before, gain) = (lastSum, lastQuick, Math.Sqrt(decay));
        for (var t = 0; t < slow.Length; before = quick[t++])
            slow[t] = sum = decay * sum + ((1 - decay) * slow[t] + gain * (quick[t] - before));
        (lastSum, lastQuick) = (sum, before);
    }

    /// <summary>The covariances of the means of blocks, and of the departures from those means.</summary>
    private static Matrix[] Covariances(Matrix values, int block)
    {
        var means = Matrix.Create(values.Rows, values.Columns / block, (node, b) =>
            Vectors.Mean(values.RowSpan(node).Slice(b * block, block))
        );
        var whole = values.View.ColumnRange(0, means.Columns * block);
        return
        [
            MatrixProduct.Gram(means.RowsLess(means.RowMeans()).View),
            MatrixProduct.Gram(whole) - MatrixProduct.Gram(means.View, block),
        ];
    }

    /// <summary>Fisher's transform of the correlations, with 0 on the diagonal and at a node that never varies.</summary>
    private static Matrix Fisher(Matrix covariance) =>
        Matrix.Create(covariance.Rows, covariance.Rows, (i, j) =>
            i != j && covariance[i, j] / Math.Sqrt(covariance[i, i] * covariance[j, j]) is var r && double.IsFinite(r)
                ? Math.Atanh(Math.Clamp(r, -MostCorrelation, MostCorrelation))
                : 0
        );

    private static Matrix Strengthened(Matrix current, Matrix target, Matrix found)
    {
        var factors = Vectors.Create(target.Rows, node =>
            Vectors.Dot(target.RowSpan(node), found.RowSpan(node)) is > 0 and var matched
                ? Math.Clamp(Vectors.Dot(target.RowSpan(node), target.RowSpan(node)) / matched, 0.7, 1.4)
                : 1
        );
        return Matrix.Create(target.Rows, target.Rows, (i, j) => current[i, j] * Math.Sqrt(factors[i] * factors[j]));
    }

    /// <summary>A root, with rows of length 1, of the nearest correlation matrix.</summary>
    private static Matrix Root(Matrix transformed)
    {
        var root = Semidefinite.Root(
            Matrix.Create(transformed.Rows, transformed.Rows, (i, j) => i == j ? 1 : Math.Tanh(transformed[i, j]))
        );
        return root.RowsOver(Vectors.Create(root.Rows, node => Vectors.Norm(root.RowSpan(node))));
    }
}

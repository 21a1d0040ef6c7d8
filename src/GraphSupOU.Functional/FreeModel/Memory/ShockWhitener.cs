namespace GraphSupOU.Functional;

/// <summary>
/// Finds the sparse matrix that makes a <see cref="NetworkFilter"/>'s shocks independent: each node's shock less its regression on the most
/// correlated of those before it in some order, over what is left.
/// </summary>
internal sealed class ShockWhitener(Graph graph, int[] order)
{
    /// <summary>The nodes in each regression. With no more nodes than this, any correlation is held exactly.</summary>
    private const int MostPartners = 32;

    /// <summary>On a larger network, a partner that moves a shock by under this share of what is left is not worth its time.</summary>
    private const double LeastSlope = 0.01;

    /// <summary>The share of its variance that each shock keeps as its own, even if another repeats it.</summary>
    private const double LeastVariance = 1e-4;

    /// <summary>
    /// The patterns of correlation that a graph makes within one row, one to a row: between all nodes, and over one or two edges.
    /// </summary>
    private readonly Matrix patterns = Patterns(graph.Averaging);

    public SparseMatrix Of(Matrix covariance, int rows)
    {
        var sizes = Vectors.Create(covariance.Rows, node => Math.Sqrt(Math.Max(covariance[node, node], 1e-300)));
        var correlation = Shrunk(covariance.RowsOver(sizes).Transpose().RowsOver(sizes), rows);
        var (columns, values) = (new int[sizes.Length][], new double[sizes.Length][]);
        Work.For(order.Length, rank =>
        {
            var node = order[rank];

            // Ties are settled by the nodes' order, and not by rounding error.
            double Tie(int other) => Math.Round(Math.Abs(correlation[node, other]), 9);
            int[] partners = [.. order.Take(rank).OrderByDescending(Tie).Take(MostPartners)];
            var (slopes, left) = Regress(correlation, node, partners);
            if (order.Length > MostPartners + 1)
            {
                partners = [.. partners.Where((_, k) => Math.Abs(slopes[k]) > LeastSlope * left)];
                (slopes, left) = Regress(correlation, node, partners);
            }
            columns[node] = [node, .. partners];
            values[node] = [1 / sizes[node] / left, .. partners.Select((other, k) => -slopes[k] / sizes[other] / left)];
        });
        return new SparseMatrix(columns, values);
    }

    /// <summary>The slopes of a node's shock on some others, and the size of what is left.</summary>
    private static (double[] Slopes, double Left) Regress(Matrix correlation, int node, int[] partners)
    {
        var target = Array.ConvertAll(partners, other => correlation[node, other]);
        var among = Matrix.Create(partners.Length, partners.Length, (i, j) => i == j ? 1 : correlation[partners[i], partners[j]]);
        var slopes = new NormalEquations(among, new(1, target.Length, target)).Solve(LeastVariance).Data;
        return (slopes, Math.Sqrt(Math.Max(1 - Vectors.Dot(slopes, target), LeastVariance)));
    }

    /// <summary>
    /// The correlations off the diagonal, shrunk towards their fit by the graph's patterns by the share of the rest that is noise.
    /// Shrinking them towards 0 would leave the lags to explain how neighbours move together, and overstate the network effect.
    /// </summary>
    private Matrix Shrunk(Matrix correlation, int rows)
    {
        var observed = OffDiagonal(correlation);
        var weights = Semidefinite.PseudoInverse(MatrixProduct.Gram(patterns.View), 1e-9).Inverse.Times(patterns.Times(observed.Data));
        var rest = observed - new Matrix(observed.Rows, observed.Columns, patterns.WeightedRows(weights));
        var signal = Vectors.Dot(rest.Data, rest.Data);

        // A correlation near 1 is known far better than one near 0.
        var noise = (observed.Data.Sum(value => (1 - value * value) * (1 - value * value)) - observed.Rows) / rows;
        var dropped = 1 - Shrinkage.KeptShare(signal, noise);

        // None moves by over four standard errors, so that a few strong ones survive among many that are noise (Efron and Morris, 1972).
        double Most(int i, int j) => 4 * Math.Abs(1 - observed[i, j] * observed[i, j]) / Math.Sqrt(rows);
        return Matrix.Create(rest.Rows, rest.Rows, (i, j) => observed[i, j] - Math.Clamp(dropped * rest[i, j], -Most(i, j), Most(i, j)));
    }

    private static Matrix Patterns(SparseMatrix links)
    {
        var once = links.ToDense();
        Matrix[] all = [Matrix.Create(links.Size, links.Size, (_, _) => 1), once, links.Times(1, once), links.Times(1, once.Transpose())];
        return Matrix.FromRows(Array.ConvertAll(all, pattern => OffDiagonal(pattern.Symmetrised()).Data));
    }

    private static Matrix OffDiagonal(Matrix matrix) => matrix - Matrix.FromDiagonal(matrix.Diagonal());
}

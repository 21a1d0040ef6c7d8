namespace GraphSupOU.Functional;

/// <summary>The covariances between the means of a node's ancestors some edges back, averaged over the nodes.</summary>
internal static class HopCovariances
{
    /// <summary>The powers of the averaging matrix B that a prediction uses, and those to which covariances are summed.</summary>
    public const int Hops = 8, Terms = 64;

    /// <summary>Entry [k, l] is the mean over the nodes of the diagonal of Bᵏ·V·(Bˡ)ᵀ, over each node's variance.</summary>
    public static Matrix Of(Matrix variance, SparseMatrix links)
    {
        var left = variance;
        var units = Vectors.Create(left.Rows, node => left[node, node] > 0 ? left[node, node] * left.Rows : double.PositiveInfinity);

        // The rows of the first powers of B are mostly zeros.
        var rights = new (int Cell, double Weight)[Hops][];
        var power = Matrix.Identity(left.Rows);
        for (var hop = 0; hop < Hops; hop++, power = links.Times(1, power))
            rights[hop] = [.. power.RowsOver(units).Data.Index().Where(entry => entry.Item != 0)];
        var table = new Matrix(Terms, Hops);
        for (var k = 0; k < Terms && left.MaxAbs > 0; k++, left = links.Times(1, left))
            for (var hop = 0; hop < Hops; hop++)
                table[k, hop] = rights[hop].Sum(entry => entry.Weight * left.Data[entry.Cell]);
        return table;
    }
}

namespace GraphSupOU.Functional;

/// <summary>
/// The order of the q moments: the d means, then for each lag i from 0 the chosen
/// entries of E[z_t·z_{t+i}ᵀ]. Lag 0 is symmetric, so it keeps only its lower triangle.
/// </summary>
internal sealed record MomentLayout(int Nodes, int Lags, MomentSet Set)
{
    public int Count => Nodes + Enumerable.Range(0, Lags + 1).Sum(lag => IsTriangle(lag) ? Nodes * (Nodes + 1) / 2 : Nodes * Nodes);

    /// <summary>The lag and the two nodes of each second moment, in order.</summary>
    public IEnumerable<(int Lag, int Early, int Late)> Products =>
        from lag in Enumerable.Range(0, Lags + 1)
        from early in Enumerable.Range(0, Nodes)
        from late in Enumerable.Range(0, Width(lag, early))
        select (lag, early, late);

    public double[] Pack(ReadOnlySpan<double> mean, Func<int, Matrix> productAt)
    {
        var packed = new double[Count];
        mean.CopyTo(packed);
        for (int lag = 0, next = Nodes; lag <= Lags; lag++)
        {
            var product = IsAveraged(lag) ? productAt(lag).Symmetrised() : productAt(lag);
            for (var row = 0; row < Nodes; next += Width(lag, row++))
                product.RowSpan(row)[..Width(lag, row)].CopyTo(packed.AsSpan(next));
        }
        return packed;
    }

    /// <summary>The adjoint of <see cref="Pack"/> on the second moments: one matrix per lag, with zeros for the entries left out.</summary>
    public Matrix[] Unpack(double[] packed)
    {
        var products = new Matrix[Lags + 1];
        for (int lag = 0, next = Nodes; lag <= Lags; lag++)
        {
            products[lag] = new Matrix(Nodes, Nodes);
            for (var row = 0; row < Nodes; next += Width(lag, row++))
                packed.AsSpan(next, Width(lag, row)).CopyTo(products[lag].RowSpan(row));
            products[lag] = IsAveraged(lag) ? products[lag].Symmetrised() : products[lag];
        }
        return products;
    }

    /// <summary>Whether each entry at a lag is the mean of itself and its mirror image.</summary>
    public bool IsAveraged(int lag) => lag > 0 && Set == MomentSet.Symmetric;

    private bool IsTriangle(int lag) => lag == 0 || Set != MomentSet.Vec;

    private int Width(int lag, int row) => IsTriangle(lag) ? row + 1 : Nodes;
}

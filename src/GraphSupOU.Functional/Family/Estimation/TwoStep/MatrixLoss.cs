namespace GraphSupOU.Functional;

/// <summary>Σ_h ‖R̂(h) − R(h)‖² up to a constant, which identifies c where the eigenvalues alone do not.</summary>
internal sealed class MatrixLoss
{
    private readonly Graph graph;
    private readonly double delta;

    /// <summary>
    /// On a directed graph, each R̂(h). On an undirected one, a row of the products uⱼᵀR̂(h)wⱼ, where R(h) = Σⱼ φ(κⱼh)·uⱼwⱼᵀ.
    /// </summary>
    private readonly Matrix[] observed;

    /// <summary>The inner products of the matrices uⱼwⱼᵀ, with which one evaluation costs O(d²) a lag.</summary>
    private readonly Matrix? overlaps;

    public MatrixLoss(ScaledAutocovariances scaled, Graph graph, int lags)
    {
        (this.graph, delta) = (graph, scaled.Delta);
        if (graph.IsDirected)
        {
            observed = Work.Map(lags, h => scaled[h + 1]);
            return;
        }
        var (modes, d) = (graph.Modes!, graph.Size);
        Matrix left = MatrixProduct.Of(modes.ToNodes.View.Transposed, scaled.Root.View),
            right = MatrixProduct.Of(modes.ToModes.View, scaled.InverseRoot.View.Transposed);
        observed = Work.Map(lags, h =>
        {
            var product = left * scaled.Whitened[h];
            return Matrix.Create(1, d, (_, j) => Vectors.Dot(product.RowSpan(j), right.RowSpan(j)));
        });
        overlaps = MatrixProduct.Gram(modes.ToNodes.View.Transposed);
        TensorPrimitives.Multiply(overlaps.Data, MatrixProduct.Gram(modes.ToModes.View).Data, overlaps.Data);
    }

    public double At(MixingMeasure mixing, double effect)
    {
        var drift = new Drift(graph, effect);
        if (overlaps is null)
            return observed
                .Select((matrix, h) => Minimiser.SumOfSquares((matrix - drift.Autocorrelation(mixing, (h + 1) * delta)).Data))
                .Sum();
        var rates = drift.ModeRates;
        var factors = new Matrix(
            observed.Length,
            rates.Length,
            [.. observed.SelectMany((_, h) => mixing.Autocorrelations((h + 1) * delta, rates))]
        );
        return Vectors.Dot((factors * overlaps).Data, factors.Data)
            - 2 * observed.Select((row, h) => Vectors.Dot(row.Data, factors.RowSpan(h))).Sum();
    }
}

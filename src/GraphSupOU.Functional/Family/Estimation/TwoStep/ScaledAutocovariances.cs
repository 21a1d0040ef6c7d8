namespace GraphSupOU.Functional;

/// <summary>The matrices R̂(h) = Ĉ(h)·V̂⁻¹ for h = 1, 2, … rows.</summary>
public sealed record ScaledAutocovariances
{
    private ScaledAutocovariances(ValueList<string> nodes, double delta, ValueList<Matrix> whitened, Matrix root, Matrix inverseRoot) =>
        (Nodes, Delta, Whitened, Root, InverseRoot) = (nodes, delta, whitened, root, inverseRoot);

    /// <summary>The names of the rows and columns.</summary>
    public ValueList<string> Nodes { get; }

    /// <summary>The time between rows.</summary>
    public double Delta { get; }

    /// <summary>The greatest lag.</summary>
    public int Lags => Whitened.Count;

    /// <summary>L⁻¹·R̂(h)·L with V̂ = LLᵀ. It has the eigenvalues of R̂(h), and is well scaled whatever the nodes' units.</summary>
    internal ValueList<Matrix> Whitened { get; }

    internal Matrix Root { get; }

    internal Matrix InverseRoot { get; }

    /// <summary>The series behind the estimates, or null if they are exact.</summary>
    internal TimeSeries? Series { get; private init; }

    internal double Shrinkage { get; private init; }

    /// <summary>R̂ at a lag from 1 to <see cref="Lags"/>.</summary>
    public Matrix this[int lag] => Root * Whitened[lag - 1] * InverseRoot;

    /// <inheritdoc/>
    public override string ToString() => $"{Lags} lags of {Nodes}";

    internal static Fin<ScaledAutocovariances> Of(TimeSeries series, int lags, double shrinkage)
    {
        const string Shrink = "or set a shrinkage such as 0.1 to fit anyway.";
        var d = series.Nodes.Count;
        return
            from valid in Check.All(
                CheckLags(lags, d),
                series.CheckEnoughValues(),
                Check.That(
                    lags < series.Rows,
                    "too-few-rows",
                    $"{lags} lags need more than the {series.Rows} rows there are. Ask for fewer lags."
                ),
                CheckShrinkage(shrinkage),
                shrinkage > 0 ? null : series.CheckVaries($"The covariance matrix is then singular: leave out such columns, {Shrink}"),
                Check.That(
                    shrinkage > 0 || series.Rows > d,
                    "singular-covariance",
                    $"With {d} nodes and only {series.Rows} rows the covariance matrix is singular. Use more rows than nodes, use the Whittle estimator, {Shrink}"
                )
            )
            let sample = SampleMoments.Of(series)
            let variance = Shrunk(sample.Variance(), shrinkage)
            let cholesky = Cholesky.Of(variance, Collinearity.Tolerance)
            from regular in Check.All(
                cholesky.Succeeded
                    ? null
                    : new CodedError(
                        "singular-covariance",
                        $"{Collinearity.Describe(series, variance, cholesky)}, so the covariance matrix is singular. Leave out one of these columns, {Shrink}"
                    )
            )
            let inverse = cholesky.InverseLower()
            select new ScaledAutocovariances(
                series.Nodes,
                series.Delta,
                new(
                    LaggedProducts.Covariances(
                        MatrixProduct.ApplyInPlace(inverse, sample.Centred, "whitening", lowerTriangular: true),
                        lags
                    )
                ),
                cholesky.Lower,
                inverse
            )
            {
                Series = series,
                Shrinkage = shrinkage,
            };
    }

    internal static Fin<ScaledAutocovariances> Of(SupOUModel model, int lags, double delta) =>
        from valid in Check.All(CheckLags(lags, model.Graph.Size), Check.Positive(delta, "The time between rows (delta)"))
        let identity = Matrix.Identity(model.Graph.Size)
        select new ScaledAutocovariances(
            model.Graph.Nodes,
            delta,
            new(Work.Map(lags, h => model.ScaledAutocovariance((h + 1) * delta))),
            identity,
            identity
        );

    internal static Error? CheckShrinkage(double shrinkage) =>
        Check.That(shrinkage is >= 0 and <= 1, $"The shrinkage must be from 0 to 1, but is {shrinkage}.");

    private static Error? CheckLags(int lags, int nodes) =>
        Check.That(lags is >= 1 and <= 5000, $"The number of lags must be from 1 to 5000, but is {lags}.")
        ?? Limits.CheckCells((double)lags * nodes * nodes, $"{lags} lags of {nodes} nodes", "Ask for fewer lags.");

    /// <summary>
    /// Shrinks the correlations towards zero. A constant column gets unit variance, and so only adds an eigenvalue of zero.
    /// </summary>
    private static Matrix Shrunk(Matrix variance, double shrinkage) =>
        shrinkage == 0 ? variance : variance.Shrunk(1 - shrinkage) + Matrix.FromDiagonal(variance.Diagonal().Select(v => v > 0 ? 0d : 1));
}

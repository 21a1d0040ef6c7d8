namespace GraphSupOU.Functional;

/// <summary>Fits an <see cref="AllNodesCorrection"/> one horizon at a time, with the ridge that does best on held-out blocks.</summary>
internal sealed class AllNodesRegression
{
    /// <summary>Up to this many nodes, each is a factor of its own.</summary>
    private const int MostSingleNodes = 48;

    private const int MostFactors = 24;

    /// <summary>A short series gets fewer factors. Its few blocks cannot tell which of many features help only by chance.</summary>
    private const int OriginsPerFeature = 10;

    /// <summary>The ridges tried, for features whose sum of squares is 1.</summary>
    private static readonly double[] Ridges = [0.001, 0.01, 0.1, 1, 10];

    private readonly Folds folds;
    private readonly double[] spreads;

    /// <summary>The features, centred and of length 1, with the length that each had.</summary>
    private readonly Matrix features;
    private readonly double[] lengths;
    private readonly Matrix gram;
    private readonly (Matrix Features, Matrix Gram, Matrix HeldGram)[] byFold;

    public AllNodesRegression(PastErrors past, Folds folds, double[] spreads)
    {
        (this.folds, this.spreads) = (folds, spreads);
        Factors = FactorsOf(past.Origins.At(past.Values, 0), spreads);
        var raw = AllNodesCorrection.Features(Factors, past.Values, past.Origins);
        Centres = new(Vectors.Create(raw.Rows, k => Vectors.Mean(raw.RowSpan(k))));
        var centred = ModelScale.Centre(raw, Centres);
        lengths = Vectors.Create(raw.Rows, k => Vectors.Norm(centred.RowSpan(k)) is > 1e-150 and var length ? length : 1);
        features = centred.RowsOver(lengths);
        gram = MatrixProduct.Gram(features.View);
        byFold = Work.Map(Folds.Count, fold =>
        {
            var unseen = folds.Unseen(features, fold);
            return (
                unseen,
                folds.HasSeenBlocks ? MatrixProduct.Gram(unseen.View) : gram,
                MatrixProduct.Gram(Part(unseen, folds.Block(fold)))
            );
        });
    }

    public Matrix Factors { get; }

    public ValueList<double> Centres { get; }

    /// <summary>The regression of the errors at one horizon, which have one row per node and one column per origin.</summary>
    public Trial Fit(Matrix errors, int horizon)
    {
        var scaled = errors.RowsOver(spreads);
        var cross = MatrixProduct.Of(scaled.View, features.View.Transposed);
        var fits = Enumerable.Range(0, Folds.Count).Select(fold => FitWithout(fold, scaled, cross, folds.Margin(horizon))).ToArray();
        double Saved(int ridge)
        {
            var (gain, cost) = (fits.Sum(fit => fit.Scores[ridge].Gain), fits.Sum(fit => fit.Scores[ridge].Cost));
            return Trial.BestStrength(gain, cost).Saved;
        }
        var best = Enumerable.Range(0, Ridges.Length).MaxBy(Saved);

        var heldOut = new Matrix(errors.Rows, errors.Columns);
        foreach (var (fold, fit) in fits.Index())
        {
            var coefficients = fit.Cross * fit.Scores[best].Inverse;
            MatrixProduct.Add(1, coefficients.View, Part(byFold[fold].Features, folds.Block(fold)), Part(heldOut, folds.Block(fold)));
        }
        var whole = cross * Inverse(gram, Ridges[best]);
        return new Trial(Matrix.Create(whole.Rows, whole.Columns, (node, k) => whole[node, k] * spreads[node] / lengths[k]), heldOut);
    }

    /// <summary>
    /// The products of errors and features outside a block, and for each ridge what its forecasts in the block gain and cost.
    /// Both are traces of small matrices, so the nodes are passed over once and not once per ridge.
    /// </summary>
    private (Matrix Cross, (Matrix Inverse, double Gain, double Cost)[] Scores) FitWithout(
        int fold,
        Matrix errors,
        Matrix allCross,
        int margin
    )
    {
        var (x, wholeGram, heldGram) = byFold[fold];
        var y = folds.Unseen(errors, fold);
        var (held, left) = (folds.Block(fold), folds.Block(fold, margin));
        (int, int)[] margins =
        [
            (left.Start, held.Start - left.Start),
            (held.Start + held.Length, left.Start + left.Length - held.Start - held.Length),
        ];
        var heldCross = MatrixProduct.Of(Part(y, held), Part(x, held).Transposed);
        var cross = (folds.HasSeenBlocks ? MatrixProduct.Of(y.View, x.View.Transposed) : allCross) - heldCross;
        var normal = wholeGram - heldGram;
        foreach (var side in margins.Where(side => side.Item2 > 0))
        {
            MatrixProduct.Add(-1, Part(y, side), Part(x, side).Transposed, cross.View);
            MatrixProduct.Add(-1, Part(x, side), Part(x, side).Transposed, normal.View);
        }
        var (own, mixed) = (MatrixProduct.Gram(cross.View.Transposed), MatrixProduct.Of(cross.View.Transposed, heldCross.View));
        return (cross, Work.Map(Ridges.Length, ridge =>
            {
                var inverse = Inverse(normal, Ridges[ridge]);
                return (inverse, Vectors.Dot(inverse.Data, mixed.Data), Vectors.Dot((inverse * own).Data, (heldGram * inverse).Data));
            }));
    }

    private static MatrixView Part(Matrix values, (int Start, int Length) block) => values.View.ColumnRange(block.Start, block.Length);

    private static Matrix Inverse(Matrix normal, double ridge) =>
        Cholesky.WithRidge(normal.Plus(ridge, Matrix.Identity(normal.Rows))).Inverse();

    /// <summary>
    /// Nearly the leading principal components, by a few rounds of subspace iteration from evenly spaced rows of the series. That start
    /// does not depend on the order of the nodes.
    /// </summary>
    private static Matrix FactorsOf(Matrix values, double[] spreads)
    {
        var affordable = Math.Max(values.Columns / (OriginsPerFeature * AllNodesCorrection.FeaturesPerFactor), 1);
        if (values.Rows <= Math.Min(MostSingleNodes, affordable))
            return Matrix.Identity(values.Rows);
        var (scaled, count) = (values.RowsOver(spreads), Math.Min(MostFactors, affordable));
        var basis = Matrix.Create(count, values.Rows, (k, node) => scaled[node, k * values.Columns / count]);
        for (var round = 0; round < 3; round++)
        {
            basis = MatrixProduct.Of((basis * scaled).View, scaled.View.Transposed);
            basis = Cholesky.WithRidge(MatrixProduct.Gram(basis.View)).InverseLower() * basis;
        }
        return (SymmetricEigen.Of(MatrixProduct.Gram((basis * scaled).View)).Basis * basis).Transpose().RowsOver(spreads).Transpose();
    }
}

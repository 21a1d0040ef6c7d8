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

    public AllNodesRegression(PastForecasts past, double[] spreads)
    {
        (folds, this.spreads) = (past.Folds, spreads);
        Factors = FactorsOf(past.Origins.At(past.Rows.Filled, 0), spreads);
        var raw = AllNodesCorrection.Features(Factors, past.Rows.Filled, past.Origins);
        Centres = raw.RowMeans();
        var centred = raw.RowsLess(Centres);
        lengths = Vectors.Create(raw.Rows, k => Vectors.Norm(centred.RowSpan(k)) is > 1e-150 and var length ? length : 1);
        features = centred.RowsOver(lengths);
    }

    public Matrix Factors { get; }

    public ValueList<double> Centres { get; }

    /// <summary>The regression of the errors at one horizon, each over its node's spread, with one column per origin.</summary>
    public Trial Fit(Matrix errors, int horizon)
    {
        var (all, byFold) = folds.Split(Matrix.Stack(features.View, errors.View), errors.Rows, overlap: horizon);
        var ridge = Ridges.MaxBy(each => Skill.Sum(byFold.Select(fold => fold.Own.SkillOf(fold.Others.Solve(each)))).Saved);
        var scaled = all.Solve(ridge);
        return new Trial(
            Matrix.Create(scaled.Rows, scaled.Columns, (node, k) => scaled[node, k] * spreads[node] / lengths[k]),
            folds.HeldOutPredictions(features, fold => byFold[fold].Others.Solve(ridge))
        );
    }

    /// <summary>Nearly the leading principal components.</summary>
    private static Matrix FactorsOf(Matrix values, double[] spreads)
    {
        var affordable = Math.Max(values.Columns / (OriginsPerFeature * AllNodesCorrection.FeaturesPerFactor), 1);
        if (values.Rows <= Math.Min(MostSingleNodes, affordable))
            return Matrix.Identity(values.Rows);
        var (scaled, count) = (values.RowsOver(spreads), Math.Min(MostFactors, affordable));
        var start = Matrix.Create(count, values.Rows, (k, node) => scaled[node, k * values.Columns / count]);
        var basis = LeadingSubspace.Of(start, rows => MatrixProduct.Of((rows * scaled).View, scaled.View.Transposed), rounds: 3);
        return basis.Transpose().RowsOver(spreads).Transpose();
    }
}

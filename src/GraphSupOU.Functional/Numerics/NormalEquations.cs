namespace GraphSupOU.Functional;

/// <summary>
/// A least-squares regression of targets y on features x, as sums of products over its cases. The sums for two sets of cases add up,
/// so a held-out block is left out by subtracting it: <c>(all - heldOut).Solve(ridge)</c>.
/// </summary>
/// <param name="Features">Σ x·xᵀ.</param>
/// <param name="Cross">Σ y·xᵀ, with one row per target.</param>
internal sealed record NormalEquations(Matrix Features, Matrix Cross)
{
    /// <summary>From cases in columns. The features come first, and the last rows are the targets.</summary>
    public static NormalEquations Of(MatrixView cases, int targets = 1)
    {
        var count = cases.Rows - targets;
        if (targets == 1)
        {
            var products = MatrixProduct.Gram(cases).View;
            return new(products.Block(0, count, 0, count).ToMatrix(), products.Block(count, 1, 0, count).ToMatrix());
        }
        var features = cases.RowRange(0, count);
        return new(MatrixProduct.Gram(features), MatrixProduct.Of(cases.RowRange(count, targets), features.Transposed));
    }

    public static NormalEquations Sum(IEnumerable<NormalEquations> parts) => parts.Aggregate((a, b) => a + b);

    public static NormalEquations operator +(NormalEquations a, NormalEquations b) => new(a.Features + b.Features, a.Cross + b.Cross);

    public static NormalEquations operator -(NormalEquations a, NormalEquations b) => new(a.Features - b.Features, a.Cross - b.Cross);

    /// <summary>The same cases, each with a weight.</summary>
    public static NormalEquations operator *(double weight, NormalEquations a) => new(weight * a.Features, weight * a.Cross);

    /// <summary>The regression on the first few features alone.</summary>
    public NormalEquations Leading(int count) =>
        new(Features.View.Block(0, count, 0, count).ToMatrix(), Cross.View.ColumnRange(0, count).ToMatrix());

    /// <summary>The coefficients, with one row per target. The ridges are those of <see cref="Cholesky.WithRidge"/>.</summary>
    public Matrix Solve(double ridge = 0, double relativeRidge = 0)
    {
        var factor = Cholesky.WithRidge(Features, ridge, relativeRidge);
        return Cross.Rows == 1 ? new(1, Cross.Columns, factor.Solve(Cross.Data)) : Cross * factor.Inverse();
    }

    /// <summary>How well some coefficients predict these cases.</summary>
    public Skill SkillOf(Matrix coefficients) =>
        new(Vectors.Dot(coefficients.Data, Cross.Data), Vectors.Dot((coefficients * Features).Data, coefficients.Data));
}

/// <summary>How well predictions p match targets y. Using s·p lowers the squared error by 2s·Gain − s²·Cost.</summary>
/// <param name="Gain">Σ p·y.</param>
/// <param name="Cost">Σ p².</param>
internal readonly record struct Skill(double Gain, double Cost)
{
    /// <summary>The s from 0 to 1 that lowers the squared error most.</summary>
    public double BestStrength => Cost > 0 ? Math.Clamp(Gain / Cost, 0, 1) : 0;

    /// <summary>The squared error that is saved at that strength.</summary>
    public double Saved => BestStrength * (2 * Gain - BestStrength * Cost);

    public static Skill Sum(IEnumerable<Skill> parts) => parts.Aggregate((a, b) => new(a.Gain + b.Gain, a.Cost + b.Cost));
}

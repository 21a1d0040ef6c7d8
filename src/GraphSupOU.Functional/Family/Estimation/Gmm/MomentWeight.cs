using LinearMap = System.Func<double[], double[]>;

namespace GraphSupOU.Functional;

/// <summary>A weight W = UᵀU, held as U, with a rough inverse of the normal equations that it leads to.</summary>
internal sealed class MomentWeight(GmmWeight kind, LinearMap whiten, LinearMap whitenAdjoint, LinearMap precondition)
{
    public GmmWeight Kind => kind;

    public double[] Whiten(double[] moments) => whiten(moments);

    public double[] WhitenAdjoint(double[] whitened) => whitenAdjoint(whitened);

    /// <summary>
    /// The identity, or the inverse of the variance that each moment would
    /// have for independent Gaussian nodes. Neither builds a matrix.
    /// </summary>
    public static MomentWeight Simple(GmmWeight kind, MomentSample sample, LevyParameters levy)
    {
        var spreads = Array.ConvertAll(sample.Variances, variance => kind == GmmWeight.Identity ? 1 : Math.Sqrt(variance));
        double Variance(int lag, int i, int j) => i == j ? (lag == 0 ? 2 : 1) : (sample.Layout.IsAveraged(lag) ? 0.5 : 1);
        var scales = sample.Layout.Pack(Array.ConvertAll(spreads, spread => 1 / spread), lag =>
            Matrix.Create(spreads.Length, spreads.Length, (i, j) =>
                (kind == GmmWeight.Identity ? 1 : 1 / Math.Sqrt(Variance(lag, i, j))) / (spreads[i] * spreads[j])
            )
        );
        double[] inverse =
        [
            .. levy.FreeMeans.Select(i => Math.Pow(spreads[i], 2)),
            .. levy.FreeCells.Select(cell => Math.Pow(spreads[cell.Row] * spreads[cell.Column], 2)),
        ];
        return new MomentWeight(kind, moments => Times(scales, moments), moments => Times(scales, moments), b => Times(inverse, b));
    }

    /// <summary>
    /// The inverse of a long-run covariance, or null if that is singular. The
    /// normal equations at the first step's estimate precondition all later ones.
    /// </summary>
    public static MomentWeight? Efficient(Matrix longRunCovariance, ModelMoments first, int linearParameters)
    {
        if (Cholesky.Of(longRunCovariance, 1e-11) is not { Succeeded: true } factor)
            return null;
        var design = new Matrix(linearParameters, longRunCovariance.Rows);
        Work.For(linearParameters, k =>
            factor.SolveLower(first.Apply(Vectors.Create(linearParameters, i => i == k ? 1 : 0))).CopyTo(design.RowSpan(k))
        );
        return Cholesky.Of(MatrixProduct.Gram(design.View)) is { Succeeded: true } normal
            ? new MomentWeight(
                GmmWeight.Efficient,
                moments => factor.SolveLower(moments),
                moments => factor.SolveUpper(moments),
                b => normal.Solve(b)
            )
            : null;
    }

    /// <summary>Solves DᵀWD·b = target for a model's linear map D. The result is NaN if the iteration fails.</summary>
    public double[] SolveNormal(ModelMoments model, double[] target)
    {
        var start = Vectors.Dot(target, precondition(target));
        double[] Apply(double[] b) => model.ApplyAdjoint(WhitenAdjoint(Whiten(model.Apply(b))));
        var (solution, error) = Krylov.SolveDefinite(
            (x, image) => Apply(x).CopyTo(image, 0),
            (x, image) => precondition(x).CopyTo(image, 0),
            target,
            goal: 1e-27 * start,
            mostIterations: 1000
        );
        return error <= 1e-14 * start ? solution : Vectors.Scaled(double.NaN, target);
    }

    /// <summary>The weighted least-squares b for some moments, and the whitened residual that it leaves.</summary>
    public (double[] Linear, double[] Residual) Project(ModelMoments model, double[] moments)
    {
        var residual = Whiten(moments);
        var b = SolveNormal(model, model.ApplyAdjoint(WhitenAdjoint(residual)));
        Vectors.AddScaled(-1, Whiten(model.Apply(b)), residual);
        return (b, residual);
    }

    private static double[] Times(double[] factors, double[] values)
    {
        var result = new double[values.Length];
        TensorPrimitives.Multiply<double>(factors, values, result);
        return result;
    }
}

namespace GraphSupOU.Functional;

/// <summary>Reflections that turn a vector onto the first axis.</summary>
internal static class Householder
{
    /// <summary>Overwrites x with the v for which (I − vvᵀ)x = βe₁, and returns β.</summary>
    public static double Make(Span<double> x)
    {
        var norm = Math.Sqrt(Vectors.Dot(x, x));
        if (norm < 1e-150)
        {
            x.Clear();
            return 0;
        }
        var beta = -Math.CopySign(norm, x[0]);
        x[0] -= beta;
        Vectors.Scale(1 / Math.Sqrt(norm * Math.Abs(x[0])), x);
        return beta;
    }
}

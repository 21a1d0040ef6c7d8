namespace GraphSupOU.Functional;

/// <summary>Solvers for linear systems that are known only by their product with a vector.</summary>
internal static class Krylov
{
    /// <summary>Preconditioned conjugate gradients, for a positive definite operator.</summary>
    /// <param name="apply">The operator.</param>
    /// <param name="precondition">Its approximate inverse.</param>
    /// <param name="target">The right-hand side.</param>
    /// <param name="goal">The squared error, as the preconditioner measures it, at which to stop.</param>
    /// <param name="mostIterations">The number of iterations after which to stop in any case.</param>
    /// <returns>The solution, and its squared error.</returns>
    public static (double[] Solution, double Error) SolveDefinite(
        Func<double[], double[]> apply,
        Func<double[], double[]> precondition,
        double[] target,
        double goal,
        int mostIterations
    )
    {
        double[] x = new double[target.Length],
            residual = [.. target],
            direction = precondition(residual);
        var size = Vectors.Dot(residual, direction);
        for (var iteration = 0; iteration < mostIterations && size > goal; iteration++)
        {
            Work.ThrowIfCancelled();
            var image = apply(direction);
            var step = size / Vectors.Dot(direction, image);
            Vectors.AddScaled(step, direction, x);
            Vectors.AddScaled(-step, image, residual);
            var next = precondition(residual);
            var nextSize = Vectors.Dot(residual, next);
            Vectors.Scale(nextSize / size, direction);
            Vectors.AddScaled(1, next, direction);
            size = nextSize;
        }
        return (x, size);
    }

    /// <summary>Generalised conjugate residuals, for an operator near the identity. It throws if they do not converge.</summary>
    public static double[] SolveGeneral(Func<double[], double[]> apply, double[] target)
    {
        double[] x = new double[target.Length],
            residual = [.. target];
        var past = new List<(double[] Direction, double[] Image)>();
        while (past.Count < 200 && Vectors.Norm(residual) > 1e-13 * Vectors.Norm(target))
        {
            Work.ThrowIfCancelled();
            double[] direction = [.. residual],
                image = apply(direction);
            foreach (var (oldDirection, oldImage) in past)
            {
                var overlap = Vectors.Dot(image, oldImage);
                Vectors.AddScaled(-overlap, oldImage, image);
                Vectors.AddScaled(-overlap, oldDirection, direction);
            }
            var norm = Vectors.Norm(image);
            past.Add((Vectors.Scaled(1 / norm, direction), Vectors.Scaled(1 / norm, image)));
            var step = Vectors.Dot(residual, past[^1].Image);
            Vectors.AddScaled(step, past[^1].Direction, x);
            Vectors.AddScaled(-step, past[^1].Image, residual);
        }
        return Vectors.Norm(residual) <= 1e-6 * Vectors.Norm(target) ? x : throw SupOUException.SolveFailed();
    }
}

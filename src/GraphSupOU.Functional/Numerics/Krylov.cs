namespace GraphSupOU.Functional;

/// <summary>Solvers for linear systems that are known only by their product with a vector.</summary>
internal static class Krylov
{
    /// <summary>The most values of earlier residuals that a solve keeps.</summary>
    private const int MostKept = 2_000_000;

    /// <summary>Preconditioned conjugate gradients, for a positive definite operator.</summary>
    /// <param name="apply">The operator, which writes the image of its first argument to its second.</param>
    /// <param name="precondition">Its approximate inverse.</param>
    /// <param name="target">The right-hand side.</param>
    /// <param name="goal">The squared error, as the preconditioner measures it, at which to stop.</param>
    /// <param name="mostIterations">The number of iterations after which to stop in any case.</param>
    /// <returns>The solution, and its squared error.</returns>
    public static (double[] Solution, double Error) SolveDefinite(
        Action<double[], double[]> apply,
        Action<double[], double[]> precondition,
        double[] target,
        double goal,
        int mostIterations
    )
    {
        double[] x = new double[target.Length],
            residual = [.. target],
            direction = new double[target.Length],
            image = new double[target.Length];
        precondition(residual, direction);
        var size = Vectors.Dot(residual, direction);

        // Left alone, rounding errors grow at each iteration until they are as large as the goal, and the solution then depends on the
        // processor. Keeping each residual at right angles to the earlier ones stops that, as far as there is room for those.
        List<(double[] Residual, double[] Weights)> past = [];
        void Keep(double[] preconditioned, double squaredError)
        {
            if ((past.Count + 1L) * target.Length <= MostKept)
                past.Add(([.. residual], Vectors.Scaled(1 / squaredError, preconditioned)));
        }
        Keep(direction, size);
        for (var iteration = 0; iteration < mostIterations && size > goal; iteration++)
        {
            Work.ThrowIfCancelled();
            apply(direction, image);
            var step = size / Vectors.Dot(direction, image);
            Vectors.AddScaled(step, direction, x);
            Vectors.AddScaled(-step, image, residual);
            foreach (var (earlier, weights) in past)
                Vectors.AddScaled(-Vectors.Dot(residual, weights), earlier, residual);
            precondition(residual, image);
            var nextSize = Vectors.Dot(residual, image);
            Keep(image, nextSize);
            Vectors.AddScaled(nextSize / size, direction, image);
            (direction, image, size) = (image, direction, nextSize);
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

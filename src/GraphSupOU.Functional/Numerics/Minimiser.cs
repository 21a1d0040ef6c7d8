namespace GraphSupOU.Functional;

/// <summary>Where a search ended, and whether it ended because it had converged.</summary>
internal sealed record Minimum(double[] Point, double Loss, bool Converged);

/// <summary>
/// A damped Newton search within a box, for a handful of parameters. MathNet's bounded searches either throw at their iteration limit
/// or stop at once on the tiny, flat losses met here. Steps are kept short, so the search cannot leap to a plateau where φ underflows.
/// </summary>
internal sealed class Minimiser(double[] lower, double[] upper)
{
    private const int MostIterations = 300;
    private const double LongestStep = 1.5;

    /// <summary>Derivatives by differences can promise a gain of this share of the loss at its very minimum.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Minimises a sum of squares by Gauss–Newton steps from each start, and keeps the best.</summary>
    public Minimum LeastSquares(Func<double[], double[]> residuals, IEnumerable<double[]> starts)
    {
        // Derivatives are only ever asked for at the point whose loss was worked out last.
        double[] latest = [];
        (double[], Matrix) GaussNewton(double[] x, double loss)
        {
            var slopes = Jacobian(residuals, x);
            return (
                Array.ConvertAll(slopes, slope => 2 * Vectors.Dot(slope, latest)),
                Matrix.Create(x.Length, x.Length, (i, j) => 2 * Vectors.Dot(slopes[i], slopes[j]))
            );
        }
        return Best(starts, start => Search(x => SumOfSquares(latest = residuals(x)), GaussNewton, start, loss => 1e-13 * loss));
    }

    /// <summary>Minimises a smooth loss from each start, until it improves by less than the tolerance, and keeps the best.</summary>
    public Minimum Smooth(Func<double[], double> loss, IEnumerable<double[]> starts, double tolerance) =>
        Best(starts, start => Search(loss, (x, value) => Derivatives(loss, x, value), start, _ => tolerance));

    /// <summary>The same, with a gradient and a stand-in for the Hessian that the caller works out at a point.</summary>
    public Minimum Guided(
        Func<double[], double> loss,
        Func<double[], (double[], Matrix)> derivatives,
        IEnumerable<double[]> starts,
        double tolerance
    ) => Best(starts, start => Search(loss, (x, _) => derivatives(x), start, _ => tolerance));

    public static double SumOfSquares(double[] residuals) => Vectors.Dot(residuals, residuals);

    /// <summary>The derivative of a vector function along each coordinate, by central differences.</summary>
    public static double[][] Jacobian(Func<double[], double[]> function, double[] x, double step = 1e-5)
    {
        var slopes = new double[x.Length][];
        for (var i = 0; i < x.Length; i++)
        {
            slopes[i] = function(Moved(x, i, step)).AsSpan().ToArray();
            Vectors.AddScaled(-1, function(Moved(x, i, -step)), slopes[i]);
            Vectors.Scale(0.5 / step, slopes[i]);
        }
        return slopes;
    }

    /// <summary>The gradient and Hessian by finite differences, in n² + n evaluations.</summary>
    public static (double[] Gradient, Matrix Hessian) Derivatives(Func<double[], double> loss, double[] x, double value, double step = 1e-3)
    {
        double[] up = Vectors.Create(x.Length, i => loss(Moved(x, i, step))),
            down = Vectors.Create(x.Length, i => loss(Moved(x, i, -step)));
        var hessian = Matrix.FromDiagonal(up.Select((_, i) => (up[i] + down[i] - 2 * value) / (step * step)));
        for (var i = 0; i < x.Length; i++)
            for (var j = 0; j < i; j++)
            {
                var both = loss(Moved(Moved(x, i, step), j, step)) + loss(Moved(Moved(x, i, -step), j, -step));
                hessian[i, j] = hessian[j, i] = ((both - 2 * value) / (step * step) - hessian[i, i] - hessian[j, j]) / 2;
            }
        return (Vectors.Create(x.Length, i => (up[i] - down[i]) / (2 * step)), hessian);
    }

    private static double[] Moved(double[] x, int index, double step)
    {
        var moved = x.AsSpan().ToArray();
        moved[index] += step;
        return moved;
    }

    private static Minimum Best(IEnumerable<double[]> starts, Func<double[], Minimum> search) =>
        starts.Select(search).MinBy(minimum => double.IsNaN(minimum.Loss) ? double.PositiveInfinity : minimum.Loss)!;

    private Minimum Search(
        Func<double[], double> loss,
        Func<double[], double, (double[], Matrix)> derivatives,
        double[] start,
        Func<double, double> tolerance
    )
    {
        var x = Clamp(start);
        double value = loss(x),
            damping = 1e-4;
        for (int iteration = 0, idle = 0; iteration < MostIterations && double.IsFinite(value); iteration++)
        {
            Work.ThrowIfCancelled();
            var (gradient, hessian) = derivatives(x, value);
            var free = FreeCoordinates(x, gradient);
            var curvature = Math.Max(hessian.MaxAbs, 1e-300);
            if (!double.IsFinite(curvature + Vectors.Norm(gradient)))
                break;
            for (; ; damping *= 4)
            {
                var step = NewtonStep(gradient, hessian, free, damping * curvature);
                var length = step is null ? double.PositiveInfinity : Vectors.Norm(step);
                if (length < 1e-9 || damping > 1e20)
                    return new Minimum(
                        x, value, SureGain(gradient, free, curvature) <= tolerance(value) + Rounding * (1 + Math.Abs(value)));
                if (step is null || length > LongestStep)
                    continue;
                Vectors.AddScaled(1, x, step);
                var trial = Clamp(step);
                var trialValue = loss(trial);
                if (!(trialValue < value))
                    continue;
                idle = value - trialValue <= tolerance(value) ? idle + 1 : 0;
                (x, value, damping) = (trial, trialValue, Math.Max(damping / 16, 1e-16));
                break;
            }
            if (idle == 2)
                return new Minimum(x, value, true);
        }
        return new Minimum(x, value, false);
    }

    /// <summary>
    /// About what a step straight downhill must gain, if the derivatives are right.
    /// Where no step gains, this tells a minimum from a failure.
    /// </summary>
    private static double SureGain(double[] gradient, int[] free, double curvature) =>
        free.Sum(i => gradient[i] * gradient[i]) / (2 * curvature);

    /// <summary>Those that are not pressed against a wall of the box.</summary>
    private int[] FreeCoordinates(double[] x, double[] gradient) =>
        [.. Enumerable.Range(0, x.Length).Where(i => !(x[i] <= lower[i] && gradient[i] > 0 || x[i] >= upper[i] && gradient[i] < 0))];

    private static double[]? NewtonStep(double[] gradient, Matrix hessian, int[] free, double ridge)
    {
        var cholesky = Cholesky.Of(
            Matrix.Create(free.Length, free.Length, (i, j) => hessian[free[i], free[j]] + (i == j ? ridge : 0)),
            1e-15
        );
        if (!cholesky.Succeeded)
            return null;
        var solved = cholesky.Solve(Array.ConvertAll(free, i => -gradient[i]));
        var step = new double[gradient.Length];
        for (var i = 0; i < free.Length; i++)
            step[free[i]] = solved[i];
        return step;
    }

    private double[] Clamp(double[] x) => Vectors.Create(x.Length, i => Math.Clamp(x[i], lower[i], upper[i]));
}

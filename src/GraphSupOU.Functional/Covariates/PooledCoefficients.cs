namespace GraphSupOU.Functional;

/// <summary>
/// Each node's coefficients, shrunk towards their mean by the share of their spread that is noise (empirical Bayes).
/// The work is done in coordinates in which the mean node's design is orthonormal, where coefficients can be shrunk one by one.
/// </summary>
internal sealed class PooledCoefficients
{
    /// <summary>How far blocks of time disagree gives the intervals. These are few enough to be nearly independent.</summary>
    private const int Blocks = 24;

    /// <summary>This share of the mean node's rows is added to each node's own, for values of a covariate that it never saw.</summary>
    private const double Borrowed = 1e-3;

    private readonly Matrix toRotated;
    private readonly Matrix fromRotated;

    /// <summary>What each block of time adds to the error of the mean coefficients, and to that of each node's.</summary>
    private readonly Matrix commonErrors;
    private readonly Matrix[] nodeErrors;

    /// <summary>The variance of the bias that shrinking gives, by node and rotated coefficient.</summary>
    private readonly Matrix biases;

    /// <param name="sums">Each node's sums.</param>
    /// <param name="rowsOf">A node's design, with the target as its last row.</param>
    public PooledCoefficients(NormalEquations[] sums, Func<int, Matrix> rowsOf)
    {
        var (nodes, count) = (sums.Length, sums[0].Features.Rows);
        var average = 1.0 / nodes * NormalEquations.Sum(sums);
        var factor = Cholesky.WithRidge(average.Features);
        (toRotated, fromRotated) = (factor.InverseLower(), factor.Lower);
        var own = Work.Map(nodes, node =>
        {
            var (equations, rotation) = (sums[node] + Borrowed * average, factor.Lower.Transpose());
            var (coefficients, inverse) = (equations.Solve().Data, Cholesky.WithRidge(equations.Features).Inverse());
            return (Rotated: rotation.Times(coefficients), Errors: rotation * inverse * Scores(rowsOf(node), coefficients));
        }, "regressing");

        var mean = Vectors.Create(count, k => own.Average(node => node.Rotated[k]));
        commonErrors = 1.0 / nodes * own.Select(node => node.Errors).Aggregate((a, b) => a + b);
        nodeErrors = Array.ConvertAll(own, node => node.Errors - commonErrors);
        var shrunk = new Matrix(nodes, count);
        biases = new Matrix(nodes, count);
        for (var k = 0; k < count; k++)
        {
            var noise = Array.ConvertAll(nodeErrors, errors => Vectors.Dot(errors.RowSpan(k), errors.RowSpan(k)));
            var spread = Math.Max(own.Average(node => Math.Pow(node.Rotated[k] - mean[k], 2)) - noise.Average(), 0);
            for (var node = 0; node < nodes; node++)
            {
                var kept = Shrinkage.KeptShare(spread + noise[node], noise[node]);
                shrunk[node, k] = mean[k] + kept * (own[node].Rotated[k] - mean[k]);
                Vectors.Scale(kept, nodeErrors[node].RowSpan(k));

                // A few nodes cannot show that their true spread is 0, so some of the noise is counted as possible spread.
                biases[node, k] = (1 - kept) * (1 - kept) * Math.Max(spread, noise.Average() / Math.Sqrt(nodes));
            }
        }
        ByNode = shrunk * toRotated;
    }

    /// <summary>The coefficients, with one row per node.</summary>
    public Matrix ByNode { get; }

    /// <summary>The squared distance to another fit's mean coefficients, over the variance of its own.</summary>
    public double Distance(PooledCoefficients other)
    {
        var difference = Matrix.Create(1, ByNode.Rows, (_, _) => 1.0 / ByNode.Rows) * (ByNode - other.ByNode) * fromRotated;
        return Vectors.Dot(difference.Data, difference.Data) / Vectors.Dot(commonErrors.Data, commonErrors.Data);
    }

    /// <summary>A weighted sum of the coefficients, with its 95% intervals.</summary>
    public Effect Effect(string name, double[] weights)
    {
        var critical = MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, Blocks - 1, 0.975) * Math.Sqrt(Blocks / (Blocks - 1.0));
        var rotated = new Matrix(1, weights.Length, toRotated.Times(weights));
        var (values, common) = (ByNode.Times(weights), rotated * commonErrors);
        Interval Around(double value, Matrix errors, double bias)
        {
            var half = critical * Math.Sqrt(Vectors.Dot(errors.Data, errors.Data) + bias);
            return new(value - half, value + half);
        }
        var squares = Array.ConvertAll(rotated.Data, weight => weight * weight);
        return new Effect(
            name,
            values.Average(),
            Around(values.Average(), common, 0),
            new(values),
            [
                .. values.Select(
                    (value, node) => Around(value, common + rotated * nodeErrors[node], Vectors.Dot(squares, biases.RowSpan(node)))
                ),
            ]
        );
    }

    /// <summary>The target, which is the last row of a design, less what some coefficients explain.</summary>
    public static double[] Residuals(Matrix rows, ReadOnlySpan<double> coefficients) =>
        rows.WeightedRows([.. Vectors.Scaled(-1, coefficients), 1]);

    /// <summary>The products of each feature with the residuals, with one column per block.</summary>
    private static Matrix Scores(Matrix rows, ReadOnlySpan<double> coefficients)
    {
        var residuals = Residuals(rows, coefficients);
        var blocks = Array.ConvertAll(new TimeBlock(0, rows.Columns).Split(Blocks), block => block.Range);
        return Matrix.Create(rows.Rows - 1, Blocks, (k, b) => Vectors.Dot(rows.RowSpan(k)[blocks[b]], residuals.AsSpan(blocks[b])));
    }
}

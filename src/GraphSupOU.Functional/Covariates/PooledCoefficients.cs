namespace GraphSupOU.Functional;

/// <summary>
/// Each node's coefficients, shrunk towards their mean by the share of their spread that is noise (empirical Bayes).
/// The work is done in coordinates in which the mean node's design is orthonormal, where coefficients can be shrunk one by one.
/// </summary>
internal sealed class PooledCoefficients
{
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
    public PooledCoefficients(NodeRegression[] sums, Func<int, Matrix> rowsOf)
    {
        var (nodes, count) = (sums.Length, sums[0].Cross.Length);
        var normal = 1.0 / nodes * sums.Select(own => own.Normal).Aggregate((a, b) => a + b);
        var factor = Cholesky.WithLeastRidge(normal);
        var pooled = normal.Times(factor.Solve(Vectors.Create(count, k => sums.Average(own => own.Cross[k]))));
        toRotated = factor.InverseLower();
        fromRotated = factor.Lower;
        var own = Work.Map(nodes, node =>
        {
            var inverse = Cholesky.WithLeastRidge(sums[node].Normal.Plus(Borrowed, normal)).Inverse();
            var coefficients = inverse.Times(Vectors.Create(count, k => sums[node].Cross[k] + Borrowed * pooled[k]));
            var rotation = factor.Lower.Transpose();
            return (Rotated: rotation.Times(coefficients), Errors: rotation * inverse * NodeRegression.Scores(rowsOf(node), coefficients));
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
                var kept = noise[node] > 0 ? spread / (spread + noise[node]) : 1;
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
        const int Blocks = NodeRegression.Blocks;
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
}

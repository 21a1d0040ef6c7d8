using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>
/// A real basis in which Āᵀ falls apart: row j of <see cref="ToModes"/> (W) is a left eigenvector with eigenvalue Values[j]. A complex
/// pair takes two rows: the first has the eigenvalue with a positive imaginary part, and row j + i·row (j + 1) is its eigenvector.
/// </summary>
internal sealed record GraphModes(Complex[] Values, Matrix ToModes, Matrix ToNodes)
{
    /// <summary>Past this condition number the modes are so nearly collinear that they carry little separate information.</summary>
    private const double WorstCondition = 1e3;

    public bool AreReal { get; } = Values.All(value => value.Imaginary == 0);

    /// <summary>The variance in one row of the modes of independent noise that has variance 1 at each node.</summary>
    public double NoiseGain(int row) => Vectors.Dot(ToModes.RowSpan(row), ToModes.RowSpan(row));

    /// <summary>
    /// A repeated eigenvalue leaves a choice of basis.
    /// Making it with the nodes sorted by name keeps a fit from depending on their order.
    /// </summary>
    public static GraphModes? Of(Graph graph)
    {
        var sorted = graph.AlignTo(graph.Nodes.Order(StringComparer.Ordinal)).OrThrow();
        var symmetric = !graph.IsDirected || graph.Adjacency == graph.Adjacency.Transpose();
        if ((symmetric ? OfSymmetric(sorted.Adjacency) : OfDirected(sorted)) is not { } modes)
            return null;
        var (d, rank) = (graph.Size, NodeNames.Match(graph.Nodes, "", sorted.Nodes, "").OrThrow());
        return new GraphModes(
            modes.Values,
            Matrix.Create(d, d, (j, i) => modes.ToModes[j, rank[i]]),
            Matrix.Create(d, d, (i, j) => modes.ToNodes[rank[i], j])
        );
    }

    /// <summary>S = N^(−1/2)·A·N^(−1/2) = U·diag(a)·Uᵀ and W = Uᵀ·N^(1/2), where N holds the degrees.</summary>
    private static GraphModes OfSymmetric(Matrix adjacency)
    {
        var d = adjacency.Rows;
        var roots = Vectors.Create(d, i => Vectors.Sum(adjacency.RowSpan(i)) is > 0 and var degree ? Math.Sqrt(degree) : 1);
        var (values, basis) = SymmetricEigen.Of(Matrix.Create(d, d, (i, j) => adjacency[i, j] / roots[i] / roots[j]));
        return new GraphModes(
            Array.ConvertAll(values, value => new Complex(Math.Clamp(value, -1, 1), 0)),
            Matrix.Create(d, d, (j, i) => basis[j, i] * roots[i]),
            Matrix.Create(d, d, (j, i) => basis[j, i] / roots[i]).Transpose()
        );
    }

    private static GraphModes? OfDirected(Graph graph)
    {
        if (graph.SpectralRadius == 0)
            return null;
        var d = graph.Size;
        var normalised = graph.NormalisedAdjacency;
        MathNet.Numerics.LinearAlgebra.Factorization.Evd<double> eigen;
        try
        {
            eigen = normalised.ToMathNet().Evd(MathNet.Numerics.LinearAlgebra.Symmetricity.Asymmetric);
        }
        catch (MathNet.Numerics.NonConvergenceException)
        {
            return null;
        }
        var values = eigen.EigenValues.ToArray();
        var toModes = Matrix.From(eigen.EigenVectors).Transpose();
        for (int j = 0, rows; j < d; j += rows)
        {
            rows = values[j].Imaginary == 0 ? 1 : 2;
            var vector = toModes.Data.AsSpan(j * d, rows * d);
            Vectors.Scale(1 / Vectors.Norm(vector), vector);
        }
        // MathNet returns a singular basis for a defective matrix without saying so.
        if (!toModes.Data.All(double.IsFinite))
            return null;
        var squares = SymmetricEigen.ValuesOf(MatrixProduct.Gram(toModes.View));
        return squares[0] * WorstCondition * WorstCondition > squares[^1]
            ? new GraphModes(values, toModes, new LowerUpper(toModes).Inverse())
            : null;
    }
}

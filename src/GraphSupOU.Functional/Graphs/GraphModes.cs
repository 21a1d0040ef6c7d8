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

    /// <summary>Eigenvalues that are closer than this count as equal.</summary>
    private const double SameValue = 1e-8;

    public bool AreReal { get; } = Values.All(value => value.Imaginary == 0);

    /// <summary>The variance in one row of the modes of independent noise that has variance 1 at each node.</summary>
    public double NoiseGain(int row) => Vectors.Dot(ToModes.RowSpan(row), ToModes.RowSpan(row));

    /// <summary>The modes as they come with the nodes in some order. Among equal eigenvalues, rounding picks the basis.</summary>
    public static GraphModes? Of(Graph graph, int[] order)
    {
        var sorted = graph.AlignTo(order.Select(node => graph.Nodes[node])).OrThrow();
        if ((IsSymmetric(graph) ? OfSymmetric(sorted.Adjacency) : OfDirected(sorted)) is not { } modes)
            return null;
        var (d, rank) = (graph.Size, NodeNames.Ranks(order));
        return new GraphModes(
            modes.Values,
            Matrix.Create(d, d, (j, i) => modes.ToModes[j, rank[i]]),
            Matrix.Create(d, d, (i, j) => modes.ToNodes[rank[i], j])
        );
    }

    /// <summary>
    /// The modes with a basis that an order of the nodes settles.
    /// Each node gets a weight by its rank, and among equal eigenvalues the modes
    /// are those that these weights leave uncorrelated. Parts of the graph that are not joined then share no mode. The data's own principal
    /// axes would settle it too, but would bias the memory, since they follow its accidents.
    /// </summary>
    public static GraphModes? Settled(Graph graph, int[] order)
    {
        var d = graph.Size;
        if (graph.Averaging.Count == 0)
            return OfVectors(graph, new double[d], Matrix.Create(d, d, (j, i) => order[j] == i ? 1 : 0));
        if (graph.PlainModes is not { } plain)
            return null;
        if (!IsSymmetric(graph))
            return plain.Values.Any(value => plain.Values.Count(other => (value - other).Magnitude < SameValue) > 1) ? Of(graph, order)
                ?? plain : plain;
        var (values, vectors) = (Array.ConvertAll(plain.Values, value => value.Real), plain.ToModes.Copy());
        var (degrees, ranks) = (Degrees(graph.Adjacency), NodeNames.Ranks(order));
        var scales = Vectors.Create(d, i => Math.Sqrt(Math.Log(ranks[i] + Math.PI) / degrees[i]));
        for (int first = 0, count; first < d; first += count)
        {
            count = 1;
            while (first + count < d && values[first + count] - values[first + count - 1] < SameValue)
                count++;
            var group = vectors.View.RowRange(first, count);
            if (count > 1)
            {
                var weighted = Matrix.Create(count, d, (j, i) => vectors[first + j, i] * scales[i]);
                MatrixProduct.Of(SymmetricEigen.Of(MatrixProduct.Gram(weighted.View)).Basis.View, group).View.CopyTo(group);
            }
        }

        // Each mode's sign is arbitrary too. No mode is at right angles to so irregular a pattern.
        var pattern = Array.ConvertAll(ranks, rank => Math.Sin(1.0 + rank * rank));
        for (var mode = 0; mode < d; mode++)
            Vectors.Scale(Math.CopySign(1, Vectors.Dot(vectors.RowSpan(mode), pattern)), vectors.RowSpan(mode));

        // Modes are sorted into bands by eigenvalue, and one such as 0 or 1/2 must not fall on either side by chance.
        return OfVectors(graph, Array.ConvertAll(values, value => Math.Round(value, 12) + 0), vectors);
    }

    /// <summary>The modes with some eigenvalues and rows of W, or null if a probe shows that they are not an undirected graph's.</summary>
    public static GraphModes? IfOf(Graph graph, double[] values, Matrix toModes)
    {
        var modes = OfVectors(graph, values, toModes);
        var probe = Vectors.Create(graph.Size, i => Math.Sin(1.0 + i * i));
        var inModes = toModes.Times(probe);
        bool Gives(double[] ofModes, double[] wanted) =>
            modes.ToNodes.Times(ofModes).Zip(wanted, (own, other) => Math.Abs(own - other)).All(error => error < 1e-6);
        return Gives(inModes, probe) && Gives(
            [.. inModes.Zip(values, (size, value) => size * value)], graph.Averaging.Times(1, new Matrix(graph.Size, 1, probe)).Data)
            ? modes
            : null;
    }

    private static bool IsSymmetric(Graph graph) => !graph.IsDirected || graph.Adjacency == graph.Adjacency.Transpose();

    /// <summary>The sums of the weights at each node, with 1 for a node that has no edge.</summary>
    public static double[] Degrees(Matrix adjacency) =>
        Vectors.Create(adjacency.Rows, i => Vectors.Sum(adjacency.RowSpan(i)) is > 0 and var degree ? degree : 1);

    private static GraphModes OfVectors(Graph graph, double[] values, Matrix toModes) =>
        new(Array.ConvertAll(values, value => new Complex(value, 0)), toModes, toModes.Transpose().RowsOver(Degrees(graph.Adjacency)));

    /// <summary>S = N^(−1/2)·A·N^(−1/2) = U·diag(a)·Uᵀ and W = Uᵀ·N^(1/2), where N holds the degrees.</summary>
    private static GraphModes OfSymmetric(Matrix adjacency)
    {
        var d = adjacency.Rows;
        var roots = Array.ConvertAll(Degrees(adjacency), Math.Sqrt);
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

namespace GraphSupOU.Functional;

/// <summary>The entries of μ and Σ that are free, as one vector, and the values of those that are held.</summary>
internal sealed class LevyParameters
{
    private readonly ValueList<string> nodes;
    private readonly bool scalar;

    private LevyParameters(ValueList<string> nodes, CovarianceForm form, Dictionary<string, double> held)
    {
        (this.nodes, scalar) = (nodes, form == CovarianceForm.Scalar);
        var d = nodes.Count;
        (int Row, int Column)[] cells =
        [
            .. from i in Enumerable.Range(0, scalar ? 1 : d)
            from j in Enumerable.Range(0, i + 1)
            where form == CovarianceForm.Full || i == j
            select (i, j),
        ];
        double? Take(params string[] names) =>
            names.Aggregate((double?)null, (found, name) => held.Remove(name, out var value) ? value : found);
        var means = Enumerable.Range(0, d).Select(i => Take(MeanName(i))).ToArray();
        var entries = Array.ConvertAll(cells, cell =>
            held.Count == 0 ? null : Take(CellName(cell.Row, cell.Column), CellName(cell.Column, cell.Row))
        );
        FreeMeans = [.. Enumerable.Range(0, d).Where(i => means[i] is null)];
        FreeCells = [.. cells.Where((_, k) => entries[k] is null)];
        HeldMean = Array.ConvertAll(means, mean => mean ?? 0);
        HeldCovariance = ToMatrix(cells, Array.ConvertAll(entries, entry => entry ?? 0));
    }

    public int[] FreeMeans { get; }

    public (int Row, int Column)[] FreeCells { get; }

    public double[] HeldMean { get; }

    public Matrix HeldCovariance { get; }

    public int Count => FreeMeans.Length + FreeCells.Length;

    public bool MeanIsFree => FreeMeans.Length == nodes.Count;

    public bool CovarianceIsFree => FreeCells.Length == nodes.Count * (nodes.Count + 1) / 2;

    public IEnumerable<string> Names => FreeMeans.Select(MeanName).Concat(FreeCells.Select(cell => CellName(cell.Column, cell.Row)));

    public static bool IsOne(string name) =>
        name == "variance"
        || name.StartsWith("mean[", StringComparison.Ordinal)
        || name.StartsWith("covariance[", StringComparison.Ordinal);

    public static Fin<LevyParameters> For(ValueList<string> nodes, CovarianceForm form, ValueList<FixedValue> values)
    {
        var held = values
            .Where(value => IsOne(value.Name))
            .GroupBy(value => value.Name)
            .ToDictionary(group => group.Key, group => group.Last().Value);
        var finite = held.Values.All(double.IsFinite);
        var parameters = new LevyParameters(nodes, form, held);
        return Check
            .All(
                Check.That(finite, $"A held entry of the Lévy mean or covariance is not finite."),
                Check.That(
                    held.Count == 0,
                    $"{Wording.Names(held.Keys)} cannot be held: there is no such node, or a {form.ToString().ToLowerInvariant()} covariance has no such entry. Names look like {Wording.Names([parameters.MeanName(0), parameters.CellName(0, 0)])}."
                )
            )
            .Map(_ => parameters);
    }

    /// <summary>The free means in their places, with zeros elsewhere.</summary>
    public double[] Mean(double[] free)
    {
        var mean = new double[nodes.Count];
        for (var k = 0; k < FreeMeans.Length; k++)
            mean[FreeMeans[k]] = free[k];
        return mean;
    }

    /// <summary>The free entries of a symmetric matrix in their places, with zeros elsewhere.</summary>
    public Matrix Covariance(double[] free) => ToMatrix(FreeCells, free.AsSpan(FreeMeans.Length));

    /// <summary>The adjoint of <see cref="Mean"/> and <see cref="Covariance"/>.</summary>
    public double[] Gather(double[] mean, Matrix covariance) =>
        [
            .. Array.ConvertAll(FreeMeans, i => mean[i]),
            .. Array.ConvertAll(FreeCells, cell =>
                scalar
                    ? covariance.Diagonal().Sum()
                    : covariance[cell.Row, cell.Column] + (cell.Row == cell.Column ? 0 : covariance[cell.Column, cell.Row])
            ),
        ];

    /// <summary>The free entries' values.</summary>
    public double[] Read(LevyMoments levy) =>
        [.. FreeMeans.Select(i => levy.Mean[i]), .. FreeCells.Select(cell => levy.Covariance[cell.Row, cell.Column])];

    private Matrix ToMatrix((int Row, int Column)[] cells, ReadOnlySpan<double> values)
    {
        var matrix = new Matrix(nodes.Count, nodes.Count);
        for (var k = 0; k < cells.Length; k++)
            matrix[cells[k].Row, cells[k].Column] = matrix[cells[k].Column, cells[k].Row] = values[k];
        return scalar ? matrix[0, 0] * Matrix.Identity(nodes.Count) : matrix;
    }

    private string MeanName(int node) => $"mean[{nodes[node]}]";

    private string CellName(int i, int j) => scalar ? "variance" : $"covariance[{nodes[i]},{nodes[j]}]";
}

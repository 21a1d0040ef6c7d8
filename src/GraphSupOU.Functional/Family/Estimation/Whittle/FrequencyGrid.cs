namespace GraphSupOU.Functional;

/// <summary>
/// About a hundred frequencies that stand for all N/2. The spectrum f is smooth in log ω, so within each octave 1/f and log f are
/// polynomials to about 1e-8, and a sum over the Fourier frequencies becomes a weighted sum over the octave's Chebyshev nodes.
/// </summary>
internal sealed class FrequencyGrid
{
    private const int Order = 10;
    private readonly List<(int First, Matrix Weights)> panels = [];

    /// <summary>A grid for a number of rows, in which each panel ends at a given multiple of where it starts.</summary>
    public FrequencyGrid(int rows, double ratio)
    {
        var (nodes, indices) = (new ChebyshevNodes(Order), new List<double>());
        (Rows, Count) = (rows, (rows - 1) / 2);
        for (int first = 1, size; first <= Count; first += size)
        {
            size = Math.Min(Math.Max((int)(first * (ratio - 1)), Order), Count - first + 1);
            if (size <= Order)
            {
                panels.Add((first, Matrix.Identity(size)));
                indices.AddRange(Vectors.Create(size, k => first + k));
                continue;
            }
            var weights = new Matrix(size, Order);
            for (var k = 0; k < size; k++)
                nodes.Weights(2.0 * k / (size - 1) - 1, weights.RowSpan(k));
            panels.Add((first, weights.Transpose()));
            indices.AddRange(nodes.Points.Select(x => first + (x + 1) * (size - 1) / 2));
        }
        Frequencies = Vectors.Scaled(2 * Math.PI / rows, [.. indices]);
        Versines = Vectors.Create((Frequencies.Length + 7) / 8 * 8, b =>
            b < Frequencies.Length ? 2 * Math.Pow(Math.Sin(Frequencies[b] / 2), 2) : 1
        );
        Shares = Project(Vectors.Create(Count + 1, _ => 1));
    }

    /// <summary>N.</summary>
    public int Rows { get; }

    /// <summary>The number of Fourier frequencies, without zero and Nyquist.</summary>
    public int Count { get; }

    /// <summary>The nodes, ascending, in radians per row.</summary>
    public double[] Frequencies { get; }

    /// <summary>1 − cos ω at the nodes, padded with ones to whole vectors.</summary>
    public double[] Versines { get; }

    /// <summary>The weights with which the nodes give a mean over the Fourier frequencies.</summary>
    public double[] Shares { get; }

    /// <summary>Where a frequency lies among the nodes, counted from 0 and even in log ω between them.</summary>
    public double PositionOf(double frequency)
    {
        var omega = Math.Clamp(frequency, Frequencies[0], Frequencies[^1]);
        var found = Array.BinarySearch(Frequencies, omega);
        if (found >= 0)
            return found;
        var below = ~found - 1;
        return below + Math.Log(omega / Frequencies[below]) / Math.Log(Frequencies[below + 1] / Frequencies[below]);
    }

    /// <summary>The weights with which the nodes' values of a smooth g give the mean of values[k]·g(ω_k).</summary>
    public double[] Project(double[] values) =>
        Vectors.Scaled(
            1.0 / Count,
            [.. panels.SelectMany(panel => panel.Weights.Times(values.AsSpan(panel.First, panel.Weights.Columns)))]
        );
}

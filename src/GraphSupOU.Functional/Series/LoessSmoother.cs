using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// STL's local regression on equally spaced points (Cleveland et al., 1990): fitted at every few points, with straight lines between.
/// It is linear in the data, so its weights are found once and serve every node.
/// </summary>
internal sealed class LoessSmoother
{
    private readonly LocalFit[] fits;

    /// <summary>A local linear smoother whose window is a share of the points.</summary>
    public LoessSmoother(int length, double span)
        : this(length, (int)(span * length) | 1, 1) { }

    /// <summary>A smoother for a number of points, with an odd window and a degree of 0 or 1.</summary>
    public LoessSmoother(int length, int window, int degree)
    {
        var jump = Math.Clamp((window + 9) / 10, 1, Math.Max(length - 1, 1));
        var points = Enumerable.Range(0, (length - 1) / jump + 1).Select(i => i * jump).ToList();
        var lastOnGrid = points[^1];
        if (lastOnGrid != length - 1)
            points.Add(length - 1);

        // The last point keeps the window of the one before it, as R's does. Points in the interior share one set of weights.
        int First(int point) => Math.Clamp(Math.Min(point, lastOnGrid) - window / 2, 0, Math.Max(length - window, 0));
        var offsets = points.Select(point => point - First(point)).Distinct().ToArray();
        var weights = Work.Map(offsets.Length, i => Weights(length, window, degree, offsets[i]));
        fits = [.. points.Select(point => new LocalFit(point, First(point), weights[Array.IndexOf(offsets, point - First(point))]))];
    }

    /// <summary>The weights of a window's points in the fit at a position, counted from the window's start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double[] Weights(int length, long window, int degree, int position)
    {
        var weights = new double[Math.Min(window, length)];
        double reach = Math.Max(position, weights.Length - 1 - position) + Math.Max(window - length, 0) / 2,
            total = 0,
            centre = 0,
            spread = 0;
        for (var j = 0; j < weights.Length; j++)
        {
            double distance = Math.Abs(j - position),
                share = distance / reach,
                bracket = 1 - share * share * share;
            weights[j] =
                distance <= 0.001 * reach ? 1
                : distance <= 0.999 * reach ? bracket * bracket * bracket
                : 0;
            (total, centre) = (total + weights[j], centre + weights[j] * j);
        }
        Vectors.Scale(1 / total, weights);
        centre /= total;
        for (var j = 0; j < weights.Length; j++)
            spread += weights[j] * (j - centre) * (j - centre);
        if (degree > 0 && Math.Sqrt(spread) > 0.001 * (length - 1))
            for (var j = 0; j < weights.Length; j++)
                weights[j] *= 1 + (position - centre) / spread * (j - centre);
        return weights;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Smooth(ReadOnlySpan<double> values, Span<double> smooth)
    {
        var previous = 0;
        foreach (var (point, first, weights) in fits)
        {
            smooth[point] = Vectors.Dot(weights, values.Slice(first, weights.Length));
            double start = smooth[previous],
                slope = (smooth[point] - start) / Math.Max(point - previous, 1);
            for (var t = previous + 1; t < point; t++)
                smooth[t] = start + slope * (t - previous);
            previous = point;
        }
    }

    private sealed record LocalFit(int Point, int First, double[] Weights);
}

namespace GraphSupOU.Tests;

/// <summary>Seeded test inputs.</summary>
public static class Samples
{
    public static Matrix Normal(int rows, int columns, int seed)
    {
        var random = new Random(seed);
        return Matrix.Create(rows, columns, (_, _) => MathNet.Numerics.Distributions.Normal.Sample(random, 0, 1));
    }

    /// <summary>A series from one row per observation, with nodes "1", "2" and so on.</summary>
    public static TimeSeries Series(Matrix values, double delta = 1) =>
        TimeSeries.Create(Enumerable.Range(1, values.Columns).Select(i => $"{i}"), values, delta).OrThrow();

    public static TimeSeries Series(int rows, int nodes, Func<int, int, double> value) => Series(Matrix.Create(rows, nodes, value));

    /// <summary>Independent AR(1) columns.</summary>
    public static TimeSeries Autoregression(int rows, int nodes, double coefficient, int seed)
    {
        var values = Normal(rows, nodes, seed).ToArray();
        for (var t = 1; t < rows; t++)
            for (var j = 0; j < nodes; j++)
                values[t, j] += coefficient * values[t - 1, j];
        return Series(Matrix.From(values));
    }

    /// <summary>exp(M) by its Taylor series and squaring, on MathNet.</summary>
    public static Matrix Exponential(Matrix matrix)
    {
        var squarings = Math.Max(0, (int)Math.Log2(matrix.ToMathNet().InfinityNorm() + 1e-9) + 3);
        var small = matrix.ToMathNet() / Math.Pow(2, squarings);
        var term = Matrix.Identity(matrix.Rows).ToMathNet();
        var sum = term.Clone();
        for (var k = 1; k < 16; k++)
            sum += term = term * small / k;
        for (var i = 0; i < squarings; i++)
            sum *= sum;
        return Matrix.From(sum);
    }

    /// <summary>STL as the paper uses it.</summary>
    public static Stl StlWithTrend(params IEnumerable<int> periods) => Stl.Periodic(periods) with { RemovesTrend = true };

    /// <summary>The family's own linear prediction, with nothing added.</summary>
    public static ForecasterOptions FamilyAlone { get; } =
        new()
        {
            UseCorrection = false,
            UseAllNodes = false,
            UseFreeMemory = false,
            Intervals = IntervalKind.Constant,
            KeepsSign = false,
        };
}

namespace GraphSupOU.Tests;

/// <summary>Assertions on numbers, with an absolute tolerance. NaN passes only where a list expects it.</summary>
public static class Close
{
    public static void To(double expected, double actual, double tolerance) =>
        Assert.True(Math.Abs(expected - actual) <= tolerance, $"Expected {expected} within {tolerance}, but got {actual}.");

    public static void To(IEnumerable<double> expected, IEnumerable<double> actual, double tolerance)
    {
        double[] wanted = [.. expected],
            got = [.. actual];
        Assert.Equal(wanted.Length, got.Length);
        for (var i = 0; i < wanted.Length; i++)
            if (!(Math.Abs(wanted[i] - got[i]) <= tolerance || double.IsNaN(wanted[i]) && double.IsNaN(got[i])))
                Assert.Fail($"At {i}: expected {wanted[i]} within {tolerance}, but got {got[i]}.");
    }

    public static void To(Matrix expected, Matrix actual, double tolerance)
    {
        Assert.Equal(expected.Columns, actual.Columns);
        To(expected.ToArray().Cast<double>(), actual.ToArray().Cast<double>(), tolerance);
    }
}

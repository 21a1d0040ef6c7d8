namespace GraphSupOU.Tests;

/// <summary>Sensors at random places in a square, on a normal field whose memory is that of an AR(1) with coefficient 0.7.</summary>
/// <param name="Reach">The distance over which the correlation falls, in sides of the square.</param>
/// <param name="IsSmooth">Whether it is Matérn's of order 3/2, and not exponential.</param>
/// <param name="Nugget">The variance that each sensor has to itself.</param>
/// <param name="Levels">The spread of the sensors' means, over that of their values.</param>
public sealed record MadeUpField(double Reach, bool IsSmooth, double Nugget, double Levels)
{
    public (TimeSeries Series, ValueList<Site> Places) Draw(int nodes, int rows, int seed)
    {
        var random = new Random(seed);
        ValueList<Site> places = [.. Enumerable.Range(1, nodes).Select(node => new Site($"{node}", random.NextDouble(), random.NextDouble()))];
        double Covariance(int i, int j) =>
            double.Hypot(places[i].X - places[j].X, places[i].Y - places[j].Y) / Reach is var apart
                ? Math.Exp(-apart) * (IsSmooth ? 1 + apart : 1) + (i == j ? Nugget : 0)
                : 0;
        var factor = Matrix.From(Matrix.Create(nodes, nodes, Covariance).ToMathNet().Cholesky().Factor.Transpose());
        var values = Math.Sqrt(1 - 0.7 * 0.7) * Samples.Autoregression(rows, nodes, 0.7, seed).ToMatrix() * factor;
        var means = Levels * Samples.Normal(1, nodes, ~seed) * factor;
        return (Samples.Series(rows, nodes, (t, node) => values[t, node] + means[0, node]), places);
    }
}

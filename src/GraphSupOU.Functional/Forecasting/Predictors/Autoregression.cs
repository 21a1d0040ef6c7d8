namespace GraphSupOU.Functional;

/// <summary>An autoregression of some order, iterated to each horizon.</summary>
/// <param name="order">The number of past rows.</param>
/// <param name="term">Adds to the next row what the row at a zero-based lag contributes. Both have one column per origin.</param>
internal sealed class Autoregression(int order, Action<int, Matrix, Matrix> term) : BatchPredictor
{
    public override int Memory => order;

    internal override Matrix[] PredictAll(Matrix z, Origins origins, IReadOnlyList<int> horizons)
    {
        var recent = Enumerable.Range(0, order).Select(lag => origins.At(z, -lag)).ToList();
        var results = new Dictionary<int, Matrix>();
        for (var h = 1; h <= horizons.Max(); h++)
        {
            Work.ThrowIfCancelled();
            var next = new Matrix(z.Rows, origins.Count);
            for (var lag = 0; lag < order; lag++)
                term(lag, recent[lag], next);
            recent = [next, .. recent.Take(order - 1)];
            if (horizons.Contains(h))
                results[h] = next;
        }
        return [.. horizons.Select(h => results[h])];
    }
}

namespace GraphSupOU.Functional;

/// <summary>The size of each error relative to the usual at its node and horizon, as exp(b·x) for the <see cref="Conditions"/> x.</summary>
/// <param name="Habits">What the conditions are measured against.</param>
/// <param name="Horizons">The horizons at which it was fitted.</param>
/// <param name="Coefficients">The b that all nodes share, with one row per horizon.</param>
internal sealed record SizeModel(Habits Habits, ValueList<int> Horizons, Matrix Coefficients)
{
    /// <summary>No size is more than e⁴, about 55, times the usual or less than its inverse.</summary>
    private const double MostLog = 4;

    /// <summary>A dozen coefficients gain nothing from more errors than this.</summary>
    private const int MostErrors = 40_000;

    /// <summary>Fits the errors at each horizon, which have one row per node and one column per origin.</summary>
    public static SizeModel Of(Habits habits, Conditions conditions, PastErrors past, Matrix[] errors)
    {
        // Each node gives every so many of its origins, starting from a place set by its values and not by its rank among the nodes.
        var (nodes, count) = (past.Values.Rows, past.Origins.Count);
        var stride = Math.Clamp((int)((long)nodes * count / MostErrors) | 1, 1, Math.Max(count / (2 * Folds.Count), 1));
        stride += stride % 3 == 0 ? 2 : 0;
        var taken = Math.Max(count / stride, 1);
        var samples = Array.ConvertAll(errors, _ => new Matrix(Conditions.Count + 1, taken * nodes));
        Work.For(nodes, () => new Matrix(Conditions.Count, count), (node, rows) =>
        {
            var own = conditions.At(node);
            var start = TensorPrimitives.IndexOfMax<double>(past.Values.RowSpan(node)) % Math.Min(stride, count);
            foreach (var (h, horizon) in past.Horizons.Index())
            {
                own.Write(horizon, past.Forecasts[h].RowSpan(node), rows);
                var usual = 0.0;
                foreach (var error in errors[h].RowSpan(node))
                    usual += Math.Abs(error) / count;
                for (int j = 0, i = start; j < taken && usual > 0; j++, i += stride)
                {
                    // An error that says nothing about sizes stays a column of zeros, which has no weight.
                    if (!double.IsNaN(own.Pin(i, horizon)))
                        continue;
                    for (var k = 0; k < Conditions.Count; k++)
                        samples[h].Data[(k * taken + j) * nodes + node] = rows.Data[k * count + i];
                    samples[h][Conditions.Count, j * nodes + node] = Math.Abs(errors[h][node, i]) / usual;
                }
            }
        });
        var fitted = Work.Map(samples.Length, h => SizeRegression.Fit(samples[h]), "sizing errors");
        return new(habits, past.Horizons, new Matrix(fitted.Length, Conditions.Count, [.. fitted.SelectMany(row => row)]));
    }

    /// <summary>The relative sizes and the pins of some centred forecasts, in their shape.</summary>
    public Spread[] Predict(Conditions conditions, IReadOnlyList<int> horizons, Matrix[] forecasts)
    {
        var (nodes, count) = (forecasts[0].Rows, conditions.Origins.Count);
        var weights = horizons.Select(WeightsAt).ToArray();
        Spread[] spreads =
        [
            .. horizons.Select(_ => new Spread(new Matrix(nodes, count), Habits.Pins is null ? null : new Matrix(nodes, count))),
        ];
        Work.For(
            nodes,
            () => new Matrix(Conditions.Count, count),
            (node, rows) =>
            {
                var own = conditions.At(node);
                foreach (var (h, horizon) in horizons.Index())
                {
                    own.Write(horizon, forecasts[h].RowSpan(node), rows);
                    var sizes = spreads[h].Sizes.RowSpan(node);
                    for (var k = 0; k < Conditions.Count; k++)
                        Vectors.AddScaled(weights[h][k], rows.RowSpan(k), sizes);
                    TensorPrimitives.Clamp<double>(sizes, -MostLog, MostLog, sizes);
                    TensorPrimitives.Exp<double>(sizes, sizes);
                    for (var i = 0; spreads[h].Pins is { } pins && i < count; i++)
                        pins[node, i] = own.Pin(i, horizon);
                }
            }
        );
        return spreads;
    }

    /// <summary>Beyond the last horizon that was fitted, what was seen at the origin fades, and the place in the season does not.</summary>
    private double[] WeightsAt(int horizon)
    {
        var (below, above, share) = PastErrors.Between(Horizons, horizon);
        var fading = Math.Min(1, (double)Horizons[^1] / horizon);
        return Vectors.Create(Conditions.Count, k =>
            double.Lerp(Coefficients[below, k], Coefficients[above, k], share) * (k is > 0 and <= Conditions.OfOrigin ? fading : 1));
    }
}

/// <summary>How uncertain the forecasts at one horizon are, with one row per node and one column per origin.</summary>
/// <param name="Sizes">The size of each error, relative to the usual at its node.</param>
/// <param name="Pins">
/// The value in the original units of each forecast that is certain, with NaN for the others; or null if none is.
/// </param>
internal sealed record Spread(Matrix Sizes, Matrix? Pins)
{
    /// <summary>The same size whatever the conditions.</summary>
    public static Spread Constant(int nodes, int origins)
    {
        var sizes = new Matrix(nodes, origins);
        sizes.Data.AsSpan().Fill(1);
        return new(sizes, null);
    }

    /// <summary>Puts a node's certain values among its forecasts or quantiles, which are in the original units.</summary>
    public void Pin(int node, Span<double> values)
    {
        for (var i = 0; Pins is not null && i < values.Length; i++)
            if (!double.IsNaN(Pins[node, i]))
                values[i] = Pins[node, i];
    }
}

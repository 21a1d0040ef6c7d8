using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>The law of a predictor's errors, as measured on the training rows: a size for each node, and one shape for all.</summary>
/// <param name="Horizons">The horizons at which it was measured.</param>
/// <param name="Scales">The root mean squared error, with one row per horizon and one column per node.</param>
/// <param name="Shapes">For each horizon, the quantiles of error over scale at the normal scores −3.5, −3.4, …, 3.5.</param>
internal sealed record ErrorCalibration(ValueList<int> Horizons, Matrix Scales, Matrix Shapes)
{
    public const int ShapePoints = 71;

    public static ErrorCalibration Of(PastErrors past)
    {
        Matrix scales = new(past.Horizons.Count, past.Values.Rows),
            shapes = new(past.Horizons.Count, ShapePoints);
        Work.For(past.Horizons.Count, h =>
        {
            var errors = past.At(h);
            for (var node = 0; node < errors.Rows; node++)
            {
                scales[h, node] = Vectors.Norm(errors.RowSpan(node)) / Math.Sqrt(errors.Columns);
                Vectors.Scale(1 / Math.Max(scales[h, node], 1e-300), errors.RowSpan(node));
            }
            Array.Sort(errors.Data);

            // A new error falls below the k-th of n old ones with probability k/(n + 1).
            double count = errors.Data.Length;
            for (var k = 0; k < ShapePoints; k++)
                shapes[h, k] = Vectors.Quantile(
                    errors.Data,
                    Math.Clamp((Normal.CDF(0, 1, (k - 35) / 10.0) * (count + 1) - 1) / Math.Max(count - 1, 1), 0, 1)
                );
        });
        return new ErrorCalibration(past.Horizons, scales, shapes);
    }

    public double Scale(int horizon, int node)
    {
        var (below, above, share) = PastErrors.Between(Horizons, horizon);
        return double.Lerp(Scales[below, node], Scales[above, node], share);
    }

    /// <summary>A quantile of the error over its scale.</summary>
    public double Quantile(int horizon, double probability)
    {
        var (below, above, share) = PastErrors.Between(Horizons, horizon);
        var position = Math.Clamp((Normal.InvCDF(0, 1, probability) + 3.5) / 7, 0, 1);
        return double.Lerp(Vectors.Quantile(Shapes.RowSpan(below), position), Vectors.Quantile(Shapes.RowSpan(above), position), share);
    }
}

using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>The law of a predictor's errors, as measured on the training rows: a size for each node, and one shape for all.</summary>
/// <param name="Horizons">The horizons at which it was measured.</param>
/// <param name="Scales">The root mean squared error, with one row per horizon and one column per node.</param>
/// <param name="Shapes">For each horizon, the quantiles of error over scale at the normal scores −3.5, −3.4, …, 3.5.</param>
internal sealed record ErrorCalibration(ValueList<int> Horizons, Matrix Scales, Matrix Shapes)
{
    public const int ShapePoints = 71;

    private const double ScoreStep = 0.1;

    /// <summary>The probability of the quantile in one column of <see cref="Shapes"/>.</summary>
    public static double ProbabilityAt(int point) => Normal.CDF(0, 1, ScoreAt(point));

    /// <summary>Its normal score, also between two columns.</summary>
    public static double ScoreAt(double point) => (point - ShapePoints / 2) * ScoreStep;

    /// <summary>The law of some errors at each horizon, with one row per node. A NaN is left out.</summary>
    public static ErrorCalibration Of(ValueList<int> horizons, Matrix[] errorsAt)
    {
        Matrix scales = new(horizons.Count, errorsAt[0].Rows), shapes = new(horizons.Count, ShapePoints);
        Work.For(horizons.Count, h =>
        {
            var (errors, filled) = (new double[errorsAt[h].Data.Length], 0);
            for (var node = 0; node < scales.Columns; node++)
            {
                var first = filled;
                foreach (var error in errorsAt[h].RowSpan(node))
                    if (!double.IsNaN(error))
                        errors[filled++] = error;
                var own = errors.AsSpan(first..filled);
                scales[h, node] = Vectors.Norm(own) / Math.Sqrt(Math.Max(own.Length, 1));
                Vectors.Scale(1 / Math.Max(scales[h, node], 1e-300), own);
            }
            var sorted = errors.AsSpan(0, Math.Max(filled, 1));
            sorted.Sort();

            // A new error falls below the k-th of n old ones with probability k/(n + 1).
            double count = sorted.Length;
            for (var k = 0; k < ShapePoints; k++)
                shapes[h, k] = Vectors.Quantile(sorted, Math.Clamp((ProbabilityAt(k) * (count + 1) - 1) / Math.Max(count - 1, 1), 0, 1));
        });
        return new ErrorCalibration(horizons, scales, shapes);
    }

    /// <summary>A quantile of the error over its scale, at each of the horizons.</summary>
    public double[] Shape(double probability)
    {
        var position = Math.Clamp((Normal.InvCDF(0, 1, probability) / ScoreStep + ShapePoints / 2) / (ShapePoints - 1), 0, 1);
        return Vectors.Create(Horizons.Count, h => Vectors.Quantile(Shapes.RowSpan(h), position));
    }
}

using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>
/// The test of Diebold and Mariano (1995), with the small-sample correction of Harvey, Leybourne and Newbold (1997).
/// It takes one difference in loss per origin as they come, and keeps only the last few.
/// </summary>
/// <param name="horizon">The horizon of the forecasts.</param>
/// <param name="origins">The number of origins to expect.</param>
internal sealed class DieboldMariano(int horizon, int origins)
{
    /// <summary>Forecasts from origins less than a horizon apart overlap. Bartlett's weights need twice as many lags as that.</summary>
    private readonly int width = 1 + Math.Min(Math.Max(2 * (horizon - 1), (int)Math.Cbrt(origins)), origins - 1);
    private readonly Queue<double> window = [];
    private double count, total, windowSum;

    /// <summary>Σ S², Σ S·k and Σ k², over every position of the window, where it holds k differences with the sum S.</summary>
    private double squares, products, lengths;

    public void Add(IEnumerable<double> differences)
    {
        foreach (var difference in differences)
        {
            window.Enqueue(difference);
            (count, total) = (count + 1, total + difference);
            Move(difference - (window.Count > width ? window.Dequeue() : 0));
        }
    }

    /// <summary>The statistic and its two-sided p-value. Bartlett's variance is Σ (S − k·mean)² over the width.</summary>
    public (double Statistic, double PValue) Finish()
    {
        while (window.Count > 0)
            Move(-window.Dequeue());
        var mean = total / count;
        var variance = (squares - 2 * mean * products + mean * mean * lengths) / width;
        if (count < 2 * horizon + 2 || !(variance > 0))
            return (0, 1);
        var statistic = total / Math.Sqrt(variance) * Math.Sqrt((count + 1 - 2 * horizon + horizon * (horizon - 1.0) / count) / count);
        return (statistic, 2 * StudentT.CDF(0, 1, count - 1, -Math.Abs(statistic)));
    }

    private void Move(double change)
    {
        windowSum += change;
        double length = window.Count;
        (squares, products, lengths) = (squares + windowSum * windowSum, products + windowSum * length, lengths + length * length);
    }
}

using MathNet.Numerics.Distributions;

namespace GraphSupOU.Functional;

/// <summary>The usual outlooks for the next mean of a series' departures from its season. Each is a normal law.</summary>
internal static class SimpleOutlooks
{
    private const int MostLags = 30;

    /// <summary>An autoregression by Yule and Walker, of the order that BIC prefers, with the error of its mean allowed for.</summary>
    public static (double Mean, double Spread) Autoregression(double[] anomalies, int span)
    {
        var rows = anomalies.Length;
        var lagged = YuleWalker.Autocovariances(anomalies, Math.Min(MostLags, rows / 4));
        if (lagged[0] == 0)
            return (0, 0);
        var fitted = new YuleWalker(lagged);
        var order = Enumerable.Range(1, lagged.Length - 1).MinBy(lags => rows * Math.Log(fitted.Noise(lags)) + lags * Math.Log(rows));
        var slopes = Vectors.Scaled(-1, fitted.Filter(order).AsSpan(1));
        double[] Continued(double[] last)
        {
            double[] path = [.. last, .. new double[span]];
            for (var t = last.Length; t < path.Length; t++)
                for (var lag = 1; lag <= slopes.Length; lag++)
                    path[t] += slopes[lag - 1] * path[t - lag] + 1e-150;
            return path[last.Length..];
        }

        // A shock in the k-th row from the end adds the first k of its responses to the sum.
        var (responses, sum, squares) = (Continued([.. new double[slopes.Length - 1], 1]), 1.0, 0.0);
        for (var k = 0; k < span; sum += responses[k++])
            squares += sum * sum;
        var ofLevel = (1 - Vectors.Mean(Continued(Vectors.Create(slopes.Length, _ => 1)))) / (1 - Vectors.Sum(slopes));
        return (
            Vectors.Mean(Continued(anomalies[^slopes.Length..])),
            Math.Sqrt(fitted.Noise(order) * (squares / span / span + ofLevel * ofLevel / rows))
        );
    }

    /// <summary>The past spans taken as independent, with the spread that gives the 80% range of Student's prediction interval.</summary>
    public static (double Mean, double Spread) PastSpans(double[] anomalies, int span)
    {
        double[] means = [.. anomalies.Skip(anomalies.Length % span).Chunk(span).Select(Enumerable.Average)];
        var widening = StudentT.InvCDF(0, 1, means.Length - 1, 0.9) / Normal.InvCDF(0, 1, 0.9) * Math.Sqrt(1 + 1.0 / means.Length);
        return (means.Average(), widening * MathNet.Numerics.Statistics.Statistics.StandardDeviation(means));
    }

    /// <summary>The season's mean over the next span, and the departures from the season so far.</summary>
    public static Func<double[], (double Usual, double[] Anomalies)> Splitter(Seasons seasons, int rows, int span)
    {
        var fit = new WaveFit(seasons.Waves(rows + span), heldOut: new(rows, rows + span));
        return values =>
        {
            double[] rest = [.. values, .. new double[span]];
            fit.RemoveFrom(rest);
            return (-Vectors.Mean(rest.AsSpan(rows)), rest[..rows]);
        };
    }
}

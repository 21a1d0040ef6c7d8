namespace GraphSupOU.Functional;

/// <summary>How much the means over some rows differ from one span to the next, in the data and by a fit.</summary>
/// <param name="IsTotal">Whether it is for the total of the nodes, and not for the nodes one by one.</param>
/// <param name="Rows">The rows in a span.</param>
/// <param name="Seen">The root mean square of the differences, over that from row to row in the data.</param>
/// <param name="Fitted">What the fit expects of the same.</param>
/// <param name="Error">The standard error of the logarithm of the first.</param>
internal sealed record SpreadOfMeans(bool IsTotal, int Rows, double Seen, double Fitted, double Error)
{
    /// <summary>A spread matters if it is wrong by over a fifth, and is not chance if by over this many standard errors.</summary>
    private const double LeastFactor = 1.2, LeastErrors = 3;

    public bool IsWrong => Math.Abs(Math.Log(Fitted / Seen)) > Math.Max(Math.Log(LeastFactor), LeastErrors * Error);
}

/// <summary>
/// Checks a fit where users look: at the means of nodes and of their total, over every span. A likelihood weighs all modes and
/// frequencies alike, and so can be content while the few broad and slow ones are wrong.
/// </summary>
internal static class SpreadCheck
{
    private const int FewestSpans = 16;

    /// <summary>The modes that stand for all, in their order, besides those that make up most of the total.</summary>
    private const int MostModes = 48;

    public static ValueList<SpreadOfMeans> Of(Fit fit, ModeSeries data)
    {
        var (rows, toNodes) = (data.Series.Rows, data.Graph.Modes!.ToNodes);
        if (!data.Graph.Modes.AreReal || rows < 3 * FewestSpans)
            return [];
        int[] scales = [.. Enumerable.Range(0, 20).Select(k => (int)Math.Pow(3, k)).TakeWhile(scale => FewestSpans * scale <= rows)];
        var inTotal = Array.ConvertAll(toNodes.WeightedRows(Vectors.Create(toNodes.Rows, _ => 1)), weight => weight * weight);
        var sample = NodeNames.Evenly(data.Active, MostModes);
        int[] broad =
        [
            .. data.Active.OrderByDescending(mode => inTotal[mode]).Take(MostModes).Where(mode => inTotal[mode] > 0.01 * inTotal.Max()),
        ];
        var (spectra, autocovariances) = (
            new ModeSpectra(data.Grid, fit.Graph, new(fit.Mixing, fit.NetworkEffect, fit.Observation)),
            fit.Observation.OfModes(fit.Dynamics, Vectors.Create(2 * scales[^1], lag => lag))
        );

        // The difference between two successive sums of n rows has the variance 4·V(n) − V(2n), for the variance V of one sum.
        double[] Fitted(int mode)
        {
            var (spectrum, lagged) = (data.Spectrum(spectra, mode), autocovariances(data.Eigenvalues[mode]));
            double OfSum(int n) =>
                spectrum.Noise * n + spectrum.Variance * Enumerable.Range(0, n).Sum(lag => (lag == 0 ? n : 2.0 * (n - lag)) * lagged[lag]);
            return Array.ConvertAll(scales, n => (4 * OfSum(n) - OfSum(2 * n)) / n / n);
        }
        IEnumerable<SpreadOfMeans> Over(bool isTotal, int[] modes, Func<int, double> weightOf)
        {
            var fitted = Work.Map(modes.Length, i => Fitted(modes[i]));
            var (sums, squares) = (new double[rows + 1], Array.ConvertAll(scales, n => new double[rows / n - 1]));
            foreach (var mode in modes)
            {
                LagBlocks.Accumulate(data.Values.RowSpan(mode), sums);
                foreach (var (n, own) in scales.Zip(squares))
                    AddSquaredChanges(weightOf(mode), sums, n, own);
            }
            return scales.Select(
                (n, k) =>
                {
                    // Neighbouring differences share a span, which adds about half to the variance of their mean square.
                    var (mean, unit) = (Vectors.Mean(squares[k]), Vectors.Mean(squares[0]));
                    var error = Math.Sqrt(1.5 * MathNet.Numerics.Statistics.Statistics.Variance(squares[k]) / squares[k].Length) / mean / 2;
                    return new SpreadOfMeans(
                        isTotal,
                        n,
                        Math.Sqrt(mean / unit),
                        Math.Sqrt(modes.Select((mode, i) => weightOf(mode) * fitted[i][k]).Sum() / unit),
                        error
                    );
                }
            );
        }
        var inNodes = sample.ToDictionary(mode => mode, mode => toNodes.Column(mode).Sum(weight => weight * weight));
        var ofNodes = Over(false, sample, mode => inNodes[mode]);
        return [.. ofNodes, .. data.Graph.Averaging.Count > 0 && broad.Length > 0 ? Over(true, broad, mode => inTotal[mode]) : []];
    }

    /// <summary>
    /// From running sums, adds the weighted square of the change from the mean of each span of n rows to that of the next.
    /// </summary>
    private static void AddSquaredChanges(double weight, double[] sums, int n, double[] squares)
    {
        for (var b = 0; b < squares.Length; b++)
        {
            var change = (sums[(b + 2) * n] - 2 * sums[(b + 1) * n] + sums[b * n]) / n;
            squares[b] += weight * (change * change);
        }
    }
}

namespace GraphSupOU.Functional;

/// <summary>The local Whittle estimator of the memory parameter d (Robinson, 1995). It needs no model and no graph.</summary>
public static class LocalWhittle
{
    /// <summary>The fewest rows that give the slowest scale enough frequencies to say anything.</summary>
    internal const int FewestRows = 100;

    /// <summary>The bandwidths, as powers of the number of rows.</summary>
    private static readonly double[] Exponents = [0.35, 0.4, 0.45, 0.5, 0.55, 0.6, 0.65];

    /// <summary>Each band of the spectrum ends at this multiple of the frequency at which it starts.</summary>
    private const double BandRatio = 1.25;

    /// <summary>
    /// Estimates d over a range of time scales. A trend that was removed is put back, since it holds the slowest variation.
    /// </summary>
    /// <param name="series">The series, without its season.</param>
    /// <param name="graph">
    /// An undirected graph, whose modes are pooled in place of the nodes because they are more nearly independent.
    /// </param>
    /// <param name="level">The coverage of the intervals.</param>
    /// <param name="execution">Threads, cancellation and progress.</param>
    public static Fin<MemoryProfile> MemoryProfile(
        this TimeSeries series,
        Graph? graph = null,
        double level = 0.95,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        return from valid in Check.All(
                Check.Level(level),
                series.CheckRows(FewestRows, "d"),
                series.CheckEnoughValues() ?? series.CheckVaries("Leave out such columns.")
            )
               from aligned in graph?.AlignTo(series.Nodes) ?? Graph.Isolated(series.Nodes)
               select Of(series, aligned, level, TrendFinding.Measure(series, aligned));
    }

    /// <summary>The fit, with an answer on memory that weighs the model and d together.</summary>
    public static Fit WithMemory(this Fit fit, MemoryProfile profile)
    {
        var informed = fit with { Evidence = fit.Evidence with { Memory = profile } };
        return informed with
        {
            Findings = [MemoryFinding.Of(informed), .. fit.Findings.Where(finding => finding.Topic != MemoryFinding.Topic)],
        };
    }

    internal static MemoryProfile Of(TimeSeries series, Graph graph, double level, TrendFinding? trend)
    {
        var values = Gaps.Filled(series.WithTrends());
        var bandwidths = Array.ConvertAll(Exponents, exponent => (int)Math.Pow(series.Rows, exponent));
        var widest = bandwidths[^1];
        var edges = BandEdges(series.Rows / 2);

        // The real parts of each node's slowest Fourier coefficients, then their imaginary parts.
        var slow = new Matrix(values.Rows, 2 * widest);
        var bands = new Matrix(values.Rows, edges.Length - 1);
        var variances = new double[values.Rows];
        Periodograms.ForEach(values, (node, transform) =>
        {
            for (var k = 0; k < widest; k++)
                (slow[node, k], slow[node, widest + k]) = (transform[k + 1].Real, transform[k + 1].Imaginary);
            var power = Array.ConvertAll(transform, Periodograms.Power);
            var mean = Vectors.Mean(power.AsSpan(1));
            variances[node] = mean / series.Rows;
            for (var b = 0; b < bands.Columns; b++)
                bands[node, b] = Vectors.Mean(power.AsSpan(edges[b]..edges[b + 1])) / mean;
        });

        var ofNodes = Power(slow);
        var ordered = graph.InOrder(series.Order);
        Matrix Pooled(Matrix own) =>
            ordered.UndirectedModes is { } modes ? WithSignal(Power(modes.ToModes * own), Power(own)) : Power(own);
        ValueList<MemoryEstimate> Estimates(Matrix power) =>
            [.. bandwidths.Select(count => new PowerLaw(power, count).Estimate(series.Rows, level))];
        return new MemoryProfile(series)
        {
            Pooled = Estimates(Pooled(slow)),
            OfTotal = Estimates(Power(Matrix.Create(1, slow.Rows, (_, _) => 1) * slow)),
            IsExplainedByTrend =
                trend is { IsReal: true } && Estimates(Pooled(WithoutLines(slow, values)))[0].Interval.Lower <= 0,
            ByNode = new(Work.Map(values.Rows, node => Estimates(ofNodes.View.RowRange(node, 1).ToMatrix()))),
            LevelShifts = LevelShifts.Test(values, series.Order, ofNodes, bandwidths[bandwidths.Length / 2]),
            Spectrum =
            [
                .. Enumerable
                    .Range(0, bands.Columns)
                    .Select(b => new SpectrumBand(2.0 * series.Rows / (edges[b] + edges[b + 1] - 1), bands.Column(b).Average())),
            ],
            Variance = variances.Average(),
        };
    }

    /// <summary>The pooled d that a fitted model leads one to expect at each of a profile's bandwidths.</summary>
    internal static double[] Expected(Fit fit, MemoryProfile profile)
    {
        const int MostModes = 32;
        var rows = profile.Series.Rows;
        var grid = new FrequencyGrid(rows, 2);
        var spectra = new ModeSpectra(grid, fit.Graph, new Candidate(fit.Mixing, fit.NetworkEffect, fit.Observation));
        var eigenvalues = fit.Graph.IsDirected ? [0] : fit.Graph.Modes!.Values;
        var count = Math.Min(eigenvalues.Length, MostModes);
        var noiseShare = Math.Min(fit.NoiseVariance / profile.Variance, 0.99);
        var power = new Matrix(count, profile.Pooled[^1].Frequencies);
        for (var i = 0; i < count; i++)
        {
            var logs = Array.ConvertAll(spectra.Of(eigenvalues[(2 * i + 1) * eigenvalues.Length / (2 * count)]), Math.Log);
            for (var k = 0; k < power.Columns; k++)
            {
                var position = grid.PositionOf(2 * Math.PI * (k + 1) / rows);
                power[i, k] = (1 - noiseShare) * Math.Exp(Vectors.Quantile(logs, position / (logs.Length - 1))) + noiseShare;
            }
        }
        return [.. profile.Pooled.Select(estimate => new PowerLaw(power, estimate.Frequencies).D)];
    }

    /// <summary>
    /// The slow coefficients of each row less its straight line. The row number t has the coefficient −N/2 + i·(N/2)·cot(πk/N).
    /// </summary>
    private static Matrix WithoutLines(Matrix slow, Matrix values)
    {
        var (rows, count) = (values.Columns, slow.Columns / 2);
        var line = Vectors.Create(rows, t => t - (rows - 1) / 2.0);
        var slopes = Vectors.Scaled(1 / Vectors.Dot(line, line), values.Times(line));
        return Matrix.Create(slow.Rows, slow.Columns, (node, k) =>
            slow[node, k] - slopes[node] * rows / 2 * (k < count ? -1 : 1 / double.TanPi((k - count + 1.0) / rows))
        );
    }

    private static Matrix Power(Matrix coefficients)
    {
        var count = coefficients.Columns / 2;
        return Matrix.Create(coefficients.Rows, count, (i, k) =>
            coefficients[i, k] * coefficients[i, k] + coefficients[i, count + k] * coefficients[i, count + k]
        );
    }

    /// <summary>The modes that hold more than rounding error, which identical columns can leave in one.</summary>
    private static Matrix WithSignal(Matrix modes, Matrix nodes)
    {
        var least = 1e-20 * nodes.MaxAbs;
        int[] kept = [.. Enumerable.Range(0, modes.Rows).Where(mode => Vectors.Sum(modes.RowSpan(mode)) > least)];
        return kept.Length == 0 ? nodes : Matrix.Create(kept.Length, modes.Columns, (i, k) => modes[kept[i], k]);
    }

    private static int[] BandEdges(int frequencies)
    {
        List<int> edges = [1];
        while (edges[^1] <= frequencies)
            edges.Add(Math.Min(Math.Max((int)(BandRatio * edges[^1]), edges[^1] + 1), frequencies + 1));
        return [.. edges];
    }
}

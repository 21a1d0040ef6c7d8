namespace GraphSupOU.Functional;

/// <summary>
/// Finds a <see cref="DriftingLevel"/> from a node's <see cref="YearlyMeans"/>.
/// They are taken as noise with some memory, plus a level whose
/// slope is an OU process with a life as long as the record. Every size of drift, none included, is weighed with every memory by its
/// restricted likelihood. So no test has to be passed, and an answer does not jump when a verdict does.
/// </summary>
/// <param name="periods">The periods of the seasons, in rows.</param>
/// <param name="rows">The rows of the record.</param>
/// <param name="prior">The chance, before any data are seen, that there is a drift at all.</param>
internal sealed class DriftFit(ValueList<double> periods, int rows, double prior = DriftFit.UsualPrior)
{
    public const double UsualPrior = 0.45;

    /// <summary>Once a trend has been found, it is all but certain.</summary>
    public const double PriorIfFound = 0.99;

    /// <summary>The variances of the drift within the record, over that of the noise.</summary>
    private static readonly double[] Sizes = [0.3, 1, 3, 10, 30, 100];

    /// <summary>The strengths of memory d that the noise may have.</summary>
    private static readonly double[] Memories = [0, 0.1, 0.2, 0.3, 0.4, 0.45];

    /// <summary>It may also be an autoregression with this correlation, so that a slow swing need not be taken for a drift.</summary>
    private const double Correlation = 0.7;

    private readonly Cached<ValueList<int>, Law[]> laws = new();

    /// <summary>The drifts of some nodes. A node for which the function gives null has none.</summary>
    /// <param name="nodes">The number of nodes.</param>
    /// <param name="valuesOf">A node's values less their season, with NaN in their gaps.</param>
    /// <param name="scale">The scale on which a node's means drift.</param>
    public DriftingLevel Of(int nodes, Func<int, double[]?> valuesOf, Func<int, double, double> scale)
    {
        var spacing = (double)rows / DriftingLevel.Present;
        var (levels, errors) = (new Matrix(nodes, DriftingLevel.Knots), new Matrix(nodes, DriftingLevel.Knots));
        Work.For(nodes, node =>
        {
            var blocks = YearlyMeans.Of(valuesOf(node), periods);
            var means = Array.ConvertAll(blocks.Means, mean => scale(node, mean));
            if (means.Length < YearlyMeans.FewestBlocks || TimeSeries.IsConstant(means))
                return;
            var (path, spread) = Posterior(laws.Get(blocks.Kept, LawsOf), Vectors.Plus(-Vectors.Mean(means), means));
            for (var knot = 0; knot < DriftingLevel.Knots; knot++)
            {
                var block = (knot * spacing - blocks.Start) / blocks.Length - 0.5;
                levels[node, knot] = Vectors.Between(path, block);
                errors[node, knot] = Vectors.Between(spread, block);
            }
        });
        return new(spacing, levels, errors);
    }

    /// <summary>The mean and the standard deviation of the drift at each block, past and future.</summary>
    private static (double[] Path, double[] Spread) Posterior(Law[] laws, double[] means)
    {
        var unit = Vectors.Norm(means);
        var fits = Array.ConvertAll(laws, law =>
        {
            var rest = law.Root.SolveLower(Vectors.Scaled(1 / unit, means));
            Vectors.AddScaled(-Vectors.Dot(law.One, rest) / Vectors.Dot(law.One, law.One), law.One, rest);
            var squares = Math.Max(Vectors.Dot(rest, rest), 1e-20);
            var evidence = law.Weight - (means.Length - 1) * Math.Log(squares) / 2;
            return (Evidence: evidence, Path: law.Gains.Times(rest), Variance: squares / (means.Length - 3));
        });
        var best = fits.Max(fit => fit.Evidence);
        var weights = Array.ConvertAll(fits, fit => Math.Exp(fit.Evidence - best));
        Vectors.Scale(1 / Vectors.Sum(weights), weights);
        var path = Matrix.FromRows(Array.ConvertAll(fits, fit => fit.Path)).WeightedRows(weights);
        double Variance(int block) =>
            fits.Select((fit, k) => weights[k] * (fit.Variance * laws[k].Unknown[block] + Math.Pow(fit.Path[block] - path[block], 2)))
                .Sum();
        return (Vectors.Scaled(unit, path), Vectors.Create(path.Length, block => unit * Math.Sqrt(Math.Max(Variance(block), 0))));
    }

    private Law[] LawsOf(ValueList<int> blocks)
    {
        var drift = DriftCovariance(blocks);
        Matrix[] noises =
        [
            .. Memories.Select(d => YearlyMeans.FractionalNoise(blocks, d)),
            Matrix.Create(blocks.Count, blocks.Count, (i, j) => Math.Pow(Correlation, Math.Abs(blocks[i] - blocks[j]))),
        ];
        Law Of(Matrix noise, double size)
        {
            var root = Cholesky.Of((1 / Within(noise) * noise).Plus(size, drift.Among(blocks)));
            var one = root.SolveLower(Vectors.Create(blocks.Count, _ => 1));
            var gains = size * Matrix.Create(drift.Rows, blocks.Count, (i, j) => drift[i, blocks[j]]) * root.InverseLower().Transpose();
            var (ofLevel, precision) = (gains.Times(one), Vectors.Dot(one, one));
            var unknown = Vectors.Create(drift.Rows, i =>
                size * drift[i, i] - Math.Pow(Vectors.Norm(gains.RowSpan(i)), 2) + ofLevel[i] * ofLevel[i] / precision);
            var weight = Math.Log(size > 0 ? prior / Sizes.Length : 1 - prior) - (root.LogDeterminant + Math.Log(precision)) / 2;
            return new(root, one, gains, unknown, weight);
        }
        return [.. from noise in noises from size in Sizes.Prepend(0) select Of(noise, size)];
    }

    /// <summary>That of the drift about its mean over some blocks, on those and as many more. Its variance within them is 1.</summary>
    private static Matrix DriftCovariance(ValueList<int> blocks)
    {
        var past = blocks[^1] + 1;
        var size = 2 * past + 1;
        var ofSlopes = Matrix.Create(size, size, (i, j) => Math.Exp(-(double)Math.Abs(i - j) / past));
        var sums = Matrix.Create(size, size, (i, j) => (j <= i ? 1 : 0) - (double)blocks.Count(block => j <= block) / blocks.Count);
        var covariance = sums.Sandwich(ofSlopes);
        return 1 / Within(covariance.Among(blocks)) * covariance;
    }

    /// <summary>The variance about their own mean of values that have some covariance.</summary>
    private static double Within(Matrix covariance) => covariance.Diagonal().Average() - covariance.Data.Average();

    /// <summary>One memory with one size of drift.</summary>
    /// <param name="Root">The Cholesky factor of the blocks' covariance, which whitens them.</param>
    /// <param name="One">A constant, whitened.</param>
    /// <param name="Gains">The weights of the whitened blocks in the drift at each block.</param>
    /// <param name="Unknown">The variance that they leave there.</param>
    /// <param name="Weight">The logarithm of its prior, and of the part of its likelihood that is the same for all data.</param>
    private sealed record Law(Cholesky Root, double[] One, Matrix Gains, double[] Unknown, double Weight);
}

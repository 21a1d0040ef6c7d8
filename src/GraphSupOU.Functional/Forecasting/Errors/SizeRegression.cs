namespace GraphSupOU.Functional;

/// <summary>
/// The b for which exp(b·x) is the expected size y of an error. It minimises the mean of b·x + y·exp(−b·x), the loss of a Laplace law,
/// which a few huge errors cannot sway as they would a Gaussian's.
/// </summary>
internal static class SizeRegression
{
    private const int ErrorsPerCoefficient = 20;

    /// <summary>The steps from b = 0, and from that fit to each fold's. Wherever they end, the held-out blocks judge the result.</summary>
    private const int Steps = 8, StepsInFold = 2;

    /// <summary>The ridge, as a share of the number of errors.</summary>
    private const double Ridge = 1e-3;
    private static readonly double[] Strengths = [0, 0.25, 0.5, 0.75, 1];

    /// <summary>The coefficients, shrunk as far as held-out blocks say.</summary>
    /// <param name="sample">The features, of which the first is 1, and then y, with one column per error in the order of time.</param>
    public static double[] Fit(Matrix sample)
    {
        var count = sample.Rows - 1;
        if (sample.Columns < ErrorsPerCoefficient * count)
            return new double[count];
        var blocks = Array.ConvertAll(new TimeBlock(0, sample.Columns).Split(Folds.Count), block => block.Of(sample));
        var grams = Array.ConvertAll(blocks, block => MatrixProduct.Gram(block.RowRange(0, count)));
        var whole = Minimise(blocks, grams, -1, new double[count], Steps);
        var byFold = Enumerable.Range(0, Folds.Count).Select(fold => Minimise(blocks, grams, fold, whole, StepsInFold)).ToArray();
        var losses = Array.ConvertAll(Strengths, strength =>
            Vectors.Create(Folds.Count, fold => Loss(blocks[fold], Vectors.Scaled(strength, byFold[fold])))
        );

        // The best strength, less the share of its gain that the blocks' disagreement could explain.
        var best = Enumerable.Range(0, Strengths.Length).MinBy(k => losses[k].Sum());
        var gains = Vectors.Create(Folds.Count, fold => losses[0][fold] - losses[best][fold]);
        var (gain, variance) = (gains.Average(), MathNet.Numerics.Statistics.Statistics.Variance(gains) / Folds.Count);
        return Vectors.Scaled(gain > 0 ? Strengths[best] * Shrinkage.KeptShare(gain * gain, variance) : 0, whole);
    }

    /// <summary>Fisher scoring on all blocks but one, with each step halved until the loss falls.</summary>
    private static double[] Minimise(MatrixView[] blocks, Matrix[] grams, int without, double[] start, int steps)
    {
        MatrixView[] kept = [.. blocks.Where((_, fold) => fold != without)];
        var information = grams.Where((_, fold) => fold != without).Aggregate((a, b) => a + b);
        var ridge = Ridge * information[0, 0] + 1;
        var solver = Cholesky.WithRidge(information, ridge);
        (double Loss, double[] Slope) At(double[] b)
        {
            var slope = Vectors.Scaled(-ridge, b);
            return (kept.Sum(block => Loss(block, b, slope)) + ridge / 2 * Vectors.Dot(b, b), slope);
        }

        var (b, here) = (start, At(start));
        for (double step = 0, length = 1; step < steps; step++)
        {
            var next = Vectors.Scaled(length, solver.Solve(here.Slope));
            Vectors.AddScaled(1, b, next);
            if (At(next) is var there && there.Loss <= here.Loss)
                (b, here) = (next, there);
            else
                length /= 2;
        }
        return b;
    }

    /// <summary>The loss on one block. The direction in which it falls is added to a slope, if one is given.</summary>
    private static double Loss(MatrixView block, double[] b, double[]? slope = null)
    {
        var rented = Scratch.Rent(block.Columns);
        var terms = rented.AsSpan(0, block.Columns);
        Stencil.Apply(Vectors.Scaled(-1, b), block.Data, [.. b.Select((_, k) => block.Offset + k * block.RowStride)], terms);
        var loss = -Vectors.Sum(terms);
        TensorPrimitives.Exp<double>(terms, terms);
        TensorPrimitives.Multiply<double>(terms, block.RowSpan(b.Length), terms);
        loss += Vectors.Sum(terms);
        Vectors.Affine(1, terms, -1, terms);
        for (var k = 0; slope is not null && k < b.Length; k++)
            slope[k] += Vectors.Dot(terms, block.RowSpan(k));
        Scratch.Return(rented);
        return loss;
    }
}

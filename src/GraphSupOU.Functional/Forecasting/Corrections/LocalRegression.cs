namespace GraphSupOU.Functional;

/// <summary>Fits a <see cref="LocalCorrection"/>, with the pooling between nodes that does best on held-out blocks.</summary>
internal static class LocalRegression
{
    /// <summary>The multiples of the average node's rows that are added to each node's own.</summary>
    private static readonly double[] Poolings = [0.03, 0.3, 3, 1e3];

    /// <summary>In a stack, the pooling is chosen on at most this many nodes, which are plenty for one of four values.</summary>
    private const int MostJudges = 256;

    /// <summary>The correction on its own, at the strength that does best on held-out blocks.</summary>
    public static LocalCorrection Alone(PastErrors past, Graph graph)
    {
        var (features, spreads) = (new LocalFeatures(past.Values, past.Origins, graph, LocalFeatures.Straight), past.Spreads());
        Matrix AtHorizon(int h)
        {
            var best = CrossValidate(past, h, features, Folds.Plain(past.Origins), spreads, int.MaxValue);
            return best.Strength * best.Whole;
        }
        return new LocalCorrection(past.Horizons, new(Work.Map(past.Horizons.Count, AtHorizon, "correcting forecasts")));
    }

    /// <summary>The regression at one of the horizons, at full strength, to be stacked.</summary>
    public static Trial Try(PastErrors past, int h, LocalFeatures features, Folds folds, double[] spreads)
    {
        var best = CrossValidate(past, h, features, folds, spreads, MostJudges);
        var (heldOut, around) = (new Matrix(spreads.Length, past.Origins.Count), features.Graph.Averaging.Times(1, past.Forecasts[h]));
        Work.For(
            spreads.Length,
            () => new Matrix(features.Count, past.Origins.Count),
            (node, rows) =>
            {
                features.Write(node, past.Forecasts[h], around, rows);
                for (var fold = 0; fold < Folds.Count; fold++)
                {
                    var (unseen, (start, length)) = (folds.Unseen(rows, fold), folds.Block(fold));
                    for (var k = 0; k < features.Count; k++)
                        Vectors.AddScaled(
                            best.ByFold[fold][node, k] / spreads[node],
                            unseen.RowSpan(k).Slice(start, length),
                            heldOut.RowSpan(node).Slice(start, length)
                        );
                }
            }
        );
        return new Trial(best.Whole, heldOut);
    }

    private static (Matrix Whole, Matrix[] ByFold, double Strength) CrossValidate(
        PastErrors past,
        int h,
        LocalFeatures features,
        Folds folds,
        double[] spreads, int mostJudges
    )
    {
        // For each node and block, the Gram matrix of the features followed by the error, in that node's own unit.
        var (errors, around) = (past.At(h), features.Graph.Averaging.Times(1, past.Forecasts[h]));
        var grams = Work.Map(
            spreads.Length,
            () => new Matrix(features.Count + 1, errors.Columns),
            (node, rows) =>
            {
                features.Write(node, past.Forecasts[h], around, rows);
                errors.RowSpan(node).CopyTo(rows.RowSpan(features.Count));
                return Grams(rows, 1 / (spreads[node] * spreads[node]), folds, past.Horizons[h]);
            }
        );
        var totals = Array.ConvertAll(grams, own => own.Whole);
        (Matrix[] ByFold, (double Strength, double Saved) Score) Judge(double pooling, int[] nodes)
        {
            var byFold = Work.Map(Folds.Count, fold => Solve(Array.ConvertAll(nodes, node => grams[node].Without[fold]), pooling));
            double gain = 0, cost = 0;
            for (var fold = 0; fold < Folds.Count; fold++)
                foreach (var (row, node) in nodes.Index())
                {
                    var fitted = byFold[fold].RowSpan(row);
                    var image = grams[node].Within[fold].Times([.. fitted, 0]);
                    (gain, cost) = (gain + image[^1], cost + Vectors.Dot(fitted, image.AsSpan(..^1)));
                }
            return (byFold, Trial.BestStrength(gain, cost));
        }

        int[] all = [.. Enumerable.Range(0, grams.Length)];
        int[] judges =
            all.Length <= mostJudges
                ? all
                :
                [
                    .. all.OrderBy(node => features.Graph.Nodes[node], StringComparer.Ordinal)
                        .Where((_, rank) => rank % (all.Length / mostJudges + 1) == 0),
                ];
        var best = Poolings.Select(pooling => (Pooling: pooling, Trial: Judge(pooling, judges))).MaxBy(each => each.Trial.Score.Saved);
        var chosen = judges == all ? best.Trial : Judge(best.Pooling, all);
        return (Solve(totals, best.Pooling), chosen.ByFold, chosen.Score.Strength);
    }

    private static (Matrix Whole, Matrix[] Without, Matrix[] Within) Grams(Matrix rows, double factor, Folds folds, int horizon)
    {
        Matrix Gram(Matrix values, (int Start, int Length) block) =>
            MatrixProduct.Gram(values.View.ColumnRange(block.Start, block.Length), factor);
        var (without, within, all) = (new Matrix[Folds.Count], new Matrix[Folds.Count], (0, rows.Columns));
        for (var fold = 0; fold < Folds.Count; fold++)
        {
            var unseen = folds.Unseen(rows, fold);
            within[fold] = Gram(unseen, folds.Block(fold));
            if (folds.HasSeenBlocks)
                without[fold] = Gram(unseen, all) - Gram(unseen, folds.Block(fold, folds.Margin(horizon)));
        }
        if (folds.HasSeenBlocks)
            return (Gram(rows, all), without, within);
        var whole = within.Aggregate((a, b) => a + b);
        return (whole, Array.ConvertAll(within, block => whole - block), within);
    }

    /// <summary>Least squares for each node on its own rows together with a multiple of the average node's.</summary>
    private static Matrix Solve(Matrix[] grams, double pooling)
    {
        var count = grams[0].Rows - 1;
        var (average, gram, normal) = (new Matrix(count + 1, count + 1), new Matrix(count + 1, count + 1), new Matrix(count, count));
        foreach (var own in grams)
            Vectors.AddScaled(pooling / grams.Length, own.Data, average.Data);
        var coefficients = new Matrix(grams.Length, count);
        for (var node = 0; node < grams.Length; node++)
        {
            TensorPrimitives.Add<double>(grams[node].Data, average.Data, gram.Data);
            gram.View.Block(0, count, 0, count).CopyTo(normal.View);
            for (var k = 0; k < count; k++)
                normal[k, k] = normal[k, k] > 0 ? 1.001 * normal[k, k] : 1;
            Cholesky.WithRidge(normal).Solve(gram.RowSpan(count)[..count]).CopyTo(coefficients.RowSpan(node));
        }
        return coefficients;
    }
}

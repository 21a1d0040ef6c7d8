namespace GraphSupOU.Functional;

/// <summary>Fits a <see cref="LocalCorrection"/>, with the pooling between nodes that does best on held-out blocks.</summary>
internal static class LocalRegression
{
    /// <summary>The multiples of the average node's rows that are added to each node's own.</summary>
    private static readonly double[] Poolings = [0.03, 0.3, 3, 1e3];

    /// <summary>The pooling is chosen on at most this many nodes, which are plenty for one of four values.</summary>
    private const int MostNodesToCompare = 256;

    /// <summary>The share of each feature's sum of squares that is added to it.</summary>
    private const double Ridge = 1e-3;

    /// <summary>The regression at one of the horizons, at full strength, to be stacked.</summary>
    public static Trial Try(PastForecasts past, int h, LocalFeatures features, double[] spreads)
    {
        var casesOf = CasesAt(past, h, features, spreads);
        var best = CrossValidate(casesOf, past.Rows.Graph.Order, past.Folds, past.Horizons[h]);
        double[] HeldOut(int node) =>
            past.Folds.HeldOutPredictions(casesOf(node), fold => new(1, features.Count + 1, [.. best.ByFold[fold][node].Data, 0])).Data;
        return new Trial(best.Coefficients, Matrix.FromRows(Work.Map(spreads.Length, HeldOut)));
    }

    /// <summary>Each node's features and then its errors at one of the horizons, over its spread, with one column per origin.</summary>
    private static Func<int, Matrix> CasesAt(PastForecasts past, int h, LocalFeatures features, double[] spreads)
    {
        var (featuresOf, errors) = (features.With(past.Forecasts[h]), past.Misses(h));
        return node =>
        {
            var cases = Matrix.Stack([.. featuresOf(node), errors.View.RowRange(node, 1)]);
            Vectors.Scale(1 / spreads[node], cases.Data);
            return cases;
        };
    }

    /// <summary>The coefficients at the best pooling, with one row per node, and those without each block.</summary>
    private static (Matrix Coefficients, Matrix[][] ByFold) CrossValidate(
        Func<int, Matrix> casesOf, int[] order, Folds folds, int horizon)
    {
        // With so few features, the overlap between blocks matters only in a short series.
        var equations = Work.Map(order.Length, node => folds.Split(casesOf(node), 1, overlap: folds.RefitsSeasons ? horizon : 0));
        (Matrix[][] ByFold, Skill Skill) HoldOut(double pooling, int[] nodes)
        {
            var splits = Work.Map(Folds.Count, fold => Array.ConvertAll(nodes, node => equations[node].ByFold[fold]));
            var fitted = Work.Map(Folds.Count, fold => Pooled(Array.ConvertAll(splits[fold], split => split.Others), pooling));
            return (fitted, Skill.Sum(splits.SelectMany((own, fold) => own.Zip(fitted[fold], (split, b) => split.Own.SkillOf(b)))));
        }

        var every = order.Length <= MostNodesToCompare ? 1 : order.Length / MostNodesToCompare + 1;
        int[] compared = [.. order.Where((_, rank) => rank % every == 0)];
        var best = Poolings.MaxBy(pooling => HoldOut(pooling, compared).Skill.Saved);
        var byFold = HoldOut(best, [.. Enumerable.Range(0, order.Length)]).ByFold;
        return (Matrix.Stack([.. Pooled(Array.ConvertAll(equations, own => own.All), best).Select(own => own.View)]), byFold);
    }

    /// <summary>Least squares for each node on its own rows together with a multiple of the average node's.</summary>
    private static Matrix[] Pooled(NormalEquations[] nodes, double pooling)
    {
        var borrowed = pooling / nodes.Length * NormalEquations.Sum(nodes);
        return Array.ConvertAll(nodes, own => (own + borrowed).Solve(relativeRidge: Ridge));
    }
}

using MathNet.Numerics.Statistics;

namespace GraphSupOU.Functional;

/// <summary>
/// Fits a <see cref="LeadFilter"/>. A few coefficients are shared by all nodes, which is where the graph acts. A cross-validated ridge
/// regression adds each node's own.
/// </summary>
internal static class LeadFit
{
    /// <summary>The blocks of time that are held out in turn.</summary>
    private const int Folds = 8;

    /// <summary>The ridge is chosen on this many groups of nodes, taken evenly.</summary>
    private const int Judges = 48;

    /// <summary>The shared coefficients are held towards 0 by this share of one node's rows, which settles shapes that are alike.</summary>
    private const double SharedRidge = 0.01;

    /// <summary>The most of an error that the leads may keep from one row to the next.</summary>
    private const double MostKept = 0.9;

    /// <summary>A smaller weight is dropped, since it would cost time and change nothing.</summary>
    private const double LeastWeight = 1e-4;

    /// <summary>
    /// The ridges that are tried, in rows' worth of a source's variance. The first leaves a node next to nothing of its own.
    /// </summary>
    private static readonly double[] Ridges = [1e9, 3000, 1000, 300, 100, 30, 3, 0.3];

    /// <summary>The leads of some errors.</summary>
    /// <param name="errors">Stretches of the errors, with one row per node.</param>
    /// <param name="first">The first row of each to learn from, which has the sources' lags before it.</param>
    /// <param name="groups">Every node's sources.</param>
    public static LeadFilter Of(Matrix[] errors, int first, LeadSources[] groups)
    {
        var count = errors.Sum(stretch => stretch.Columns - first);
        var sums = Work.Map(groups.Length, g => Sums(errors, first, groups[g], new TimeBlock(0, count).Split(Folds)));
        var ofShapes = Work.Map(groups.Length, g => OfShapes(groups[g], NormalEquations.Sum(sums[g])));
        var shared = NormalEquations.Sum(ofShapes).Solve(SharedRidge).Data;

        var common = Array.ConvertAll(
            groups, group => Matrix.FromRows(Array.ConvertAll(group.Shapes, shapes => shapes.WeightedRows(shared))));
        var left = Work.Map(
            groups.Length, g => Array.ConvertAll(sums[g], fold => fold with { Cross = fold.Cross - common[g] * fold.Features }));
        var ridge = BestRidge(NodeNames.Evenly(left, Judges), count);
        var weights = Work.Map(groups.Length, g => common[g] + Solve(NormalEquations.Sum(left[g]), ridge, count));

        var byNode = groups
            .SelectMany(
                (group, g) => group.Targets.Select((node, k) => (Node: node, group.Sources, Weights: weights[g].View.RowRange(k, 1))))
            .OrderBy(each => each.Node)
            .ToArray();
        return Stable(new([.. byNode.Select(each => each.Sources.ToValueList())], Matrix.Stack([.. byNode.Select(each => each.Weights)])));
    }

    /// <summary>
    /// Nothing in a regression keeps errors from feeding on themselves. Leads that fade too slowly are damped until they do not.
    /// </summary>
    private static LeadFilter Stable(LeadFilter leads)
    {
        var damping = Math.Min(MostKept / leads.Kept(), 1);
        var weights = leads.Weights;
        return new(leads.Sources, Matrix.Create(weights.Rows, weights.Columns, (node, k) =>
            Math.Abs(weights[node, k]) < LeastWeight ? 0 : weights[node, k] * Math.Pow(damping, k / leads.Sources[0].Count + 1)));
    }

    /// <summary>A group's regression in each fold. Its features are the sources one row back, then two, and so on.</summary>
    private static NormalEquations[] Sums(Matrix[] errors, int first, LeadSources nodes, TimeBlock[] folds)
    {
        (int Node, int Lag)[] series =
        [
            .. from lag in Enumerable.Range(1, nodes.Lags) from source in nodes.Sources select (source, lag),
            .. nodes.Targets.Select(target => (target, 0)),
        ];
        var cells = Scratch.Rent(series.Length * folds[^1].End);
        var at = 0;
        foreach (var (node, lag) in series)
            foreach (var stretch in errors)
            {
                stretch.RowSpan(node)[(first - lag)..^lag].CopyTo(cells.AsSpan(at));
                at += stretch.Columns - first;
            }
        var cases = new MatrixView(cells, 0, series.Length, folds[^1].End, folds[^1].End, 1);
        var sums = Array.ConvertAll(folds, fold => NormalEquations.Of(cases.ColumnRange(fold.Start, fold.Length), nodes.Targets.Length));
        Scratch.Return(cells);
        return sums;
    }

    /// <summary>What a group adds to the regression on the shared shapes. Each node counts alike, unless it has no errors.</summary>
    private static NormalEquations OfShapes(LeadSources group, NormalEquations sums) =>
        NormalEquations.Sum(group.Targets.Select((node, k) =>
        {
            var (shapes, own) = (group.Shapes[k], Array.IndexOf(group.Sources, node));
            var equations = new NormalEquations(shapes.Sandwich(sums.Features), new(1, shapes.Rows, shapes.Times(sums.Cross.RowSpan(k))));
            return (sums.Features[own, own] > 1e-12 ? 1 / sums.Features[own, own] : 0) * equations;
        }));

    /// <summary>The greatest ridge whose gain on held-out rows is within a standard error of the best.</summary>
    private static double BestRidge(NormalEquations[][] groups, int rows)
    {
        var totals = Array.ConvertAll(groups, NormalEquations.Sum);
        double Gain(double ridge, int fold) =>
            Skill.Sum(groups.Zip(totals, (folds, all) => folds[fold].SkillOf(Solve(all - folds[fold], ridge, rows)))) is var skill
                ? 2 * skill.Gain - skill.Cost
                : 0;
        var gains = Work.Map(Ridges.Length, r => Vectors.Create(Folds, fold => Gain(Ridges[r], fold)));
        var best = gains.MaxBy(own => own.Sum())!;
        bool IsNear(double[] own)
        {
            double[] lost = [.. best.Zip(own, (most, gain) => most - gain)];
            return !(lost.Average() > lost.StandardDeviation() / Math.Sqrt(Folds));
        }
        return Ridges[Array.FindIndex(gains, IsNear)];
    }

    private static Matrix Solve(NormalEquations sums, double ridge, int rows) =>
        sums.Solve(ridge * Math.Max(sums.Features.Diagonal().Average() / rows, 1e-12));
}

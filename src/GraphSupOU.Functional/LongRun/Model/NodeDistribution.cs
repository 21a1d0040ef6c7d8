using System.Runtime.CompilerServices;

namespace GraphSupOU.Functional;

/// <summary>
/// One node's distribution through the seasons. A value first becomes a normal score by the distribution of all the node's values.
/// Its score in season is that less the season's mean, over the season's spread.
/// </summary>
/// <param name="Possible">The values that it can take.</param>
/// <param name="Overall">The first scores, by the distribution of all its values.</param>
/// <param name="Means">The mean of the first scores in each cell.</param>
/// <param name="Spreads">Their standard deviation.</param>
internal sealed record NodeDistribution(PossibleValues Possible, NormalScores Overall, ValueList<double> Means, ValueList<double> Spreads)
{
    /// <summary>A season in which nothing moves, as a night does for solar power, is still given this spread.</summary>
    private const double LeastSpread = 0.2;

    /// <summary>A cell stands on its own values if this share of them was seen. Otherwise the cells about it help.</summary>
    private const double LeastSeen = 0.2;

    /// <summary>
    /// The distribution of the scores in season, in each cell. They are not normal: floods are further off than droughts.
    /// </summary>
    public ValueList<Marginal> Shapes { get; private init; } = [];

    /// <summary>The distribution of the first scores over all cells, with the gaps filled; or null if there is only one cell.</summary>
    private Marginal? AllSeasons { get; init; }

    /// <summary>The distribution without its shapes, from the values that were seen; and the node's scores in season.</summary>
    public static (NodeDistribution Distribution, double[] Scores) Of(
        ReadOnlySpan<double> values, PossibleValues possible, SeasonCells cells, CellPlace[] places, int[][] rowsOfCell)
    {
        var sorted = Vectors.Sorted(values);
        var exact = possible.WithExactBounds(values);
        var overall = new NormalScores(exact, possible.WithExactBounds(sorted), possible.Bounds);
        var scores = overall.Of(exact);
        var seen = values.Contains(double.NaN)
            ? Array.ConvertAll(rowsOfCell, rows => Array.FindAll(rows, t => !double.IsNaN(exact[t])))
            : rowsOfCell;
        ValueList<double> MeansOfCells(Func<int, double> term, int reach) =>
            [.. rowsOfCell.Select((all, cell) => cells.Around(cell, seen, Enough(all), reach).Average(term))];

        // Blending between cells flattens a season's peaks. So what it leaves of each cell's mean is fitted again.
        var means = new double[cells.Count];
        for (var pass = 0; pass < (cells.LongParts > 1 ? 2 : 1); pass++)
        {
            var left = MeansOfCells(t => scores[t], 0);
            Vectors.AddScaled(1, left.Span, means);
            for (var t = 0; t < scores.Length; t++)
                scores[t] -= places[t].Blend(left.Span);
        }

        // A spread is less well measured than a mean, and its errors would bend recessions. So the cells on either side help.
        var squares = MeansOfCells(t => scores[t] * scores[t], 1);
        ValueList<double> spreads = [.. squares.Select(square => Math.Max(Math.Sqrt(square), LeastSpread))];
        for (var t = 0; t < scores.Length; t++)
            scores[t] /= places[t].Blend(spreads.Span);
        return (new(possible, overall, new(means), spreads), scores);
    }

    /// <summary>
    /// The distribution with its shapes. They are those of the scores with the gaps filled, so a drought that only other nodes saw is in
    /// them. It still becomes values by what this node saw.
    /// </summary>
    public NodeDistribution WithShapes(double[] scores, CellPlace[] places, int[][] rowsOfCell) =>
        this with
        {
            Shapes = [.. rowsOfCell.Select(rows => new Marginal(Vectors.Sorted(Array.ConvertAll(rows, t => scores[t]))))],
            AllSeasons = rowsOfCell.Length > 1 ? Together([scores], places, null) : null,
        };

    /// <summary>
    /// For each cell, the map that gives some generated scores the real ones' distribution there. Blending the cells lengthens the tails a
    /// little, so the maps are then bent to give the real distribution over all seasons too: a river's flow duration curve.
    /// </summary>
    public ValueList<Marginal> MapsFrom(double[][] pilots, CellPlace[] places, int[][] rowsOfCell)
    {
        Marginal Generated(int[] rows)
        {
            var sample = new double[pilots.Length * rows.Length];
            for (var pilot = 0; pilot < pilots.Length; pilot++)
                for (var i = 0; i < rows.Length; i++)
                    sample[pilot * rows.Length + i] = pilots[pilot][rows[i]];
            Array.Sort(sample);
            return new(sample);
        }
        ValueList<Marginal> maps = [.. Shapes.Select((real, cell) => real.From(Generated(rowsOfCell[cell])))];
        if (AllSeasons?.From(Together(pilots, places, maps)) is not { } bend)
            return maps;
        return [.. maps.Select((map, k) => map.Then(score => (bend.ValueAt(Means[k] + Spreads[k] * score) - Means[k]) / Spreads[k]))];
    }

    /// <summary>The scores in season of some values.</summary>
    public double[] ToScores(ReadOnlySpan<double> values, CellPlace[] places)
    {
        var scores = Overall.Of(Possible.WithExactBounds(values));
        return Vectors.Create(scores.Length, t => (scores[t] - places[t].Blend(Means.Span)) / places[t].Blend(Spreads.Span));
    }

    /// <summary>Turns scores in season into values, in place, after any map of the scores in each cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToValues(Span<double> scores, CellPlace[] places, ValueList<Marginal>? maps = null)
    {
        AddSeasons(scores, places, maps);
        foreach (ref var score in scores)
            score = double.IsNaN(score) ? score : Overall.ValueAt(score);
        Possible.Round(scores);
    }

    /// <summary>Turns scores in season into first scores, in place, after any map of the scores in each cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddSeasons(Span<double> scores, CellPlace[] places, ValueList<Marginal>? maps)
    {
        ReadOnlySpan<double> means = Means.Span, spreads = Spreads.Span;
        var byCell = (maps ?? []).Span;
        for (var t = 0; t < scores.Length; t++)
        {
            var (score, place) = (scores[t], places[t]);
            if (!byCell.IsEmpty)
            {
                var before = byCell[place.Before].ValueAt(score);
                score = place.Share == 0 ? before : before + place.Share * (byCell[place.After].ValueAt(score) - before);
            }
            scores[t] = place.Blend(means) + place.Blend(spreads) * score;
        }
    }

    /// <summary>The distribution of the first scores of some records together.</summary>
    private Marginal Together(double[][] records, CellPlace[] places, ValueList<Marginal>? maps)
    {
        var all = Matrix.FromRows(records);
        for (var record = 0; record < all.Rows; record++)
            AddSeasons(all.RowSpan(record), places, maps);
        Array.Sort(all.Data);
        return new(all.Data);
    }

    private static int Enough(int[] rows) => Math.Max((int)(LeastSeen * rows.Length), SeasonCells.FewestInWindow);
}

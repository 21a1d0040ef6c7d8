using System.Runtime.CompilerServices;

namespace GraphSupOU.Reports;

/// <summary>
/// Places for nodes that have no coordinates: edges pull, and all nodes push each other away (Fruchterman and Reingold, 1991).
/// </summary>
internal static class SpringLayout
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ValueList<Site> Of(Graph graph)
    {
        var (d, rounds) = (graph.Size, Math.Clamp(200_000_000 / graph.Size / graph.Size, 10, 400));
        var places = Start(graph);
        var spacing = 2 / Math.Sqrt(d);
        for (var round = 0; round < rounds; round++)
        {
            Work.ThrowIfCancelled();

            // A weak pull to the centre keeps separate components in view.
            var pushes = -0.5 * places;
            Span<double> x = places.RowSpan(0),
                y = places.RowSpan(1),
                pushX = pushes.RowSpan(0),
                pushY = pushes.RowSpan(1);
            for (var i = 0; i < d; i++)
                for (var j = 0; j < i; j++)
                {
                    double dx = x[i] - x[j],
                        dy = y[i] - y[j],
                        squared = dx * dx + dy * dy + 1e-9,
                        force = spacing * spacing / squared;
                    if (graph.Adjacency[i, j] > 0 || graph.IsDirected && graph.Adjacency[j, i] > 0)
                        force -= 4 * Math.Sqrt(squared) / spacing;
                    (pushX[i], pushY[i], pushX[j], pushY[j]) = (
                        pushX[i] + force * dx,
                        pushY[i] + force * dy,
                        pushX[j] - force * dx,
                        pushY[j] - force * dy
                    );
                }
            for (var i = 0; i < d; i++)
            {
                var step = Math.Min(1, 0.7 * spacing * (1 - (double)round / rounds) / (double.Hypot(pushX[i], pushY[i]) + 1e-12));
                (x[i], y[i]) = (x[i] + step * pushX[i], y[i] + step * pushY[i]);
            }
        }
        return [.. graph.Nodes.Select((node, i) => new Site(node, places[0, i], places[1, i]))];
    }

    /// <summary>Noise that is smoothed along the edges and then spread out by rank, which starts the springs off untangled.</summary>
    private static Matrix Start(Graph graph)
    {
        var (d, random) = (graph.Size, new SeededRandom(1));
        var averaging = SparseMatrix.NormaliseRows(graph.Adjacency.Symmetrised());
        Matrix places = new(2, d),
            mean = new(1, d);
        random.FillNormal(places.Data);
        for (var round = 0; round < Math.Min(Math.Min(d, 600), 200_000_000 / averaging.Count); round++)
            for (var axis = 0; axis < 2; axis++)
            {
                averaging.Multiply(1, places.RowSpan(axis), mean.Data);
                Vectors.AddScaled(1, mean.Data, places.RowSpan(axis));
                Vectors.Affine(0.5, places.RowSpan(axis), -0.5 * Vectors.Mean(places.RowSpan(axis)), places.RowSpan(axis));
            }
        Vectors.AddScaled(
            -Vectors.Dot(places.RowSpan(0), places.RowSpan(1)) / (Vectors.Dot(places.RowSpan(0), places.RowSpan(0)) + 1e-300),
            places.RowSpan(0),
            places.RowSpan(1)
        );
        var ranked = new Matrix(2, d);
        for (var axis = 0; axis < 2; axis++)
            foreach (var (rank, node) in Enumerable.Range(0, d).OrderBy(i => places[axis, i]).Index())
                ranked[axis, node] = 2 * (rank + random.NextDouble()) / d - 1;
        return ranked;
    }
}

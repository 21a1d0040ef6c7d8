namespace GraphSupOU.Functional;

/// <summary>The nodes from which a place is estimated.</summary>
/// <param name="Nodes">Their numbers, from the nearest.</param>
/// <param name="Weights">Their weights, which add up to 1.</param>
/// <param name="Doubt">The size of the error there, over that at a usual node which is left out.</param>
/// <param name="OwnShare">The share of the error's variance that a second sensor at the place would not share.</param>
internal sealed record Neighbourhood(ValueList<int> Nodes, ValueList<double> Weights, double Doubt, double OwnShare)
{
    /// <summary>
    /// The same for its long-term mean. Half of that doubt is about the place itself, such as its shelter, however near a node is.
    /// </summary>
    public double LevelDoubt => Math.Sqrt((1 + Doubt * Doubt) / 2);

    /// <summary>The weighted sum of some values with one row per node.</summary>
    public double[] Estimate(Matrix values)
    {
        var sum = new double[values.Columns];
        for (var k = 0; k < Nodes.Count; k++)
            Vectors.AddScaled(Weights[k], values.RowSpan(Nodes[k]), sum);
        return sum;
    }
}

/// <summary>
/// The weights of the nodes at any place. Each variogram counts by how well it predicts nodes that are left out.
/// Inverse squared distances count likewise, since with few nodes they often do better than a fitted variogram.
/// </summary>
/// <param name="Places">The nodes' places.</param>
/// <param name="Usable">The nodes that may be drawn on.</param>
/// <param name="Variograms">Each variogram, with its share and its mean error variance at the nodes.</param>
/// <param name="InverseShare">The share of the inverse squared distances.</param>
internal sealed record Kriging(
    ValueList<Site> Places, ValueList<int> Usable, ValueList<(Variogram Shape, double Share, double Variance)> Variograms,
        double InverseShare)
{
    /// <summary>A place draws on this many of the nearest nodes. Further ones would get next to no weight.</summary>
    private const int Nearest = 16;

    /// <summary>No more nodes than this are left out in turn.</summary>
    private const int MostTried = 40;

    /// <summary>
    /// What each node that is left out counts for, in the evidence for a variogram and in that for inverse distances. Both were chosen on
    /// simulated fields, where halving or doubling them changes the error by under 2%.
    /// </summary>
    private const double VariogramEvidence = 2, InverseEvidence = 0.25;

    /// <summary>A variogram with a smaller share is not worth solving for.</summary>
    private const double LeastShare = 1e-3;

    /// <summary>The nodes that are left out in turn.</summary>
    public int[] Tried => NodeNames.Evenly([.. Usable], MostTried);

    /// <summary>
    /// The fit to some values with one row per node. They are taken about zero, so that differences between means count too.
    /// </summary>
    public static Kriging Fit(ValueList<Site> places, ValueList<int> usable, Matrix values)
    {
        var plain = new Kriging(places, usable, [], 1);
        var around = Array.ConvertAll(plain.Tried, node => plain.Around(places[node], node));
        var shapes = Variogram.Candidates(Vectors.Median(around.SelectMany(each => each.Distances).Where(distance => distance > 0)));
        var trials = Work.Map(around.Length, k => Trial.Of(plain.Tried[k], around[k], shapes, values));

        // This is the likelihood of the errors, were they normal and independent, with the variogram's scale at its best.
        var losses = Vectors.Create(shapes.Length, s =>
            trials.Average(trial => Math.Log(trial.Fits[s].Variance))
            + Math.Log(trials.Average(trial => trial.MeanSquare(trial.Fits[s].Weights) / trial.Fits[s].Variance)));
        var shares = Shares(losses, VariogramEvidence * trials.Length);
        double[] errors =
        [
            trials.Average(trial => trial.MeanSquare(Matrix.FromRows([.. trial.Fits.Select(fit => fit.Weights)]).WeightedRows(shares))),
            trials.Average(trial => trial.MeanSquare(trial.Nodes.Inverse)),
        ];
        return plain with
        {
            Variograms = [.. shapes.Select((shape, s) => (shape, shares[s], trials.Average(trial => trial.Fits[s].Variance))).Where(
                each => each.Item2 > 0)],
            InverseShare = Shares(Array.ConvertAll(errors, Math.Log), InverseEvidence * trials.Length)[1],
        };
    }

    /// <summary>The neighbourhood of a node, without it.</summary>
    public Neighbourhood Without(int node) => At(Places[node], node);

    /// <summary>The neighbourhood of a place.</summary>
    public Neighbourhood At(Site place, int leftOut = -1)
    {
        var near = Around(place, leftOut);
        var weights = Vectors.Scaled(InverseShare, near.Inverse);
        double variance = 0, ownShare = 0;
        foreach (var (shape, share, usual) in Variograms)
        {
            var kriged = shape.Krige(near.Between, near.Distances);
            Vectors.AddScaled((1 - InverseShare) * share, kriged.Weights, weights);
            variance += share * kriged.Variance / usual;
            ownShare += share * Math.Min(shape.Nugget / kriged.Variance, 1);
        }
        return new(new(near.Numbers), new(weights), Math.Sqrt(variance), Math.Min(ownShare, 1));
    }

    /// <summary>Shares that add up to 1, and fall by a factor of e for each unit of loss times the evidence.</summary>
    private static double[] Shares(double[] losses, double evidence)
    {
        var least = losses.Min();
        var shares = Array.ConvertAll(losses, loss => Math.Exp(evidence * (least - loss)) is >= LeastShare and var share ? share : 0);
        return Vectors.Scaled(1 / Vectors.Sum(shares), shares);
    }

    private NearNodes Around(Site place, int leftOut)
    {
        int[] near = [.. Usable.Where(node => node != leftOut).OrderBy(node => place.DistanceTo(Places[node])).Take(Nearest)];
        return new(
            near,
            Array.ConvertAll(near, node => place.DistanceTo(Places[node])),
            Matrix.Create(near.Length, near.Length, (i, j) => Places[near[i]].DistanceTo(Places[near[j]]))
        );
    }

    /// <summary>The nodes nearest to a place, with their distances to it and between themselves.</summary>
    private sealed record NearNodes(int[] Numbers, double[] Distances, Matrix Between)
    {
        /// <summary>The weights by inverse squared distances. Nodes at the very place share nearly all.</summary>
        public double[] Inverse
        {
            get
            {
                var weights = Array.ConvertAll(Distances, distance => Math.Pow(distance + 1e-9 * Distances[^1] + 1e-30, -2));
                return Vectors.Scaled(1 / Vectors.Sum(weights), weights);
            }
        }
    }

    /// <summary>One node that is left out.</summary>
    /// <param name="Nodes">Those near it.</param>
    /// <param name="Moments">The second moments of their differences from it.</param>
    /// <param name="Fits">Their weights and the error variance, by each variogram.</param>
    private sealed record Trial(NearNodes Nodes, Matrix Moments, (double[] Weights, double Variance)[] Fits)
    {
        public static Trial Of(int node, NearNodes near, Variogram[] shapes, Matrix values)
        {
            var differences = Matrix.FromRows(Array.ConvertAll(near.Numbers, other => values.RowSpan(other).ToArray()));
            for (var k = 0; k < differences.Rows; k++)
                Vectors.AddScaled(-1, values.RowSpan(node), differences.RowSpan(k));
            var moments = MatrixProduct.Gram(differences.View, 1.0 / values.Columns);
            return new(near, moments, Array.ConvertAll(shapes, shape => shape.Krige(near.Between, near.Distances)));
        }

        /// <summary>The mean squared error of some weights that add up to 1. It is never quite 0, so that it has a logarithm.</summary>
        public double MeanSquare(double[] weights) => Math.Max(Vectors.Dot(weights, Moments.Times(weights)), 1e-300);
    }
}

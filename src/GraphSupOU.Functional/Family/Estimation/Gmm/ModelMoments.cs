namespace GraphSupOU.Functional;

/// <summary>
/// The model's side of the moment function at given π and c, which is affine in the remaining parameters b. Where all of μ is free,
/// b holds E X in its place, and where all of Σ is, V: the map is then close to the identity, and needs no Lyapunov equation.
/// </summary>
internal sealed class ModelMoments
{
    private readonly MomentLayout layout;
    private readonly LevyParameters levy;
    private readonly Dynamics dynamics;
    private readonly bool isAveraged;

    /// <summary>The propagator R of each part at each lag.</summary>
    private readonly Matrix[][] propagators;

    public ModelMoments(MomentLayout layout, LevyParameters levy, Graph graph, Candidate candidate)
    {
        this.layout = layout;
        this.levy = levy;
        dynamics = new Dynamics(graph, candidate.NetworkEffect, candidate.Mixing);
        isAveraged = candidate.Observation.IsAveraged;
        Matrix[] OfPart(int part) =>
            [.. Enumerable.Range(0, layout.Lags + 1).Select(lag => candidate.Observation.Propagator(dynamics, part, lag))];
        propagators = [.. Enumerable.Range(0, dynamics.Parts.Count).Select(OfPart)];
    }

    /// <summary>The moments that the held entries of μ and Σ give.</summary>
    public double[] Offset =>
        field ??=
            levy.MeanIsFree && levy.CovarianceIsFree
                ? new double[layout.Count]
                : Pack(MeanMap.Times(levy.HeldMean), dynamics.PartVariances(levy.HeldCovariance));

    private Matrix MeanMap => field ??= dynamics.MeanMap;

    private bool HoldsVariance => levy.CovarianceIsFree && dynamics.Parts.Count == 1;

    /// <summary>The linear part of the map.</summary>
    public double[] Apply(double[] b) =>
        Pack(
            levy.MeanIsFree ? levy.Mean(b) : MeanMap.Times(levy.Mean(b)),
            HoldsVariance ? [levy.Covariance(b)] : dynamics.PartVariances(FreeCovariance(b))
        );

    /// <summary>The transpose of <see cref="Apply"/>.</summary>
    public double[] ApplyAdjoint(double[] moments)
    {
        var (products, mean) = (layout.Unpack(moments), moments[..layout.Nodes]);
        var covariance = dynamics.Sum(part =>
        {
            var sum = isAveraged ? products[0].Symmetrised() * propagators[part][0] : products[0].Copy();
            for (var lag = 1; lag < products.Length; lag++)
                MatrixProduct.Add(1, products[lag].View, propagators[part][lag].View, sum.View);
            return HoldsVariance ? sum : dynamics.Parts[part].Mass * dynamics.Drifts[part].Lyapunov.SolveAdjoint(sum);
        });
        if (levy.CovarianceIsFree && !HoldsVariance)
            covariance = -1 / dynamics.Mixing.MeanInverseRate * Lyapunov.Apply(dynamics.MeanDrift.Matrix.Transpose(), covariance);
        return levy.Gather(levy.MeanIsFree ? mean : MeanMap.Transpose().Times(mean), covariance);
    }

    /// <summary>μ and Σ for a value of b.</summary>
    public LevyMoments ToLevy(double[] b)
    {
        var mean =
            !levy.MeanIsFree ? levy.Mean(b)
            : dynamics.Parts.Count == 1 ? Vectors.Scaled(1 / dynamics.Mixing.MeanInverseRate, dynamics.MeanDrift.ShocksFor(levy.Mean(b)))
            : new LowerUpper(MeanMap).Solve(levy.Mean(b));
        Vectors.AddScaled(1, levy.HeldMean, mean);
        return new LevyMoments(new(mean), FreeCovariance(b) + levy.HeldCovariance);
    }

    private Matrix FreeCovariance(double[] b) =>
        levy.CovarianceIsFree ? 1 / dynamics.Mixing.MeanInverseRate * dynamics.MeanDrift.ShocksFor(levy.Covariance(b)) : levy.Covariance(b);

    private double[] Pack(double[] mean, Matrix[] variances) =>
        layout.Pack(mean, lag => dynamics.Sum(part => Product(variances[part], part, lag)));

    /// <summary>E[z_t·z_{t+lag}ᵀ] = V·Rᵀ for one part, or at lag 0 its symmetric part.</summary>
    private Matrix Product(Matrix variance, int part, int lag)
    {
        if (lag == 0 && !isAveraged)
            return variance;
        var product = MatrixProduct.Of(variance.View, propagators[part][lag].View.Transposed);
        return lag == 0 ? product.Symmetrised() : product;
    }
}

namespace GraphSupOU.Functional;

/// <summary>Fills a span with one jump.</summary>
internal delegate void JumpSampler(SeededRandom random, Span<double> jump);

/// <summary>The law of one jump U, which moves every node at once.</summary>
public abstract record JumpLaw
{
    private protected JumpLaw(ValueList<double> mean, Matrix covariance) => (Mean, Covariance) = (mean, covariance);

    /// <summary>E U.</summary>
    public ValueList<double> Mean { get; }

    /// <summary>var U.</summary>
    public Matrix Covariance { get; }

    /// <summary>Normal jumps.</summary>
    public static Fin<JumpLaw> Normal(IEnumerable<double> mean, Matrix covariance) =>
        Elliptical([.. mean], covariance, double.PositiveInfinity);

    /// <summary>Independent standard normal jumps at each of a number of nodes, as in the paper.</summary>
    public static Fin<JumpLaw> StandardNormal(int nodes) =>
        (Check.AtLeast(nodes, 1, "The number of nodes") ?? Limits.CheckNodes(nodes)) is { } error
            ? error
            : Normal(new double[nodes], Matrix.Identity(nodes));

    /// <summary>
    /// Multivariate Student t jumps with more than 2 degrees of freedom. The covariance is that of the jumps, not the scale matrix.
    /// </summary>
    public static Fin<JumpLaw> StudentT(double degreesOfFreedom, IEnumerable<double> mean, Matrix covariance) =>
        Elliptical([.. mean], covariance, degreesOfFreedom);

    /// <summary>Independent exponential jumps, with a mean for each node.</summary>
    public static Fin<JumpLaw> Exponential(IEnumerable<double> mean) => Gamma(1, mean);

    /// <summary>Independent gamma jumps, with one shape and a mean for each node.</summary>
    public static Fin<JumpLaw> Gamma(double shape, IEnumerable<double> mean)
    {
        var means = mean.ToValueList();
        return Check.Build<JumpLaw>(
            () => new GammaJumps(shape, means),
            Check.Positive(shape, "The shape"),
            Check.That(
                means.Count > 0 && means.All(value => value > 0 && double.IsFinite(value)),
                $"Each mean must be a finite number above 0, but they are {means}."
            )
        );
    }

    /// <summary>Jumps from a sampler of your own.</summary>
    /// <param name="mean">The mean of what it draws.</param>
    /// <param name="covariance">The covariance of what it draws.</param>
    /// <param name="sample">Draws one jump, using only the generator that it is given. It may be called from several threads.</param>
    public static Fin<JumpLaw> Custom(IEnumerable<double> mean, Matrix covariance, Func<Random, double[]> sample)
    {
        var means = mean.ToValueList();
        return Check.Build<JumpLaw>(
            () => new CustomJumps(means, covariance, sample),
            LevyBasis.CheckMoments(means, covariance),
            Check.That(sample(new SeededRandom(0)).Length == means.Count, $"The sampler must return {means.Count} values, one per node.")
        );
    }

    internal abstract JumpSampler Sampler();

    /// <summary>A sampler of N(0, covariance), which skips the matrix product when the nodes are independent.</summary>
    internal static JumpSampler CentredNormal(Matrix covariance)
    {
        var scales = covariance.Diagonal().Select(variance => Math.Sqrt(Math.Max(variance, 0))).ToArray();
        if (covariance == Matrix.FromDiagonal(covariance.Diagonal()))
            return (random, jump) =>
            {
                random.FillNormal(jump);
                TensorPrimitives.Multiply(jump, scales, jump);
            };
        var root = Semidefinite.Root(covariance);
        return (random, jump) =>
        {
            random.FillNormal(jump);
            root.Times(jump).CopyTo(jump);
        };
    }

    private static Fin<JumpLaw> Elliptical(ValueList<double> mean, Matrix covariance, double degrees) =>
        Check.Build<JumpLaw>(
            () => new EllipticalJumps(mean, covariance, degrees),
            LevyBasis.CheckMoments(mean, covariance),
            Check.That(degrees > 2, $"Student t jumps need more than 2 degrees of freedom to have a variance, but have {degrees}.")
        );
}

/// <summary>Student t, or normal if the degrees of freedom are infinite.</summary>
internal sealed record EllipticalJumps(ValueList<double> Mean, Matrix Covariance, double Degrees) : JumpLaw(Mean, Covariance)
{
    internal override JumpSampler Sampler()
    {
        var normal = CentredNormal(Covariance);
        return (random, jump) =>
        {
            normal(random, jump);
            if (double.IsFinite(Degrees))
                Vectors.Scale(Math.Sqrt((Degrees - 2) / (2 * random.NextGamma(Degrees / 2))), jump);
            Vectors.AddScaled(1, Mean.Span, jump);
        };
    }
}

internal sealed record GammaJumps(double Shape, ValueList<double> Mean)
    : JumpLaw(Mean, Matrix.FromDiagonal(Mean.Select(mean => mean * mean / Shape)))
{
    internal override JumpSampler Sampler() =>
        (random, jump) =>
        {
            for (var i = 0; i < jump.Length; i++)
                jump[i] = Mean[i] / Shape * random.NextGamma(Shape);
        };
}

internal sealed record CustomJumps(ValueList<double> Mean, Matrix Covariance, Func<Random, double[]> Sample) : JumpLaw(Mean, Covariance)
{
    internal override JumpSampler Sampler() => (random, jump) => Sample(random).CopyTo(jump);
}

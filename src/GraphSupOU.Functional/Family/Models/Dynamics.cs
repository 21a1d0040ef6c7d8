using System.Numerics;

namespace GraphSupOU.Functional;

/// <summary>How shocks spread and fade: the linear maps between the Lévy moments (μ, Σ) and the moments of the process.</summary>
internal sealed class Dynamics
{
    public Dynamics(Graph graph, double networkEffect, MixingMeasure mixing)
    {
        Graph = graph;
        Mixing = mixing;
        Parts = mixing.Parts(networkEffect);
        Drifts = [.. Parts.Select(part => new Drift(graph, part.NetworkEffect))];
        MeanDrift = Parts.Count == 1 ? Drifts[0] : new Drift(graph, networkEffect);
    }

    public Graph Graph { get; }

    public MixingMeasure Mixing { get; }

    public IReadOnlyList<MixingPart> Parts { get; }

    /// <summary>The K of each part.</summary>
    public IReadOnlyList<Drift> Drifts { get; }

    public Drift MeanDrift { get; }

    /// <summary>The matrix that takes μ to E X.</summary>
    public Matrix MeanMap => Sum(i => Parts[i].Mass * Drifts[i].NegativeInverse);

    /// <summary><see cref="MeanMap"/> times μ, with no inverse.</summary>
    public ValueList<double> MeanFor(ValueList<double> levyMean)
    {
        var mean = new double[Graph.Size];
        foreach (var (part, drift) in Parts.Zip(Drifts))
            Vectors.AddScaled(-part.Mass, new LowerUpper(drift.Matrix).Solve(levyMean.Span), mean);
        return new(mean);
    }

    /// <summary>m·P for each part. They sum to var X.</summary>
    public Matrix[] PartVariances(Matrix levyCovariance) =>
        [.. Parts.Select((part, i) => part.Mass * Drifts[i].VarianceFor(levyCovariance).Symmetrised())];

    /// <summary>
    /// A Σ that may have negative eigenvalues, made a true covariance. A mode's variance is its Σ over its rate, so the least addition to a
    /// slow mode's Σ would swell the process. The repair is therefore made among the modes, and keeps the variance of each.
    /// With no real modes, it keeps the sum of the nodes' variances.
    /// </summary>
    public Matrix Repaired(Matrix levyCovariance)
    {
        if (Cholesky.Of(levyCovariance).Succeeded)
            return levyCovariance;
        if (Graph.Modes is { AreReal: true } modes)
            return modes.ToNodes.Sandwich(Semidefinite.Repair(modes.ToModes.Sandwich(levyCovariance))).Symmetrised();
        double Total(Matrix shocks) => PartVariances(shocks).Sum(variance => variance.Diagonal().Sum());
        var repaired = Semidefinite.Repair(levyCovariance);
        return Total(levyCovariance) / Total(repaired) is > 0 and < double.PositiveInfinity and var factor ? factor * repaired : repaired;
    }

    /// <summary>φ(−K·time) for one part.</summary>
    public Matrix PartAutocorrelation(int part, double time) => Drifts[part].Autocorrelation(Parts[part].Mixing, time);

    /// <summary>cov(X_time, X_0) for time ≥ 0.</summary>
    public Matrix Autocovariance(IReadOnlyList<Matrix> partVariances, double time) =>
        Sum(i => PartAutocorrelation(i, time) * partVariances[i]);

    public Matrix Sum(Func<int, Matrix> ofPart) => Enumerable.Range(0, Parts.Count).Select(ofPart).Aggregate((a, b) => a + b);

    /// <summary>Each part's share of the variance of the mode with a given eigenvalue, and its rate there.</summary>
    public (double Share, Complex Rate)[] ModeParts(Complex eigenvalue)
    {
        var parts = new (double Share, Complex Rate)[Parts.Count];
        var total = 0.0;
        for (var i = 0; i < parts.Length; i++)
        {
            var rate = Drifts[i].Rate(eigenvalue);
            parts[i] = (Parts[i].Mass / rate.Real, rate);
            total += parts[i].Share;
        }
        return Array.ConvertAll(parts, part => (part.Share / total, part.Rate));
    }

    /// <summary>The real part of a mode's autocorrelation at many times.</summary>
    public double[] ModeAutocorrelations(Complex eigenvalue, double[] times)
    {
        var sum = new double[times.Length];
        foreach (var ((share, rate), part) in ModeParts(eigenvalue).Zip(Parts))
            Vectors.AddScaled(
                share,
                rate.Imaginary == 0
                    ? part.Mixing.Autocorrelations(rate.Real, times)
                    : Array.ConvertAll(times, time => part.Mixing.Autocorrelation(rate * time).Real),
                sum
            );
        return sum;
    }

    /// <summary>The μ and Σ that give a mean and variance: −K·mean/m and −(KV + VKᵀ)/m, when there is one part.</summary>
    public LevyMoments LevyMomentsFor(ReadOnlySpan<double> mean, Matrix variance)
    {
        var m = Mixing.MeanInverseRate;
        if (Parts.Count == 1)
            return new LevyMoments(new(Vectors.Scaled(1 / m, MeanDrift.ShocksFor(mean))), 1 / m * MeanDrift.ShocksFor(variance));

        // With several parts there is no closed form, but the formula for their mean drift is close enough to precondition a solver.
        Matrix Guess(double[] entries) => 1 / m * MeanDrift.ShocksFor(new Matrix(Graph.Size, Graph.Size, entries));
        var solved = Krylov.SolveGeneral(entries => PartVariances(Guess(entries)).Aggregate((a, b) => a + b).Data, variance.Data);
        return new LevyMoments(new(new LowerUpper(MeanMap).Solve(mean)), Guess(solved));
    }
}

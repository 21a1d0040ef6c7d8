namespace GraphSupOU.Functional;

/// <summary>The path of one part of a model, which has a single network effect: its drift, its jumps and its Brownian shocks.</summary>
internal sealed class PartSimulation
{
    /// <summary>
    /// The most numbers drawn for jumps before the first row. Older jumps are so many that their sum is drawn as a Gaussian.
    /// </summary>
    private const double PastBudget = 5e6;

    private readonly MixingPart part;
    private readonly Drift drift;
    private readonly Flow flow;
    private readonly SimulationOptions options;
    private readonly SeededRandom random;
    private readonly Matrix states;

    private PartSimulation(SupOUModel model, int index, int rows, SimulationOptions options, long seed)
    {
        (part, drift, this.options, random) = (model.Dynamics.Parts[index], model.Dynamics.Drifts[index], options, new SeededRandom(seed));
        flow = Flow.For(model.Graph, part.NetworkEffect);
        states = new Matrix(rows + (options.BurnIn ?? 0), flow.Stride);
    }

    /// <summary>Adds one part to a path that has one row per node.</summary>
    public static void AddTo(Matrix path, SupOUModel model, int index, SimulationOptions options, long seed)
    {
        var simulation = new PartSimulation(model, index, path.Columns, options, seed);
        CompoundPoissonBasis[] streams = [.. model.Levy.JumpStreams];
        var inflow = model.Levy.Mean.ToArray();
        Array.ForEach(streams, stream => Vectors.AddScaled(-1, stream.Mean.Span, inflow));
        var level = inflow.Any(value => value != 0) ? simulation.Level(inflow) : inflow;
        simulation.AddJumps(streams, level);
        if (model.Levy.Diffusion is { MaxAbs: > 0 } diffusion)
            simulation.AddDiffusion(diffusion);
        simulation.flow.AddToNodes(simulation.states.View.RowRange(options.BurnIn ?? 0, path.Columns), path.View);
        for (var node = 0; node < path.Rows; node++)
            Vectors.Affine(1, path.RowSpan(node), level[node], path.RowSpan(node));
    }

    private double[] Level(ReadOnlySpan<double> mean) => Vectors.Scaled(part.Mass, drift.NegativeInverse.Times(mean));

    private Matrix Variance(Matrix covariance) => part.Mass * drift.Lyapunov.Solve(covariance);

    private RateAtoms Atoms(double digits) =>
        part.Mixing.Discretise(new Resolution(2 * states.Rows * options.Delta, digits, drift.Refinement));

    private void AddJumps(CompoundPoissonBasis[] streams, double[] level)
    {
        var sum = new JumpPath(flow, states, options, drift.Refinement, part.Mixing.FewRates?.ToArray());
        if (options.BurnIn is not null && Atoms(9) is var atoms)
            for (var i = 0; i < atoms.Count; i++)
                Vectors.Affine(-atoms.Shares[i], level, 0, sum.Add(0, atoms.Rates[i]));
        if (streams.Length > 0)
        {
            var sample = Mixture(streams);
            var intensity = part.Weight * streams.Sum(stream => stream.Intensity);
            if (options.BurnIn is null)
                AddPast(sum, new SumBasis([.. streams]), intensity, sample);
            var rate = part.Mixing.RateSampler(lasting: false);
            for (
                var time = random.NextExponential() / intensity;
                time <= states.Rows * options.Delta;
                time += random.NextExponential() / intensity
            )
                sample(random, sum.Add(time, rate(random)));
        }
        sum.Finish();
    }

    /// <summary>
    /// The jumps still felt at time 0. Their ages times their rates are a
    /// Poisson process of intensity ϱ·m, and their rates have the law θ⁻¹π/m.
    /// </summary>
    private void AddPast(JumpPath sum, LevyBasis jumps, double intensity, JumpSampler sample)
    {
        var density = intensity * part.Mixing.MeanInverseRate;
        var oldest = Math.Min(flow.Horizon, PastBudget / Math.Max(flow.Size, 25) / density);
        var rate = part.Mixing.RateSampler(lasting: true);
        for (var age = random.NextExponential() / density; age < oldest; age += random.NextExponential() / density)
            sample(random, sum.Add(0, rate(random), age));
        if (oldest == flow.Horizon)
            return;
        var (atoms, level, normal) = (Atoms(9), Level(jumps.Mean.Span), JumpLaw.CentredNormal(Variance(jumps.Covariance)));
        for (var i = 0; i < atoms.Count; i++)
        {
            var older = sum.Add(0, atoms.Rates[i], oldest);
            normal(random, older);
            Vectors.Scale(Math.Sqrt(atoms.Shares[i]), older);
            Vectors.AddScaled(atoms.Shares[i], level, older);
        }
    }

    private static JumpSampler Mixture(CompoundPoissonBasis[] streams)
    {
        var (samplers, total) = (Array.ConvertAll(streams, stream => stream.Jumps.Sampler()), streams.Sum(stream => stream.Intensity));
        return samplers.Length == 1
            ? samplers[0]
            : (random, jump) =>
            {
                var (index, left) = (0, total * random.NextDouble());
                while (index < streams.Length - 1 && (left -= streams[index].Intensity) > 0)
                    index++;
                samplers[index](random, jump);
            };
    }

    /// <summary>One exact Gaussian OU recursion for each rate of a sum of exponentials that is within 1e-5 of φ.</summary>
    private void AddDiffusion(Matrix covariance)
    {
        var atoms = Atoms(5);
        var diffusion = new DiffusionPath(flow, states, Variance(covariance), options, random);
        for (var i = 0; i < atoms.Count; i++)
        {
            Work.Report("simulating", i, atoms.Count);
            diffusion.Add(atoms.Rates[i] * options.Delta, Math.Sqrt(atoms.Shares[i]));
        }
    }
}

namespace GraphSupOU.Functional;

/// <summary>The values of the parameters at one point of a search.</summary>
internal sealed record Candidate(MixingMeasure Mixing, double NetworkEffect, Observation Observation);

/// <summary>
/// The box in which an estimator searches: a family's parameters, c and perhaps the measurement noise, less those held fixed,
/// each on a scale where the loss is roughly quadratic. Times are counted in rows, so the search is the same for every Δ.
/// </summary>
internal sealed class ParameterSpace
{
    private static readonly FamilyParameter NoiseVariance = new("noise", 1e-6, 2);
    private const double FirstNoise = 0.1;

    private readonly FamilyParameter[] parameters;

    /// <summary>For each parameter, the value at which it is held, or NaN.</summary>
    private readonly double[] held;

    /// <summary>For each parameter, the unit in which its range is given.</summary>
    private readonly double[] units;

    /// <summary>The box, by coordinate.</summary>
    private readonly double[] lower;
    private readonly double[] upper;

    /// <summary>The parameter behind each coordinate.</summary>
    private readonly int[] searched;

    /// <summary>The weights that are not held.</summary>
    private readonly int[] freeWeights;
    private readonly int familyCount;

    /// <summary>The positions of c and of the noise among the parameters, or −1.</summary>
    private readonly int effectIndex;
    private readonly int noiseIndex;
    private readonly Observation observation;

    private ParameterSpace(MixingFamily family, Observation observation, Dictionary<string, double> fixedValues, double? noiseUnit)
    {
        var noise = noiseUnit is not null;
        Family = family;
        this.observation = observation;
        parameters = ParametersOf(family, noise);
        familyCount = family.Parameters.Count;
        effectIndex = family.HoldsEffects ? -1 : familyCount;
        noiseIndex = noise ? parameters.Length - 1 : -1;
        held = Array.ConvertAll(parameters, parameter => fixedValues.GetValueOrDefault(parameter.Name, double.NaN));
        units = Array.ConvertAll(parameters, parameter =>
            parameter == NoiseVariance ? noiseUnit!.Value : Math.Pow(observation.Delta, parameter.TimePower)
        );
        var free = Enumerable.Range(0, parameters.Length).Where(i => double.IsNaN(held[i])).ToArray();

        // Free weights are searched as log ratios to the last of them, which therefore has no coordinate.
        freeWeights = [.. free.Where(i => parameters[i].Scale == ParameterScale.Weight)];
        searched = [.. free.Except(freeWeights.TakeLast(1))];
        Reported = [.. free.Where(i => freeWeights.Length > 1 || !freeWeights.Contains(i))];
        lower = Array.ConvertAll(searched, i => parameters[i].ToSearchScale(parameters[i].Lower));
        upper = Array.ConvertAll(searched, i => parameters[i].ToSearchScale(parameters[i].Upper));
    }

    public MixingFamily Family { get; }

    public int Dimension => searched.Length;

    public Minimiser Minimiser => new(lower, upper);

    /// <summary>The positions of the parameters that are estimated.</summary>
    private int[] Reported { get; }

    public static FamilyParameter[] ParametersOf(MixingFamily family, bool noise) =>
        [
            .. family.Parameters,
            .. family.HoldsEffects ? [] : new[] { FamilyParameter.Effect("c") },
            .. noise ? [NoiseVariance] : Array.Empty<FamilyParameter>(),
        ];

    /// <summary>
    /// The space for a graph. With no edges, every network effect is held at zero. Given a unit for it, the noise is searched too.
    /// </summary>
    public static ParameterSpace For(
        MixingFamily family,
        Graph graph,
        Observation observation,
        IEnumerable<FixedValue> held,
        double? noiseUnit = null
    )
    {
        var values = held.ToDictionary(value => value.Name, value => value.Value);
        foreach (
            var effect in ParametersOf(family, noise: false)
                .Where(parameter => parameter.Scale == ParameterScale.Correlation && graph.Averaging.Count == 0)
        )
            values.TryAdd(effect.Name, 0);
        return new ParameterSpace(family, observation, values, noiseUnit);
    }

    /// <summary>The error for a held value that is no parameter of the family, or lies outside its range.</summary>
    public static Error? CheckFixed(MixingFamily family, bool noise, ValueList<FixedValue> held)
    {
        if (held.DistinctBy(value => value.Name).Count() < held.Count)
            return CodedError.Invalid("A parameter is held more than once. Give each one value.");
        var fixedValues = held.ToDictionary(value => value.Name, value => value.Value);
        var known = ParametersOf(family, noise).ToDictionary(parameter => parameter.Name);
        var weights = known
            .Values.Where(parameter => parameter.Scale == ParameterScale.Weight)
            .Select(parameter => fixedValues.GetValueOrDefault(parameter.Name))
            .ToValueList();
        return fixedValues
            .Select(pair =>
                known.TryGetValue(pair.Key, out var parameter)
                    ? Check.That(
                        double.IsFinite(parameter.ToSearchScale(pair.Value)),
                        $"'{pair.Key}' cannot be held at {pair.Value}, which is outside its range."
                    )
                    : CodedError.Invalid(
                        $"'{pair.Key}' is not a parameter of {family.Name}, which has {Wording.Names(known.Keys)}.{Wording.DidYouMean(pair.Key, known.Keys)}"
                    )
            )
            .FirstOrDefault(error => error is not null)
            ?? (
                weights.Count == 0 ? null
                : weights.Contains(0) ? Check.That(weights.Sum() < 1, $"The weights that are held must sum to less than 1.")
                : ExponentialMixing.CheckWeights(weights)
            );
    }

    public Candidate? At(double[] point) => Build(Values(point));

    /// <summary>The best few of the family's starts, crossed with several network effects.</summary>
    public IEnumerable<double[]> BestStarts(Func<double[], double> loss, int count, params double[] effects) =>
        (
            from start in Family.Starts
            from effect in effectIndex >= 0 && double.IsNaN(held[effectIndex]) ? effects : [0]
            let values = effectIndex >= 0 ? start.Append(effect) : start
            select PointOf([.. values.Append(FirstNoise).Zip(units, (value, unit) => value * unit)])
        )
            .DistinctBy(point => new ValueList<double>(point))
            .OrderBy(point => loss(point) is var value && double.IsNaN(value) ? double.PositiveInfinity : value)
            .Take(count);

    /// <summary>The same minimum with the family's components in their standard order, unless some are held by name.</summary>
    public Minimum InStandardOrder(Minimum minimum)
    {
        var values = Values(minimum.Point);
        double[] ordered = [.. Family.InStandardOrder(values[..familyCount]), .. values[familyCount..]];
        return ordered.SequenceEqual(values) || ordered.Where((value, i) => !double.IsNaN(held[i]) && value != held[i]).Any()
            ? minimum
            : minimum with
            {
                Point = PointOf(ordered),
            };
    }

    /// <summary>The coordinates that lie at the edge of the box.</summary>
    public int[] AtBound(double[] point) =>
        [.. Enumerable.Range(0, Dimension).Where(k => Math.Min(point[k] - lower[k], upper[k] - point[k]) < 0.02)];

    public string NameOf(int coordinate) => parameters[searched[coordinate]].Name;

    /// <summary>The fit at a minimum, with its status and the warnings that follow from it.</summary>
    public Fit ToFit(Estimator estimator, Graph graph, Minimum minimum)
    {
        var values = Values(minimum.Point);
        var candidate = Build(values)!;
        var bound = AtBound(minimum.Point);
        bool IsUpper(int k) => minimum.Point[k] > (lower[k] + upper[k]) / 2;
        return new Fit(estimator, graph, observation.Delta, Family, candidate.NetworkEffect, candidate.Mixing)
        {
            Estimates = [.. Reported.Select(i => new Estimate(parameters[i].Name, values[i]))],
            NoiseVariance = candidate.Observation.Noise,
            Sampling = observation.Sampling,
            Evidence = new Evidence { Bounds = [.. bound.Select(k => new Bound(NameOf(k), IsUpper(k)))] },
            Loss = minimum.Loss,
            Status =
                !minimum.Converged ? FitStatus.IterationLimit
                : bound.Length > 0 ? FitStatus.AtBound
                : FitStatus.Converged,
        }.Warn([
            .. bound.Select(k => FitWarnings.AtBound(Family, graph, NameOf(k), values[searched[k]], IsUpper(k))),
            minimum.Converged ? null : FitWarnings.NotConverged,
            graph.Averaging.Count == 0 && graph.Size > 1 ? FitWarnings.NoEdges : null,
        ]);
    }

    /// <summary>
    /// The fit with intervals, by the delta method on each parameter's own scale, which keeps them within its range.
    /// The covariance is that of the listed coordinates; a parameter that moves with none of them gets no interval.
    /// </summary>
    public Fit WithIntervals(Fit fit, double[] point, int[] coordinates, Matrix covariance, double level, double degrees)
    {
        var criticalValue = MathNet.Numerics.Distributions.StudentT.InvCDF(0, 1, degrees, (1 + level) / 2);
        var values = Values(point);
        var slopes = Minimiser.Jacobian(at => [.. Values(at).Select((value, i) => parameters[i].ToSearchScale(value))], point);
        var vague = new List<string>();
        ValueList<Estimate> estimates =
        [
            .. Reported.Select(i =>
            {
                var (parameter, gradient) = (parameters[i], Array.ConvertAll(coordinates, k => slopes[k][i]));
                var (centre, error) = (parameter.ToSearchScale(values[i]), Math.Sqrt(Vectors.Dot(gradient, covariance.Times(gradient))));
                double At(double shift) => parameter.FromSearchScale(centre + shift);
                if (error > 3 && parameter.Scale != ParameterScale.Plain)
                    vague.Add(parameter.Name);
                return !(error > 0 && double.IsFinite(error))
                    ? new Estimate(parameter.Name, values[i])
                    : new Estimate(parameter.Name, values[i])
                    {
                        StandardError = error * (At(1e-5) - At(-1e-5)) / 2e-5,
                        Interval = new Interval(At(-criticalValue * error), At(criticalValue * error)),
                        Degrees = degrees,
                    };
            }),
        ];
        return (fit with { Estimates = estimates }).Warn(vague.Count > 0 ? FitWarnings.NotIdentified(vague) : null);
    }

    /// <summary>Every parameter's value: the family's, then c, then the noise.</summary>
    public double[] Values(double[] point)
    {
        var values = held.AsSpan().ToArray();
        for (var k = 0; k < searched.Length; k++)
        {
            var parameter = parameters[searched[k]];
            values[searched[k]] =
                parameter.Scale == ParameterScale.Weight ? Math.Exp(point[k]) : parameter.FromSearchScale(point[k]) * units[searched[k]];
        }
        return freeWeights.Length > 0 ? WithWeightsShared(values) : values;
    }

    /// <summary>Turns the free weights from ratios into shares of what the held ones leave.</summary>
    private double[] WithWeightsShared(double[] values)
    {
        values[freeWeights[^1]] = 1;
        var spare = 1 - held.Where((value, i) => parameters[i].Scale == ParameterScale.Weight && !double.IsNaN(value)).Sum();
        var total = freeWeights.Sum(i => values[i]);
        Array.ForEach(freeWeights, i => values[i] *= spare / total);
        return values;
    }

    /// <summary>The inverse of <see cref="Values"/>, moved into the box.</summary>
    public double[] PointOf(double[] values) => Vectors.Create(Dimension, k =>
        {
            var i = searched[k];
            var point =
                parameters[i].Scale == ParameterScale.Weight
                    ? Math.Log(values[i] / values[freeWeights[^1]])
                    : parameters[i].ToSearchScale(values[i] / units[i]);
            return Math.Clamp(point, lower[k], upper[k]);
        });

    private Candidate? Build(double[] values) =>
        Family.Build(values.AsSpan(0, familyCount)) is { } mixing
            ? new Candidate(
                mixing,
                mixing.OwnNetworkEffect ?? values[effectIndex],
                noiseIndex < 0 ? observation : observation with { Noise = values[noiseIndex] }
            )
            : null;
}

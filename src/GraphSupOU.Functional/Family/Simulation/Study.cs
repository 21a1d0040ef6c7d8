namespace GraphSupOU.Functional;

/// <summary>
/// How one parameter was estimated over the runs of a study. Measures of error are null where the truth has no such parameter.
/// </summary>
/// <param name="Name">The parameter.</param>
/// <param name="Truth">Its true value.</param>
/// <param name="Values">Its estimate in each run that has one.</param>
/// <param name="Coverage">Among the runs with an interval, the share whose interval holds the truth.</param>
/// <param name="RunsWithInterval">The number of runs with an interval.</param>
public sealed record ParameterSummary(string Name, double? Truth, ValueList<double> Values, double? Coverage, int RunsWithInterval)
{
    /// <summary>The median estimate.</summary>
    public double Median => Vectors.Median(Values);

    /// <summary>The mean error.</summary>
    public double? Bias => Values.Average() - Truth;

    /// <summary>The root mean squared error.</summary>
    public double? Rmse => Truth is { } truth ? Math.Sqrt(Values.Average(value => (value - truth) * (value - truth))) : null;

    /// <summary>The median absolute error.</summary>
    public double? MedianAbsoluteError => Truth is { } truth ? Vectors.Median(Values.Select(value => Math.Abs(value - truth))) : null;
}

/// <summary>Runs that failed, or that raised a doubt, for one reason.</summary>
/// <param name="Code">The error's or warning's code.</param>
/// <param name="Runs">How many runs.</param>
/// <param name="FirstRun">The first of them, counted from 1.</param>
/// <param name="Message">That run's message.</param>
public sealed record RunCount(string Code, int Runs, int FirstRun, string Message);

/// <summary>How one estimator did over the runs of a study.</summary>
/// <param name="Name">The fit's name.</param>
/// <param name="Parameters">Each parameter, over the runs that did not fail.</param>
/// <param name="Failures">The runs that failed, by cause.</param>
/// <param name="Doubts">The runs that ended at a bound or did not converge. They are included in the figures.</param>
public sealed record FitSummary(
    string Name,
    ValueList<ParameterSummary> Parameters,
    ValueList<RunCount> Failures,
    ValueList<RunCount> Doubts
)
{
    /// <summary>The number of runs that failed.</summary>
    public int Failed => Failures.Sum(failure => failure.Runs);

    /// <summary>The median of each entry of μ̂.</summary>
    public ValueList<double>? LevyMean { get; init; }

    /// <summary>The median of each entry of Σ̂. Above 100 nodes only the diagonal is kept, and the rest is NaN.</summary>
    public Matrix? LevyCovariance { get; init; }

    /// <summary>The summary of a named parameter, or null if there is none by that name.</summary>
    public ParameterSummary? this[string name] => Parameters.FirstOrDefault(parameter => parameter.Name == name);
}

/// <summary>The outcome of a Monte Carlo study.</summary>
/// <param name="Runs">The number of runs.</param>
/// <param name="Fits">One summary for each estimator.</param>
public sealed record Study(int Runs, ValueList<FitSummary> Fits)
{
    /// <summary>Simulates a model many times, on all cores, and fits each path with every estimator.</summary>
    public static Fin<Study> Run(
        SupOUModel truth,
        int rows,
        IEnumerable<KeyValuePair<string, Estimator>> estimators,
        int runs,
        long seed,
        SimulationOptions? options = null,
        Execution? execution = null
    )
    {
        using var scope = Work.Enter(execution);
        var named = estimators.ToArray();
        return Check
            .All(Check.AtLeast(runs, 1, "The number of runs"), Simulator.Refusal(truth, rows, options ?? new SimulationOptions()))
            .Map(_ =>
                Of(
                    Work.Map(
                        runs,
                        run =>
                        {
                            var path = truth.Simulate(rows, SeededRandom.Split(seed, run), options);
                            return named
                                .Select(pair => FitRecord.Of(pair.Key, path.Bind(series => pair.Value.Fit(series, truth.Graph)), truth))
                                .ToValueList();
                        },
                        "runs"
                    )
                )
            );
    }

    /// <summary>Summarises the records of all runs, in their order.</summary>
    internal static Study Of(IReadOnlyList<ValueList<FitRecord>> runs) =>
        new(
            runs.Count,
            [
                .. runs.SelectMany((records, run) => records.Select(record => (Run: run + 1, Record: record)))
                    .GroupBy(entry => entry.Record.Name)
                    .Select(group => Summarise(group.Key, [.. group])),
            ]
        );

    private static FitSummary Summarise(string name, (int Run, FitRecord Record)[] runs)
    {
        ValueList<RunCount> Count(Func<FitRecord, Warning?> reason) =>
            [
                .. runs.Where(run => reason(run.Record) is not null)
                    .GroupBy(run => reason(run.Record)!.Code)
                    .Select(group => new RunCount(group.Key, group.Count(), group.First().Run, reason(group.First().Record)!.Message)),
            ];
        var parameters = runs.SelectMany(run => run.Record.Parameters)
            .GroupBy(parameter => parameter.Name)
            .Select(group =>
            {
                var (truth, intervals) = (group.First().Truth, group.Where(parameter => !double.IsNaN(parameter.Low)).ToArray());
                return double.IsNaN(truth)
                    ? new ParameterSummary(group.Key, null, [.. group.Select(parameter => parameter.Value)], null, intervals.Length)
                    : new ParameterSummary(
                        group.Key,
                        truth,
                        [.. group.Select(parameter => parameter.Value)],
                        intervals.Length == 0
                            ? null
                            : intervals.Average(parameter => parameter.Low <= truth && truth <= parameter.High ? 1.0 : 0),
                        intervals.Length
                    );
            });
        var summary = new FitSummary(name, [.. parameters], Count(record => record.Failure), Count(record => record.Doubt));
        var levy = runs.Select(run => run.Record).Where(record => record.LevyMean.Length > 0).ToArray();
        if (levy.Length == 0)
            return summary;
        var d = levy[0].LevyMean.Length;
        var cells = Work.Map(levy[0].LevyCovariance.Length, k => Vectors.Median(levy.Select(record => record.LevyCovariance[k])));
        return summary with
        {
            LevyMean = new(Vectors.Create(d, i => Vectors.Median(levy.Select(record => record.LevyMean[i])))),
            LevyCovariance = Matrix.Create(d, d, (i, j) => FitRecord.CellOf(d, i, j) is >= 0 and var k ? cells[k] : double.NaN),
        };
    }
}

namespace GraphSupOU.Functional;

/// <summary>One parameter in one run. What does not exist is NaN.</summary>
internal sealed record ParameterRecord(string Name, double Value, double Low, double High, double Truth);

/// <summary>What a study keeps of one fit in one run. Σ̂ is its lower triangle, or on a large graph its diagonal.</summary>
internal sealed record FitRecord(
    string Name,
    Warning? Failure,
    Warning? Doubt,
    ParameterRecord[] Parameters,
    double[] LevyMean,
    double[] LevyCovariance
)
{
    private const int LargestWhole = 100;

    public static FitRecord Of(string name, Fin<Fit> outcome, SupOUModel? truth)
    {
        if (outcome.IsFail)
            return new FitRecord(name, new Warning(outcome.Errors()[0].Code, outcome.Errors()[0].Message), null, [], [], []);
        var (fit, known) = ((Fit)outcome, TrueValues(truth, (Fit)outcome));
        var d = fit.Levy?.Mean.Count ?? 0;
        return new FitRecord(
            name,
            null,
            fit.Status == FitStatus.Converged
                ? null
                : new Warning(
                    fit.Status == FitStatus.AtBound ? WarningCodes.AtBound : WarningCodes.IterationLimit, fit.Warnings[0].Message),
            [
                .. fit.Estimates.Select(estimate => new ParameterRecord(
                    Label(fit, estimate.Name),
                    estimate.Value,
                    estimate.Interval?.Lower ?? double.NaN,
                    estimate.Interval?.Upper ?? double.NaN,
                    known.GetValueOrDefault(estimate.Name, double.NaN)
                )),
            ],
            [.. fit.Levy?.Mean ?? []],
            [
                .. from i in Enumerable.Range(0, d)
                from j in Enumerable.Range(0, i + 1)
                where CellOf(d, i, j) >= 0
                select fit.Levy!.Covariance[i, j],
            ]
        );
    }

    /// <summary>Where the family is chosen run by run, its own parameters carry its name, so that unlike ones are not pooled.</summary>
    private static string Label(Fit fit, string parameter) =>
        fit.Estimator.ChoosesFamily && parameter is not ("alpha" or "c" or "noise")
            ? $"{fit.Family.Name}.{parameter}"
            : parameter;

    /// <summary>Where an entry of Σ̂ is kept, or −1.</summary>
    public static int CellOf(int nodes, int i, int j) =>
        i < j ? CellOf(nodes, j, i)
        : nodes <= LargestWhole ? i * (i + 1) / 2 + j
        : i == j ? i
        : -1;

    /// <summary>
    /// A name such as "rate" means different things in different families,
    /// so the measure's values count only if the fit is of its kind.
    /// </summary>
    private static Dictionary<string, double> TrueValues(SupOUModel? truth, Fit fit) =>
        truth is null
            ? []
            : new Dictionary<string, double>(
                truth.Mixing.GetType() == fit.Mixing.GetType() && truth.Mixing.NamedValues.Count() == fit.Mixing.NamedValues.Count()
                    ? truth.Mixing.NamedValues
                    : []
            )
            {
                ["c"] = truth.NetworkEffect,
            };
}

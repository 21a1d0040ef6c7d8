namespace GraphSupOU.Pipelines;

/// <summary>What the three fitting steps share: a name, and lists of mixing families and lags that give one fit each.</summary>
internal sealed class FitSyntax
{
    private const int UsualComponents = 2;

    private readonly string defaultName;
    private readonly string? name;
    private readonly ValueList<string>? families;
    private readonly int? components;

    /// <summary>Reads the shared keys. The families on offer are those that a step's estimator does not refuse.</summary>
    public FitSyntax(SectionReader options, Func<MixingFamily, Estimator> estimatorOf)
    {
        var offered = MixingKind.All.Where(kind => kind.Family is { } family && estimatorOf(family(UsualComponents)).Problem is null);
        defaultName = estimatorOf(MixingFamily.Gamma).Name;
        name = options.Maybe(
            "name",
            Shape.Name,
            $"The fit's name in results, by default {defaultName}. A list of families or lags adds each to it, as in {defaultName}-ou."
        );
        families = options.Maybe(
            "mixing",
            Shape.Choice([.. offered.Select(kind => kind.Word)]).OneOrMore(),
            "The mixing family. By default it is auto, or gamma for the paper's estimators, which cannot choose. "
                + "gamma has β = 1, as in the paper, and gamma-rate estimates β."
        );
        components = options.MaybeValue("components", Shape.Whole(1, 8), "The number of exponentials or pairs, by default 2.");
    }

    public static double Level(SectionReader options) => options.Optional("level", Shape.Number, 0.95, "The coverage of the intervals.");

    public static bool MovingSeasons(SectionReader options) =>
        options.Optional("moving-seasons", Shape.Flag, true, "Whether to allow for drift in the shape of the seasons that were removed.");

    public static bool KeepsSign(SectionReader options) =>
        options.Optional("keep-sign", Shape.Flag, true, "Whether a node that is never negative is kept so, unless 'min' is set.");

    public static Sampling Sampling(SectionReader options) =>
        options.Optional(
            "sampling",
            Shape.Choice<Sampling>(),
            Functional.Sampling.Auto,
            "Whether rows are readings at an instant or means over their interval."
        );

    /// <summary>Plans one fit for each family and number of lags.</summary>
    public Fin<PlannedStep> Plan(
        Outline outline,
        ValueList<int> lags,
        Func<MixingFamily, int, Estimator> estimatorOf,
        Func<RunState, Estimator, Fin<Fit>> fit,
        bool hasLevy = true
    )
    {
        var canChoose = estimatorOf(MixingFamily.Auto, lags[0]).Problem is null;
        var mixing = families ?? [canChoose ? "auto" : "gamma"];
        var stem = name
            ?? Enumerable
                .Range(1, 1001)
                .Select(i => i == 1 ? defaultName : $"{defaultName}{i}")
                .First(candidate =>
                    !outline.Fits.Any(earlier =>
                        earlier.Name == candidate || earlier.Name.StartsWith($"{candidate}-", StringComparison.Ordinal)
                    )
                );
        var variants = (
            from word in mixing.Distinct()
            from count in lags.Distinct()
            let sweep = mixing.Count > 1 ? $"{stem}-{word}" : stem
            let label = lags.Count > 1 ? $"{sweep}-{count}" : sweep
            select new Variant(
                new PlannedFit(label, hasLevy, lags.Count > 2 ? new SweepMember(label, sweep, count) : null),
                estimatorOf(KindOf(word).Family!(components ?? UsualComponents), count)
            )
        ).ToArray();
        var taken = variants
            .Select(variant => variant.Plan.Name)
            .Intersect(outline.Fits.Select(earlier => earlier.Name), StringComparer.OrdinalIgnoreCase)
            .ToArray();
        return Check
            .All([
                Check.That(
                    taken.Length == 0,
                    "duplicate-name",
                    $"An earlier fit is named {Wording.Names(taken)} too. Give this one another 'name'."
                ),
                Check.That(
                    components is null || mixing.Any(word => KindOf(word).TakesComponents),
                    $"'components' has a meaning only for exponentials and pairs. Remove it."
                ),
                .. variants.Select(variant => variant.Estimator.Problem).Distinct(),
            ])
            .Map(_ => new PlannedStep(outline with { Fits = [.. outline.Fits, .. variants.Select(variant => variant.Plan)] }, state =>
                Run(state, variants, fit)
            ));
    }

    private static Fin<RunState> Run(RunState state, Variant[] variants, Func<RunState, Estimator, Fin<Fit>> fit)
    {
        var outcomes = variants.Select(variant => new { variant.Plan.Name, Fit = fit(state, variant.Estimator) }).ToArray();
        var failed = outcomes.Where(outcome => outcome.Fit.IsFail).ToArray();
        if (failed.Length > 0 && state.RunSeed is null)
            return (Error)failed[0].Fit;
        var fits = outcomes
            .Where(outcome => outcome.Fit.IsSucc)
            .Select(outcome => new NamedFit(outcome.Name, (Fit)outcome.Fit, state.Series));
        return LocalWhittleStep.Informing(state.With(analysis => analysis with { Fits = [.. analysis.Fits, .. fits] })) with
        {
            FailedFits = [.. state.FailedFits, .. failed.Select(outcome => FitRecord.Of(outcome.Name, outcome.Fit, null))],
        };
    }

    private static MixingKind KindOf(string word) => MixingKind.All.Single(kind => kind.Word == word);

    private sealed record Variant(PlannedFit Plan, Estimator Estimator);
}

namespace GraphSupOU.Pipelines;

/// <summary>A model written out in a pipeline file. It is built once the graph is known.</summary>
internal static class ModelSyntax
{
    private static readonly Shape<MixingPair> Pair = Shape.Section<MixingPair>(options =>
    {
        var pair = new MixingPair(
            options.Required("theta1", Shape.Number, "The network coefficient."),
            options.Required("theta2", Shape.Number, "The momentum coefficient, above |theta1|."),
            options.Required("weight", Shape.Number, "The pair's probability.")
        );
        return () => pair;
    });

    private static readonly Shape<MixingMeasure> Mixing = Shape.Section<MixingMeasure>(options =>
    {
        var family = options.Required("family", Shape.Choice("gamma", "ou", "exponentials", "pairs"), "The kind of measure.");
        var alpha = options.MaybeValue("alpha", Shape.Number, "For gamma: the shape, above 1. Memory is long up to 2.");
        var rate = options.Optional("rate", Shape.Number, 1, "For gamma, β; for ou, λ.");
        var rates = options.Optional("rates", Shape.Number.OneOrMore(), [], "For exponentials: the rates.");
        var weights = options.Optional("weights", Shape.Number.OneOrMore(), [], "For exponentials: their probabilities.");
        var pairs = options.Optional("pairs", Pair.OneOrMore(), [], "For pairs: the atoms. The model then takes no c.");
        return () =>
            family switch
            {
                "gamma" => (
                    options.Only(family, "family", "alpha", "rate") ?? Check.That(alpha is not null, "missing-key", $"gamma needs 'alpha'.")
                ) ?? MixingMeasure.Gamma(alpha!.Value, rate).ToFin(),
                "ou" => options.Only(family, "family", "rate") ?? MixingMeasure.OrnsteinUhlenbeck(rate).ToFin(),
                "exponentials" => options.Only(family, "family", "rates", "weights") ?? MixingMeasure.Exponentials(rates, weights).ToFin(),
                _ => options.Only(family, "family", "pairs") ?? MixingMeasure.Pairs(pairs).ToFin(),
            };
    });

    public static Shape<Func<Graph, Fin<SupOUModel>>> Model { get; } =
        Shape.Section<Func<Graph, Fin<SupOUModel>>>(options =>
        {
            var effect = options.MaybeValue(
                "c",
                Shape.Number,
                "The network effect, between -1 and 1, or 0 if it is left out. A negative c pulls nodes towards their neighbours."
            );
            var mixing = options.Required("mixing", Mixing, "The law of the rates at which shocks fade.");
            var levy = options.Maybe("levy", LevySyntax.Basis, "The shocks. By default they are standard Gaussian.");
            Fin<SupOUModel> On(Graph graph, LevyBasis? basis) =>
                SupOUModel.Create(graph, effect ?? (mixing as PairMixing)?.MeanNetworkEffect ?? 0, mixing, basis).ToFin();
            return () =>
                Graph
                    .Path(1)
                    .ToFin()
                    .Bind(any => On(any, null))
                    .Map<Func<Graph, Fin<SupOUModel>>>(_ =>
                        graph => levy is null ? On(graph, null) : levy(graph.Size).Bind(basis => On(graph, basis))
                    );
        });
}

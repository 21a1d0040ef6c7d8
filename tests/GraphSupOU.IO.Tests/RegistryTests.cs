namespace GraphSupOU.IO.Tests;

/// <summary>A new measure, family or adjustment that is not registered fails here, and not in a user's hands.</summary>
public sealed class RegistryTests
{
    [Fact]
    public void Every_adjustment_has_a_saved_form() =>
        Assert.Equal(Kinds<Adjustment>(), Names(AdjustmentForms.All.Select(form => form.Type)));

    [Fact]
    public void Every_built_in_family_has_a_word() =>
        Assert.Equal(
            Kinds<MixingFamily>(),
            Names(MixingKind.All.Select(kind => kind.Family?.Invoke(2).GetType()).OfType<Type>().Append(typeof(CustomFamily)))
        );

    [Fact]
    public void Every_measure_is_saved_and_read_back()
    {
        var families = MixingKind.All.Select(kind => kind.Family?.Invoke(2)).OfType<MixingFamily>();
        MixingMeasure[] measures =
        [
            .. families.SelectMany(family => family.Starts.Take(1).Select(start => family.Build(start))),
            MixingMeasure.FromDensity(rate => rate * Math.Exp(-rate)).OrThrow(),
            MixingMeasure.FromDensity(_ => 1, 1, 2).OrThrow(),
            MixingMeasure.Mixture([MixingMeasure.Gamma(1.5).OrThrow(), MixingMeasure.Gamma(3, 2).OrThrow()], [0.25, 0.75]).OrThrow(),
        ];
        Assert.Equal(Kinds<MixingMeasure>(), Names(measures.Select(measure => measure.GetType())));
        Assert.All(measures, measure =>
        {
            using var saved = System.Text.Json.JsonDocument.Parse(Json.ToText(MixingJson.Of(measure)));
            Assert.Equal(measure, MixingJson.Read(new JsonCursor(saved.RootElement, "")));
        });
    }

    private static string[] Kinds<T>() =>
        Names(typeof(T).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(T)) && !type.IsAbstract));

    private static string[] Names(IEnumerable<Type> types) => [.. types.Select(type => type.Name).Distinct().Order()];
}

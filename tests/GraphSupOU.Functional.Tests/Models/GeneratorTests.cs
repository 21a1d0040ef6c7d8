using FsCheck.Fluent;

namespace GraphSupOU.Functional.Tests;

public class GeneratorTests
{
    [Fact]
    public void The_full_generators_make_every_kind_of_measure_and_of_shock()
    {
        var models = Sample(FullArbitraries.Models());
        Assert.Equal(4, models.DistinctBy(model => model.Mixing.GetType()).Count());
        Assert.Equal(4, models.DistinctBy(model => model.Levy.GetType()).Count());
        Assert.Contains(models, model => model.Mixing is DensityMixing { Memory: MemoryClass.LongMemory });
        Assert.Contains(models, model => model.Mixing is PairMixing { Atoms.Count: 3 });
    }

    [Fact]
    public void Every_shrink_of_a_model_can_be_built_and_differs_from_it() =>
        Assert.All(Sample(FullArbitraries.Models()), model => Assert.DoesNotContain(model, FullArbitraries.Models().Shrinker(model)));

    [Fact]
    public void Every_plain_measure_takes_any_network_effect() =>
        Assert.All(Sample(Arbitraries.Mixings()), mixing => SupOUModel.Create(Graph.Path(2).OrThrow(), 0.3, mixing).OrThrow());

    private static T[] Sample<T>(Arbitrary<T> arbitrary) => arbitrary.Generator.Sample(100, new Rnd(1), 10);
}

namespace GraphSupOU.Cli.Tests;

/// <summary>The default folder lies in the working folder, which belongs to the whole process, so no other test runs beside these.</summary>
[Collection(nameof(DocsTests))]
public class DefaultFolderTests : ToolTests
{
    [Fact]
    public void Inputs_with_one_name_keep_their_results_apart_and_each_finds_its_own_again()
    {
        Folder.Write("wind/series.csv", File.ReadAllText(Case("retired-node/train.csv")));
        Folder.Write("river/series.csv", File.ReadAllText(Case("river-outlet/series.csv")));
        Folder.Write("one/series.yaml", Simulated);
        Folder.Write("two/series.yaml", Simulated);
        var start = Environment.CurrentDirectory;
        Environment.CurrentDirectory = Folder.Root;
        try
        {
            string[][] runs = [["fit", "wind/series.csv"], ["fit", "river/series.csv"], ["run", "one/series.yaml"], ["run", "two/series.yaml"]];
            Succeed(runs[0]);
            var model = File.ReadAllText("out/series/model.json");
            foreach (var (index, run) in runs.Index().Concat(runs.Index().Reverse()))
                Assert.Matches(index == 0 ? @"out.series[^-]" : $"out.series-{index + 1}", Succeed(run));
            Assert.Equal(4, Directory.GetDirectories("out").Length);
            Assert.Equal(model, File.ReadAllText("out/series/model.json"));
            Assert.NotEqual(model, File.ReadAllText("out/series-2/model.json"));
        }
        finally
        {
            Environment.CurrentDirectory = start;
        }
    }

    [Fact]
    public void A_run_stops_if_another_input_took_its_folder_while_it_worked()
    {
        var (mine, other) = (Folder.Write("one/p.yaml", Simulated), Folder.Write("two/p.yaml", Simulated));
        Succeed("run", other, "--out", Folder["out"]);
        var before = File.ReadAllText(Folder["out/run.json"]);
        var late = Pipelines.Pipeline.Read(mine).Bind(pipeline => pipeline.Run(new(Folder["out"]) { NamedAfter = mine }));
        Fails.With("unsafe-output", late, "another input");
        Assert.Equal(before, File.ReadAllText(Folder["out/run.json"]));
    }
}

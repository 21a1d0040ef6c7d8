using System.Text.Json;

namespace GraphSupOU.Functional.Tests;

/// <summary>
/// With one seed, every machine gives the numbers in tests/reference/pinned.json. They are our own, so they show that a result has moved,
/// and not that it is right. After a change of method, run these with SUPOU_PIN=1 to write the file again.
/// </summary>
public class PinnedTests
{
    private static readonly string File = Repository.File("tests/reference/pinned.json");
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    [Theory]
    [InlineData("months with gaps")]
    [InlineData("lattice")]
    [InlineData("river that runs dry")]
    [InlineData("hours at a cap")]
    public void Results_are_those_that_were_pinned(string name)
    {
        var found = Answers(name).ToDictionary(each => each.Name, each => Digest(each.Values));
        var pinned = JsonSerializer.Deserialize<SortedDictionary<string, Dictionary<string, double>>>(System.IO.File.ReadAllText(File));
        if (Environment.GetEnvironmentVariable("SUPOU_PIN") == "1")
        {
            pinned[name] = found;
            System.IO.File.WriteAllText(File, JsonSerializer.Serialize(pinned, Indented) + "\n");
        }
        Assert.Equal(pinned[name].Keys, found.Keys);
        Assert.All(pinned[name], each => Close.To(each.Value, found[each.Key], 1e-6));
    }

    private static IEnumerable<(string Name, double[] Values)> Answers(string name)
    {
        var graph = name == "lattice" ? Graph.Lattice(3, 3).OrThrow() : name == "months with gaps" ? Graph.Star(4).OrThrow() : MadeUpRiver.Graph(2);
        EveryAnswer Of(TimeSeries series) => new(series, graph, series.Nodes);
        switch (name)
        {
            case "lattice":
                return Of(EveryAnswer.Flows(graph, 240, 1, hasGaps: false)).Fit();
            case "months with gaps":
                var months = Of(EveryAnswer.Flows(graph, 240, 2, hasGaps: true));
                return [.. months.Fill(), .. months.Outlook(), .. months.Generate()];
            case "river that runs dry":
                return Of(new MadeUpRiver(Quick: 2, Slow: 20, Loss: 0.35).Flows(years: 4, gauges: 2, seed: 1)).Generate();
            default:
                var wind = Samples.Autoregression(2000, 2, 0.9, 3);
                double Power(int t, int node) => Math.Clamp(0.5 + 0.15 * wind[t, node] + 0.2 * double.SinPi(t / 12.0) + 0.1 * double.SinPi(t / 84.0), 0, 1);
                var farms = TimeSeries.Create(graph.Nodes, Matrix.Create(2000, 2, Power), time: TimeAxis.Every(TimeSpan.FromHours(1), new(2020, 1, 6)).OrThrow()).OrThrow();
                return
                [
                    ("record", RecordModel.Fit(farms).OrThrow().Record(1).OrThrow().ByNode.Data),
                    ("outlook", farms.Outlook(new() { Spans = [TimeLength.Days(7), TimeLength.Days(3)] }).OrThrow().Spans.SelectMany(span => span.Quantiles.Data).ToArray()),
                ];
        }
    }

    /// <summary>One number that any change in some values would move.</summary>
    private static double Digest(double[] values) =>
        Math.Round(values.Select((value, k) => double.IsFinite(value) ? Math.Asinh(value) * Math.Cos(k) : 0).Sum() / Math.Sqrt(values.Length + 1), 8);
}

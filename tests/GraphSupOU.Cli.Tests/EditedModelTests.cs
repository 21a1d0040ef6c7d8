namespace GraphSupOU.Cli.Tests;

public class EditedModelTests : ToolTests
{
    [Theory]
    [InlineData("shapes", "'errors.shapes'")]
    [InlineData("zerostd", "'adjustments.scales'")]
    [InlineData("surr", "'nodes'")]
    public void An_edited_model_is_refused_by_its_field(string name, string field) =>
        Refuse(
            Supou("forecast", EditedCase($"{name}.json"), EditedCase("s.csv"), "--out", Folder["out"]),
            "invalid-model",
            $"{name}.json",
            field
        );

    [Theory]
    [InlineData("c", "1.5", "")]
    [InlineData("delta", "1e300", "'delta'")]
    [InlineData("trainingRows", "3", "'trainingRows'")]
    [InlineData("trainingRows", "301", "'adjustments.levels'")]
    [InlineData("time/step", "9000000000000000000", "'time'")]
    [InlineData("nodes/0", "\"b\"", "'b'")]
    [InlineData("graph/edges/0/weight", "-1", "weight -1")]
    [InlineData("graph/edges/0/to", "\"z\"", "'z'")]
    [InlineData("mixing/weights/0", "0.5", "")]
    [InlineData("mixing", """{"family": "density", "rates": [1, 2], "shares": [2, -1]}""", "'mixing.shares'")]
    [InlineData("mixing", """{"family": "density", "rates": [2, 1], "shares": [0.5, 0.5]}""", "'mixing.rates'")]
    [InlineData("mixing", """{"family": "density", "rates": [1], "shares": [1], "powerAtZero": -1}""", "'mixing.powerAtZero'")]
    [InlineData("levy/mean/0", "1e30", "'levy.mean'")]
    [InlineData("levy/covariance/0/0", "-1", "'levy.covariance'")]
    [InlineData("levy/covariance/0/1", "0.5", "'levy.covariance'")]
    [InlineData("levy/covariance", "[[1, 2, 0], [2, 1, 0], [0, 0, 1]]", "'levy.covariance'")]
    [InlineData("adjustments/0/scales/1", "-1", "'adjustments.scales'")]
    [InlineData("adjustments/1/profile/0/0", "1e30", "'adjustments.profile'")]
    [InlineData("adjustments/1", """{"kind": "harmonics", "frequencies": [24], "coefficients": [[0,1,1], [0,1,1], [0,1,1]]}""", "cycles")]
    [InlineData("errors/scales/1/2", "0", "'errors.scales'")]
    [InlineData("errors/scales/0/0", "1e-9", "'errors.residuals'")]
    [InlineData("errors/shapes/2/70", "1000", "horizon 3")]
    [InlineData("errors/residuals/0/0", "5", "'errors.residuals'")]
    [InlineData("errors/correction/0/0/0", "1e6", "'errors.correction'")]
    public void A_value_that_no_training_gives_is_refused(string path, string value, string mention) =>
        Fails.With("invalid-model", IO.ModelFile.Read(Edited(path, value)), "model.json", mention, "save the model again");

    [Fact]
    public void A_repeated_key_is_refused() =>
        Fails.With("invalid-model", IO.ModelFile.Read(Folder.Write("m.json", Sound().ToJsonString().Insert(1, "\"c\": 0.5,"))), "once");

    [Fact]
    public void Any_edit_of_any_field_is_refused_or_gives_a_forecast_inside_an_interval_of_some_width()
    {
        static IEnumerable<string> Paths(JsonNode node, string path) =>
            node switch
            {
                JsonObject members => members.SelectMany(member => Paths(member.Value, $"{path}/{member.Key}")),
                JsonArray items => new[] { 0, 1, items.Count - 1 }
                    .Where(i => i < items.Count)
                    .Distinct()
                    .Take(items[0] is JsonObject ? 3 : 1)
                    .SelectMany(i => Paths(items[i], $"{path}/{i}")),
                _ => [path[1..]],
            };
        var series = IO.SeriesFile.Read(EditedCase("s.csv")).OrThrow().Value;
        string[] values = ["0", "-1", "0.999999999", "1e-320", "1e-140", "1e-30", "1e30", "1e140", "1e308", "null", "true", "\"\""];
        var faults = new List<string>();
        Assert.True(IO.ModelFile.Read(Edited("noise", "0")).IsSucc);
        foreach (var path in Paths(Sound(), ""))
            foreach (var value in values)
            {
                var model = IO.ModelFile.Read(Edited(path, value));
                var isSound = model.IsFail
                    ? model.Errors().All(error => error.Code == "invalid-model")
                    : model.OrThrow().Forecast(series, 2).Match(HasWidth, error => error is not CodedError { Code: "forecast-overflow" });
                if (!isSound)
                    faults.Add($"{path} = {value}");
            }
        Assert.True(faults.Count == 0, string.Join('\n', faults));
    }

    private static bool HasWidth(Forecast forecast) =>
        forecast.Nodes.All(node =>
            forecast[node] is var fan
            && fan.Point.Select((point, h) => fan.Lower[h] < point && point < fan.Upper[h] && double.IsFinite(fan.Upper[h])).All(ok => ok)
        );

    private static string EditedCase(string name) => Repository.File($"tests/cases/edited-models/{name}");

    /// <summary>The model as it was saved, from two copies that were edited in different places.</summary>
    private static JsonNode Sound()
    {
        var model = JsonNode.Parse(File.ReadAllText(EditedCase("shapes.json")));
        model["errors"] = JsonNode.Parse(File.ReadAllText(EditedCase("zerostd.json")))["errors"].DeepClone();
        return model;
    }

    private string Edited(string path, string value)
    {
        var (model, steps) = (Sound(), path.Split('/'));
        var parent = steps[..^1].Aggregate(model, (node, step) => int.TryParse(step, out var i) ? node[i] : node[step]);
        if (int.TryParse(steps[^1], out var index))
            parent[index] = JsonNode.Parse(value);
        else
            parent[steps[^1]] = JsonNode.Parse(value);
        return Folder.Write("model.json", model.ToJsonString());
    }
}

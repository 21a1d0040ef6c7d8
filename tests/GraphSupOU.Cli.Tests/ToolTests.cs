namespace GraphSupOU.Cli.Tests;

public sealed record Outcome(int Code, string Output, string Error);

/// <summary>Runs the tool in this process, in a folder of its own. These tests cover pipelines and reports as users meet them.</summary>
public abstract class ToolTests : IDisposable
{
    protected const string Simulated = """
        version: 1
        graph: {shape: ring, size: 4}
        steps:
          - simulate: {rows: 400, seed: 1, model: {c: -0.5, mixing: {family: gamma, alpha: 2.5}}}

        """;

    protected TemporaryFolder Folder { get; } = new();

    protected static string Wind(string name) => Repository.File($"data/irish-wind/{name}.csv");

    protected static string Case(string file) => Repository.File($"tests/cases/{file}");

    protected static string Message(JsonNode result, string code) =>
        (string)result["warnings"].AsArray().Single(warning => (string)warning["code"] == code)["message"];

    /// <summary>The result.json of a command.</summary>
    protected JsonNode Json(params string[] arguments) => JsonNode.Parse(Succeed([.. arguments, "--out", Folder["out"], "--json"]));

    protected static string Words(string text) => string.Join(' ', text.Split((char[])null, StringSplitOptions.RemoveEmptyEntries));

    protected ValueList<double> Column(string table, string name) =>
        IO.SeriesFile.Read(Folder[$"out/{table}.csv"], new() { TimeColumns = ["none"], Columns = [name] }).OrThrow().Value.Column(0);

    public void Dispose()
    {
        Folder.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static Outcome Supou(params string[] arguments) => Supou(CancellationToken.None, arguments);

    protected static Outcome Supou(CancellationToken cancellation, params string[] arguments)
    {
        using StringWriter output = new(),
            error = new();
        return new Outcome(Commands.Run(arguments, new Terminal(output, error, false, cancellation)), output.ToString(), error.ToString());
    }

    protected static string Succeed(params string[] arguments)
    {
        var outcome = Supou(arguments);
        Assert.True(outcome.Code == 0, outcome.Error);
        return outcome.Output;
    }

    protected static void Refuse(Outcome outcome, params string[] mentions)
    {
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.All(mentions, mention => Assert.True(outcome.Error.Contains(mention), outcome.Error));
    }

    protected Outcome Run(string pipeline, params string[] more) =>
        Supou(["run", Folder.Write("p.yaml", pipeline), "--out", Folder["out"], .. more]);

    protected JsonNode Result(string pipeline) =>
        JsonNode.Parse(Succeed("run", Folder.Write("p.yaml", pipeline), "--out", Folder["out"], "--json"));
}

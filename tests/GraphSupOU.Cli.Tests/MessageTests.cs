namespace GraphSupOU.Cli.Tests;

/// <summary>No message shows a .NET type or the text of an exception.</summary>
public class MessageTests : ToolTests
{
    private const string Leak = @"System\.|Exception|`1|error \[internal\]|While (pars|scann)ing|Idx:|\.staging-|Could not find|\.partial";

    [Theory]
    [InlineData("fit")]
    [InlineData("forecast")]
    [InlineData("run")]
    [InlineData("merge")]
    public void A_wrong_value_for_any_flag_is_explained(string command)
    {
        // The series is too short to fit, so that a value which is accepted costs no time.
        var series = Folder.Write("s.csv", "a,b\n1,2\n");
        string[] start = command switch
        {
            "fit" => ["fit", series, "--edges", Folder.Write("e.csv", "from,to\na,b\n")],
            "forecast" => ["forecast", Repository.File("tests/fixtures/v1/ou-model.json"), series],
            _ => [command, series],
        };
        var flags = System.Text.RegularExpressions.Regex.Matches(Succeed(command, "--help"), "--[a-z-]+").Select(match => match.Value);
        foreach (var flag in flags.Distinct().Except(["--help", "--out"]))
            foreach (var value in new[] { "x", "", "-1", "1.5", "99999999999999999999" })
            {
                var outcome = Supou([.. start, "--out", Folder["out"], flag, value]);
                Assert.True(outcome.Code == 2, $"{flag} '{value}': {outcome.Error}");
                Assert.DoesNotMatch(Leak, outcome.Error);
            }
    }

    [Fact]
    public void Threads_names_its_flag_and_the_value() =>
        Refuse(Supou("run", "p.yaml", "--threads", "x"), "--threads takes a whole number", "'x'");

    [Theory]
    [InlineData("steps: [a, b\nversion: 1}", "]")]
    [InlineData("version: \"1\nsteps: []", "quote is not closed")]
    [InlineData("graph: {edges: \"C:\\qata\"}", "backslash")]
    [InlineData("version: 1\ngraph:\n    a: 1\n  b: 2", "out of line")]
    [InlineData("version: a: b", "colon")]
    [InlineData("{a: 1}\n{b: 2}", "line 2")]
    public void Broken_YAML_is_explained_in_our_words(string text, string mention)
    {
        var outcome = Run(text);
        Refuse(outcome, "invalid-yaml", mention);
        Assert.DoesNotMatch(Leak, outcome.Error);
    }

    [Fact]
    public void A_folder_that_cannot_be_made_is_explained()
    {
        var outcome = Supou("run", Folder.Write("p.yaml", Simulated), "--out", Folder["p.yaml/out"]);
        Assert.Equal(1, outcome.Code);
        Assert.Contains("A folder on its path is a file", outcome.Error);
        Assert.DoesNotMatch(Leak, outcome.Error);
    }

    [Theory]
    [InlineData("steps")]
    [InlineData("--help")]
    public void An_output_that_cannot_be_written_is_explained(string argument)
    {
        using StringWriter error = new();
        Assert.Equal(1, Commands.Run([argument], new Terminal(new FullDisk(), error, false, default)));
        Assert.Contains("is full", error.ToString());
        Assert.DoesNotContain("runtime's words", error.ToString());
    }

    private sealed class FullDisk : TextWriter
    {
        public override System.Text.Encoding Encoding => System.Text.Encoding.UTF8;

        public override void Write(char value) => throw new IOException("The runtime's words", hresult: 28);
    }
}

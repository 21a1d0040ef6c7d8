namespace GraphSupOU.Tests;

/// <summary>Seeded damage to a file.</summary>
public static class Mutation
{
    private static readonly string[] Tokens =
    [
        ",",
        ";",
        "\n",
        "\r",
        "\"",
        " ",
        "\t",
        "-",
        ".",
        "0",
        "1e999",
        "99999999999",
        "NA",
        "#",
        ":",
        "[",
        "]",
        "{",
        "}",
        "*a",
        "&a ",
        "null",
        "é",
        "\0",
        "-1",
    ];

    public static void Apply(string path, int seed)
    {
        var (bytes, random) = (File.ReadAllBytes(path).ToList(), new Random(seed));
        for (var edits = random.Next(1, 5); edits > 0 && bytes.Count > 0; edits--)
        {
            var at = random.Next(bytes.Count);
            var stretch = bytes.GetRange(at, Math.Min(random.Next(1, 12), bytes.Count - at));
            switch (random.Next(8))
            {
                case 0:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 1:
                    bytes.RemoveRange(at, random.Next(4) == 0 ? bytes.Count - at : stretch.Count);
                    break;
                case 2:
                    bytes.InsertRange(random.Next(bytes.Count), stretch);
                    break;
                default:
                    bytes.RemoveRange(at, random.Next(2));
                    bytes.InsertRange(at, System.Text.Encoding.UTF8.GetBytes(Tokens[random.Next(Tokens.Length)]));
                    break;
            }
        }
        File.WriteAllBytes(path, [.. bytes]);
    }
}

namespace GraphSupOU.Pipelines;

/// <summary>The options that series files and graph files share.</summary>
internal static class TableSyntax
{
    private static readonly Dictionary<string, char> Delimiters = new()
    {
        ["comma"] = ',',
        ["semicolon"] = ';',
        ["tab"] = '\t',
        ["space"] = ' ',
        ["bar"] = '|',
    };
    private static readonly Dictionary<string, char> Marks = new() { ["point"] = '.', ["comma"] = ',' };

    public static T Read<T>(SectionReader options, T others)
        where T : TableOptions =>
        others with
        {
            Delimiter = options.MaybeValue("delimiter", Character(Delimiters), "What stands between the cells, if it is not detected."),
            DecimalMark = options.MaybeValue("decimal", Character(Marks), "The decimal mark, if the numbers do not settle it."),
            Encoding = options.Maybe(
                "encoding",
                Shape.Text,
                "The text encoding, such as windows-1252, if it is not UTF-8 and has no byte order mark."
            ),
            Header = options.MaybeValue("header", Shape.Flag, "Whether the first row holds names, if that is not detected."),
            Skip = options.Optional("skip", Shape.Whole(0), 0, "The number of lines above the table to pass over."),
            Sheet = options.Maybe("sheet", Shape.Text, "The sheet of a workbook."),
        };

    /// <summary>A character by its name, or as itself.</summary>
    private static Shape<char> Character(Dictionary<string, char> named) =>
        Shape.Scalar(
            $"one of {string.Join(", ", named.Keys)}",
            new() { ["enum"] = Json.Of(named.Keys.Concat(named.Values.Select(mark => $"{mark}"))) },
            text =>
                named.TryGetValue(text, out var mark)
                    ? (true, mark)
                    : (text.Length == 1 && named.ContainsValue(text[0]), text.FirstOrDefault())
        );
}

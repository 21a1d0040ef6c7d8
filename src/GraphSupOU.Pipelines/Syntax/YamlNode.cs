using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GraphSupOU.Pipelines;

/// <summary>A value in a pipeline file, with its line.</summary>
internal abstract record YamlNode(int Line)
{
    public const int MostBytes = 1 << 20;

    /// <summary>The parser words a fault by its own classes and states. Each sign in its text has a cause in our words.</summary>
    private static readonly (string Sign, string Cause)[] Causes =
    [
        ("escape", "A backslash between double quotes starts no known escape"),
        ("quoted scalar", "A quote is not closed"),
        ("flow mapping", "A comma or a closing } is missing"),
        ("flow sequence", "A comma or a closing ] is missing"),
        ("block mapping", "A key is out of line with those before it"),
        ("block collection", "An item is out of line with its list"),
        ("mapping", "A colon stands where no key can"),
    ];

    /// <summary>The one document in a text.</summary>
    public static Fin<YamlNode> Parse(string text)
    {
        var builder = new TreeBuilder(new Parser(new StringReader(text.Replace('\u00A0', ' '))));
        try
        {
            return builder.Document();
        }
        catch (SupOUException exception)
        {
            return exception.Errors[0];
        }
        catch (Exception exception) when (exception is YamlException or InvalidOperationException or ArgumentException)
        {
            var lines = text.ReplaceLineEndings("\n").Split('\n');
            if (Array.FindIndex(lines, each => each.TrimStart(' ').StartsWith('\t')) is >= 0 and var tabbed)
                return new CodedError("invalid-yaml", $"line {tabbed + 1}: YAML does not allow tabs for indenting. Use spaces.");

            // The parser gives no place or cause of its own for a bracket that is never closed.
            var line = exception is YamlException known ? known.Start.Line : builder.LastLine;
            var cause = Causes.FirstOrDefault(each => exception.Message.Contains(each.Sign)).Cause ?? "This is not valid YAML";
            var slashes = text.Contains('\\') ? ", and write paths with / rather than \\" : "";
            return new CodedError("invalid-yaml", $"line {line}: {cause}. Check the indenting, brackets and quotes there{slashes}.");
        }
    }

    /// <summary>
    /// Builds the tree from the parser's events, counting what aliases expand to, so that a small file cannot stand for a huge one.
    /// </summary>
    private sealed class TreeBuilder(Parser parser)
    {
        private const int MostDepth = 32,
            MostValues = 600_000;
        private readonly Dictionary<AnchorName, (YamlNode Node, int Size, int Height)> anchors = [];
        private int count,
            deepest;

        /// <summary>The line of the last value that was begun.</summary>
        public int LastLine { get; private set; } = 1;

        public YamlNode Document()
        {
            parser.Consume<StreamStart>();
            if (!parser.TryConsume<DocumentStart>(out _))
                return new YamlText(1, null);
            var root = Value(0);
            parser.Consume<DocumentEnd>();
            return parser.TryConsume<DocumentStart>(out var next) && Value(0) is not YamlText { Text: null }
                ? throw Fault(next, "A pipeline file holds one document, but a second starts here")
                : root;
        }

        private YamlNode Value(int depth)
        {
            if (parser.TryConsume<AnchorAlias>(out var alias))
            {
                var (target, size, height) = anchors.TryGetValue(alias.Value, out var known)
                    ? known
                    : throw Fault(alias, $"The alias *{alias.Value} has no anchor before it");
                Count(alias, size, depth + height);
                return target;
            }
            var (start, before, outer) = (parser.Consume<NodeEvent>(), count, deepest);
            deepest = 0;
            Count(start, 1, depth);
            var line = LastLine = (int)start.Start.Line;
            YamlNode node = start switch
            {
                Scalar scalar => new YamlText(
                    line,
                    scalar.Style == ScalarStyle.Plain && scalar.Value is "" or "~" or "null" ? null : scalar.Value
                ),
                SequenceStart => new YamlList(line, [.. Until<SequenceEnd>(depth)]),
                _ => new YamlMap(
                    line,
                    [
                        .. Until<MappingEnd>(depth)
                            .Chunk(2)
                            .Select(pair => new YamlEntry(
                                pair[0].Line,
                                (pair[0] as YamlText)?.Text ?? throw Fault(start, "A key must be a plain word"),
                                pair[1]
                            )),
                    ]
                ),
            };
            if (!start.Anchor.IsEmpty)
                anchors[start.Anchor] = (node, count - before, deepest - depth);
            deepest = Math.Max(deepest, outer);
            return node;
        }

        private IEnumerable<YamlNode> Until<TEnd>(int depth)
            where TEnd : ParsingEvent
        {
            while (!parser.TryConsume<TEnd>(out _))
                yield return Value(depth + 1);
        }

        private void Count(ParsingEvent at, int values, int depth)
        {
            (count, deepest) = (count + values, Math.Max(deepest, depth));
            if (depth > MostDepth || count > MostValues)
                throw Fault(
                    at,
                    depth > MostDepth
                        ? $"It is nested deeper than the limit of {MostDepth}"
                        : "Its aliases expand to more than the limit of 600,000 values"
                );
        }

        private static SupOUException Fault(ParsingEvent at, string message) =>
            new([new CodedError("invalid-yaml", $"line {at.Start.Line}: {message}. Mend the file there.")]);
    }
}

/// <summary>A single value, whose text is null if it is left empty.</summary>
internal sealed record YamlText(int Line, string? Text) : YamlNode(Line);

internal sealed record YamlList(int Line, YamlNode[] Items) : YamlNode(Line)
{
    public static YamlList Of(IEnumerable<YamlNode> items) => new(0, [.. items]);

    public static YamlList Of(IEnumerable<string> texts) => Of(texts.Select(text => new YamlText(0, text)));
}

internal sealed record YamlEntry(int Line, string Key, YamlNode Value);

using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace GraphSupOU.Pipelines;

/// <summary>The text of a pipeline that was built from flags. Each step is one line, unless it holds steps or several mappings.</summary>
internal static class YamlWriter
{
    public static string Write(YamlMap root)
    {
        using var text = new StringWriter();
        var emitter = new Emitter(text, EmitterSettings.Default.WithIndentedSequences().WithNewLine("\n"));
        foreach (var each in (ParsingEvent[])[new StreamStart(), new DocumentStart(), .. Block(root), new DocumentEnd(true),
            new StreamEnd()])
            emitter.Emit(each);
        return text.ToString();
    }

    private static IEnumerable<ParsingEvent> Block(YamlMap map) =>
        Mapping(map, MappingStyle.Block, entry =>
            entry.Value switch
            {
                YamlList list when IsTall(entry) => Sequence(list, SequenceStyle.Block, entry.Key == "steps" ? Step : Flow),
                YamlMap inner when IsTall(entry) => Block(inner),
                _ => [.. Flow(entry.Value), .. Remark(entry.Value)],
            });

    /// <summary>A step with no options is its name alone.</summary>
    private static IEnumerable<ParsingEvent> Step(YamlNode step) =>
        step is YamlMap { Entries: [{ Value: YamlMap { Entries: [] } } bare] }
            ? [Text(bare.Key), .. Remark(bare.Value)]
            : Block((YamlMap)step);

    private static ParsingEvent[] Remark(YamlNode node) =>
        node is YamlMap { Comment: { } comment } ? [new Comment(comment, isInline: true)] : [];

    private static bool IsTall(YamlEntry entry) =>
        entry.Value is YamlMap map ? map.Entries.Any(IsTall) : entry is { Key: "steps" or "covariates", Value: YamlList };

    private static IEnumerable<ParsingEvent> Flow(YamlNode node) =>
        node switch
        {
            YamlMap map => Mapping(map, MappingStyle.Flow, entry => Flow(entry.Value)),
            YamlList list => Sequence(list, SequenceStyle.Flow, Flow),
            _ => [((YamlText)node).Text is { } text ? Text(text) : new Scalar("null")],
        };

    private static IEnumerable<ParsingEvent> Mapping(YamlMap map, MappingStyle style, Func<YamlEntry, IEnumerable<ParsingEvent>> value) =>
        [new MappingStart(default, default, true, style), .. map.Entries.SelectMany(entry => value(entry).Prepend(Text(entry.Key))),
            new MappingEnd()];

    private static IEnumerable<ParsingEvent> Sequence(YamlList list, SequenceStyle style, Func<YamlNode, IEnumerable<ParsingEvent>> item) =>
        [new SequenceStart(default, default, true, style), .. list.Items.SelectMany(item), new SequenceEnd()];

    /// <summary>All but the plainest text is quoted, so that none is read back as null or as something else.</summary>
    private static Scalar Text(string text)
    {
        var isPlain = text is not ("" or "null" or "Null" or "NULL")
            && text.All(letter => char.IsAsciiLetterOrDigit(letter) || "./_-".Contains(letter));
        return new(default, default, text, isPlain ? ScalarStyle.Plain : ScalarStyle.DoubleQuoted, true, true);
    }
}

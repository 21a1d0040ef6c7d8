namespace GraphSupOU.Pipelines;

/// <summary>A mixing measure written out in a pipeline file. Its keys are those of the forms in <see cref="MixingKind.All"/>.</summary>
internal static class MixingSyntax
{
    private static readonly MeasureForm[] Forms =
    [
        .. MixingKind.All.Select(kind => kind.Form).OfType<MeasureForm>().Where(form => !form.IsOnlySaved),
    ];

    public static Shape<MixingMeasure> Measure { get; } =
        Shape.Section<MixingMeasure>(options =>
        {
            var word = options.Required("family", Shape.Choice([.. Forms.Select(form => form.Word)]), "The kind of measure.");
            var values = new MeasureValues();
            foreach (var uses in Forms.SelectMany(form => form.Keys, (form, key) => (form.Word, Key: key)).GroupBy(use => use.Key.Name))
                if (Read(options, uses.First().Key, string.Join(' ', uses.Select(use => $"For {use.Word}: {use.Key.Help}."))) is { } value)
                    values[uses.Key] = value;
            return () => Create(Forms.Single(form => form.Word == word), options, values);
        });

    private static Fin<MixingMeasure> Create(MeasureForm form, SectionReader options, MeasureValues values)
    {
        string[] absent = [.. form.Keys.Select(key => key.Name).Where(name => !values.ContainsKey(name))];
        var fault =
            options.Only(form.Word, ["family", .. form.Keys.Select(key => key.Name)])
            ?? Check.That(absent.Length == 0, "missing-key", $"{form.Word} needs {Wording.Names(absent)}.");
        return fault ?? form.Create(values);
    }

    private static object? Read(SectionReader options, MeasureKey key, string help) =>
        key.Kind switch
        {
            MeasureKeyKind.Number when key.Default is { } usual => options.Optional(key.Name, Shape.Number, usual, help),
            MeasureKeyKind.Number => options.MaybeValue(key.Name, Shape.Number, help),
            MeasureKeyKind.Numbers => options.Maybe(key.Name, Shape.Number.OneOrMore(), help),
            MeasureKeyKind.Records => options.Maybe(key.Name, Record(key.Keys).OneOrMore(), help),
            MeasureKeyKind.Measures => throw new NotSupportedException("A form that holds whole measures must be marked as only saved."),
        };

    private static Shape<MeasureValues> Record(ValueList<MeasureKey> keys) =>
        Shape.Record(options =>
        {
            var values = new MeasureValues();
            foreach (var key in keys)
                values[key.Name] = options.Required(key.Name, Shape.Number, $"{key.Help}.");
            return values;
        });
}

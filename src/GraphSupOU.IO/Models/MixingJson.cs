using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>A mixing measure as results and saved models spell it, which follows from its <see cref="MeasureForm"/>.</summary>
internal static class MixingJson
{
    /// <summary>Measures within measures are read only this deep, so that no file can exhaust the stack.</summary>
    private const int MostDepth = 8;

    public static JsonObject Of(MixingMeasure mixing)
    {
        var (form, values) = MeasureForms.Of(mixing);
        var fields = Of(form.Keys, values);
        fields.Insert(0, "family", form.Word);
        return fields;
    }

    public static MixingMeasure Read(JsonCursor mixing, int depth = 0)
    {
        var form = MixingKind.All.Select(kind => kind.Form).FirstOrDefault(known => known?.Word == mixing["family"].Text);
        if (form is null || depth > MostDepth)
            throw mixing.Wrong("a known mixing measure");
        var measure = form.Create(Read(mixing, form.Keys, depth));
        return measure.IsSucc ? measure.OrThrow() : throw mixing.Wrong($"a valid measure ({measure.Errors()[0].Message.TrimEnd('.')})");
    }

    private static JsonObject Of(ValueList<MeasureKey> keys, MeasureValues values) =>
        Json.Map(keys, key => key.Name, key =>
            key.Kind switch
            {
                MeasureKeyKind.Number => Json.Of(values.Number(key.Name)),
                MeasureKeyKind.Numbers => Json.Of(values.Numbers(key.Name)),
                MeasureKeyKind.Records => Json.List(values.Records(key.Name), record => Of(key.Keys, record)),
                MeasureKeyKind.Measures => Json.List(values.Measures(key.Name), Of),
            }
        );

    private static MeasureValues Read(JsonCursor record, ValueList<MeasureKey> keys, int depth)
    {
        var values = new MeasureValues();
        foreach (var key in keys)
        {
            var place = record[key.Name];
            values[key.Name] = key.Kind switch
            {
                MeasureKeyKind.Number => key.MayBeInfinite && place.IsNull ? double.PositiveInfinity : place.Number,
                MeasureKeyKind.Numbers => place.Numbers(),
                MeasureKeyKind.Records => place.Items.Select(item => Read(item, key.Keys, depth)).ToValueList(),
                MeasureKeyKind.Measures => place.Items.Select(item => Read(item, depth + 1)).ToValueList(),
            };
        }
        return values;
    }
}

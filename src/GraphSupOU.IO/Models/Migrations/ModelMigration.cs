using System.Text.Json;
using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>Brings a saved model of any version to today's, one version at a time. Nothing else knows of the earlier ones.</summary>
internal static class ModelMigration
{
    /// <summary>Each step reads the model as it was, and changes a copy of it.</summary>
    private static readonly Action<JsonCursor, JsonObject>[] Steps =
        [FromModel1.Migrate, FromModel2.Migrate, FromModel3.Migrate, FromModel4.Migrate];

    public static JsonCursor ToLatest(JsonCursor saved)
    {
        if (saved["format"].IsNull || saved["format"].Text != ModelFile.Format)
            throw new InputException(
                "invalid-model", "It is not a saved model. Give the model.json that 'supou fit' or the save-model step wrote.");
        var version = (int)saved["version"].Whole(1, int.MaxValue);
        if (version > ModelFile.Version)
            throw new InputException(
                "newer-version",
                $"It was saved in format version {version}, and this release reads up to {ModelFile.Version}. Update supou."
            );
        return Steps[(version - 1)..].Aggregate(saved, Apply);
    }

    private static JsonCursor Apply(JsonCursor old, Action<JsonCursor, JsonObject> step)
    {
        var next = JsonObject.Create(old.Element)!;
        step(old, next);
        next["version"] = old["version"].Number + 1;
        using var text = new MemoryStream();
        Json.Write(text, next);
        return new(JsonElement.Parse(text.GetBuffer().AsSpan(0, (int)text.Length)), "");
    }
}

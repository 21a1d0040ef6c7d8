using System.Text.Json.Nodes;

namespace GraphSupOU.IO;

/// <summary>In version 1, rows were always readings at an instant.</summary>
internal static class FromModel1
{
    public static void Migrate(JsonCursor _, JsonObject next) => next["sampling"] = Json.Word(Sampling.Point);
}

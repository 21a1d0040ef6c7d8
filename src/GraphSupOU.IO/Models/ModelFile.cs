using System.Text.Json;

namespace GraphSupOU.IO;

/// <summary>A <see cref="Forecaster"/> as a versioned JSON file. Later releases read every earlier version.</summary>
public static class ModelFile
{
    internal const string Format = "graph-supou-model";
    internal const int Version = 5;

    /// <summary>Saves a forecaster. The file appears whole or not at all.</summary>
    public static Fin<Unit> Write(Forecaster forecaster, string path) => AtomicFile.Write(path, stream => Write(forecaster, stream));

    /// <summary>Reads a saved forecaster. One that no training could have given is refused as <c>invalid-model</c>.</summary>
    public static Fin<Forecaster> Read(string path) =>
        InputFile
            .Read(path, file =>
            {
                InputFile.RequireRoom(new FileInfo(path).Length / 4.0, "It is far larger than any saved model.");
                try
                {
                    using var document = JsonDocument.Parse(File.ReadAllText(path));
                    ModelSense.CheckText(document.RootElement);
                    var forecaster = ModelReader.Read(ModelMigration.ToLatest(new JsonCursor(document.RootElement, "")));
                    ModelSense.CheckValues(forecaster);
                    return forecaster;
                }
                catch (SupOUException exception)
                {
                    throw new InputException(
                        "invalid-model",
                        $"The file was changed or damaged: save the model again. {exception.Errors[0].Message}"
                    );
                }
                catch (JsonException exception)
                {
                    throw new InputException(
                        "invalid-model",
                        $"It is not valid JSON at line {exception.LineNumber + 1}. Give the model.json that a fit saved, or save the model again."
                    );
                }
            })
            .Map(loaded => loaded.Value);

    internal static void Write(Forecaster forecaster, Stream stream) => Json.Write(stream, ModelWriter.ToJson(forecaster));
}

using System.Security.Cryptography;
using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;

namespace GraphSupOU.Pipelines;

/// <summary>The part of run.json that says which files of its folder were written by runs.</summary>
/// <param name="Latest">The latest run's outputs.</param>
/// <param name="Hashes">Those, and the outputs of earlier runs that stayed, each with its SHA-256 if that is known.</param>
internal sealed record RunRecord(ValueList<string> Latest, IReadOnlyDictionary<string, string?> Hashes)
{
    public const string Name = "run.json";

    /// <summary>Enough for a hundred thousand files. A larger run.json is the user's, and is not read into memory.</summary>
    private const int MostBytes = 20_000_000;

    /// <summary>A file cannot hold its own hash, so the checksum of run.json is taken with this in its place.</summary>
    private static readonly string BlankHash = new('0', 2 * SHA256.HashSizeInBytes);

    private static readonly RunRecord Empty = new([], new Dictionary<string, string?>());

    /// <summary>The path of the latest run's pipeline, as it was given; or null if there was no run.</summary>
    public string? Pipeline { get; private init; }

    /// <summary>The files that it read, as that pipeline names them.</summary>
    public ValueList<string> Inputs { get; private init; } = [];

    /// <summary>The record in a folder. It is empty if there is no run.json, or one that is not a run's.</summary>
    public static RunRecord Read(string folder)
    {
        var path = Path.Combine(folder, Name);
        if (!IsPlainFile(path) || new FileInfo(path).Length > MostBytes)
            return Empty;
        try
        {
            if (JsonNode.Parse(File.ReadAllText(path)) is not JsonObject root || root["supou"] is null)
                return Empty;
            var listed = root["outputs"]?.AsArray().Select(item => (string?)item).OfType<string>() ?? [];
            var latest = listed.Where(OutputFolder.IsInside).Select(OutputFolder.Plain).Distinct().ToValueList();
            var hashes = latest.ToDictionary(name => name, string? (_) => null);
            foreach (var (name, hash) in root["outputHashes"]?.AsObject() ?? [])
                if (OutputFolder.IsInside(name))
                    hashes[OutputFolder.Plain(name)] = (string?)hash;
            if (hashes.ContainsKey(Name))
                hashes[Name] = (string?)root["checksum"];
            return new RunRecord(latest, hashes)
            {
                Pipeline = PathIn(root["pipeline"]),
                Inputs = [.. (root["inputs"]?.AsArray() ?? []).Select(PathIn).OfType<string>()],
            };
        }
        catch (Exception exception)
            when (exception is JsonException or InvalidOperationException or ArgumentException or UnauthorizedAccessException)
        {
            return Empty;
        }
    }

    public static string HashOfFile(string path)
    {
        using var stream = File.OpenRead(path);
        return Convert.ToHexStringLower(SHA256.HashData(stream));
    }

    public static string HashOfText(string text) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(text)));

    /// <summary>Whether a file is byte for byte what a run wrote. Any other is the user's.</summary>
    public bool Owns(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        if (Hashes.GetValueOrDefault(name) is not { Length: > 0 } hash || !IsPlainFile(path))
            return false;
        try
        {
            return hash == (name == Name ? HashOfText(File.ReadAllText(path).Replace(hash, BlankHash)) : HashOfFile(path));
        }
        catch (UnauthorizedAccessException)
        {
            return false;
        }
    }

    /// <summary>The text of run.json: the facts of a run, and then this record.</summary>
    public string ToText(JsonObject facts)
    {
        facts["outputs"] = Json.Of(Latest);
        facts["outputHashes"] = Json.Map(Hashes, file => file.Key, file => file.Value);
        facts["checksum"] = BlankHash;
        facts["checksum"] = HashOfText(Json.ToText(facts));
        return Json.ToText(facts);
    }

    private static string? PathIn(JsonNode? file) => (string?)file?["path"] is [_, ..] path && !path.Contains('\0') ? path : null;

    /// <summary>A run writes no link and no empty file. Pipes and devices, which reading would hang on, also have no length.</summary>
    internal static bool IsPlainFile(string path) => new FileInfo(path) is { Exists: true, Length: > 0, LinkTarget: null };
}

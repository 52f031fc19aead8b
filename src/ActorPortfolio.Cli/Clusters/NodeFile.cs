using System.Text.Json;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Text;

namespace ActorPortfolio.Cli.Clusters;

/// <summary>The file of <c>node --config</c>: a JSON object, with comments, whose keys are the node's options.</summary>
internal static class NodeFile
{
    /// <returns>Each value as it would be typed, with paths made relative to the file.</returns>
    /// <exception cref="InputException">The file is unreadable, or has an unknown key. No message quotes a value, which may be a password.</exception>
    public static Dictionary<string, string> Read(string path)
    {
        var values = new Dictionary<string, string>();
        using var document = Parse(path);
        foreach (var (name, value) in document.RootElement.EnumerateObject().Select(property => (property.Name, property.Value)))
        {
            if (NodeOptions.All.All(option => option.Name != name))
            {
                throw new InputException($"{path}: there is no setting '{name}'.{Spelling.Suggest(name, NodeOptions.All.Select(option => option.Name))}");
            }

            if (value.ValueKind == JsonValueKind.Null)
            {
                continue;
            }

            var text = string.Join(',', (value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : new[] { value }).Select(item => TextOf(item, name, path)));
            var isPath = name == "tls" || (name == "store" && !StoreLocation.LooksLikeAServer(text));
            if (!values.TryAdd(name, isPath ? Path.Combine(Path.GetDirectoryName(path) ?? "", text) : text))
            {
                throw new InputException($"{path}: '{name}' is given twice. Keep one.");
            }
        }

        return values;
    }

    private static string TextOf(JsonElement value, string name, string path) => value.ValueKind switch
    {
        JsonValueKind.String => value.GetString()!,
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => throw new InputException($"{path}: '{name}' needs a text, a number, or a list of them."),
    };

    private static JsonDocument Parse(string path)
    {
        try
        {
            var document = JsonDocument.Parse(File.ReadAllText(path), new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
            return document.RootElement.ValueKind == JsonValueKind.Object ? document : throw new InputException($"{path} must hold a JSON object, such as {{ \"roles\": [\"worker\"] }}.");
        }
        catch (JsonException error)
        {
            throw new InputException($"{path} is not valid JSON at line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}. Look there for a missing comma, quote or bracket.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException($"Cannot read the settings file '{path}': {error.Message}", error);
        }
    }
}

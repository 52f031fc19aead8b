using System.Globalization;
using System.Text.Json;
using static System.FormattableString;

namespace ActorPortfolio.Experiments;

/// <summary>Reads the JSON values of an experiment file, and words what is wrong with them for its author.</summary>
internal static class SpecJson
{
    private const int LongestExcerpt = 40;

    public static JsonElement Parse(string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException("The file is empty. An experiment needs at least { \"data\": [\"prices.csv\"] }.");
        }

        var lenient = new JsonDocumentOptions
        {
            CommentHandling = JsonCommentHandling.Skip,
            AllowTrailingCommas = true,
        };
        try
        {
            return JsonElement.Parse(text, lenient);
        }
        catch (JsonException error)
        {
            var place = Invariant($"Line {error.LineNumber + 1}, column {error.BytePositionInLine + 1}");
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InputException($"{place} is not valid JSON: {cause}", error);
        }
    }

    /// <param name="value">Must be an object.</param>
    /// <param name="subject">What a message calls it.</param>
    /// <param name="known">Gives a key's proper name, or refuses the key.</param>
    public static IEnumerable<(string Key, JsonElement Value)> Properties(
        JsonElement value, string subject, Func<string, string> known)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"{subject} must be an object in braces, not {Excerpt(value)}.");
        }

        var seen = new HashSet<string>();
        foreach (var property in value.EnumerateObject())
        {
            var key = known(Decoded(() => property.Name));
            if (!seen.Add(key))
            {
                throw new InputException($"'{key}' is given twice. Keep one of them.");
            }

            yield return (key, property.Value);
        }
    }

    /// <summary>An array's items. Any other value counts as a list of one.</summary>
    public static JsonElement[] Items(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];

    /// <summary>A single value, as it would be typed on the command line.</summary>
    public static string Scalar(string key, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => Decoded(value.GetString).Trim(),
        JsonValueKind.Number => NumberText(value),
        JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => throw new InputException($"'{key}' takes text, a number, true or false, not {Excerpt(value)}."),
    };

    /// <summary>The name of an experiment or of a file.</summary>
    public static string Name(string key, JsonElement value)
    {
        var text = value.ValueKind == JsonValueKind.String ? Scalar(key, value) : "";
        if (text.Length == 0 || text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException($"\"{key}\" takes a name in quotes, not {Excerpt(value)}.");
        }

        return text;
    }

    public static string Excerpt(JsonElement value)
    {
        var text = value.GetRawText().ReplaceLineEndings(" ");
        return text.Length > LongestExcerpt ? text[..LongestExcerpt] + "..." : text;
    }

    // Programs that write JSON often spell 30 as 30.0.
    private static string NumberText(JsonElement value)
    {
        var isWhole = value.TryGetDecimal(out var number) && Math.Abs(number) >= 1 && decimal.IsInteger(number);
        return isWhole ? number.ToString("0", CultureInfo.InvariantCulture) : value.GetRawText();
    }

    // The parser accepts an escape such as \ud800, and fails only when the text is asked for.
    private static string Decoded(Func<string?> read)
    {
        try
        {
            return read() ?? "";
        }
        catch (InvalidOperationException error)
        {
            throw new InputException("A \\u escape stands for half a character. Write the character itself.", error);
        }
    }
}

using System.Globalization;
using System.Text.Json;
using ActorPortfolio.Options;
using ActorPortfolio.Text;

namespace ActorPortfolio.Experiments;

/// <summary>Reads an experiment file: JSON in which comments and trailing commas are allowed.</summary>
internal static class SpecParser
{
    private static readonly string[] Keys = ["name", "data", "seed", "repetitions", "options", "grid"];
    private static readonly string[] CommandOptions = ["threads", "format", "report", "store", "cluster"];

    /// <param name="text">The file's content.</param>
    /// <param name="defaultName">The name of an experiment that gives none.</param>
    /// <exception cref="InputException">The message names the key or line, but not the file.</exception>
    public static ExperimentSpec Parse(string text, string defaultName)
    {
        var root = ParseJson(text);
        var fields = Properties(root, "An experiment", KnownKey).ToDictionary();
        var options = fields.TryGetValue("options", out var shared) ? Within("options", () => ReadOptions(shared)) : [];
        var grid = fields.TryGetValue("grid", out var axes) ? Within("grid", () => ReadGrid(axes)) : [];
        if (grid.Find(axis => options.Exists(option => option.Key == axis.Option)) is { } both)
        {
            throw new InputException($"'{both.Option}' is under both \"options\" and \"grid\". Keep one of them.");
        }

        var repetitions = Whole(fields, "repetitions", least: 1) ?? 1;
        PlanValidator.CheckRunCount(grid.Aggregate((double)repetitions, (runs, axis) => runs * axis.Values.Count));
        var seed = SeedOf(Whole(fields, "seed", long.MinValue), options);
        var name = fields.TryGetValue("name", out var given) ? Text(given, "name") : defaultName;
        return new ExperimentSpec(name, ReadData(fields), seed, (int)repetitions, options.FindAll(option => option.Key != "seed"), grid);
    }

    private static JsonElement ParseJson(string text)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            throw new InputException("The file is empty. An experiment needs at least { \"data\": [\"prices.csv\"] }.");
        }

        try
        {
            return JsonElement.Parse(text, new JsonDocumentOptions { CommentHandling = JsonCommentHandling.Skip, AllowTrailingCommas = true });
        }
        catch (JsonException error)
        {
            var cause = error.Message.Split(" LineNumber:")[0];
            throw new InputException(FormattableString.Invariant($"Line {error.LineNumber + 1}, column {error.BytePositionInLine + 1} is not valid JSON: {cause}"), error);
        }
    }

    private static string KnownKey(string key) =>
        Keys.Contains(key) ? key
        : OptionTable.All.Any(option => option.Name == key) ? throw new InputException($"The key '{key}' belongs under \"options\" or \"grid\".")
        : throw new InputException($"There is no key '{key}'.{(Spelling.Suggest(key, Keys) is { Length: > 0 } hint ? hint : $" The keys are {string.Join(", ", Keys)}.")}");

    private static string KnownOption(string key) =>
        CommandOptions.Contains(key) ? throw new InputException($"'{key}' changes no result, so it is not part of an experiment. Give --{key} on the command line.")
        : Keys.Contains(key) && key != "seed" ? throw new InputException($"The key '{key}' belongs at the top of the file.")
        : OptionTable.Find(key).Name;

    private static List<KeyValuePair<string, string>> ReadOptions(JsonElement options)
    {
        var read = new List<KeyValuePair<string, string>>();
        foreach (var (name, value) in Properties(options, "It", KnownOption))
        {
            if (name != "seed")
            {
                PlanValidator.CheckPlace(OptionTable.Find(name), ExperimentKind.Study, inCell: false);
            }

            if (ValueOf(name, value) is { } text)
            {
                read.Add(new(name, text));
            }
        }

        return read;
    }

    private static List<GridAxis> ReadGrid(JsonElement grid)
    {
        var axes = new List<GridAxis>();
        foreach (var (name, list) in Properties(grid, "It", KnownOption))
        {
            PlanValidator.CheckPlace(OptionTable.Find(name), ExperimentKind.Study, inCell: true);
            var values = Items(list).Select(value => ValueOf(name, value)).ToList();
            if (values.Count == 0)
            {
                throw new InputException($"'{name}' has no values, which leaves no cell to run. Give it some, or remove it.");
            }

            if (values.GroupBy(value => value).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            {
                throw new InputException($"'{name}' lists {repeated.Key ?? "null"} more than once. To run a cell again, raise \"repetitions\".");
            }

            axes.Add(new GridAxis(name, values));
        }

        return axes;
    }

    private static string[] ReadData(Dictionary<string, JsonElement> fields) =>
        fields.TryGetValue("data", out var data) && Items(data) is { Length: > 0 } paths
            ? Array.ConvertAll(paths, path => Text(path, "data"))
            : throw new InputException("The experiment names no data. Add \"data\": [\"prices.csv\"], with paths relative to this file.");

    private static long SeedOf(long? atTop, List<KeyValuePair<string, string>> options) =>
        !options.Exists(option => option.Key == "seed") ? atTop ?? 1
        : atTop is null ? Settings.Parse(options).Optimize.Seed
        : throw new InputException("'seed' is both at the top of the file and under \"options\". Keep one of them.");

    /// <summary>The value as it would be typed on the command line, checked.</summary>
    private static string? ValueOf(string option, JsonElement value)
    {
        var text = value.ValueKind switch
        {
            JsonValueKind.Null => null,
            JsonValueKind.Array when option is "assets" or "exclude" => string.Join(',', Items(value).Select(name => Scalar(option, name))),
            JsonValueKind.Array => throw new InputException($"'{option}' takes one value here. To compare several, list them under \"grid\"."),
            _ => Scalar(option, value),
        };
        if (text is not null)
        {
            OptionTable.Find(option).Set(new Settings(), text);
        }

        return text;
    }

    private static string Scalar(string key, JsonElement value) => value.ValueKind switch
    {
        JsonValueKind.String => Decoded(value.GetString).Trim(),

        // Programs that write JSON often spell 30 as 30.0.
        JsonValueKind.Number when value.TryGetDecimal(out var number) && Math.Abs(number) >= 1 && decimal.IsInteger(number) => number.ToString("0", CultureInfo.InvariantCulture),
        JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False => value.GetRawText(),
        _ => throw new InputException($"'{key}' takes text, a number, true or false, not {Excerpt(value)}."),
    };

    private static string Text(JsonElement value, string key) =>
        value.ValueKind == JsonValueKind.String && Scalar(key, value) is { Length: > 0 } text && !text.Contains('\0', StringComparison.Ordinal)
            ? text
            : throw new InputException($"\"{key}\" takes a name in quotes, not {Excerpt(value)}.");

    private static long? Whole(Dictionary<string, JsonElement> fields, string key, long least) =>
        !fields.TryGetValue(key, out var value) ? null
        : long.TryParse(Scalar(key, value), NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) && number >= least ? number
        : throw new InputException($"\"{key}\" takes a whole number{(least > 0 ? " from 1 to 1,000,000" : "")}, not {Excerpt(value)}.");

    private static JsonElement[] Items(JsonElement value) => value.ValueKind == JsonValueKind.Array ? [.. value.EnumerateArray()] : [value];

    private static IEnumerable<(string Key, JsonElement Value)> Properties(JsonElement value, string subject, Func<string, string> known)
    {
        if (value.ValueKind != JsonValueKind.Object)
        {
            throw new InputException($"{subject} must be an object in braces, not {Excerpt(value)}.");
        }

        var seen = new HashSet<string>();
        foreach (var property in value.EnumerateObject())
        {
            var key = known(Decoded(() => property.Name));
            yield return seen.Add(key) ? (key, property.Value) : throw new InputException($"'{key}' is given twice. Keep one of them.");
        }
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

    private static string Excerpt(JsonElement value) => value.GetRawText().ReplaceLineEndings(" ") is var text && text.Length > 40 ? text[..40] + "..." : text;

    private static T Within<T>(string key, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException error)
        {
            throw new InputException($"Under \"{key}\": {error.Message}", error);
        }
    }
}

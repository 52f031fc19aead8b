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
        var fields = SpecJson.Properties(SpecJson.Parse(text), "An experiment", KnownKey).ToDictionary();
        var options = fields.TryGetValue("options", out var shared) ? Within("options", () => ReadOptions(shared)) : [];
        var grid = fields.TryGetValue("grid", out var axes) ? Within("grid", () => ReadGrid(axes)) : [];
        if (grid.Find(axis => options.Exists(option => option.Key == axis.Option)) is { } both)
        {
            throw new InputException($"'{both.Option}' is under both \"options\" and \"grid\". Keep one of them.");
        }

        var repetitions = Whole(fields, "repetitions", least: 1) ?? 1;
        PlanValidator.CheckRunCount(grid.Aggregate((double)repetitions, (runs, axis) => runs * axis.Values.Count));
        var seed = SeedOf(Whole(fields, "seed", long.MinValue), options);
        options.RemoveAll(option => option.Key == "seed");
        var name = fields.TryGetValue("name", out var given) ? SpecJson.Name("name", given) : defaultName;
        var spec = new ExperimentSpec(name, ReadData(fields), seed, (int)repetitions, options, grid);
        var hasOwnInputs = spec.ValuesOf("means").Any() && spec.ValuesOf("covariance-file").Any();
        if (spec.Data.Count == 0 && !hasOwnInputs)
        {
            throw new InputException(
                "The experiment names no data. Add \"data\": [\"prices.csv\"], with paths relative to this file, "
                + "or give both of the options means and covariance-file.");
        }

        return spec;
    }

    private static string KnownKey(string key)
    {
        if (Keys.Contains(key))
        {
            return key;
        }

        if (OptionTable.All.Any(option => option.Name == key))
        {
            throw new InputException($"The key '{key}' belongs under \"options\" or \"grid\".");
        }

        var suggestion = Spelling.Suggest(key, Keys);
        var hint = string.IsNullOrEmpty(suggestion) ? $" The keys are {string.Join(", ", Keys)}." : suggestion;
        throw new InputException($"There is no key '{key}'.{hint}");
    }

    private static string KnownOption(string key)
    {
        if (CommandOptions.Contains(key))
        {
            throw new InputException(
                $"'{key}' changes no result, so it is not part of an experiment. Give --{key} on the command line.");
        }

        if (Keys.Contains(key) && key != "seed")
        {
            throw new InputException($"The key '{key}' belongs at the top of the file.");
        }

        return OptionTable.Find(key).Name;
    }

    private static List<KeyValuePair<string, string>> ReadOptions(JsonElement options)
    {
        var read = new List<KeyValuePair<string, string>>();
        foreach (var (name, value) in SpecJson.Properties(options, "It", KnownOption))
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
        foreach (var (name, list) in SpecJson.Properties(grid, "It", KnownOption))
        {
            PlanValidator.CheckPlace(OptionTable.Find(name), ExperimentKind.Study, inCell: true);
            var values = SpecJson.Items(list).Select(value => ValueOf(name, value)).ToList();
            if (values.Count == 0)
            {
                throw new InputException(
                    $"'{name}' has no values, which leaves no cell to run. Give it some, or remove it.");
            }

            if (values.GroupBy(value => value).FirstOrDefault(same => same.Count() > 1) is { } repeated)
            {
                var value = repeated.Key ?? "null";
                throw new InputException(
                    $"'{name}' lists {value} more than once. To run a cell again, raise \"repetitions\".");
            }

            axes.Add(new GridAxis(name, values));
        }

        return axes;
    }

    private static string[] ReadData(Dictionary<string, JsonElement> fields)
    {
        var paths = fields.TryGetValue("data", out var data) ? SpecJson.Items(data) : [];
        return Array.ConvertAll(paths, path => SpecJson.Name("data", path));
    }

    private static long SeedOf(long? atTop, List<KeyValuePair<string, string>> options)
    {
        if (!options.Exists(option => option.Key == "seed"))
        {
            return atTop ?? 1;
        }

        if (atTop is not null)
        {
            throw new InputException("'seed' is both at the top of the file and under \"options\". Keep one of them.");
        }

        return Settings.Parse(options).Optimize.Seed;
    }

    /// <summary>The value as it would be typed on the command line, checked.</summary>
    private static string? ValueOf(string option, JsonElement value)
    {
        if (value.ValueKind == JsonValueKind.Null)
        {
            return null;
        }

        var takesList = option is "assets" or "exclude";
        if (value.ValueKind == JsonValueKind.Array && !takesList)
        {
            throw new InputException($"'{option}' takes one value here. To compare several, list them under \"grid\".");
        }

        var text = string.Join(',', SpecJson.Items(value).Select(item => SpecJson.Scalar(option, item)));

        // Setting the option is what checks its value.
        OptionTable.Find(option).Set(new Settings(), text);
        return text;
    }

    private static long? Whole(Dictionary<string, JsonElement> fields, string key, long least)
    {
        if (!fields.TryGetValue(key, out var value))
        {
            return null;
        }

        var text = SpecJson.Scalar(key, value);
        var isWhole = long.TryParse(text, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number);
        if (!isWhole || number < least)
        {
            var range = least > 0 ? " from 1 to 1,000,000" : "";
            throw new InputException($"\"{key}\" takes a whole number{range}, not {SpecJson.Excerpt(value)}.");
        }

        return number;
    }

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

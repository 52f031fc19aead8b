using System.Text.Json.Nodes;
using ActorPortfolio.Cli.Serve.Solves;
using ActorPortfolio.Options;

namespace ActorPortfolio.Cli.Serve.OpenApi;

/// <summary>The schemas of a command's form and options, from the table that also gives its help.</summary>
internal static class FormSchemas
{
    public static IEnumerable<KeyValuePair<string, JsonNode?>> Of(ServedCommand command) =>
    [
        new(command.Title + "Form", FormOf(command)),
        new(command.Title + "Options", OptionsOf(command)),
    ];

    private static JsonObject FormOf(ServedCommand command)
    {
        var fields = new JsonObject
        {
            [SolveForm.DataField] = new JsonObject
            {
                ["type"] = "array",
                ["items"] = FileSchema("Prices or returns, as CSV, Excel, Parquet or OR-Library."),
            },
            [SolveForm.OptionsField] = OpenApiDocument.Reference(command.Title + "Options"),
        };
        foreach (var name in command.FileOptions)
        {
            fields[name] = FileSchema(OptionTable.Find(name).Help);
        }

        return Closed(fields);
    }

    private static JsonObject OptionsOf(ServedCommand command)
    {
        var options = new JsonObject();
        foreach (var (option, typed) in command.Options.Zip(command.Command.TableOptions))
        {
            if (option.ValueName != "FILE")
            {
                var schema = ValueSchema(option);
                schema["description"] = command.Command.HelpOf(typed);
                options[option.Name] = schema;
            }
        }

        return Closed(options);
    }

    private static JsonObject ValueSchema(OptionDefinition option)
    {
        if (ChoicesOf(option) is { } choices)
        {
            return new JsonObject { ["type"] = "string", ["enum"] = new JsonArray([.. choices]) };
        }

        return option.ValueName switch
        {
            null => new() { ["type"] = "boolean" },
            "A,B,..." => new() { ["type"] = "array", ["items"] = new JsonObject { ["type"] = "string" } },
            "NAME" or "NAME|FILE" or "DATE" => new() { ["type"] = "string" },

            // A rate may be a text with a percent sign.
            _ => new() { ["type"] = new JsonArray("number", "string") },
        };
    }

    private static string[]? ChoicesOf(OptionDefinition option) => option switch
    {
        { Name: "objective" } => ObjectiveTable.Names,
        { Name: "algorithm" } => AlgorithmTable.Names,
        { Name: "mean" } => Markets.Estimation.MeanNames,
        { Name: "covariance" } => Markets.Estimation.CovarianceNames,
        { ValueName: { } words } when !words.Any(char.IsUpper) => words.Split('|'),
        _ => null,
    };

    private static JsonObject FileSchema(string description) =>
        new() { ["type"] = "string", ["format"] = "binary", ["description"] = description };

    private static JsonObject Closed(JsonObject properties) =>
        new() { ["type"] = "object", ["properties"] = properties, ["additionalProperties"] = false };
}

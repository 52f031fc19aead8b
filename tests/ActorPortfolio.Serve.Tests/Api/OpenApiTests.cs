using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;

namespace ActorPortfolio.Serve.Tests.Api;

[Collection(nameof(SharedServer))]
public sealed class OpenApiTests(RunningServer server)
{
    private const string Address = "/openapi/v1.json";

    [Fact]
    public async Task MicrosoftsReaderFindsNoFaultInIt()
    {
        var (document, diagnostic) = OpenApiDocument.Parse(await server.Client.GetStringAsync(Address), "json");

        Assert.Empty(diagnostic!.Errors);
        Assert.Empty(diagnostic.Warnings);
        Assert.Contains("/api/v1/experiments/{id}/retry", document!.Paths.Keys);
        var objective = document.Components!.Schemas!["OptimizeOptions"].Properties!["objective"];
        Assert.Contains("cvar", objective.Enum!.Select(name => (string?)name));
    }

    [Fact]
    public async Task RealAnswersFitTheirSchemas()
    {
        var brief = await server.SubmitAsync(Examples.BriefSpec);
        await server.AwaitStatusAsync(brief, "finished");
        var endless = await server.SubmitAsync(Examples.EndlessSpec);
        await Eventually.HoldsAsync(
            async () => (await server.GetAsync(endless))["teams"]!.AsArray() is [{ } team, ..]
                && team["migrations"]!.AsArray().Count > 0,
            "a migration");
        (string Schema, JsonNode Answer)[] answers =
        [
            ("ExperimentStatus", await server.GetAsync(endless)),
            ("Cluster", await server.GetAsync("/api/v1/cluster")),
            ("ExperimentStatus", await server.PostAsync($"{endless}/cancel")),
            ("ExperimentList", await server.GetAsync("/api/v1/experiments")),
            ("ExperimentResults", await server.GetAsync($"{brief}/results")),
            ("Server", await server.GetAsync("/api/v1/server")),
            ("OptimizeResult", await SolveAsync("optimize", """{"max-assets":3,"budget":9999,"validate":true}""")),
            ("InspectResult", await SolveAsync("inspect", """{"benchmark":"BAN1"}""")),
            ("FrontierResult", await SolveAsync("frontier", """{"points":2}""")),
            ("BacktestResult", await SolveAsync("backtest", """{"window":252,"step":63,"benchmark":"BAN1"}""")),
            ("Problem", await server.Client.GetAsync("/absent").RefusedAsync(System.Net.HttpStatusCode.NotFound)),
        ];

        var schemas = (await server.GetAsync(Address))["components"]!["schemas"]!;

        Assert.All(answers, one => AssertFits(one.Answer, schemas[one.Schema]!, schemas));
    }

    /// <summary>As much of JSON Schema as the document uses.</summary>
    private static void AssertFits(JsonNode? value, JsonNode schema, JsonNode schemas)
    {
        if ((string?)schema["$ref"] is { } reference)
        {
            AssertFits(value, schemas[reference.Split('/')[^1]]!, schemas);
            return;
        }

        var types = schema["type"] is JsonArray several ? several.GetValues<string>() : [(string)schema["type"]!];
        Assert.True(TypesOf(value).Intersect(types).Any(), $"{value?.ToJsonString()} is no {schema.GetPath()}.");
        if (schema["enum"] is JsonArray choices)
        {
            Assert.Contains((string?)value, choices.GetValues<string>());
        }

        Assert.All(schema["allOf"]?.AsArray() ?? [], part => AssertFits(value, part!, schemas));
        Assert.All(value as JsonArray ?? [], item => AssertFits(item, schema["items"]!, schemas));
        Assert.All(schema["required"]?.AsArray() ?? [], name => Assert.Contains((string)name!, value!.AsObject()));
        foreach (var (name, field) in value as JsonObject ?? [])
        {
            if ((schema["properties"]?[name] ?? schema["additionalProperties"]) is { } described)
            {
                AssertFits(field, described, schemas);
            }
        }
    }

    private static string[] TypesOf(JsonNode? value) => value?.GetValueKind() switch
    {
        null => ["null"],
        JsonValueKind.True or JsonValueKind.False => ["boolean"],
        JsonValueKind.Number => double.IsInteger((double)value) ? ["number", "integer"] : ["number"],
        { } kind => [kind.ToString().ToLowerInvariant()],
    };

    private Task<JsonNode> SolveAsync(string command, string options) =>
        server.PostAsync($"/api/v1/{command}", Form.OfPrices(options));
}

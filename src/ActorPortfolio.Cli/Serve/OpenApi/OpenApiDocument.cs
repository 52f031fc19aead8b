using System.Globalization;
using System.Text.Json.Nodes;
using ActorPortfolio.Cli.Serve.Http;
using ActorPortfolio.Cli.Serve.Solves;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.WebUtilities;

namespace ActorPortfolio.Cli.Serve.OpenApi;

/// <summary>
/// Describes the API from its table of routes. ASP.NET Core's generator reads typed bodies, and ours are the command
/// line's own JSON, so their schemas stand in the files beside this one.
/// </summary>
internal static class OpenApiDocument
{
    public static Route RouteFor(IReadOnlyList<Route> routes, IReadOnlyList<ServedCommand> commands)
    {
        var document = new Lazy<byte[]>(() => JsonBytes.Of(json => Build(routes, commands).WriteTo(json)));
        Task SendAsync(HttpContext http) => http.Response.SendAsync(MediaTypes.Json, document.Value);
        return new Route(HttpMethods.Get, "/openapi/v1.json", "getOpenApi", "This document.", SendAsync);
    }

    public static JsonObject Reference(string schema) => new() { ["$ref"] = $"#/components/schemas/{schema}" };

    private static JsonObject Build(IReadOnlyList<Route> routes, IReadOnlyList<ServedCommand> commands) => new()
    {
        ["openapi"] = "3.1.0",
        ["info"] = new JsonObject
        {
            ["title"] = "ActorPortfolio",
            ["version"] = ProductVersion.Text,
            ["description"] = "Results are the command line's JSON. Later versions may add fields to them.",
        },
        ["security"] = new JsonArray(new JsonObject { ["token"] = new JsonArray() }),
        ["paths"] = ObjectOf(routes.GroupBy(route => route.Path), path => path.Key, PathItem),
        ["components"] = new JsonObject
        {
            ["securitySchemes"] = new JsonObject
            {
                ["token"] = new JsonObject { ["type"] = "http", ["scheme"] = "bearer" },
            },
            ["schemas"] = new JsonObject([.. commands.SelectMany(FormSchemas.Of), .. WrittenSchemas()]),
        },
    };

    private static IEnumerable<KeyValuePair<string, JsonNode?>> WrittenSchemas() => Resources.Under("schemas/")
        .SelectMany(file => JsonNode.Parse(Resources.Read(file))!.AsObject())
        .Select(schema => KeyValuePair.Create(schema.Key, schema.Value?.DeepClone()));

    private static JsonObject PathItem(IEnumerable<Route> routes) =>
        ObjectOf(routes, route => route.Method.ToLowerInvariant(), Operation);

    private static JsonObject Operation(Route route)
    {
        var operation = new JsonObject
        {
            ["operationId"] = route.Name,
            ["description"] = route.Summary,
            ["parameters"] = new JsonArray([.. Parameters(route)]),
            ["responses"] = new JsonObject
            {
                [route.Status.ToString(CultureInfo.InvariantCulture)] = Success(route),
                ["default"] = Body("A refusal or a failure", MediaTypes.Problem, "Problem"),
            },
        };
        if (route.Form is { } form)
        {
            operation["requestBody"] = Body("The files, and what to do with them", MediaTypes.Form, form);
            operation["requestBody"]!["required"] = true;
        }

        if (route.IsPublic)
        {
            operation["security"] = new JsonArray();
        }

        return operation;
    }

    private static IEnumerable<JsonNode> Parameters(Route route)
    {
        if (route.Path.Contains("{id}", StringComparison.Ordinal))
        {
            yield return Parameter(new QueryParameter("id", "string", "The experiment's id."), "path");
        }

        foreach (var parameter in route.Query)
        {
            yield return Parameter(parameter, "query");
        }
    }

    private static JsonObject Parameter(QueryParameter parameter, string place) => new()
    {
        ["name"] = parameter.Name,
        ["in"] = place,
        ["required"] = place == "path",
        ["description"] = parameter.Description,
        ["schema"] = new JsonObject { ["type"] = parameter.Type },
    };

    private static JsonObject Success(Route route)
    {
        var content = ObjectOf(route.OtherMediaTypes, type => type, _ => Holding(new() { ["type"] = "string" }));
        if (route.Json is { } schema)
        {
            content.Insert(0, MediaTypes.Json, Holding(Reference(schema)));
        }

        return new JsonObject { ["description"] = ReasonPhrases.GetReasonPhrase(route.Status), ["content"] = content };
    }

    private static JsonObject Body(string description, string mediaType, string schema) => new()
    {
        ["description"] = description,
        ["content"] = new JsonObject { [mediaType] = Holding(Reference(schema)) },
    };

    private static JsonObject Holding(JsonObject schema) => new() { ["schema"] = schema };

    private static JsonObject ObjectOf<T>(IEnumerable<T> items, Func<T, string> key, Func<T, JsonNode> value) =>
        new(items.Select(item => KeyValuePair.Create<string, JsonNode?>(key(item), value(item))));
}

using System.Net;
using static System.Net.HttpStatusCode;

namespace ActorPortfolio.Serve.Tests.Safety;

[Collection(nameof(SharedServer))]
public sealed class AccessTests(RunningServer server)
{
    [Theory]
    [InlineData(null)]
    [InlineData(RunningServer.Token + "x")]
    public async Task EveryRouteButTheHealthCheckNeedsTheToken(string? token)
    {
        using var client = server.ClientWith(token);
        var routes = await RoutesAsync();
        routes.AddRange((HttpMethod.Get, "/openapi/v1.json"), (HttpMethod.Get, "/absent"));

        foreach (var (method, path) in routes.Where(route => route.Path != "/healthz"))
        {
            await client.SendAsync(new HttpRequestMessage(method, path)).RefusedAsync(Unauthorized, "Bearer TOKEN");
        }

        Assert.Equal("ok", (string?)(await (await client.GetAsync("/healthz")).JsonAsync())["status"]);
        await client.GetAsync($"/metrics?token={RunningServer.Token}").RefusedAsync(Unauthorized);
    }

    [Fact]
    public async Task TheSecondTokenOnlyReads()
    {
        using var client = server.ClientWith(RunningServer.ReadToken);
        var changes = (await RoutesAsync()).FindAll(route => route.Method != HttpMethod.Get);

        Assert.Equal(10, changes.Count);
        foreach (var (method, path) in changes)
        {
            await client.SendAsync(new HttpRequestMessage(method, path)).RefusedAsync(Forbidden, "only reads");
        }

        Assert.True((bool)(await (await client.GetAsync("/api/v1/server")).JsonAsync())["readOnly"]!);
        Assert.Single((await (await client.GetAsync("/api/v1/cluster")).JsonAsync())["nodes"]!.AsArray());
    }

    [Theory]
    [InlineData("other.example", null, Forbidden)]
    [InlineData("localhost.other.example", null, Forbidden)]
    [InlineData("192.0.2.1", null, Forbidden)]
    [InlineData("localhost:4080", "http://other.example", Forbidden)]
    [InlineData("localhost:4080", "http://localhost:8888", Forbidden)]
    [InlineData("localhost:4080", "null", Forbidden)]
    [InlineData("localhost:4080", "http://localhost:4080", OK)]
    [InlineData("[::1]:9", null, OK)]
    public async Task ForeignHostsAndOriginsAreRefusedThoughTheTokenIsRight(
        string host, string? origin, HttpStatusCode expected)
    {
        foreach (var path in (string[])["/", "/healthz", "/api/v1/cluster"])
        {
            // Only the headers name these hosts. The connection is always to the test's own server.
            using var request = new HttpRequestMessage(HttpMethod.Get, path) { Headers = { Host = host } };
            if (origin is not null)
            {
                request.Headers.Add("Origin", origin);
            }

            using var response = await server.Client.SendAsync(request);

            Assert.Equal(expected, response.StatusCode);
            Assert.False(response.Headers.Contains("Access-Control-Allow-Origin"));
        }
    }

    [Fact]
    public async Task ThePolicyAllowsNothingInlineAndNothingFromOutside()
    {
        using var page = await server.Client.GetAsync("/");

        var policy = page.Headers.GetValues("Content-Security-Policy").Single();
        var sources = policy.Split("; ").SelectMany(directive => directive.Split(' ').Skip(1)).Distinct();
        Assert.StartsWith("default-src 'none'", policy, StringComparison.Ordinal);
        Assert.Equal(["'none'", "'self'", "'script'"], sources);
        Assert.Equal("nosniff", page.Headers.GetValues("X-Content-Type-Options").Single());
    }

    [Fact]
    public async Task NoPathThatAClientNamesIsOpened()
    {
        // These exist on the server's machine, both where it runs and by their whole path, and would be read.
        var groups = Examples.PathOf("groups.csv").Replace('\\', '/');
        const string NotSent = "did not come with the request";
        (string Route, Form Form, string Phrase)[] cases =
        [
            ("optimize", new Form().Text("data", "examples/prices.csv"), "must hold a file"),
            ("optimize", Form.OfPrices($$"""{ "groups": "{{groups}}" }"""), NotSent),
            ("optimize", Form.OfPrices("""{ "holdings": "examples/holdings.csv" }"""), NotSent),
            ("optimize", Form.OfPrices("""{ "holdings": "-" }"""), NotSent),
            ("optimize", Form.OfPrices("""{ "team": "examples/paper.json" }"""), NotSent),
            ("optimize", Form.OfPrices("""{ "benchmark": "examples/index.csv" }"""), "examples/index.csv"),
            ("optimize", new Form().File("data", "../examples/prices.csv", "nothing"), "examples/prices.csv"),
            ("experiments", new Form().Text("spec", """{ "data": ["examples/prices.csv"] }"""), NotSent),
            ("experiments", new Form().Text("spec", """{ "data": ["examples"] }"""), NotSent),
            ("experiments", new Form().Text("spec", "examples/paper.json"), "not valid JSON"),
        ];
        foreach (var (route, form, phrase) in cases)
        {
            await server.Client.PostAsync($"/api/v1/{route}", form).RefusedAsync(BadRequest, phrase);
        }

        await server.Client.GetAsync("/README.md").RefusedAsync(NotFound);
    }

    private async Task<List<(HttpMethod Method, string Path)>> RoutesAsync() =>
    [
        .. from path in (await server.GetAsync("/openapi/v1.json"))["paths"]!.AsObject()
           from operation in path.Value!.AsObject()
           select (HttpMethod.Parse(operation.Key), path.Key.Replace("{id}", "any", StringComparison.Ordinal)),
    ];
}

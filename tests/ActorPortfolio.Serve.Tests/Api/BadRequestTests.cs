using System.Net;
using static System.Net.HttpStatusCode;

namespace ActorPortfolio.Serve.Tests.Api;

/// <summary>Nothing in a request is passed over in silence.</summary>
[Collection(nameof(SharedServer))]
public sealed class BadRequestTests(RunningServer server)
{
    private const string Optimize = "/api/v1/optimize";
    private const string Experiments = "/api/v1/experiments";

    [Theory]
    [InlineData("""{ "max-asets": 3 }""", "Did you mean 'max-assets'?")]
    [InlineData("""{ "points": 3 }""", "'optimize' does not take the option 'points'")]
    [InlineData("""{ "max-assets": [3, 4] }""", "'max-assets' takes text, a number")]
    [InlineData("""{ "marr": 0.1, "risk-free": 0.2 }""", "'marr' is given twice")]
    [InlineData("""{ "marr": 8 }""", "8%")]
    [InlineData("""{ "threads": 1 }""", "the server's own setting")]
    [InlineData("""{ "report": "report.html" }""", "Put format in the query")]
    [InlineData("max-assets=3", "In the field 'options': Line 1")]
    [InlineData("[]", "must be an object")]
    public Task BadOptionsAreExplained(string options, string phrase) =>
        server.Client.PostAsync(Optimize, Form.OfPrices(options)).RefusedAsync(BadRequest, phrase);

    [Theory]
    [InlineData(Optimize + "?max-assets=3", "Options go in the form")]
    [InlineData(Optimize + "?format=xml", "one of json, csv, table, html")]
    [InlineData(Optimize + "?format=csv&format=json", "more than once")]
    [InlineData(Optimize + "?also=csv", "needs a stream")]
    [InlineData(Optimize + "?also-after=5", "no effect without 'also'")]
    [InlineData("/api/v1/inspect?format=html", "one of json, csv, table, not")]
    public Task BadQueriesAreExplained(string path, string phrase) =>
        server.Client.PostAsync(path, Form.OfPrices()).RefusedAsync(BadRequest, phrase);

    [Fact]
    public async Task BadFieldsAreExplained()
    {
        (Form Form, string Phrase)[] cases =
        [
            (new Form().Text("options", "{}"), "There is no data"),
            (Form.OfPrices().Text("max-assets", "3"), "belongs in the JSON object"),
            (Form.OfPrices().Example("group", "groups.csv"), "Did you mean 'groups'?"),
            (Form.OfPrices("{}").Text("options", "{}"), "more than once"),
            (Form.OfPrices().Example("groups", "groups.csv").Example("groups", "index.csv"), "takes one file"),
            (Form.OfPrices().File("holdings", "prices.csv", "asset,weight\nBAN1,1\n"), "both called prices.csv"),
            (Form.OfPrices("""{"benchmark":"BAN1"}""").Example("benchmark", "index.csv"), "Keep one of them"),
            (Form.OfPrices().File("benchmark", "BAN1", "date,close\n"), "uses the uploaded BAN1"),
            (new Form().File("data", "empty.csv", ""), "empty.csv is empty"),
        ];
        foreach (var (form, phrase) in cases)
        {
            await server.Client.PostAsync(Optimize, form).RefusedAsync(BadRequest, phrase);
        }
    }

    [Fact]
    public async Task BadSubmissionsAreExplained()
    {
        const string TwoFiles =
            """{ "data": ["prices.csv"], "grid": { "groups": ["a/groups.csv", "b/groups.csv"] } }""";
        (Form Form, string Phrase)[] cases =
        [
            (Form.OfPrices(), "The form has no 'spec'"),
            (new Form().Text("spec", Examples.BriefSpec), "prices.csv did not come with the request"),
            (Form.OfPrices().Text("spec", "{"), "experiment.json: Line 1"),
            (Form.OfPrices("{}").Text("spec", Examples.BriefSpec), "Options go in the experiment file"),
            (Form.OfPrices().Text("spec", Examples.BriefSpec).Text("id", "a b"), "An experiment's id has"),
            (Form.OfPrices().Text("spec", Examples.BriefSpec).Example("groups", "groups.csv"), "uploaded groups.csv"),
            (Form.OfPrices().Text("spec", TwoFiles).Example("groups", "groups.csv"), "Give the files different names"),
        ];
        foreach (var (form, phrase) in cases)
        {
            await server.Client.PostAsync(Experiments, form).RefusedAsync(BadRequest, phrase);
        }
    }

    [Fact]
    public async Task ABodyThatIsNoWholeFormIsExplained()
    {
        var cut = new StringContent("--x\r\nContent-Disposition: form-data; name=data; filename=a.csv\r\n\r\n1,2");
        cut.Headers.ContentType = new("multipart/form-data") { Parameters = { new("boundary", "x") } };

        await server.Client.PostAsync(Optimize, cut).RefusedAsync(BadRequest, "The form cannot be read");
        await server.Client.PostAsync(Optimize, new StringContent("{}")).RefusedAsync(UnsupportedMediaType, "-F");
    }

    [Theory]
    [InlineData("/api/v1/optimise", NotFound, "/openapi/v1.json")]
    [InlineData(Optimize, MethodNotAllowed, "takes POST")]
    [InlineData(Experiments + "?limit=501", BadRequest, "from 1 to 500")]
    [InlineData(Experiments + "?page=2", BadRequest, "takes offset, limit")]
    [InlineData(Experiments + "/absent", NotFound, "There is no experiment 'absent'")]
    [InlineData(Experiments + "/absent/results", NotFound, "There is no experiment 'absent'")]
    [InlineData(Experiments + "/absent/events", NotFound, "There is no experiment 'absent'")]
    public Task WrongAddressesAreExplained(string path, HttpStatusCode status, string phrase) =>
        server.Client.GetAsync(path).RefusedAsync(status, phrase);
}

using System.Net;
using System.Text.Json.Nodes;

namespace ActorPortfolio.Serve.Tests.Api;

[Collection(nameof(SharedServer))]
public sealed class SolveTests(RunningServer server)
{
    [Theory]
    [InlineData("optimize", "marr=4% max-assets=6 min-weight=0.05")]
    [InlineData("optimize", "algorithm=taipo seed=9007199254740993 epochs=9 budget=50000")]
    [InlineData("optimize", "groups=@groups.csv holdings=@holdings.csv max-turnover=30%")]
    [InlineData("optimize", "benchmark=@index.csv objective=tracking max-assets=4 validate=true folds=2")]
    [InlineData("inspect", "from=2023-06-01 exclude=BAN1,BAN2 covariance=ledoit-wolf")]
    [InlineData("frontier", "points=4 spacing=return max-assets=5")]
    [InlineData("backtest", "window=252 step=42 objective=cvar cost=0.1%")]
    public async Task AResultIsTheCommandLinesToTheByte(string command, string settings)
    {
        var pairs = settings.Split(' ').Select(pair => pair.Split('=')).ToList();
        string[] args = [command, "prices.csv", .. pairs.Select(pair => $"--{pair[0]}={pair[1].TrimStart('@')}")];
        foreach (var format in (string[])["json", "csv"])
        {
            var answer = await server.Client.PostAsync($"/api/v1/{command}?format={format}", FormOf(pairs));

            var printed = Examples.Run([.. args, "--format", format]).Succeeded().Output;
            Assert.Equal(Answers.Timeless(printed), Answers.Timeless(await answer.TextAsync()));
        }
    }

    [Fact]
    public async Task OptionsAreJsonValuesAsInAnExperiment()
    {
        const string Options = """
            { "assets": ["BAN1", "BAN3", "MIN1"], "max-assets": 2.0, "risk-free": 0.04, "seed": null, /* comment */ }
            """;

        var result = await server.PostAsync("/api/v1/optimize", Form.OfPrices(Options));

        var printed = Examples.Run(
            "optimize", "prices.csv", "--assets=BAN1,BAN3,MIN1", "--max-assets=2", "--marr=4%", "--format=json");
        Assert.Equal(printed.Json.GetProperty("value").GetDouble(), (double)result["value"]!);
    }

    [Fact]
    public async Task OneFileServesAsBothMeansAndCovarianceWithoutData()
    {
        const string Moments = "asset,mean,Stocks,Bonds\nStocks,0.07,0.0256,0.0016\nBonds,0.03,0.0016,0.0025\n";
        var form = new Form().File("means", "año.csv", Moments).File("covariance-file", "año.csv", Moments);

        var result = await server.PostAsync("/api/v1/optimize", form);

        // The tangency portfolio is the inverse covariance times the means.
        Assert.Equal(0.000127 / (0.000127 + 0.000656), (double)result["weights"]!["Stocks"]!, 9);
    }

    [Fact]
    public async Task FilesUnderOneFolderAreReadAsThatFolder()
    {
        var form = new Form()
            .File("data", "downloads/B.csv", "Date,Close\n2024-01-02,5\n2024-01-03,6\n2024-01-04,4\n")
            .File("data", "downloads/README.txt", "Downloaded on Friday.")
            .File("data", "downloads/A.csv", "Date,Close\n2024-01-02,1\n2024-01-03,2\n2024-01-04,3\n");

        var market = await server.PostAsync("/api/v1/inspect", form);

        Assert.Equal(["A", "B"], market["series"]!.AsArray().Select(series => (string?)series!["name"]));
        Assert.Contains("Passed over README.txt", market["warnings"]!.ToJsonString(), StringComparison.Ordinal);
    }

    [Fact]
    public async Task TheReportHasItsOwnPolicyAndTheCommandThatRepeatsIt()
    {
        var form = Form.OfPrices("""{ "max-assets": 3 }""");

        var answer = await server.Client.PostAsync("/api/v1/optimize?format=html", form);

        const string Command = "actorportfolio optimize prices.csv --max-assets 3 --seed 1";
        Assert.Contains(Command, await answer.TextAsync(), StringComparison.Ordinal);
        var policy = answer.Headers.GetValues("Content-Security-Policy").Single();
        Assert.EndsWith("sandbox", policy, StringComparison.Ordinal);
    }

    [Fact]
    public async Task WarningsThatCsvHasNoPlaceForComeAsHeaders()
    {
        var form = Form.OfPrices("""{ "to": "2023-02-01" }""");

        var answer = await server.Client.PostAsync("/api/v1/optimize?format=csv", form);

        var warning = Uri.UnescapeDataString(answer.Headers.GetValues("ActorPortfolio-Warning").First());
        Assert.Contains($"warning: {warning}\n", Examples.Run("optimize", "prices.csv", "--to=2023-02-01").Error);
    }

    [Fact]
    public async Task AStreamHasFurtherFormatsAndThenTheResult()
    {
        using var stream = await server.Client.OpenStreamAsync("/api/v1/optimize?also=html,csv", Form.OfPrices());

        var events = (await stream.EventsAsync()).FindAll(item => item.EventType != "progress");

        Assert.Equal(["csv", "html", "result"], events.Select(item => item.EventType));
        var plain = await (await server.Client.PostAsync("/api/v1/optimize", Form.OfPrices())).TextAsync();
        Assert.Equal(Answers.Timeless(plain), Answers.Timeless(events[^1].Data));
    }

    [Fact]
    public async Task AStreamCountsTheRunsOfLongWork()
    {
        var options = JsonNode.Parse(Examples.EndlessOptions)!;
        options["points"] = 7;
        var form = Form.OfPrices(options.ToJsonString());
        using var stream = await server.Client.OpenStreamAsync("/api/v1/frontier", form);

        var counted = (await stream.EventsAsync(item => item.Json()["total"] is not null))[^1].Json();

        Assert.Equal((0, 7), ((int)counted["done"]!, (int)counted["total"]!));
        Assert.StartsWith("0 of 7 points", (string?)counted["text"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task ARefusalHasTheCommandLinesMessage()
    {
        var form = Form.OfPrices("""{ "max-assets": 2, "max-weight": "10%" }""");

        var problem = await server.Client.PostAsync("/api/v1/optimize", form).RefusedAsync(HttpStatusCode.BadRequest);

        var printed = Examples.Run("optimize", "prices.csv", "--max-assets=2", "--max-weight=10%");
        Assert.Equal(printed.Error, $"error: {problem["detail"]}\n");
    }

    private static Form FormOf(List<string[]> pairs)
    {
        var form = Form.OfPrices();
        var options = new JsonObject();
        foreach (var pair in pairs)
        {
            if (pair[1] is ['@', .. var file])
            {
                form.Example(pair[0], file);
            }
            else
            {
                options[pair[0]] = pair[1];
            }
        }

        return form.Text("options", options.ToJsonString());
    }
}

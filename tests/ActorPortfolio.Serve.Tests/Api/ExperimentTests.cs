using System.Net;
using System.Text.Json.Nodes;
using ActorPortfolio.EndToEnd.Tests.Commands;

namespace ActorPortfolio.Serve.Tests.Api;

[Collection(nameof(SharedServer))]
public sealed class ExperimentTests(RunningServer server)
{
    [Fact]
    public async Task AnExperimentGivesTheCommandLinesRuns()
    {
        using var folder = new ScratchFolder();
        var spec = $$"""
            {
              "data": [{{JsonValue.Create(Examples.PathOf("prices.csv")).ToJsonString()}}],
              "repetitions": 2,
              "options": { "epochs": 5, "holdings": "held/now.csv" },
              "grid": { "algorithm": ["saipo", "genpo"] }
            }
            """;
        Directory.CreateDirectory(folder.PathOf("held"));
        const string Holdings = "asset,weight\nBAN1,1\n";
        folder.Write("held/now.csv", Holdings);
        var form = Form.OfPrices().File("spec", "study.json", spec).File("holdings", "now.csv", Holdings);

        var submitted = await server.Client.PostAsync("/api/v1/experiments", form);
        var path = submitted.Headers.Location!.ToString();
        using var stream = await server.Client.OpenStreamAsync($"{path}/events");
        var last = (await stream.EventsAsync())[^1].Json();

        Assert.Equal(HttpStatusCode.Created, submitted.StatusCode);
        Assert.Equal("study finished 4", $"{last["name"]} {last["status"]} {last["runsDone"]}");
        var printed = TheProgram.Run(
            "experiment", "run", folder.Write("study.json", spec), "--store", folder.PathOf("own.db"), "--format=json");
        var expected = RunsOf(JsonNode.Parse(printed.Succeeded().Output)!);
        Assert.Equal(expected, RunsOf(await server.GetAsync($"{path}/results")));
    }

    [Theory]
    [InlineData("", "status --format=json")]
    [InlineData("/results", "results --format=json")]
    [InlineData("/results?format=csv", "results --format=csv")]
    [InlineData("/results?format=csv&runs=true", "results --format=csv --runs")]
    [InlineData("/results?format=table", "results")]
    public async Task ABodyIsWhatTheCommandLinePrintsFromTheSameStore(string route, string command)
    {
        // The same id again makes no second experiment.
        var path = await server.SubmitAsync(Examples.BriefSpec, "same");
        await server.AwaitStatusAsync(path, "finished");

        var printed = TheProgram.Run(["experiment", .. command.Split(' '), "same", "--store", server.Store]);

        Assert.Equal(printed.Succeeded().Output, await server.Client.GetStringAsync(path + route));
    }

    [Fact]
    public async Task ItIsPausedResumedCancelledAndDeleted()
    {
        var path = await server.SubmitAsync(Examples.EndlessSpec);
        using var stream = await server.Client.OpenStreamAsync($"{path}/events");
        var following = stream.EventsAsync();

        Assert.Equal("paused", (string?)(await server.PostAsync($"{path}/pause"))["status"]);
        await server.Client.DeleteAsync(path).RefusedAsync(HttpStatusCode.Conflict, "has not ended");
        await server.Client.PostAsync($"{path}/retry", null).RefusedAsync(HttpStatusCode.Conflict, "cannot be retried");
        await server.PostAsync($"{path}/resume");
        await server.AwaitStatusAsync(path, "running");
        await server.PostAsync($"{path}/cancel");

        Assert.Equal("cancelled", (string?)(await following)[^1].Json()["status"]);
        await server.Client.PostAsync($"{path}/resume", null).RefusedAsync(HttpStatusCode.Conflict, "final");
        Assert.Equal("deleted", (string?)(await (await server.Client.DeleteAsync(path)).JsonAsync())["status"]);
        await server.Client.GetAsync(path).RefusedAsync(HttpStatusCode.NotFound);
    }

    [Fact]
    public async Task RetryingAnExperimentWithoutFailuresSaysSo()
    {
        var path = await server.SubmitAsync(Examples.BriefSpec);
        await server.AwaitStatusAsync(path, "finished");

        var retried = await server.PostAsync($"{path}/retry");

        Assert.Contains("nothing to retry", (string?)retried["note"], StringComparison.Ordinal);
    }

    [Fact]
    public async Task TenThousandExperimentsArePaged()
    {
        using var own = new RunningServer();
        await LongHistory.FillAsync(own);

        var ids = new List<string?>();
        for (var path = "/api/v1/experiments?limit=500"; path is not null;)
        {
            var page = await own.Client.GetAsync(path);
            ids.AddRange((await page.JsonAsync()).AsArray().Select(experiment => (string?)experiment!["id"]));
            Assert.Equal("10000", page.Headers.GetValues("X-Total-Count").Single());
            path = page.Headers.TryGetValues("Link", out var link) ? link.Single().Split('<', '>')[1] : null;
        }

        Assert.Equal(Enumerable.Range(0, LongHistory.Count).Reverse().Select(number => $"e{number}"), ids);
        Assert.Equal(100, (await own.GetAsync("/api/v1/experiments")).AsArray().Count);
    }

    [PosixFact]
    public async Task AServerThatIsStoppedPausesItsExperimentsAndTellsItsClients()
    {
        using var own = new RunningServer();
        var path = await own.SubmitAsync(Examples.EndlessSpec, "left");
        await own.AwaitStatusAsync(path, "running");
        using var solve = await own.Client.OpenStreamAsync("/api/v1/optimize", Form.OfPrices(Examples.EndlessOptions));

        var ended = own.Program.Signal("TERM").WaitForExit().Succeeded();

        Assert.Equal("The server is stopping.", (string?)(await solve.EventsAsync())[^1].Json()["detail"]);
        Assert.Contains("Experiment left is paused", ended.Error, StringComparison.Ordinal);
        var status = TheProgram.Run("experiment", "status", "left", "--store", own.Store, "--format=json").Json;
        Assert.Equal("paused", status.GetProperty("status").GetString());
    }

    private static List<string> RunsOf(JsonNode results) =>
        [.. results["cells"]!.AsArray().Select(cell => Answers.Timeless(cell!["runs"]!.ToString()))];
}

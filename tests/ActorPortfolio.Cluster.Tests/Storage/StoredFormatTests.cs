using System.Text.Json;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Limits;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>
/// format-1/store.db was written by release 0.1.0, on synthetic prices, and expected.json holds what that release printed.
/// Every later release must pass these tests, so never write the two files again: add a folder for a new format.
/// </summary>
public sealed class StoredFormatTests : IDisposable
{
    private static readonly string Fixture = Path.Combine(Repository.Root, "tests", "ActorPortfolio.Cluster.Tests", "Storage", "format-1");

    private readonly ScratchFolder folder = new();

    public StoredFormatTests() => File.Copy(Path.Combine(Fixture, "store.db"), folder.PathOf("store.db"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Its_results_plans_and_data_are_read()
    {
        await using var store = new BareStore(folder.Store());
        var client = new ExperimentClient(store);
        Assert.Equal(
            [("study", Statuses.Finished, 4, "0.1.0"), ("backtest", Statuses.Finished, 3, "0.1.0"), ("paused", Statuses.Paused, 1, "0.1.0")],
            (await client.ListAsync()).Select(one => (one.Id, one.Status, one.RunsDone, one.ProductVersion)));

        await AssertAsPrintedAsync(client, Fixture);
        Assert.Contains((await client.ResultsAsync("study")).Plan.SettingsOf(0).Optimize.Groups, group => group is { Name: "Energy", MinWeight: 0.1, MaxWeight: 0.4 });
        Assert.Equal(HoldingUnit.Shares, (await client.ResultsAsync("backtest")).Plan.SettingsOf(0).Optimize.Holdings?.Unit);
    }

    [Fact]
    public async Task Its_paused_experiment_goes_on_from_its_journal()
    {
        var log = new LogLines();
        await using var node = await EmbeddedNode.StartAsync(new NodeSettings { Store = folder.Store(), Threads = 1 }, log.Logger);
        var client = new ExperimentClient(node);
        await client.ResumeAsync("paused");
        Assert.Equal([4, 200], (await client.FinishAsync("paused")).Outcomes.Select(outcome => outcome.Result?.Epochs));

        // Only the search version that wrote the checkpoint may use it.
        Assert.Equal(ProductVersion.Search == 1, log.Events("run-resumed").Count == 1);
    }

    internal static async Task AssertAsPrintedAsync(ExperimentClient client, string fixture)
    {
        var printed = JsonElement.Parse(await File.ReadAllTextAsync(Path.Combine(fixture, "expected.json")));
        foreach (var expected in printed.EnumerateObject())
        {
            var stored = await client.ResultsAsync(expected.Name);
            Assert.Equal(stored.Plan.DataHash, (await client.DataAsync(stored)).ComputeHash());
            Assert.Equal(expected.Value.GetArrayLength(), stored.Outcomes.Count);
            foreach (var (run, result) in expected.Value.EnumerateArray().Zip(stored.Outcomes.Select(outcome => outcome.Result!)))
            {
                Assert.Equal((run.GetProperty("seed").GetInt64(), run.GetProperty("value").GetDouble()), (result.Seed, result.Value));
                Assert.Equal(run.GetProperty("weights").EnumerateObject().Select(held => (held.Name, held.Value.GetDouble())), result.Holdings.Select(held => (held.Asset, held.Weight)));
            }
        }
    }
}

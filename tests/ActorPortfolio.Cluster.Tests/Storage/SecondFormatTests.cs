using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>Release 0.2.0 wrote the store in format-2, by the script beside it. Every later one must read it.</summary>
public sealed class SecondFormatTests : IDisposable
{
    private static readonly string Fixture =
        Path.Combine(Repository.Root, "tests", "ActorPortfolio.Cluster.Tests", "Storage", "format-2");

    private readonly ScratchFolder folder = new();

    public SecondFormatTests() => File.Copy(Path.Combine(Fixture, "store.db"), folder.PathOf("store.db"));

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Its_mandate_its_trace_its_retry_its_grid_and_its_proof_are_read()
    {
        await using var store = new BareStore(folder.Store());
        var client = new ExperimentClient(store);
        Assert.Equal(
            [
                "mandate finished 4", "traced finished 1", "retried finished 1", "grid cancelled 0", "paused paused 0",
                "proof paused 0",
            ],
            (await client.ListAsync()).Select(one => $"{one.Id} {one.Status} {one.RunsDone}"));
        await StoredFormatTests.AssertAsPrintedAsync(client, Fixture);

        var mandate = await client.ResultsAsync("mandate");
        Assert.Equal(["A0", "A1"], mandate.Plan.SettingsOf(0).Optimize.Bounds.Select(bounds => bounds.Asset));
        var traced = await client.ResultsAsync("traced");
        Assert.Equal([new("population", "4")], traced.Plan.SettingsOf(0).Optimize.Team[1].Parameters);
        var members = traced.Outcomes[0].Result!.Trace!.Members;
        Assert.Equal(["ta 4", "genpo 5"], members.Select(member => $"{member.Algorithm} {member.Epochs[^1].Epoch}"));
        var grid = (await client.ResultsAsync("grid")).Plan;
        Assert.Equal([new("epochs", "101"), new("patience", "101")], grid.Cells[^1].Options);
        var proof = Assert.Single((await client.ResultsAsync("proof")).Unfinished).Result;
        Assert.Equal((25, StopReason.Interrupted), (proof.Holdings.Count, proof.StoppedBy));
    }

    [Fact]
    public async Task A_store_without_the_table_of_interims_is_read_and_then_gains_it()
    {
        using var store = await Store.OpenAsync(folder.Store());
        var database = store.Database;
        await database.ExecuteAsync("DROP TABLE interims");
        Assert.Empty(await store.ReadInterimsAsync("proof", most: 1));

        await Schema.EnsureAsync(database, migrates: true);
        Assert.Contains("interims", await Schema.TablesAsync(database));
    }

    [Theory]
    [InlineData("paused")]
    [InlineData("proof")]
    public async Task A_paused_experiment_goes_on_from_its_checkpoint(string id)
    {
        var log = new LogLines();
        await using var node = await EmbeddedNode.StartAsync(new NodeSettings { Store = folder.Store() }, log.Logger);
        var client = new ExperimentClient(node);
        await client.ResumeAsync(id);
        Assert.Equal(Statuses.Finished, (await client.FinishAsync(id)).Status.Status);

        // Only the search version that wrote the checkpoint may use it.
        Assert.Equal(ProductVersion.Search == 2, log.Events("run-resumed").Count == 1);
    }
}

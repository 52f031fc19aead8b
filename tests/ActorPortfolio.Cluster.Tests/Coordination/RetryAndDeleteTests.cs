using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>On real actors, Akka's journal and both databases.</summary>
public sealed class RetryAndDeleteTests : IDisposable
{
    private static readonly ExperimentPlan Plan = SimulatedSource.PlanOf(1, new([], 5, Linked: true), new([]));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public Task On_SQLite() => RetryAndDeleteAsync(folder.Store());

    [PostgresFact]
    public async Task On_PostgreSQL()
    {
        using var server = new PostgresServer();
        await RetryAndDeleteAsync(StoreLocation.Parse(server.CreateDatabase()));
    }

    [Fact]
    public async Task Deleting_gives_the_space_back_and_spares_what_has_not_ended()
    {
        var data = SyntheticMarket.Prices(assets: 100, periods: 2000);
        async Task<long> SizeAfterAsync(Func<ExperimentClient, Task> work)
        {
            await using (var bare = new BareStore(folder.Store()))
            {
                await work(new ExperimentClient(bare));
            }

            return new FileInfo(folder.PathOf("store.db")).Length;
        }

        var full = await SizeAfterAsync(async client =>
        {
            await client.SubmitAsync("e", Studies.Plan("""{ "data": ["synthetic"] }""", data), data);
            var refusal = await Assert.ThrowsAsync<InputException>(() => client.DeleteAsync("e"));
            Assert.Contains("'experiment cancel e' first", refusal.Message, StringComparison.Ordinal);
            await Assert.ThrowsAsync<InputException>(() => client.RetryAsync("e"));
            await client.CancelAsync("e");
            await Assert.ThrowsAsync<InputException>(() => client.RetryAsync("e"));
        });
        Assert.InRange(await SizeAfterAsync(client => client.DeleteAsync("e")), 1, full / 10);
    }

    private static async Task RetryAndDeleteAsync(StoreLocation location)
    {
        var isBroken = true;
        var settings = new NodeSettings
        {
            Store = location,
            Threads = 1,
            Sources = (plan, data) => new SimulatedSource(plan)
            {
                OnEpoch = (run, _, _) => _ = isBroken && run == 2 ? throw new IOException("A disk failed.") : 0,
            },
        };
        await using var node = await EmbeddedNode.StartAsync(settings, new LogLines().Logger);
        var client = new ExperimentClient(node);
        await client.SubmitAsync("e", Plan, SimulatedSource.Data);
        var first = await client.FinishAsync("e");
        Assert.Equal([2, 3, 4], first.Outcomes.Where(outcome => outcome.Result is null).Select(outcome => outcome.Run));
        Assert.Equal("3 runs failed. 'experiment retry e' tries again.", first.Status.Note);

        isBroken = false;
        await client.RetryAsync("e");
        var second = await client.FinishAsync("e");
        second.AssertSameAsPlainLoop(new SimulatedSource(Plan));
        Assert.Equal((0, 6, ""), (second.Status.RunsFailed, second.Status.Releases.Single().Runs, second.Status.Note));
        Assert.Contains("nothing to retry", (await client.RetryAsync("e")).Note, StringComparison.Ordinal);

        // The id serves another experiment at once, and the data stays for as long as any uses it.
        var other = await client.RunAsync(SimulatedSource.PlanOf(2));
        await client.DeleteAsync("e");
        await client.DataAsync(other);
        await client.SubmitAsync("e", SimulatedSource.PlanOf(3), SimulatedSource.Data);
        Assert.Equal(3, (await client.FinishAsync("e")).Outcomes.Count);
        await client.DeleteAsync("e");
        await client.DeleteAsync(other.Status.Id);

        using var store = await Store.OpenAsync(location);
        foreach (var table in new[] { "experiments", "blobs", "journal", "checkpoints", "attempts", "interims" })
        {
            Assert.Empty(await store.Database.QueryAsync($"SELECT 1 FROM {table}", _ => true));
        }
    }
}

using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Search;

namespace ActorPortfolio.Cluster.Tests;

public sealed class MonitoringTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task A_live_experiment_shows_its_members_its_migrations_and_its_convergence(bool spread)
    {
        MemberKind[] kinds = [.. Enumerable.Range(0, 40).Select(member => (MemberKind)(member % 2))];
        var settings = new NodeSettings
        {
            Store = folder.Store(),
            Threads = 1,
            Spread = spread ? SpreadPolicy.Always : SpreadPolicy.Never,
            Sources = (plan, _) => new SimulatedSource(plan) { Members = kinds, Epochs = int.MaxValue },
        };
        await using var node = await EmbeddedNode.StartAsync(settings, new LogLines().Logger);
        var client = new ExperimentClient(node);
        await client.SubmitAsync("endless", SimulatedSource.PlanOf(1), SimulatedSource.Data);

        var status = await client.StatusUntil(
            "endless", now => now is { Teams: [{ Migrations.Count: > 0 }], Convergence: [.., { HasBest: true }] });
        var team = status.Teams[0];
        Assert.Equal((40, TeamMonitor.MostMembers), (team.MemberCount, team.Members.Count));
        Assert.Equal(["chain", "island"], team.Members.Take(2).Select(member => member.Kind));
        Assert.All(team.Members, member => Assert.InRange(member.Best, double.Epsilon, team.Best));
        Assert.All(team.Members, member => Assert.Equal(spread ? node.Self : "", member.Node));
        Assert.Equal(TeamMonitor.MostMigrations, team.Migrations.Count);
        Assert.All(team.Migrations, moved => Assert.Equal((0, (moved.From + 1) % 40), (moved.Epoch % 2, moved.To)));

        var shown = Assert.Single((await client.NodesAsync()).Nodes);
        Assert.Equal(("endless", 1), (Assert.Single(shown.Running).Experiment, shown.RunsRunning));
        Assert.True(shown.Usage.ResidentBytes > 0);
        Assert.Empty(Assert.Single(await client.ListAsync()).Teams);
    }

    [Fact]
    public async Task A_node_that_is_no_worker_is_asked_for_its_counters()
    {
        var settings = new NodeSettings { Store = folder.Store(), IsWorker = false };
        await using var first = await TestNode.UpAsync(settings);
        await using var standby = await TestNode.UpAsync(settings with { Seeds = [first.Address] });
        var view = await standby.ShowUntil(now => now.Nodes.Count(node => node.Usage is not null) == 2);
        Assert.All(view.Nodes, node => Assert.True(node is { Threads: 0, Usage: { HeapBytes: > 0, CpuSeconds: > 0 } }));
    }

    [Fact]
    public async Task Ten_thousand_experiments_are_listed_a_page_at_a_time()
    {
        using (var store = await Store.OpenAsync(folder.Store()))
        {
            await store.Database.ExecuteAsync("""
                WITH RECURSIVE numbers (n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM numbers WHERE n < 10000)
                INSERT INTO experiments (
                  id, name, status, owner, plan_hash, market_hash, runs_total, runs_done, runs_failed, submitted,
                  touched, product_version, search_version, note)
                SELECT 'e' || n, 'old', 'finished', 'cluster', '', '', 1, 1, 0, n, 0, '0.2.0', 2, '' FROM numbers
                """);
        }

        await using var bare = new BareStore(folder.Store());
        var client = new ExperimentClient(bare);
        Assert.Equal(["e10000", "e9999"], IdsOf(await client.ListAsync(offset: 0, limit: 2)));
        var last = await client.ListAsync(offset: 9998, limit: 50);
        Assert.Equal(["e2", "e1"], IdsOf(last));
        Assert.Equal(10_000, last.Total);
        await Assert.ThrowsAsync<InputException>(() => client.ListAsync(offset: 0, limit: 501));
        await Assert.ThrowsAsync<InputException>(() => client.ListAsync(offset: -1, limit: 5));

        static IEnumerable<string> IdsOf(ExperimentList page) => page.Experiments.Select(status => status.Id);
    }

    [Fact]
    public void A_long_history_stays_small_and_evenly_spaced()
    {
        var history = new ProgressHistory();
        for (var second = 0; second < 10_000; second++)
        {
            history.Offer(TimeSpan.FromSeconds(second), second, best: null);
        }

        var expected = Enumerable.Range(0, 10_000).Where(second => second % 128 == 0);
        Assert.Equal(expected, history.Points.Select(point => point.RunsDone));
    }
}

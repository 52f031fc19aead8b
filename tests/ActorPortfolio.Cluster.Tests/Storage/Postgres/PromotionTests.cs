using System.Globalization;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>A real standby, fed by streaming replication, takes the primary's place.</summary>
public sealed class PromotionTests : IDisposable
{
    private readonly PostgresServer primary = new();
    private readonly PostgresServer standby;
    private readonly string url;

    public PromotionTests()
    {
        var direct = primary.CreateDatabase();
        standby = primary.CreateStandby();
        var both = $":{primary.Port},127.0.0.1:{standby.Port}/";
        url = direct.Replace($":{primary.Port}/", both, StringComparison.Ordinal);

        // A commit waits for the standby, so the promotion loses nothing that was acknowledged.
        primary.Query("ALTER SYSTEM SET synchronous_standby_names = '*'");
        primary.Query("SELECT pg_reload_conf()");
    }

    public void Dispose()
    {
        standby.Dispose();
        primary.Dispose();
    }

    /// <summary>The old primary crashes, or stays up and turns read-only under the connections in the pool.</summary>
    [PostgresTheory]
    [InlineData(true, "?target_session_attrs=read-write")]
    [InlineData(false, "?target_session_attrs=read-write")]
    [InlineData(false, "")]
    public async Task An_experiment_goes_on_with_the_promoted_standby(bool crashes, string query)
    {
        using var gate = new Gate();
        var log = new LogLines();
        var settings = new NodeSettings
        {
            Store = StoreLocation.Parse(url + query),
            Threads = 1,
            Sources = (plan, _) => new SimulatedSource(plan) { OnEpoch = (run, _, _) => gate.Pass(when: run == 150) },
        };
        await using var node = await EmbeddedNode.StartAsync(settings, log.Logger);
        var client = new ExperimentClient(node);
        await client.SubmitAsync("e", SimulatedSource.PlanOf(300), SimulatedSource.Data);
        await gate.Reached;
        await client.StatusUntil("e", status => status.RunsDone > 0);

        if (crashes)
        {
            primary.Stop(crash: true);
        }
        else
        {
            primary.Query("ALTER SYSTEM SET default_transaction_read_only = on");
            primary.Query("SELECT pg_reload_conf()");
        }

        await log.WaitFor("store-unavailable");
        standby.Promote();
        var before = BatchesOn(standby);
        gate.Open();
        await log.WaitFor("experiment-ended");

        var stored = await client.FinishAsync("e");
        stored.AssertSameAsPlainLoop(new SimulatedSource(stored.Plan));
        Assert.True(BatchesOn(standby) > before);
        Assert.Equal("finished", standby.Query("SELECT status FROM experiments", "store1"));
        if (!crashes)
        {
            Assert.Contains("is read-only", log.Events("store-unavailable")[0].ToString(), StringComparison.Ordinal);
        }
    }

    [PostgresFact]
    public async Task A_refused_write_drops_the_pooled_connections()
    {
        var oneHost = url.Replace($"127.0.0.1:{primary.Port},", "", StringComparison.Ordinal);
        using var database = new Database(StoreLocation.Parse(oneHost));
        async Task<int> SessionAsync() =>
            (await database.QueryAsync("SELECT pg_backend_pid()", row => row.GetInt32(0))).Single();

        var pooled = await SessionAsync();
        Assert.Equal(pooled, await SessionAsync());
        await Assert.ThrowsAsync<UnavailableException>(() => database.ExecuteAsync("CREATE TABLE notes ()"));
        Assert.NotEqual(pooled, await SessionAsync());

        standby.Promote();
        await database.ExecuteAsync("CREATE TABLE notes ()");
    }

    private static int BatchesOn(PostgresServer server) =>
        int.Parse(server.Query("SELECT count(*) FROM journal", "store1"), CultureInfo.InvariantCulture);
}

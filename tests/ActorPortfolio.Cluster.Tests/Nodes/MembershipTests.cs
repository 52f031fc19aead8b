using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Search;

namespace ActorPortfolio.Cluster.Tests;

public sealed class MembershipTests : IDisposable
{
    private static readonly NodeSettings Simulated = new() { Sources = (plan, _) => new SimulatedSource(plan) };

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public async Task Another_version_or_another_store_is_refused_with_the_reason()
    {
        (await Store.OpenAsync(folder.Store())).Dispose();
        foreach (var file in Directory.GetFiles(Path.GetDirectoryName(folder.Store().File)!))
        {
            File.Copy(file, file.Replace(folder.Store().File!, folder.Store("copy.db").File, StringComparison.Ordinal));
        }

        await using var first = await TestNode.UpAsync(Simulated with { Store = folder.Store() });
        var joining = Simulated with { Seeds = [first.Address] };
        var current = NodeVersion.Current;
        (NodeSettings Settings, string Reason)[] strangers =
        [
            (joining with { Version = current with { Search = current.Search + 1 } }, $"search version {current.Search + 1}, but {first.Address} has"),
            (joining with { Version = current with { Protocol = current.Protocol + 1 } }, $"it has protocol {current.Protocol + 1}"),
            (joining with { Store = folder.Store("other.db") }, "different store"),
            (joining with { Store = folder.Store("copy.db") }, "different store"),
        ];
        foreach (var (settings, reason) in strangers)
        {
            await using var stranger = new TestNode(settings);
            Assert.Contains(reason, (await Assert.ThrowsAsync<InputException>(() => stranger.Running.WaitAsync(Wait.Limit))).Message, StringComparison.Ordinal);
        }

        Assert.Empty(first.Log.Events("member-up"));
    }

    [Fact]
    public async Task Of_two_coordinators_that_found_clusters_on_different_stores_one_is_refused()
    {
        var late = new HostPort("127.0.0.1", FreePort.Next());
        await using var first = await TestNode.UpAsync(Simulated with { Store = folder.Store(), Seeds = [late] });
        await using var second = new TestNode(Simulated with { Store = folder.Store("other.db") }, late);

        Assert.Contains("different store", (await Assert.ThrowsAsync<InputException>(() => first.Running.WaitAsync(Wait.Limit))).Message, StringComparison.Ordinal);
        Assert.False(second.Running.IsCompleted);
    }

    [Fact]
    public async Task A_worker_that_joins_gets_work_rejoins_when_downed_and_ends_when_told_to_leave()
    {
        await using var coordinator = await TestNode.UpAsync(Simulated with { Store = folder.Store(), IsWorker = false });
        await coordinator.Client.SubmitAsync("e", SimulatedSource.PlanOf(500), SimulatedSource.Data);
        await coordinator.Client.StatusUntil("e", status => status is { Status: Statuses.Queued, Note: "Waiting for a worker to join." });

        await using var worker = await TestNode.UpAsync(Simulated with { Seeds = [coordinator.Address] });
        var stored = await worker.Client.FinishAsync("e");
        stored.AssertSameAsPlainLoop(new SimulatedSource(stored.Plan));

        await coordinator.Cluster.CallAsync(new Request { Down = worker.Address.ToString() });
        await worker.Log.WaitFor("node-up", times: 2);
        Assert.Equal(5, (await coordinator.Client.RunAsync(SimulatedSource.PlanOf(5))).Outcomes.Count);

        await coordinator.Cluster.CallAsync(new Request { Leave = worker.Address.ToString() });
        await worker.Running.WaitAsync(Wait.Limit);
        await coordinator.ShowUntil(view => view.Nodes.Count == 1);
    }

    [Fact]
    public async Task A_coordinator_that_drains_hands_its_run_and_its_role_to_a_standby_that_found_it_through_the_store()
    {
        using var gate = new Gate();
        var gated = new NodeSettings { Store = folder.Store(), Sources = (plan, _) => new SimulatedSource(plan) { OnEpoch = (_, _, epoch) => gate.Pass(when: epoch == 3) } };
        await using var active = await TestNode.UpAsync(gated);
        await active.Client.SubmitAsync("e", SimulatedSource.PlanOf(1), SimulatedSource.Data);
        await gate.Reached;
        await using var standby = await TestNode.UpAsync(Simulated with { Store = folder.Store(), Seeds = [] });

        await active.StopAsync();
        var stored = await standby.Client.FinishAsync("e");
        stored.AssertSameAsPlainLoop(new SimulatedSource(stored.Plan));
        Assert.Equal(2, standby.Log.Events("run-resumed")[0].GetProperty("epoch").GetInt32());
    }

    [Fact]
    public async Task A_team_with_long_epochs_spreads_to_an_idle_node_by_itself()
    {
        using var spread = new Gate();
        static SimulatedSource Team(ExperimentPlan plan) => new(plan) { Members = [MemberKind.Chain, MemberKind.Island], Epochs = 5000 };

        // Epochs take 5 ms until the team has spread.
        var settings = new NodeSettings { Sources = (plan, _) => Team(plan) with { OnEpoch = (_, _, _) => SpinWait.SpinUntil(() => spread.IsOpen, 5) } };
        await using var home = await TestNode.UpAsync(settings with { Store = folder.Store() });
        await home.Client.SubmitAsync("e", SimulatedSource.PlanOf(1), SimulatedSource.Data);
        await home.Client.StatusUntil("e", status => status.HasBest);
        await using var idle = await TestNode.UpAsync(settings with { Seeds = [home.Address] });

        await idle.Log.WaitFor("member-hosted");
        spread.Open();
        var stored = await home.Client.FinishAsync("e");
        stored.AssertSameAsPlainLoop(Team(stored.Plan));
        Assert.Equal("island", idle.Log.Events("member-hosted")[0].GetProperty("kind").GetString());
    }
}

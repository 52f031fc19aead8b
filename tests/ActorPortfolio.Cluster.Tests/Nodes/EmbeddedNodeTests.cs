using System.Diagnostics.Metrics;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Search;
using Google.Protobuf;

namespace ActorPortfolio.Cluster.Tests;

public sealed class EmbeddedNodeTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly LogLines log = new();
    private readonly Gate gate = new();

    public void Dispose()
    {
        gate.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(3, true)]
    public async Task Real_searches_give_the_bits_of_a_plain_loop(int threads, bool spread)
    {
        var data = SyntheticMarket.Prices(14, 90);
        string[] cells =
        [
            "algorithm=exact", "algorithm=saipo", "algorithm=genpo", "algorithm=taipo chains=3 exchange-every=1 topology=full",
            "algorithm=ta chains=2 islands=2 migrants=3 replacement=always", "algorithm=genpo islands=3 exchange-every=100 epochs=7", "algorithm=memetic max-assets=2 patience=9",
            "algorithm=saipo chains=2 time-limit=3600",
        ];
        var plan = new ExperimentPlan
        {
            Name = "real",
            DataHash = data.ComputeHash(),
            Repetitions = 2,
            Cells = [.. cells.Select(cell => new ExperimentCell([.. cell.Split(' ').Select(option => option.Split('=')).Select(pair => KeyValuePair.Create(pair[0], pair[1]))]))],
        };
        await using var node = await EmbeddedNode.StartAsync(new NodeSettings { Store = folder.Store(), Threads = threads, Spread = spread ? SpreadPolicy.Always : SpreadPolicy.Never }, log.Logger);

        var stored = await new ExperimentClient(node).RunAsync(plan, data);
        Assert.Equal(0, stored.Status.RunsFailed);
        stored.AssertSameAsPlainLoop(new RunSource(plan, data, 1));
        Assert.Equal(spread, log.Events("member-hosted").Count > 0);
    }

    [Fact]
    public async Task A_run_that_throws_is_recorded_as_failed_and_the_others_go_on()
    {
        static SimulatedSource Failing(ExperimentPlan plan) => new(plan)
        {
            Members = [MemberKind.Chain, MemberKind.Chain],
            OnEpoch = (run, member, epoch) => _ = plan.RunCount == 1 || (run, member, epoch) == (2, 1, 3) ? throw new InvalidOperationException($"Run {run} broke.") : 0,
        };
        var failures = 0L;
        using var listener = new MeterListener();
        listener.SetMeasurementEventCallback<long>((_, count, _, _) => Interlocked.Add(ref failures, count));
        listener.EnableMeasurementEvents(Metrics.RunsFailed.Counter);
        await using var node = await StartAsync(Failing, SpreadPolicy.Always);
        var client = new ExperimentClient(node);

        var stored = await client.RunAsync(SimulatedSource.PlanOf(5));
        Assert.Equal((Statuses.Finished, 1, "Run 2 broke."), (stored.Status.Status, stored.Status.RunsFailed, stored.Outcomes[2].Error));
        stored.AssertSameAsPlainLoop(Failing(stored.Plan));
        Assert.Equal(Statuses.Failed, (await client.RunAsync(SimulatedSource.PlanOf(1))).Status.Status);
        Assert.True(failures >= 2);
    }

    [Fact]
    public async Task An_interrupted_backtest_goes_on_from_its_checkpoint_on_another_node()
    {
        var plan = SimulatedSource.PlanOf(1, new ExperimentCell([], Windows: 6, Linked: true));
        await using (var first = await StartAsync(plan => new SimulatedSource(plan) { OnEpoch = (run, _, epoch) => gate.Pass(when: run == 3 && epoch == 3) }))
        {
            await new ExperimentClient(first).SubmitAsync("e", plan, SimulatedSource.Data);
            await gate.Reached;
            await first.DrainAsync();
            Assert.True(await new ExperimentClient(first).PauseAsync("e") is { Status: Statuses.Paused, RunsDone: 3 });
        }

        var epochs = new List<(int Run, int Epoch)>();
        await using var second = await StartAsync(plan => new SimulatedSource(plan) { OnEpoch = (run, _, epoch) => epochs.Add((run, epoch)) });
        var client = new ExperimentClient(second);
        await client.ResumeAsync("e");
        (await client.FinishAsync("e")).AssertSameAsPlainLoop(new SimulatedSource(plan));
        Assert.Equal([(3, 3), (4, 1)], epochs[..2]);
        using var store = await Store.OpenAsync(folder.Store());
        await Wait.Until(() => store.ReadCheckpointsAsync("e"), checkpoints => checkpoints.Count == 0);
    }

    [Fact]
    public async Task A_small_experiment_finishes_while_an_endless_run_has_the_only_thread_until_it_is_cancelled_from_outside()
    {
        await using var node = await StartAsync(plan => new SimulatedSource(plan) { Epochs = plan.RunCount == 1 ? int.MaxValue : 3 });
        var client = new ExperimentClient(node);
        await client.SubmitAsync("endless", SimulatedSource.PlanOf(1), SimulatedSource.Data);
        await client.StatusUntil("endless", status => status is { HasBest: true, HasSecondsLeft: true, Workers: [{ EpochsDone: > 0 }] });
        Assert.Equal(Statuses.Finished, (await client.RunAsync(SimulatedSource.PlanOf(20))).Status.Status);

        await using var bare = new BareStore(folder.Store());
        await new ExperimentClient(bare).CancelAsync("endless");
        await client.StatusUntil("endless", status => status.Status == Statuses.Cancelled);
        Assert.Contains("final", (await Assert.ThrowsAsync<InputException>(() => client.ResumeAsync("endless"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_repeated_submission_makes_one_experiment_and_its_id_serves_no_other()
    {
        await using var node = await StartAsync(plan => new SimulatedSource(plan));
        var client = new ExperimentClient(node);
        await Task.WhenAll(Enumerable.Range(0, 4).Select(_ => client.SubmitAsync("same", SimulatedSource.PlanOf(3), SimulatedSource.Data)));
        Assert.Equal(3, (await client.FinishAsync("same")).Outcomes.Count);
        Assert.Single(await client.ListAsync());
        await Assert.ThrowsAsync<InputException>(() => client.SubmitAsync("same", SimulatedSource.PlanOf(4), SimulatedSource.Data));
        Assert.Contains("Did you mean 'same'?", (await Assert.ThrowsAsync<InputException>(() => client.StatusAsync("sane"))).Message, StringComparison.Ordinal);
    }

    [Fact]
    public async Task A_coordinator_that_was_replaced_cannot_record_a_run_twice()
    {
        var plan = SimulatedSource.PlanOf(50);
        await using var stale = await StartAsync(plan => new SimulatedSource(plan) { OnEpoch = (_, _, _) => gate.Pass() });
        await new ExperimentClient(stale).SubmitAsync("e", plan, SimulatedSource.Data);
        await gate.Reached;

        // Behind the first node's back, as a second coordinator in a split cluster would write.
        using var store = await Store.OpenAsync(folder.Store());
        var others = new RunLedger(plan).Decide(LocalRunner.Run(plan, new SimulatedSource(plan), 1).Take(20).Select(outcome => OutcomeCodec.Encode(outcome, 0)))!;
        await store.Database.ExecuteAsync(
            """
            INSERT INTO journal (deleted, persistence_id, sequence_number, created, message, manifest, identifier)
            SELECT false, 'experiment-e' || stamp, 1, 0, @0, @1, @2 FROM experiments
            """,
            others.ToByteArray(), WireSerializer.RunsManifest, WireSerializer.Id);
        gate.Open();

        (await new ExperimentClient(stale).FinishAsync("e")).AssertSameAsPlainLoop(new SimulatedSource(plan));
    }

    [PostgresFact]
    public async Task While_PostgreSQL_is_down_it_waits_says_so_and_carries_on()
    {
        using var server = new PostgresServer();
        var location = StoreLocation.Parse(server.CreateDatabase());
        await Task.WhenAll(Enumerable.Range(0, 6).Select(_ => Store.OpenAsync(location)));
        var settings = new NodeSettings { Store = location, Threads = 1, Sources = (plan, _) => new SimulatedSource(plan) { OnEpoch = (run, _, _) => gate.Pass(when: run == 30) } };
        await using var node = await EmbeddedNode.StartAsync(settings, log.Logger);
        var client = new ExperimentClient(node);
        await client.SubmitAsync("e", SimulatedSource.PlanOf(2000), SimulatedSource.Data);
        await gate.Reached;

        server.Stop(crash: true);
        gate.Open();
        var waiting = await client.StatusUntil("e", status => status.Note.StartsWith("Waiting for the store.", StringComparison.Ordinal));
        server.Start();

        await log.WaitFor("store-available");
        var stored = await client.FinishAsync("e");
        stored.AssertSameAsPlainLoop(new SimulatedSource(stored.Plan));
        Assert.DoesNotContain("hunter2", $"{waiting} {log}", StringComparison.Ordinal);
    }

    private Task<EmbeddedNode> StartAsync(Func<ExperimentPlan, IRunSource> source, SpreadPolicy spread = SpreadPolicy.Auto) =>
        EmbeddedNode.StartAsync(new NodeSettings { Store = folder.Store(), Threads = 1, Spread = spread, Sources = (plan, _) => source(plan) }, log.Logger);
}

using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using Akka.Actor;
using Akka.TestKit;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>The test plays the worker. The catalogue is real, and the journal is Akka's in-memory one.</summary>
public sealed class CoordinatorActorTests : ActorTest, IAsyncLifetime
{
    private readonly ScratchFolder folder = new();
    private Store store = null!;
    private TestProbe workers = null!;
    private long sequence;

    public async Task InitializeAsync() => (store, workers) = (await Store.OpenAsync(folder.Store()), CreateTestProbe());

    public async Task DisposeAsync()
    {
        await Sys.Terminate();
        store.Dispose();
        folder.Dispose();
    }

    [Fact]
    public async Task An_idle_worker_is_woken_for_a_new_experiment_which_ends_when_its_runs_are_recorded()
    {
        var coordinator = await StartAsync();
        Assert.Empty((await ReportAsync(coordinator)).Lanes);
        var lane = await GetRunAsync(coordinator);

        await ReportAsync(coordinator, new LaneReport { Experiment = lane.Experiment, Outcomes = { Runs.Outcome(0) } });
        await Wait.Until(() => store.Catalogue.FindAsync("e"), row => row is { Status: Statuses.Finished, RunsDone: 1 });
    }

    [Fact]
    public async Task Pausing_stops_the_worker_and_stores_its_last_checkpoint()
    {
        var coordinator = await StartAsync();
        await ReportAsync(coordinator);
        var experiment = (await GetRunAsync(coordinator)).Experiment;

        await store.Catalogue.PauseAsync("e");
        await SettleAsync(coordinator);
        Assert.True((await ReportAsync(coordinator, new LaneReport { Experiment = experiment, Held = { 0 } })).Lanes.Single().Stop);
        await ReportAsync(coordinator, new LaneReport { Experiment = experiment, Checkpoints = { new CheckpointRecord { Epoch = 4 } } });
        await SettleAsync(coordinator);
        Assert.Equal(4, (await store.ReadCheckpointsAsync("e")).Single().Epoch);
    }

    [Fact]
    public async Task A_coordinator_whose_lease_is_taken_gives_up()
    {
        var coordinator = await StartAsync();
        Assert.True(await new Lease(store.Database, "other:2").HoldAsync());
        coordinator.Tell(new CoordinatorActor.Tick());
        await ExpectMsgAsync("superseded");
    }

    private async Task<IActorRef> StartAsync()
    {
        var test = TestActor;
        var setup = new CoordinatorSetup(store, ExperimentRow.ClusterOwner, new ProbeEndpoint(workers), new LogLines().Logger)
        {
            Lease = new Lease(store.Database, "here:1"),
            Superseded = () => test.Tell("superseded"),
        };
        var coordinator = Sys.ActorOf(Props.Create(() => new CoordinatorActor(setup)));
        await SettleAsync(coordinator);
        return coordinator;
    }

    private async Task<LaneGrant> GetRunAsync(IActorRef coordinator)
    {
        await using var bare = new BareStore(folder.Store());
        await new ExperimentClient(bare).SubmitAsync("e", SimulatedSource.PlanOf(1), SimulatedSource.Data);
        await SettleAsync(coordinator);
        await workers.ExpectMsgAsync<Request>(request => request.Wake is not null);
        var lane = (await ReportAsync(coordinator)).Lanes.Single();
        Assert.Equal(0, lane.Assignments.Single().Run);
        return lane;
    }

    private async Task SettleAsync(IActorRef coordinator)
    {
        coordinator.Tell(new CoordinatorActor.Settle(Everything: true), TestActor);
        await ExpectMsgAsync<Response>();
    }

    private async Task<WorkGrant> ReportAsync(IActorRef coordinator, params LaneReport[] lanes)
    {
        coordinator.Tell(new WorkReport { Address = "worker:1", Sequence = ++sequence, Threads = 1, Lanes = { lanes } }, TestActor);
        return await ExpectMsgAsync<WorkGrant>();
    }
}

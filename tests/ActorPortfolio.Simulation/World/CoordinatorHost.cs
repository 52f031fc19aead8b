using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using Google.Protobuf;

namespace ActorPortfolio.Simulation;

/// <summary>Hosts the product's coordinator, as <see cref="CoordinatorActor"/> does, and its service.</summary>
internal sealed class CoordinatorHost : ICoordinatorHost, ICoordinatorLink, IPeers, IAdmission
{
    private readonly SimulatedCluster world;
    private readonly Node node;
    private readonly Life life;
    private CoordinatorSetup? setup;
    private TimeSpan busyUntil;

    public CoordinatorHost(SimulatedCluster world, Node node)
    {
        this.world = world;
        this.node = node;
        life = node.Life;
        Began = world.Clock.Now;
        world.Clock.Watch(StartAsync());
    }

    /// <summary>Null until the store has been opened.</summary>
    public Coordinator? Coordinator { get; private set; }

    public TimeSpan Began { get; }

    /// <summary>The processor time that calls have taken.</summary>
    public double BusySeconds { get; private set; }

    public long Reports { get; private set; }

    /// <summary>The experiments whose journal it has open.</summary>
    public HashSet<LiveExperiment> Open { get; } = [];

    public TimeSpan Now => world.Clock.Now - Began;

    public string Self => node.Address;

    IEndpoint IPeers.Coordinator => throw new NotSupportedException("A coordinator calls none.");

    private Coordinator Started => Coordinator ?? throw new UnavailableException("The coordinator is just starting.");

    public async Task<Response> ServeAsync(Request request)
    {
        var coordinator = Started;
        await SpendAsync(request);
        if (request.Work is not { } report)
        {
            return await new ExperimentService(setup!.Store, setup.Owner, this, this).CallAsync(request);
        }

        Reports++;
        var grant = new TaskCompletionSource<WorkGrant>(TaskCreationOptions.RunContinuationsAsynchronously);
        coordinator.Answer(report, grant.SetResult);
        return new Response { Grant = await grant.Task };
    }

    public void Run(StoreRound round) => life.After(0, () => world.Clock.Watch(RunAsync(round)));

    public IRecorder StartRecorder(LiveExperiment experiment) =>
        new SimulatedRecorder(world, life, this, setup!.Store, experiment);

    public void WriteAfter(TimeSpan delay) => life.After(delay.TotalSeconds, Started.Write);

    public void Wake(string worker)
    {
        Occupy(world.Costs.Call);
        var sleeper = world.Nodes.Find(other => other.Address == worker);
        _ = world.Network.CallAsync(life, node, sleeper, new Request { Wake = new Nothing() });
    }

    public IEndpoint At(string address) => throw new NotSupportedException("Workers are woken through the host.");

    public Task<LiveView> DescribeAsync(CancellationToken cancellation) => Task.FromResult(Started.Describe());

    public Task SettleAsync(CancellationToken cancellation)
    {
        var settled = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        Started.Settle(everything: false, settled.SetResult);
        return settled.Task;
    }

    public async Task<(ExperimentPlan Plan, Footprint Footprint)> CheckAsync(
        ExperimentRef experiment, ByteString plan, ByteString market, Room? room, CancellationToken cancellation)
    {
        var study = world.StudyOf(experiment);
        if (room is not null)
        {
            study.Footprint.RequireRoom(room.Bytes, room.Holder);
        }

        await life.WaitAsync(study.SecondsToCheck);
        return (PlanCodec.Decode(plan), study.Footprint);
    }

    public bool Cancel(string id) => false;

    private async Task StartAsync()
    {
        var database = new SimulatedDatabase(world, life, node.Address);
        while (setup is null)
        {
            try
            {
                var store = await Store.OpenAsync(database, world.Clock);
                setup = new CoordinatorSetup(store, ExperimentRow.ClusterOwner, this, world.Trace.LogOf(node.Address))
                {
                    Lease = new Lease(database, node.Address),
                    Superseded = () => life.After(0, node.Rejoin),
                };
            }
            catch (UnavailableException)
            {
                await life.WaitAsync(1);
            }
        }

        world.Trace.Note(node.Address, "coordinator-active");
        Coordinator = new Coordinator(setup, this);
        life.Every(Coordinator.RoundInterval, Coordinator.Tick);
        Coordinator.Tick();
    }

    private async Task RunAsync(StoreRound round)
    {
        await round.RunAsync(setup!);

        // A round turns every error into trouble with the store, which must not hide a fault in the product.
        Violation.Unless(round.Trouble is null or SimulatedDatabase.Failure, $"A round failed: {round.Trouble}");
        Started.EndRound(round);
    }

    private Task SpendAsync(Request request)
    {
        var outcomes = request.Work?.Lanes.Sum(lane => lane.Outcomes.Count) ?? 0;
        Occupy(world.Costs.Call + (outcomes * world.Costs.Outcome));
        return life.WaitAsync((busyUntil - world.Clock.Now).TotalSeconds);
    }

    private void Occupy(double seconds)
    {
        busyUntil = (busyUntil > world.Clock.Now ? busyUntil : world.Clock.Now) + TimeSpan.FromSeconds(seconds);
        BusySeconds += seconds;
    }
}

using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;

namespace ActorPortfolio.Simulation;

/// <summary>Hosts the product's worker, as <see cref="WorkerActor"/> does, on threads that runs share.</summary>
internal sealed class WorkerHost : IWorkerHost
{
    private readonly SimulatedCluster world;
    private readonly Node node;
    private readonly Life life;
    private readonly Queue<SimulatedRun> runnable = [];
    private readonly Dictionary<string, Task> loads = [];
    private int busyThreads;

    public WorkerHost(SimulatedCluster world, Node node, WorkerProfile profile)
    {
        this.world = world;
        this.node = node;
        life = node.Life;
        Worker = new Worker(profile, this);
        life.After(world.Dice.Between(0, Worker.ReportInterval.TotalSeconds), () =>
        {
            life.Every(Worker.ReportInterval, Worker.Report);
            Worker.Report();
        });
    }

    public Worker Worker { get; }

    /// <summary>The runs that take up memory.</summary>
    public List<SimulatedRun> Started { get; } = [];

    public TimeSpan Now => world.Clock.Now;

    public void Send(WorkReport report) => world.Clock.Watch(SendAsync(report));

    public IStartedRun Start(WorkLane lane, Assignment assignment)
    {
        var run = new SimulatedRun(world, node, lane.Experiment, assignment, dropped => Started.Remove(dropped));
        Started.Add(run);
        life.After(0, () => world.Clock.Watch(OpenAsync(run)));
        return run;
    }

    private async Task SendAsync(WorkReport report)
    {
        WorkGrant? grant;
        try
        {
            grant = (await node.CallCoordinatorAsync(new Request { Work = report })).Grant;
        }
        catch (UnavailableException)
        {
            grant = null;
        }

        Worker.Hear(report, grant);
    }

    private async Task OpenAsync(SimulatedRun run)
    {
        var plan = run.Experiment.PlanHash;
        try
        {
            await (loads.GetValueOrDefault(plan) is { IsFaulted: false } load ? load : loads[plan] = LoadAsync(run));
        }
        catch (Exception error) when (error is UnavailableException or InputException)
        {
            run.Setback = error is InputException ? new() { Run = run.Assignment.Run, Reason = error.Message } : null;
            End(run);
            return;
        }

        runnable.Enqueue(run);
        Compute();
    }

    private async Task LoadAsync(SimulatedRun run)
    {
        await node.CallCoordinatorAsync(new Request { FetchBlob = run.Experiment.PlanHash });
        await node.CallCoordinatorAsync(new Request { FetchBlob = run.Experiment.MarketHash });
    }

    private void Compute()
    {
        while (busyThreads < node.Threads && runnable.TryDequeue(out var run))
        {
            if (!run.IsDropped)
            {
                busyThreads++;
                life.After(run.Turn, () => EndTurn(run));
            }
        }
    }

    private void EndTurn(SimulatedRun run)
    {
        busyThreads--;
        if (!run.IsDropped)
        {
            if (run.EndTurn())
            {
                life.After(0, () => End(run));
            }
            else
            {
                runnable.Enqueue(run);
            }
        }

        Compute();
    }

    private void End(SimulatedRun run)
    {
        Started.Remove(run);
        Worker.End(run);
    }
}

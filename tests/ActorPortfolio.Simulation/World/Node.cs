using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;

namespace ActorPortfolio.Simulation;

/// <summary>A machine with its process, which a service manager starts again some time after it has ended.</summary>
internal sealed class Node(SimulatedCluster world, string address)
{
    private int processes;
    private int incarnations;

    public string Address => address;

    public bool CanCoordinate { get; init; }

    /// <summary>0 for a node that only coordinates.</summary>
    public int Threads { get; init; }

    public long MemoryBytes { get; init; } = long.MaxValue / 2;

    /// <summary>How many times as long its runs take.</summary>
    public double Slowness { get; init; } = 1;

    /// <summary>Every run fails on it at once.</summary>
    public bool IsBroken { get; set; }

    public bool IsCutOff { get; set; }

    public TimeSpan StalledUntil { get; set; }

    public Life Life { get; private set; } = new(world.Clock, null) { IsOver = true };

    public WorkerHost? Worker { get; private set; }

    public CoordinatorHost? Coordinator { get; private set; }

    public bool IsAwake => !Life.IsOver && StalledUntil <= world.Clock.Now;

    public void Start()
    {
        processes++;
        Join();
    }

    /// <summary>The process goes on with a new actor system, as it does after the cluster has removed it.</summary>
    public void Rejoin()
    {
        world.Trace.Note(address, "rejoin");
        End();
        Join();
    }

    public void Crash(string cause, double secondsDown)
    {
        if (!Life.IsOver)
        {
            world.Trace.Note(address, cause);
            End();
            StalledUntil = TimeSpan.Zero;
            world.Clock.After(secondsDown, Start);
        }
    }

    /// <summary>SIGTERM: the worker hands back its runs, and the coordinator stores what it holds.</summary>
    public void Drain(double secondsDown) => Life.After(0, () =>
    {
        const double Patience = 16;
        var life = Life;
        life.After(Patience, Exit);
        if (Worker is { } host)
        {
            host.Worker.Drain(Settle);
        }
        else
        {
            Settle();
        }

        void Settle()
        {
            if (Coordinator?.Coordinator is { } coordinator)
            {
                coordinator.Settle(everything: true, Exit);
            }
            else
            {
                Exit();
            }
        }

        void Exit() => life.After(0, () => Crash("drain", secondsDown));
    });

    public void Coordinate() => Coordinator = new CoordinatorHost(world, this);

    public Task<Response> CallCoordinatorAsync(Request request) =>
        world.Network.CallAsync(Life, this, world.Membership.CoordinatorFor(this), request);

    public Task<Response> ServeAsync(Request request)
    {
        if (request.Wake is null)
        {
            return Coordinator?.ServeAsync(request)
                ?? throw new UnavailableException($"{address} does not coordinate.");
        }

        Worker?.Worker.ReportSoon();
        return Task.FromResult(Responses.Done);
    }

    private void Join()
    {
        Life = new Life(world.Clock, this);
        incarnations++;
        if (Threads > 0)
        {
            var interval = WorkerSetup.DefaultCheckpointInterval;
            var profile = new WorkerProfile(address, $"{processes}", $"{incarnations}", Threads, MemoryBytes, interval);
            Worker = new WorkerHost(world, this, profile);
        }
    }

    private void End()
    {
        Life.IsOver = true;
        Worker = null;
        Coordinator = null;
    }
}

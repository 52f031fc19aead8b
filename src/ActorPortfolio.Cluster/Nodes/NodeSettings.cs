using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Security;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>How a node runs. None of it can change a result.</summary>
internal sealed record NodeSettings
{
    public const string CoordinatorRole = "coordinator";
    public const string WorkerRole = "worker";

    /// <summary>Null on a node that only computes.</summary>
    public StoreLocation? Store { get; init; }

    public bool IsWorker { get; init; } = true;

    public int Threads { get; init; } = Environment.ProcessorCount;

    public SpreadPolicy Spread { get; init; }

    public TimeSpan CheckpointInterval { get; init; } = WorkerSetup.DefaultCheckpointInterval;

    public HostPort Listen { get; init; } = new("127.0.0.1", 0);

    /// <summary>The address that others reach it at, where that differs. Port 0 stands for the one that it listens on.</summary>
    public HostPort? Advertise { get; init; }

    public IReadOnlyList<HostPort> Seeds { get; init; } = [];

    public TlsIdentity? Tls { get; init; }

    public bool Insecure { get; init; }

    /// <summary>The silence after which a node counts as unreachable. As long again, and it is removed.</summary>
    public TimeSpan FailureTimeout { get; init; } = TimeSpan.FromSeconds(3);

    public NodeVersion Version { get; init; } = NodeVersion.Current;

    /// <summary>Stands in for the engine in tests and benchmarks.</summary>
    public RunSourceFactory? Sources { get; init; }

    public IReadOnlyList<string> Roles => [.. Store is null ? [] : new[] { CoordinatorRole }, .. IsWorker ? new[] { WorkerRole } : []];

    public RunSourceFactory SourcesOrEngine => Sources ?? ((plan, data) => new RunSource(plan, data, Threads));
}

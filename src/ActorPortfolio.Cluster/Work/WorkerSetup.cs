using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Experiments;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Work;

/// <summary>What a worker and the actors under it need from their node.</summary>
internal sealed record WorkerSetup(ComputePool Pool, ExperimentCache Experiments, IPeers Peers, ILogger Log)
{
    private static readonly string ThisProcess = Guid.NewGuid().ToString("N");

    public static TimeSpan DefaultCheckpointInterval { get; } = TimeSpan.FromSeconds(10);

    public TimeSpan CheckpointInterval { get; init; } = DefaultCheckpointInterval;

    public WorkerProfile NewProfile() => new(
        Peers.Self, ThisProcess, Guid.NewGuid().ToString("N"), Pool.Threads, MemoryUse.Available, CheckpointInterval);
}

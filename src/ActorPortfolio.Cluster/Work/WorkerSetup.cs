using ActorPortfolio.Cluster.Calls;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Work;

/// <summary>What a worker and the actors under it need from their node.</summary>
internal sealed record WorkerSetup(ComputePool Pool, ExperimentCache Experiments, IPeers Peers, ILogger Log)
{
    public static TimeSpan DefaultCheckpointInterval { get; } = TimeSpan.FromSeconds(10);

    public TimeSpan CheckpointInterval { get; init; } = DefaultCheckpointInterval;
}

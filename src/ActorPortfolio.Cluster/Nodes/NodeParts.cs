using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Work;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>What a node keeps for as long as its process lives, while its actor system is replaced at every rejoining.</summary>
internal sealed class NodeParts(NodeSettings settings, Store? store, ILogger log) : IDisposable
{
    private Admission? admission;

    public NodeSettings Settings => settings;

    public Store? Store => store;

    public ILogger Log => log;

    public ComputePool Pool { get; } = new(settings.IsWorker ? settings.Threads : 0);

    public ExperimentCache Experiments { get; } = settings.IsWorker ? new(settings.SourcesOrEngine, log) : new(settings.SourcesOrEngine, log, capacity: 0);

    public Admission Admission => LazyInitializer.EnsureInitialized(ref admission, () => new(Pool, Experiments));

    public WorkerSetup WorkerSetupFor(IPeers peers) => new(Pool, Experiments, peers, log) { CheckpointInterval = settings.CheckpointInterval };

    public void Dispose()
    {
        Pool.Dispose();
        store?.Dispose();
    }
}

using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Runs.Teams;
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

    /// <summary>Opens a run whose home is another node.</summary>
    public async Task<(IRun Run, LoadedExperiment Loaded)> OpenAsGuestAsync(
        ExperimentRef experiment, int run, OutcomeRecord? previous, CancellationToken cancellation)
    {
        var loaded = await Experiments.GetAsync(experiment, Peers.Coordinator);
        var before = previous is null ? null : new OutcomeCodec().Decode(previous);
        var opened =
            await Pool.RunAsync(experiment.Id, () => loaded.Source.Open(run, before), first: true, cancellation);
        return (opened, loaded);
    }
}

using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using Google.Protobuf;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Work;

internal delegate IRunSource RunSourceFactory(ExperimentPlan plan, MarketData data);

internal sealed record LoadedExperiment(MarketData Data, IRunSource Source);

/// <summary>The experiments that a node has lately worked on, with their data. Thread-safe.</summary>
/// <param name="sources">Makes an experiment's runs.</param>
/// <param name="log">The node's log.</param>
/// <param name="capacity">The most to keep; 0 for a node without a worker.</param>
internal sealed class ExperimentCache(RunSourceFactory sources, ILogger log, int capacity = 12)
{
    private const long IdleMilliseconds = 60_000;

    private readonly Dictionary<ExperimentRef, (Task<LoadedExperiment> Loading, long Used)> entries = [];

    /// <summary>Checks that every cell can run, and keeps what that has computed.</summary>
    /// <exception cref="InputException">A cell is impossible.</exception>
    public void Admit(ExperimentRef experiment, ExperimentPlan plan, MarketData data)
    {
        var source = sources(plan, data);
        source.Validate();
        lock (entries)
        {
            Keep(experiment, Task.FromResult(new LoadedExperiment(data, source)));
        }
    }

    /// <summary>Fetches the plan once, and the market once for all experiments that share it.</summary>
    public Task<LoadedExperiment> GetAsync(ExperimentRef experiment, IEndpoint coordinator)
    {
        lock (entries)
        {
            if (entries.GetValueOrDefault(experiment).Loading is not { IsFaulted: false, IsCanceled: false } loading)
            {
                var sibling = entries.FirstOrDefault(other => other.Key.MarketHash == experiment.MarketHash && other.Value.Loading is { IsFaulted: false, IsCanceled: false });
                loading = Task.Run(() => LoadAsync(experiment, sibling.Value.Loading, coordinator));
            }

            Keep(experiment, loading);
            return loading;
        }
    }

    public void DropIdle(IReadOnlyCollection<ExperimentRef> inUse)
    {
        lock (entries)
        {
            entries.Where(entry => Environment.TickCount64 - entry.Value.Used > IdleMilliseconds && !inUse.Contains(entry.Key)).ToList().ForEach(entry => entries.Remove(entry.Key));
        }
    }

    private static async Task<ByteString> FetchAsync(string hash, IEndpoint coordinator) =>
        (await coordinator.CallAsync(new Request { FetchBlob = hash })).Blob is var blob && Blob.HashOf(blob) == hash
            ? blob
            : throw new UnavailableException("What the coordinator sent does not match its hash.");

    private void Keep(ExperimentRef experiment, Task<LoadedExperiment> loading)
    {
        entries[experiment] = (loading, Environment.TickCount64);
        if (entries.Count > capacity)
        {
            entries.Remove(entries.MinBy(entry => entry.Value.Used).Key);
        }
    }

    private async Task<LoadedExperiment> LoadAsync(ExperimentRef experiment, Task<LoadedExperiment>? sibling, IEndpoint coordinator)
    {
        var plan = PlanCodec.Decode(await FetchAsync(experiment.PlanHash, coordinator));
        var data = sibling is null ? await FetchMarketAsync(experiment, coordinator) : (await sibling).Data;
        return new LoadedExperiment(data, sources(plan, data));
    }

    private async Task<MarketData> FetchMarketAsync(ExperimentRef experiment, IEndpoint coordinator)
    {
        log.MarketFetching(experiment.Id);
        var bytes = await FetchAsync(experiment.MarketHash, coordinator);
        log.MarketFetched(experiment.Id, bytes.Length);
        return MarketCodec.Decode(bytes);
    }
}

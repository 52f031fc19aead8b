using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using Google.Protobuf;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Work;

internal delegate IRunSource RunSourceFactory(ExperimentPlan plan, MarketData data);

internal sealed record LoadedExperiment(MarketData Data, IRunSource Source)
{
    /// <summary>The most assets that a run can have: those of the data, and cash.</summary>
    public int MostAssets => Data.Assets.Length + 1;
}

/// <summary>The experiments that a node has lately worked on, with their data. Thread-safe.</summary>
/// <param name="sources">Makes an experiment's runs.</param>
/// <param name="log">The node's log.</param>
/// <param name="capacity">The most to keep; 0 for a node without a worker.</param>
internal sealed class ExperimentCache(RunSourceFactory sources, ILogger log, int capacity = 12)
{
    private const long IdleMilliseconds = 60_000;

    private readonly Dictionary<Content, Entry> entries = [];

    /// <summary>Checks that every cell can run, and keeps what that has computed, which takes so many bytes.</summary>
    /// <exception cref="InputException">A cell is impossible.</exception>
    public void Admit(ExperimentRef experiment, ExperimentPlan plan, MarketData data, long bytes = 0)
    {
        var source = sources(plan, data);
        source.Validate();
        lock (entries)
        {
            Keep(experiment, Task.FromResult(new LoadedExperiment(data, source)), bytes);
        }
    }

    /// <summary>Fetches the plan once, and the market once for all experiments that share it.</summary>
    /// <param name="experiment">The experiment.</param>
    /// <param name="coordinator">Has its plan and data.</param>
    /// <param name="bytes">The memory that it takes, where that is known.</param>
    public Task<LoadedExperiment> GetAsync(ExperimentRef experiment, IEndpoint coordinator, long bytes = 0)
    {
        lock (entries)
        {
            var known = entries.GetValueOrDefault(Content.Of(experiment));
            var loading = known is { IsSound: true } ? known.Loading : BeginLoading(experiment, coordinator);
            Keep(experiment, loading, Math.Max(bytes, known?.Bytes ?? 0));
            return loading;
        }
    }

    public void DropIdle(IEnumerable<ExperimentRef> inUse)
    {
        lock (entries)
        {
            var now = Environment.TickCount64;
            foreach (var content in Unused(inUse).Where(content => now - entries[content].Used > IdleMilliseconds))
            {
                entries.Remove(content);
            }
        }
    }

    /// <summary>Drops the experiments that are not in use, but for the latest that fit into some memory.</summary>
    public void MakeRoom(IEnumerable<ExperimentRef> inUse, long spareBytes)
    {
        lock (entries)
        {
            foreach (var content in Unused(inUse))
            {
                spareBytes -= entries[content].Bytes;
                if (spareBytes <= 0)
                {
                    entries.Remove(content);
                }
            }
        }
    }

    private static async Task<ByteString> FetchAsync(string hash, IEndpoint coordinator) =>
        (await coordinator.CallAsync(new Request { FetchBlob = hash })).Blob is var blob && Blob.HashOf(blob) == hash
            ? blob
            : throw new UnavailableException("What the coordinator sent does not match its hash.");

    /// <summary>The latest first.</summary>
    private List<Content> Unused(IEnumerable<ExperimentRef> inUse) =>
        [.. entries.Keys.Except(inUse.Select(Content.Of)).OrderByDescending(content => entries[content].Used)];

    private void Keep(ExperimentRef experiment, Task<LoadedExperiment> loading, long bytes)
    {
        entries[Content.Of(experiment)] = new Entry(loading, bytes, Environment.TickCount64);
        if (entries.Count > capacity)
        {
            entries.Remove(entries.MinBy(entry => entry.Value.Used).Key);
        }
    }

    private Task<LoadedExperiment> BeginLoading(ExperimentRef experiment, IEndpoint coordinator)
    {
        var sibling = entries.FirstOrDefault(other => other.Key.Market == experiment.MarketHash && other.Value.IsSound);
        return Task.Run(() => LoadAsync(experiment, sibling.Value?.Loading, coordinator));
    }

    private async Task<LoadedExperiment> LoadAsync(
        ExperimentRef experiment, Task<LoadedExperiment>? sibling, IEndpoint coordinator)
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

    /// <summary>An experiment by what it holds, which a retry leaves as it is.</summary>
    private readonly record struct Content(string Id, string Plan, string Market)
    {
        public static Content Of(ExperimentRef named) => new(named.Id, named.PlanHash, named.MarketHash);
    }

    private sealed record Entry(Task<LoadedExperiment> Loading, long Bytes, long Used)
    {
        public bool IsSound => Loading is { IsFaulted: false, IsCanceled: false };
    }
}

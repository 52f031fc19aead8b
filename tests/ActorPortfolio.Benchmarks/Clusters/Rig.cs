using System.Diagnostics;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using ActorPortfolio.Data;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;
using Microsoft.Extensions.Logging.Abstractions;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>A coordinator and its workers in this process, which talk over loopback TCP as separate processes do.</summary>
internal sealed class Rig : IAsyncDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly CancellationTokenSource stop = new();
    private readonly List<Task> nodes = [];
    private readonly NodeSettings settings;

    public Rig(NodeSettings settings)
    {
        this.settings = settings;
        Cluster = new RemoteCluster([Address], null);
        nodes.Add(ClusterNode.RunAsync(settings with { Listen = Address, IsWorker = false, Store = StoreLocation.Parse(folder.PathOf("store.db")) }, NullLogger.Instance, stop.Token));
    }

    public HostPort Address { get; } = new("127.0.0.1", FreePort.Next());

    public RemoteCluster Cluster { get; }

    /// <summary>examples/paper.json on the paper's market.</summary>
    public static (ExperimentPlan Plan, MarketData Data) PaperStudy()
    {
        var data = MarketFiles.ReadData([Repository.Shared("data/bmv-2017-2018.csv")], new MarketOptions());
        var spec = SpecParser.Parse(File.ReadAllText(Path.Combine(Repository.Root, "examples", "paper.json")), "paper");
        return (spec.ToPlan(data, new Dictionary<string, IReadOnlyList<Limits.AssetGroup>>(), new Dictionary<string, Limits.CurrentHoldings>()), data);
    }

    public static Task<EmbeddedNode> EmbeddedAsync(ScratchFolder folder, RunSourceFactory? sources = null) =>
        EmbeddedNode.StartAsync(new NodeSettings { Store = StoreLocation.Parse(folder.PathOf("store.db")), Sources = sources }, NullLogger.Instance);

    /// <returns>The seconds from submitting to having read all results back from the store.</returns>
    public static async Task<double> TimeAsync(IEndpoint endpoint, ExperimentPlan plan, MarketData data)
    {
        var (client, clock) = (new ExperimentClient(endpoint), Stopwatch.StartNew());
        var last = await WaitAsync(client, await client.SubmitAsync(ExperimentClient.NewId(), plan, data));
        var results = await client.ResultsAsync(last.Id);
        return results.Outcomes.Count(outcome => outcome.Result is not null) == plan.RunCount ? clock.Elapsed.TotalSeconds : throw new InvalidOperationException($"Runs are missing: {last}");
    }

    public static Task<ExperimentStatus> WaitAsync(ExperimentClient client, ExperimentStatus status) => client.FollowAsync(status, _ => { }, _ => false);

    /// <summary>On a busy machine it may take longer to start than a client waits for a first contact.</summary>
    public async Task AwaitCoordinatorAsync()
    {
        Task listing;
        do
        {
            listing = new ExperimentClient(Cluster).ListAsync();
            await listing.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
        while (listing.IsFaulted && !nodes[0].IsCompleted);
    }

    public async Task AddWorkerAsync()
    {
        nodes.Add(ClusterNode.RunAsync(settings with { Threads = 1, Seeds = [Address] }, NullLogger.Instance, stop.Token));
        await AwaitWorkersAsync(nodes.Count - 1);
    }

    public async Task AwaitWorkersAsync(int count)
    {
        while ((await Cluster.CallAsync(new Request { Show = new Nothing() })).Cluster.Nodes.Count(node => node.Threads > 0) < count)
        {
            await Task.Delay(100);
        }
    }

    public async ValueTask DisposeAsync()
    {
        await Cluster.DisposeAsync();
        await stop.CancelAsync();
        await Task.WhenAll(nodes);
        stop.Dispose();
        folder.Dispose();
    }
}

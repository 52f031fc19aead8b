using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using Akka.Hosting;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>
/// A coordinator and a worker inside the calling process, with no port open. It runs only what is submitted or resumed
/// through it, so any number of them, and a cluster, can share one store.
/// </summary>
internal sealed class EmbeddedNode : IEndpoint, IPeers, IAsyncDisposable
{
    private readonly CancellationTokenSource stopped = new();
    private readonly NodeParts parts;
    private readonly LocalActors local;
    private ActorHost? host;

    private EmbeddedNode(NodeParts parts) => (this.parts, local) = (parts, new LocalActors(parts, $"embedded-{Guid.NewGuid():N}", stopped.Token));

    public string Self => "this machine";

    public IEndpoint Coordinator => local;

    public static async Task<EmbeddedNode> StartAsync(NodeSettings settings, ILogger log)
    {
        var store = await Store.OpenAsync(settings.Store ?? throw new ArgumentException("An embedded node needs a store.", nameof(settings)));
        var node = new EmbeddedNode(new NodeParts(settings, store, log));
        try
        {
            await store.CheckWritableAsync();
            var setup = node.local.CoordinatorSetupFor(node);
            node.host = await ActorHost.StartAsync(node.parts, akka => ActorHost.WithWorker(
                akka.WithActors((system, _) => node.local.Coordinator = system.ActorOf(Producer.Of(() => new CoordinatorActor(setup)), "coordinator")), node.parts, node.local, _ => node));
            return node;
        }
        catch
        {
            await node.DisposeAsync();
            throw;
        }
    }

    public IEndpoint At(string address) => local;

    public Task<Response> CallAsync(Request request, CancellationToken cancellation = default) =>
        (request.Show is null ? local.CallAsync(request, cancellation) : ShowAsync()).WaitAsync(cancellation);

    /// <summary>Stops computing, and stores every outcome and checkpoint.</summary>
    public Task DrainAsync() => local.DrainAsync();

    public async ValueTask DisposeAsync()
    {
        await stopped.CancelAsync();
        await (host?.DisposeAsync() ?? ValueTask.CompletedTask);
        parts.Dispose();
        stopped.Dispose();
    }

    /// <summary>A cluster of one.</summary>
    private async Task<Response> ShowAsync()
    {
        var live = await local.DescribeAsync();
        var node = live.Workers is [var worker] ? worker : new NodeView { Address = Self };
        node.Roles.Add([NodeSettings.CoordinatorRole, NodeSettings.WorkerRole]);
        node.Status = "up";
        node.Reachable = true;
        node.ActiveCoordinator = true;
        node.Usage = ProcessUsage.Read();
        return new Response { Cluster = new ClusterView { Nodes = { node }, Note = live.Note } };
    }
}

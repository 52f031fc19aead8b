using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Work;
using Akka.Actor;
using Akka.Cluster.Hosting;
using Akka.Hosting;
using Microsoft.Extensions.Logging;
using AkkaCluster = Akka.Cluster.Cluster;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>A node of a cluster. Akka never lets a downed member back in, so the node rejoins with a new actor system.</summary>
internal sealed class ClusterNode
{
    private readonly NodeParts parts;
    private readonly NodeAddress address;
    private HostPort[] knownCoordinators = [];

    private ClusterNode(NodeParts parts, NodeAddress address) => (this.parts, this.address) = (parts, address);

    /// <summary>Runs until it is asked to stop or to leave, and then drains.</summary>
    /// <exception cref="InputException">The node cannot start, or the cluster refuses it.</exception>
    public static async Task RunAsync(NodeSettings settings, ILogger log, CancellationToken stop)
    {
        if (settings.Store is null && settings.Seeds.Count == 0)
        {
            throw new InputException("A worker needs --seeds HOST:PORT,... to find its cluster.");
        }

        var address = NodeAddress.Choose(settings);
        var store = settings.Store is { } location ? await OpenPatientlyAsync(location, log, stop) : null;
        using var parts = new NodeParts(settings, store, log);
        var node = new ClusterNode(parts, address);
        while (!stop.IsCancellationRequested && await node.LiveAsync(stop) is { } reason)
        {
            Metrics.Rejoins.Add(1);
            log.NodeRejoining(reason);
        }

        log.NodeStopped();
    }

    private static async Task<Store?> OpenPatientlyAsync(StoreLocation location, ILogger log, CancellationToken stop)
    {
        for (string? said = null; !stop.IsCancellationRequested;)
        {
            Store? store = null;
            try
            {
                store = await Store.OpenAsync(location);
                await store.CheckWritableAsync();
                return store;
            }
            catch (UnavailableException error)
            {
                store?.Dispose();
                if (error.Message != said)
                {
                    log.StoreUnavailable(said = error.Message);
                }

                await Task.Delay(TimeSpan.FromSeconds(1), stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            }
        }

        return null;
    }

    /// <returns>Why the node must rejoin, or null when it is done.</returns>
    private async Task<string?> LiveAsync(CancellationToken stop)
    {
        using var ended = new CancellationTokenSource();
        var (fate, local, self) = (new NodeFate(), new LocalActors(parts, ExperimentRow.ClusterOwner, ended.Token), address.Advertised.ToString());
        var lease = parts.Store is { } store ? new Lease(store.Database, self) : null;
        using var signal = stop.Register(fate.Stop);
        await using var host = await ActorHost.StartAsync(parts, akka => Configure(akka, local, fate, lease, ended.Token));
        var (cluster, roles) = (AkkaCluster.Get(host.System), string.Join(',', parts.Settings.Roles));
        parts.Log.NodeListening(self, roles, parts.Pool.Threads, parts.Settings.Tls is null ? "no TLS" : "mutual TLS");

        var joining = JoinAsync(cluster, lease, fate, ended.Token);
        await Task.WhenAny(fate.Ending, host.System.WhenTerminated);
        fate.Rejoin("its actor system has stopped");
        var ending = await fate.Ending;
        Remember(cluster);
        if (ending.RejoinBecause is null && !cluster.State.Members.IsEmpty)
        {
            parts.Log.NodeDraining();
            await local.DrainAsync();
            await host.LeaveAsync();
            await (lease?.ReleaseAsync() ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await ended.CancelAsync();
        await joining;
        return ending.Refusal is { } refusal ? throw refusal : ending.RejoinBecause;
    }

    private async Task JoinAsync(AkkaCluster cluster, Lease? lease, NodeFate fate, CancellationToken ended)
    {
        try
        {
            await new Joiner(cluster, parts, lease, knownCoordinators).JoinAsync(fate, ended);
        }
        catch (Exception error)
        {
            fate.Refuse(error);
        }
    }

    private void Remember(AkkaCluster cluster)
    {
        HostPort[] met = [.. cluster.State.Members.Where(member => member.HasRole(NodeSettings.CoordinatorRole)).Select(member => HostPort.Parse(member.Address.Shown(), "A member"))];
        knownCoordinators = met.Length > 0 ? met : knownCoordinators;
    }

    private void Configure(AkkaConfigurationBuilder akka, LocalActors local, NodeFate fate, Lease? lease, CancellationToken ended)
    {
        ClusterRouter RouterOf(ActorSystem system) => new(AkkaCluster.Get(system), local, fate, ended);

        akka.WithMembership(parts, address).WithActors((system, _) =>
        {
            var router = RouterOf(system);
            system.ActorOf(Producer.Of(() => new GatewayActor(router)), GatewayActor.Name);
            system.ActorOf(Producer.Of(() => new MembershipActor(parts, local, fate)), "membership");
            system.ActorOf(Producer.Of(() => new CrashWatcher(router)), "crash-watcher");
            system.ActorOf(Producer.Of(() => new SilentLinkCloser()), "silent-link-closer");
        });
        ActorHost.WithWorker(akka, parts, local, RouterOf);
        if (lease is not null)
        {
            akka.WithSingleton<CoordinatorActor>(
                "coordinator",
                (system, _, _) =>
                {
                    var setup = local.CoordinatorSetupFor(RouterOf(system)) with { Lease = lease, Superseded = () => fate.Rejoin("another node coordinates this store") };
                    return Producer.Of(() => new CoordinatorActor(setup));
                },
                new ClusterSingletonOptions { Role = NodeSettings.CoordinatorRole, TerminationMessage = PoisonPill.Instance },
                createProxyToo: false);
        }
    }
}

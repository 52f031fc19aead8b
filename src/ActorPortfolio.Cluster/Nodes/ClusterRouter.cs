using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using Akka.Actor;
using Akka.Cluster;
using AkkaCluster = Akka.Cluster.Cluster;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>Answers what is about the cluster itself, and sends every other request to the node that it is for.</summary>
internal sealed class ClusterRouter(AkkaCluster cluster, LocalActors local, NodeFate fate, CancellationToken stopped) : IEndpoint, IPeers
{
    private static readonly TimeSpan AnswerTime = TimeSpan.FromMilliseconds(300);
    private static readonly TimeSpan ReachabilityInterval = TimeSpan.FromMilliseconds(250);

    public string Self { get; } = cluster.SelfAddress.Shown();

    public IEndpoint Coordinator => this;

    public IEndpoint At(string address) => address == Self ? this : new Peer(this, address);

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        switch (request.KindCase)
        {
            case Request.KindOneofCase.Hello:
                return new Response { Greeting = Greet() };
            case Request.KindOneofCase.Drain:
                fate.Stop();
                return Responses.Done;
            case Request.KindOneofCase.Down:
                // Answered on any node, since it is needed most when there is no coordinator.
                return await DownAsync(request);
            case Request.KindOneofCase.Leave:
                return await At(Find(request.Leave).Address.Shown()).CallAsync(new Request { Drain = new Nothing() }, cancellation);
            case Request.KindOneofCase.Show:
                return new Response { Cluster = await ShowAsync(request, cancellation) };
            case Request.KindOneofCase.Wake or Request.KindOneofCase.AdvanceMember or Request.KindOneofCase.Explore:
                return await local.CallAsync(request, cancellation);
            default:
                return await (local.Coordinator is not null || request.Relayed ? local.CallAsync(request, cancellation) : RelayAsync(request, cancellation));
        }
    }

    private Greeting Greet()
    {
        var state = cluster.State;
        var coordinators = state.Coordinators();
        return new Greeting
        {
            Address = Self,
            Status = SelfMember(state)?.Status.Shown() ?? "waiting",
            Coordinators = { coordinators.Where(state.CanReach).Select(member => member.Address.Shown()) },
            StoreId = coordinators.FirstOrDefault()?.StoreId() ?? "",
            Usage = ProcessUsage.Read(),
        };
    }

    private Member? SelfMember(ClusterEvent.CurrentClusterState state) =>
        state.Members.FirstOrDefault(member => member.UniqueAddress == cluster.SelfUniqueAddress);

    private Task<Response> RelayAsync(Request request, CancellationToken cancellation)
    {
        var state = cluster.State;
        var address = state.Coordinators().FirstOrDefault()?.Address.Shown()
            ?? throw new UnavailableException($"The node {Self} is in no cluster with a coordinator.");
        var relayed = request.Clone();
        relayed.Relayed = true;
        return At(address).CallAsync(relayed, cancellation);
    }

    private Member Find(string text)
    {
        var (address, members) = (HostPort.Parse(text, "ADDRESS").ToString(), cluster.State.Members);
        return members.FirstOrDefault(member => member.Address.Shown() == address)
            ?? throw new InputException($"{address} is no member of this cluster. Its members are: {string.Join(", ", members.Select(member => member.Address.Shown()).DefaultIfEmpty("none yet"))}.");
    }

    private async Task<Response> DownAsync(Request request)
    {
        var address = Find(request.Down).Address;
        if (address == cluster.SelfAddress)
        {
            // It must get its answer out first.
            _ = Task.Delay(AnswerTime, stopped).ContinueWith(_ => cluster.Down(address), stopped, TaskContinuationOptions.None, TaskScheduler.Default);
            return Responses.Done;
        }

        // Nobody gossips with a downed node, so one that lives would otherwise learn of it only by the silence.
        Task told = At(address.Shown()).CallAsync(request, stopped).WaitAsync(AnswerTime, stopped);
        await told.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        cluster.Down(address);
        return Responses.Done;
    }

    private async Task<ClusterView> ShowAsync(Request request, CancellationToken cancellation)
    {
        try
        {
            if (local.Coordinator is null && !request.Relayed)
            {
                return (await RelayAsync(request, cancellation)).Cluster;
            }

            var live = await local.DescribeAsync();
            var view = View(live.Workers, coordinating: true, live.Note);
            var silent = view.Nodes.Where(node => node is { Usage: null, Reachable: true });
            await Task.WhenAll(silent.Select(AskUsageAsync));
            return view;
        }
        catch (UnavailableException error) when (!request.Relayed)
        {
            return View([], coordinating: false, $"No coordinator answers, so this is what {Self} sees. {error.Message}");
        }
    }

    /// <summary>A node that is no worker sends no reports. One that is slow to answer holds nobody up.</summary>
    private async Task AskUsageAsync(NodeView node)
    {
        using var patience = new CancellationTokenSource(AnswerTime);
        try
        {
            var answer = await At(node.Address).CallAsync(new Request { Hello = new Nothing() }, patience.Token);
            node.Usage = answer.Greeting.Usage;
        }
        catch (Exception error) when (error is UnavailableException or OperationCanceledException)
        {
            // It is listed without its usage.
        }
    }

    private ClusterView View(IReadOnlyList<NodeView> workers, bool coordinating, string note)
    {
        var (state, view) = (cluster.State, new ClusterView { Note = note });
        foreach (var member in state.Members)
        {
            var address = member.Address.Shown();
            var node = workers.FirstOrDefault(worker => worker.Address == address)?.Clone() ?? new NodeView { Address = address };
            node.Roles.AddRange(member.Roles.Where(role => role is NodeSettings.CoordinatorRole or NodeSettings.WorkerRole).Order(StringComparer.Ordinal));
            (node.Status, node.Reachable, node.ActiveCoordinator) = (member.Status.Shown(), state.CanReach(member), coordinating && address == Self);
            view.Nodes.Add(node);
        }

        return view;
    }

    // Only members are ever called, whatever address a message names, and a call ends as soon as its node is missed.
    private async Task<ResponseChunk> ExchangeAsync(string address, object chunk)
    {
        var peer = Reachable(address);
        var gateway = cluster.System.ActorSelection(new RootActorPath(peer.Address) / "user" / GatewayActor.Name);
        var answer = gateway.AskAsync<ResponseChunk>(chunk, stopped, ChunkedEndpoint.Patience, $"The node {address}");
        while (true)
        {
            Task pause = answer.WaitAsync(ReachabilityInterval);
            await pause.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (answer.IsCompleted)
            {
                return await answer;
            }

            if (Reachable(address).UniqueAddress != peer.UniqueAddress)
            {
                throw new UnavailableException($"The node {address} restarted in the middle of a call.");
            }
        }
    }

    private Member Reachable(string address)
    {
        var state = cluster.State;
        var peer = state.Members.FirstOrDefault(member => member.Address.Shown() == address);
        return peer is not null && state.CanReach(peer)
            ? peer
            : throw new UnavailableException($"The node {address} is unreachable.");
    }

    private sealed class Peer(ClusterRouter router, string address) : IEndpoint
    {
        public Task<Response> CallAsync(Request request, CancellationToken cancellation = default) =>
            new ChunkedEndpoint((chunk, unwanted) => router.ExchangeAsync(address, chunk).WaitAsync(unwanted))
                .CallAsync(request, cancellation);
    }
}

using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Cluster.Work;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>Passes requests to this node's own worker and coordinator, the same on an embedded node as in a cluster.</summary>
internal sealed class LocalActors(NodeParts parts, string owner, CancellationToken stopped) : IEndpoint
{
    private static readonly TimeSpan DrainPatience = TimeSpan.FromSeconds(8);

    private volatile IActorRef? worker;
    private volatile IActorRef? coordinator;

    public IActorRef? Worker { get => worker; set => worker = value; }

    /// <summary>Null unless the singleton is on this node now.</summary>
    public IActorRef? Coordinator { get => coordinator; set => coordinator = value; }

    public CoordinatorSetup CoordinatorSetupFor(IPeers peers) =>
        new(parts.Store ?? throw new InvalidOperationException("A coordinator needs a store."), owner, peers, parts.Log)
        {
            Spread = parts.Settings.Spread,
            Announce = started => Coordinator = started,
        };

    public async Task<Response> CallAsync(Request request, CancellationToken cancellation = default)
    {
        switch (request.KindCase)
        {
            case Request.KindOneofCase.Wake:
                Worker?.Tell(new WorkerActor.Wake(), ActorRefs.NoSender);
                return Responses.Done;
            case Request.KindOneofCase.AdvanceMember:
                return await HostAsync(new MemberActor.Leg(request.AdvanceMember, cancellation));
            case Request.KindOneofCase.Explore:
                return await HostAsync(new SubtreeActor.Batch(request.Explore, cancellation));
            case Request.KindOneofCase.Work:
                return new Response { Grant = await Active().AskAsync<WorkGrant>(request.Work, stopped) };
            default:
                return await ServeAsync(request, cancellation);
        }
    }

    public Task<LiveView> DescribeAsync() => Active().AskAsync<LiveView>(new CoordinatorActor.Describe(), stopped);

    /// <summary>Hands back this node's runs, and stores what its coordinator holds. What fails here is computed again.</summary>
    public async Task DrainAsync()
    {
        parts.Admission.InterruptAll();
        await TryAsync(Worker, new WorkerActor.Drain());
        await TryAsync(Coordinator, new CoordinatorActor.Settle(Everything: true));
    }

    private async Task<Response> HostAsync(object work)
    {
        var host = Worker ?? throw new UnavailableException("The node is no worker.");
        return (await host.AskAsync<Response>(work, stopped, Timeout.InfiniteTimeSpan)).OrThrow();
    }

    private async Task<Response> ServeAsync(Request request, CancellationToken cancellation)
    {
        var active = new CoordinatorActor.Link(Active());
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(stopped, cancellation);
        var service = new ExperimentService(parts.Store!, owner, parts.Admission, active);
        return await service.CallAsync(request, ended.Token);
    }

    private IActorRef Active() =>
        Coordinator ?? throw new UnavailableException("The coordinator is just starting or changing.");

    private async Task TryAsync(IActorRef? actor, object message) =>
        await (actor?.AskAsync<Response>(message, stopped, DrainPatience) ?? Task.CompletedTask).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
}

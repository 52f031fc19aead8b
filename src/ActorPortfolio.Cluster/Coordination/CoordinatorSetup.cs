using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Storage;
using Akka.Actor;
using Microsoft.Extensions.Logging;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>What a coordinator needs from its node.</summary>
/// <param name="Store">The store.</param>
/// <param name="Owner">Whose experiments it runs.</param>
/// <param name="Peers">For waking workers.</param>
/// <param name="Log">The node's log.</param>
internal sealed record CoordinatorSetup(Store Store, string Owner, IPeers Peers, ILogger Log)
{
    public SpreadPolicy Spread { get; init; }

    /// <summary>Null on an embedded node, which shares its store with anyone.</summary>
    public Lease? Lease { get; init; }

    /// <summary>Gets the coordinator when it starts on this node, and null when it stops.</summary>
    public Action<IActorRef?> Announce { get; init; } = _ => { };

    /// <summary>Called when another node has taken the lease.</summary>
    public Action Superseded { get; init; } = () => { };
}

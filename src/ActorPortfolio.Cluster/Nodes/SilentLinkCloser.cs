using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using AkkaCluster = Akka.Cluster.Cluster;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>
/// Closes the connections to an unreachable member. Akka reads only the newest connection from a node, and when it
/// removes a member whose link is still open it can dial that address twice. If the spare call lands last, the link
/// stays silent though both connections are alive, so no transport time-out ends it. Closing the link early avoids
/// the spare call, and mends a link that has had one.
/// </summary>
internal sealed class SilentLinkCloser : ReceiveActor, IWithTimers
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(250);

    private readonly AkkaCluster cluster = AkkaCluster.Get(Context.System);

    public SilentLinkCloser()
    {
        Receive<ClusterEvent.UnreachableMember>(gone => CloseOnceSilent(gone.Member));
        Receive<LookAgain>(look => !cluster.State.CanReach(look.Member), look => CloseOnceSilent(look.Member));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart() =>
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.UnreachableMember));

    private void CloseOnceSilent(Member member)
    {
        // Where only another node misses the member, this link carries the gossip that settles who must go.
        var detector = cluster.FailureDetector;
        if (detector.IsMonitoring(member.Address) && detector.IsAvailable(member.Address))
        {
            Timers.StartSingleTimer(member.UniqueAddress, new LookAgain(member), LookInterval);
            return;
        }

        // Without the member's id this bans nobody: the next message opens a new connection.
        var remoting = (IRemoteActorRefProvider)((ExtendedActorSystem)Context.System).Provider;
        remoting.Quarantine(member.Address, uid: null);
    }

    private sealed record LookAgain(Member Member);
}

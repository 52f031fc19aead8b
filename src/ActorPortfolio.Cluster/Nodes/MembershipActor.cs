using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Work;
using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Akka.Remote;
using Microsoft.Extensions.Logging;
using AkkaCluster = Akka.Cluster.Cluster;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>Follows the membership: tells the coordinator of lost workers, and the node when it must start afresh.</summary>
internal sealed class MembershipActor : ReceiveActor
{
    private readonly AkkaCluster cluster = AkkaCluster.Get(Context.System);
    private readonly Dictionary<UniqueAddress, Member> coordinators = [];
    private readonly NodeParts parts;
    private readonly LocalActors local;
    private readonly NodeFate fate;

    public MembershipActor(NodeParts parts, LocalActors local, NodeFate fate)
    {
        (this.parts, this.local, this.fate) = (parts, local, fate);
        Receive<ClusterEvent.MemberUp>(up => Welcome(up.Member));
        Receive<ClusterEvent.MemberDowned>(downed => Lose(downed.Member));
        Receive<ClusterEvent.MemberRemoved>(removed => Remove(removed.Member));
        Receive<ClusterEvent.ReachableMember>(back => Note(Log.MemberReachable, back.Member));
        Receive<ClusterEvent.UnreachableMember>(gone =>
        {
            Note(Log.MemberUnreachable, gone.Member);
            Lose(gone.Member);
        });
        Receive<ThisActorSystemQuarantinedEvent>(_ => fate.Rejoin("the cluster has removed this node"));
    }

    protected override void PreStart()
    {
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent), typeof(ClusterEvent.IReachabilityEvent));
        Context.System.EventStream.Subscribe<ThisActorSystemQuarantinedEvent>(Self);
    }

    private void Note(Action<ILogger, string> write, Member member) => write(parts.Log, member.Address.Shown());

    private bool IsSelf(Member member) => member.UniqueAddress == cluster.SelfUniqueAddress;

    private void Welcome(Member member)
    {
        if (member.HasRole(NodeSettings.CoordinatorRole))
        {
            coordinators[member.UniqueAddress] = member;
        }

        // A node checks the store before it joins; this catches two that joined at the same moment.
        if (parts.Store is { } store && coordinators.Values.Min(Member.AgeOrdering) is { } oldest && oldest.StoreId() != store.Id)
        {
            fate.Refuse(Members.OtherStore(oldest.Address.Shown(), parts));
        }
        else if (IsSelf(member))
        {
            Note(Log.NodeUp, member);
            fate.Joined();
            local.Worker?.Tell(new WorkerActor.Wake());
        }
        else
        {
            Note(Log.MemberUp, member);
        }
    }

    private void Lose(Member member)
    {
        if (IsSelf(member))
        {
            fate.Rejoin("this node was marked down");
        }
        else
        {
            local.Coordinator?.Tell(new CoordinatorActor.WorkerLost(member.Address.Shown()));
        }
    }

    private void Remove(Member member)
    {
        Lose(member);
        if (!IsSelf(member) && !fate.Ending.IsCompleted)
        {
            Note(Log.MemberRemoved, member);
        }

        if (coordinators.Remove(member.UniqueAddress) && coordinators.Count == 0)
        {
            fate.Rejoin("the last coordinator has left");
        }
    }
}

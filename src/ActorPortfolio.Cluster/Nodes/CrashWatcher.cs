using System.Net.Sockets;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Wire;
using Akka.Actor;
using Akka.Cluster;
using Akka.Event;
using Akka.Remote;
using AkkaCluster = Akka.Cluster.Cluster;

namespace ActorPortfolio.Cluster.Nodes;

/// <summary>
/// Spares the cluster both time-outs when a coordinator's process dies. Its machine then closes its connections and
/// refuses new ones, which a busy, frozen or cut-off node never does. Silence is left to the split-brain resolver.
/// </summary>
internal sealed class CrashWatcher : ReceiveActor
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(3);

    private readonly AkkaCluster cluster = AkkaCluster.Get(Context.System);
    private readonly Dictionary<string, CrashAwareDetector> detectors = [];
    private readonly HashSet<UniqueAddress> suspects = [];
    private readonly IPeers peers;

    public CrashWatcher(IPeers peers)
    {
        this.peers = peers;
        Receive<CrashAwareDetector>(detector => detectors[detector.Address] = detector);
        Receive<ClusterEvent.MemberRemoved>(removed => detectors.Remove(removed.Member.Address.ToString()));
        Receive<DisassociatedEvent>(closed => Suspect(closed.RemoteAddress));
        Receive<Probed>(Judge);
        Receive<Polled>(Remove);
    }

    protected override void PreStart()
    {
        Context.System.EventStream.Subscribe<CrashAwareDetector>(Self);
        Context.System.EventStream.Subscribe<DisassociatedEvent>(Self);
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.MemberRemoved));
    }

    private static async Task<bool> RefusesAsync(Address address)
    {
        var (host, port) = HostPort.Parse(address.Shown(), "A member");
        using var patience = new CancellationTokenSource(Patience);
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(host, port, patience.Token);
            return false;
        }
        catch (Exception error) when (error is SocketException or OperationCanceledException)
        {
            return error is SocketException { SocketErrorCode: SocketError.ConnectionRefused };
        }
    }

    private void Suspect(Address address)
    {
        var member = cluster.State.Coordinators().Find(coordinator => coordinator.Address == address);
        if (member is { Status: MemberStatus.Up } && suspects.Add(member.UniqueAddress))
        {
            RefusesAsync(address).PipeTo(Self, success: refuses => new Probed(member, refuses));
        }
    }

    private void Judge(Probed probed)
    {
        var (member, coordinators) = (probed.Member, cluster.State.Coordinators());
        suspects.Remove(member.UniqueAddress);
        if (!probed.Refuses || !coordinators.Contains(member))
        {
            return;
        }

        detectors.GetValueOrDefault(member.Address.ToString())?.NoteCrash();
        if (coordinators.Contains(cluster.SelfMember))
        {
            HasMajorityAsync(coordinators, member).PipeTo(Self, success: majority => new Polled(member, majority));
        }
    }

    // A firewall can refuse connections too, so only the side with most coordinators may act on it.
    private async Task<bool> HasMajorityAsync(List<Member> coordinators, Member lost)
    {
        var answers = await Task.WhenAll(coordinators.Where(other => !other.Equals(lost)).Select(AnswersAsync));
        return 2 * answers.Count(answered => answered) > coordinators.Count;
    }

    private async Task<bool> AnswersAsync(Member member)
    {
        var hello = new Request { Hello = new Nothing() };
        Task call = peers.At(member.Address.Shown()).CallAsync(hello).WaitAsync(Patience);
        await call.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        return call.IsCompletedSuccessfully;
    }

    private void Remove(Polled polled)
    {
        // By now its address may belong to its next life.
        if (polled.HasMajority && cluster.State.Coordinators().Contains(polled.Member))
        {
            cluster.Down(polled.Member.Address);
        }
    }

    private sealed record Probed(Member Member, bool Refuses);

    private sealed record Polled(Member Member, bool HasMajority);
}

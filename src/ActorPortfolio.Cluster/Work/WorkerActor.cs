using System.Diagnostics;
using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Search;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// One on each node that computes. It gives a <see cref="Worker"/> its messages and timers, and its children are the
/// teams, chains, islands and subtrees of this node.
/// </summary>
internal sealed class WorkerActor : ReceiveActor, IWithTimers, IWorkerHost
{
    public const string Name = "worker";

    private readonly long started = Stopwatch.GetTimestamp();
    private readonly WorkerSetup setup;
    private readonly Worker worker;
    private readonly Dictionary<(string Team, int Member), IActorRef> guests = [];
    private readonly Dictionary<IActorRef, (string Team, int Member)> guestKeys = [];
    private Stopper eviction = new();

    public WorkerActor(WorkerSetup setup)
    {
        this.setup = setup;
        worker = new Worker(setup.NewProfile(), this);
        Receive<Tick>(_ =>
        {
            setup.Experiments.DropIdle(worker.Lanes.Select(lane => lane.Experiment));
            worker.Report();
        });
        Receive<Wake>(_ => worker.ReportSoon());
        Receive<Answered>(answered => worker.Hear(answered.Report, answered.Grant));
        Receive<Opened>(opened => Host(opened.Run));
        Receive<RunEnded>(ended => worker.End(ended.Run));
        Receive<MemberActor.Leg>(Route);
        Receive<SubtreeActor.Batch>(Route);
        Receive<GuestIdle>(_ => Dismiss(Sender));
        Receive<Drain>(_ =>
        {
            var caller = Sender;
            worker.Drain(() => caller.Tell(Responses.Done));
            SendGuestsHome();
        });
    }

    public static TimeSpan GuestIdleLimit { get; } = TimeSpan.FromSeconds(10);

    public ITimerScheduler Timers { get; set; } = null!;

    public TimeSpan Now => Stopwatch.GetElapsedTime(started);

    public void Send(WorkReport report)
    {
        report.BusyThreads = setup.Pool.BusyThreads;
        report.EpochsDone = setup.Pool.EpochsDone;
        report.Usage = ProcessUsage.Read();
        setup.Peers.Coordinator.CallAsync(new Request { Work = report })
            .PipeTo(Self, success: response => new Answered(report, response.Grant), failure: _ => new Answered(report, null));
    }

    public IStartedRun Start(WorkLane lane, Assignment assignment)
    {
        if (assignment.AloneSeconds > 0)
        {
            SendGuestsHome();
        }

        var inUse = worker.Lanes.Where(other => other == lane || other.IsComputing).Select(other => other.Experiment);
        setup.Experiments.MakeRoom(inUse, assignment.AloneSeconds > 0 ? 0 : worker.SpareBytes - lane.BytesOfNext);

        var run = new HostedRun(lane.Experiment, assignment, setup);
        run.Place(worker.Everywhere);
        run.OpenAsync(lane.SharedBytes).PipeTo(Self, success: () => new Opened(run), failure: _ => new Opened(run));
        return run;
    }

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), Worker.ReportInterval);
        worker.Report();
    }

    protected override void PostStop()
    {
        worker.Stop();
        eviction.Stop();
    }

    private void Host(HostedRun run)
    {
        if (!worker.Holds(run))
        {
            return;
        }

        if (run.HasEnded || run.Team is not { } team)
        {
            worker.End(run);
        }
        else if (team.Members is [var kind] && run.Proof is null)
        {
            Context.ActorOf(MemberActor.PropsFor(kind, setup)).Tell(run);
        }
        else
        {
            Context.ActorOf(Producer.Of(() => new TeamActor(run, team, setup)));
        }
    }

    private void Route(MemberActor.Leg leg)
    {
        var request = leg.Request;
        var kind = request.Island ? MemberKind.Island : MemberKind.Chain;
        var guest =
            GuestFor(request.Experiment, (request.Team, request.Member), () => MemberActor.PropsFor(kind, setup));
        guest?.Forward(leg with { Eviction = eviction.Token });
    }

    private void Route(SubtreeActor.Batch batch)
    {
        var request = batch.Request;
        var guest = GuestFor(request.Experiment, (request.Proof, 0), () => Producer.Of(() => new SubtreeActor(setup)));
        guest?.Forward(batch with { Eviction = eviction.Token });
    }

    /// <summary>Null, and the sender is told so, while this node takes no work from others.</summary>
    private IActorRef? GuestFor(ExperimentRef? experiment, (string Team, int Member) key, Func<Props> props)
    {
        if (!worker.TakesGuests || experiment is null)
        {
            Sender.Tell(Responses.RefusalFor(new UnavailableException($"{setup.Peers.Self} takes no members now.")));
            return null;
        }

        if (!guests.TryGetValue(key, out var guest))
        {
            guests[key] = guest = Context.ActorOf(props());
            guestKeys[guest] = key;
        }

        return guest;
    }

    /// <summary>Ends the legs under way here. Their teams compute them again at home.</summary>
    private void SendGuestsHome()
    {
        eviction.Stop();
        eviction = new Stopper();
    }

    private void Dismiss(IActorRef member)
    {
        if (guestKeys.Remove(member, out var key))
        {
            guests.Remove(key);
            member.Tell(PoisonPill.Instance);
        }
    }

    /// <summary>There may be work, or news for the coordinator.</summary>
    internal sealed record Wake;

    /// <summary>Stops all runs and hands them back with their checkpoints; answered once that has been tried.</summary>
    internal sealed record Drain;

    /// <summary>
    /// A guest's run has ended or moved on. The worker stops it, so that no request is lost on the way.
    /// </summary>
    internal sealed record GuestIdle;

    internal sealed record Tick;

    internal sealed record RunEnded(HostedRun Run);

    private sealed record Opened(HostedRun Run);

    private sealed record Answered(WorkReport Report, WorkGrant? Grant);
}

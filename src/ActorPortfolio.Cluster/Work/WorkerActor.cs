using ActorPortfolio.Cluster.Calls;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Search;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// One on each node that computes. It reports all that it holds and is answered with more, one call at a time, so any
/// report or answer may be lost. Its children are the teams, chains and islands of this node.
/// </summary>
internal sealed class WorkerActor : ReceiveActor, IWithTimers
{
    public const string Name = "worker";

    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(500);

    private readonly string incarnation = Guid.NewGuid().ToString("N");
    private readonly WorkerSetup setup;
    private readonly Dictionary<ExperimentRef, WorkLane> lanes = [];
    private readonly Dictionary<(string Team, int Member), IActorRef> guests = [];
    private readonly Dictionary<IActorRef, (string Team, int Member)> guestKeys = [];
    private IReadOnlyList<string> everywhere = [];
    private IActorRef? drainer;
    private long sequence;
    private long runsDone;
    private bool reporting;
    private bool reportWanted;
    private bool drained;

    public WorkerActor(WorkerSetup setup)
    {
        this.setup = setup;
        Receive<Tick>(_ =>
        {
            setup.Experiments.DropIdle(lanes.Keys);
            Report();
        });
        Receive<Wake>(_ => ReportSoon());
        Receive<Answered>(Apply);
        Receive<Opened>(Host);
        Receive<RunEnded>(ended => End(ended.Run));
        Receive<AdvanceMember>(Route);
        Receive<MemberActor.Idle>(_ => Dismiss(Sender));
        Receive<Drain>(_ =>
        {
            drainer = Sender;
            StopAll();
            ReportSoon();
        });
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Timers.StartPeriodicTimer(nameof(Tick), new Tick(), ReportInterval);
        Report();
    }

    protected override void PostStop() => StopAll();

    private void StopAll() => lanes.Values.ToList().ForEach(lane => lane.Stop());

    private void ReportSoon()
    {
        reportWanted = true;
        Report();
    }

    private void Report()
    {
        if (reporting || drained)
        {
            return;
        }

        (reporting, reportWanted) = (true, false);
        var report = new WorkReport
        {
            Address = setup.Peers.Self,
            Incarnation = incarnation,
            Sequence = ++sequence,
            Threads = setup.Pool.Threads,
            BusyThreads = setup.Pool.BusyThreads,
            EpochsDone = setup.Pool.EpochsDone,
            RunsDone = runsDone,
            Leaving = drainer is not null,
            Lanes = { lanes.Values.Select(lane => lane.Report()) },
        };
        setup.Peers.Coordinator.CallAsync(new Request { Work = report })
            .PipeTo(Self, success: response => new Answered(report, response.Grant), failure: _ => new Answered(report, null));
    }

    private void Apply(Answered answered)
    {
        reporting = false;
        if (answered.Grant is { } grant)
        {
            everywhere = grant.SpreadOver;
            foreach (var share in grant.Lanes)
            {
                Apply(share, answered.Report.Lanes.FirstOrDefault(sent => sent.Experiment.Equals(share.Experiment)));
            }
        }

        if (answered.Report.Leaving)
        {
            // One attempt is enough: what did not arrive is computed again.
            drained = true;
            drainer?.Tell(Responses.Done);
        }
        else if (drainer is not null || (reportWanted && answered.Grant is not null))
        {
            Report();
        }
    }

    private void Apply(LaneGrant grant, LaneReport? heard)
    {
        var lane = lanes.GetValueOrDefault(grant.Experiment) ?? (lanes[grant.Experiment] = new WorkLane(grant.Experiment, setup));
        lane.Apply(grant, heard, everywhere);
        if (grant.Stop || drainer is not null)
        {
            lane.Stop();
            reportWanted |= heard?.Held.Count > 0;
        }

        StartRuns(lane);
        if (lane.IsEmpty)
        {
            lanes.Remove(grant.Experiment);
        }
    }

    private void StartRuns(WorkLane lane)
    {
        while (lane.StartNext() is { } run)
        {
            run.OpenAsync().PipeTo(Self, success: () => new Opened(run, null), failure: error => new Opened(run, error));
        }
    }

    private void Host(Opened opened)
    {
        var run = opened.Run;
        if (lanes.GetValueOrDefault(run.Experiment) is not { } lane || !lane.Holds(run))
        {
            return;
        }

        if (opened.Error is { } error)
        {
            setup.Log.RunReturned(run.Experiment.Id, run.Assignment.Run, error.GetBaseException().Message);
            lane.End(run);
            StartRuns(lane);
        }
        else if (run.Outcome is not null || run.Team is not { } team)
        {
            End(run);
        }
        else if (team.Members is [var kind])
        {
            Context.ActorOf(MemberActor.PropsFor(kind, setup)).Tell(run);
        }
        else
        {
            var hosts = everywhere;
            lane.SetTeam(run, Context.ActorOf(Producer.Of(() => new TeamActor(run, team, hosts, setup))));
        }
    }

    private void End(HostedRun run)
    {
        if (lanes.GetValueOrDefault(run.Experiment) is { } lane && lane.Holds(run))
        {
            runsDone++;
            lane.End(run);
            StartRuns(lane);
            if (lane.RunsLow)
            {
                ReportSoon();
            }
        }
    }

    private void Route(AdvanceMember request)
    {
        var key = (request.Team, request.Member);
        if (drainer is not null || request.Experiment is null)
        {
            Sender.Tell(Responses.RefusalFor(new UnavailableException($"{setup.Peers.Self} takes no members now.")));
            return;
        }

        if (!guests.TryGetValue(key, out var member))
        {
            guests[key] = member = Context.ActorOf(MemberActor.PropsFor(request.Island ? MemberKind.Island : MemberKind.Chain, setup));
            guestKeys[member] = key;
        }

        member.Forward(request);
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

    internal sealed record Tick;

    internal sealed record RunEnded(HostedRun Run);

    private sealed record Opened(HostedRun Run, Exception? Error);

    private sealed record Answered(WorkReport Report, WorkGrant? Grant);
}

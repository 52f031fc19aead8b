using ActorPortfolio.Runs.Teams;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// Holds the barriers of one run with several members or a proof (or with neither, for the exact solver). The run stays
/// whole on one thread until the coordinator gives it more, and may change between the two at any barrier.
/// </summary>
internal sealed class TeamActor : ReceiveActor
{
    private readonly HostedRun run;
    private readonly SpreadTeam spread;
    private readonly SpreadProof? spreadProof;
    private bool mustStayWhole;
    private int threadsAskedFor = 1;

    public TeamActor(HostedRun run, TeamRules rules, WorkerSetup setup)
    {
        this.run = run;
        spread = new SpreadTeam(run, rules, setup);
        spreadProof = run.Proof is { } proof ? new SpreadProof(run, proof, setup) : null;
        ReceiveAsync<Step>(StepAsync);
    }

    protected override void PreStart() => Self.Tell(new Step());

    private async Task StepAsync(Step step)
    {
        var hosts = run.Hosts;
        var spreads = hosts.Count > 0 && !mustStayWhole;
        try
        {
            await (spreads && run.Snapshot is { Progress.StoppedBy: null } barrier
                ? Task.Run(() => SpreadAsync(barrier, hosts))
                : run.AdvanceAsync(startOnly: spreads));
        }
        catch (Exception)
        {
            // A member that throws will throw again in the whole team, with the message that a single thread would give.
            mustStayWhole = true;
        }

        if (run.HasEnded)
        {
            Context.Parent.Tell(new WorkerActor.RunEnded(run));
            Context.Stop(Self);
            return;
        }

        if (run.ThreadsWanted > threadsAskedFor)
        {
            threadsAskedFor = run.ThreadsWanted;
            Context.Parent.Tell(new WorkerActor.Wake());
        }

        Self.Tell(step);
    }

    private Task SpreadAsync(TeamSnapshot barrier, IReadOnlyList<string> hosts) =>
        barrier.Progress.Proof is not null && spreadProof is not null
            ? spreadProof.AdvanceAsync(barrier.Progress, hosts)
            : spread.MeetAsync(barrier, hosts);

    private sealed record Step;
}

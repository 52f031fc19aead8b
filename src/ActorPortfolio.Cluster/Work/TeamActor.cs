using ActorPortfolio.Runs.Teams;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// Holds the barrier of one run with several members (or with none, for the exact solver). The team runs whole on one
/// thread until the coordinator gives it more, and may change between the two at any barrier.
/// </summary>
internal sealed class TeamActor : ReceiveActor
{
    private readonly HostedRun run;
    private readonly SpreadTeam spread;
    private bool mustStayWhole;
    private bool hasAsked;

    public TeamActor(HostedRun run, TeamRules rules, WorkerSetup setup)
    {
        this.run = run;
        spread = new SpreadTeam(run, rules, setup);
        ReceiveAsync<Step>(StepAsync);
    }

    protected override void PreStart() => Self.Tell(new Step());

    private async Task StepAsync(Step step)
    {
        var hosts = run.Hosts;
        var spreads = hosts.Count > 0 && !mustStayWhole;
        try
        {
            await (spreads && run.Snapshot is { Progress.StoppedBy: null } barrier ? Task.Run(() => spread.MeetAsync(barrier, hosts)) : run.AdvanceAsync(startOnly: spreads));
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

        if (!hasAsked && run.ThreadsWanted > 1)
        {
            hasAsked = true;
            Context.Parent.Tell(new WorkerActor.Wake());
        }

        Self.Tell(step);
    }

    private sealed record Step;
}

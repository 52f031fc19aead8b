using ActorPortfolio.Numerics;
using ActorPortfolio.Search;

namespace ActorPortfolio.Runs.Teams;

/// <summary>Hosts a whole run on this machine's threads.</summary>
internal static class TeamRunner
{
    /// <param name="run">The run.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    /// <param name="resume">A snapshot to go on from.</param>
    /// <param name="observe">Gets a snapshot after every epoch of the search; any of them can be resumed.</param>
    public static OptimizeResult Run(
        IRun run,
        RunControl control,
        TeamSnapshot? resume = null,
        Action<TeamSnapshot>? observe = null)
    {
        TeamProgress searched;
        using (var threads = new ComputeThreads(Math.Min(control.Threads, run.Team.Members.Length)))
        {
            var search = new SearchPhase(run, resume ?? Begin(run, threads), threads, observe);
            searched = search.Progress.Proof is null ? Drive(run, search, control) : search.Progress;
        }

        return run.Finish(searched, control);
    }

    /// <summary>Advances a phase until it stops or is cancelled, and reports after each epoch.</summary>
    public static TeamProgress Drive(IRun run, IPhase phase, RunControl control)
    {
        while (phase.Progress.StoppedBy is null)
        {
            if (control.Cancellation.IsCancellationRequested)
            {
                return phase.Progress with { StoppedBy = StopReason.Interrupted };
            }

            phase.Advance();
            if (control.Progress is { } report && RunStatus.Of(run, phase.Progress, phase.Bound) is { } status)
            {
                report(status);
            }
        }

        return phase.Progress;
    }

    /// <summary>Starts every member and holds the barrier of epoch 0.</summary>
    public static TeamSnapshot Begin(IRun run, ComputeThreads threads) =>
        Meet(run, TeamProgress.Initial, threads, run.Start);

    /// <summary>Runs one epoch of every unfinished member, then holds the barrier.</summary>
    public static TeamSnapshot Step(IRun run, TeamSnapshot snapshot, ComputeThreads threads)
    {
        return Meet(run, snapshot.Progress, threads, Advance);

        MemberState Advance(int member)
        {
            var state = snapshot.Members[member];
            return state.Finished ? state : run.Advance(member, state);
        }
    }

    /// <summary>Holds the barrier that the members have reached, wherever they ran, and extends any trace.</summary>
    public static BarrierDecision Hold(IRun run, TeamProgress earlier, MemberState[] members, double seconds)
    {
        var decision = run.Team.Decide(earlier, members, seconds);
        if (!run.Team.IsTraced)
        {
            return decision;
        }

        var barrier = decision.Snapshot;
        var progress = barrier.Progress with { Trace = Tracer.Extend(run, earlier, members, barrier) };
        return decision with { Snapshot = barrier with { Progress = progress } };
    }

    private static TeamSnapshot Meet(
        IRun run,
        TeamProgress progress,
        ComputeThreads threads,
        Func<int, MemberState> work)
    {
        var started = Turns.Clock;
        var members = new MemberState[run.Team.Members.Length];
        threads.For(members.Length, member => members[member] = work(member));
        var seconds = progress.Seconds + (Turns.Clock - started).TotalSeconds;
        return Hold(run, progress, members, seconds).Snapshot;
    }
}

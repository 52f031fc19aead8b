using System.Diagnostics;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Search.Teams;

/// <summary>Hosts a whole team on this machine's threads.</summary>
internal static class TeamRunner
{
    /// <param name="run">The run.</param>
    /// <param name="control">Threads, progress and cancellation.</param>
    /// <param name="resume">A snapshot to go on from.</param>
    /// <param name="observe">Gets a snapshot after every epoch; any of them can be resumed.</param>
    public static OptimizeResult Run(IRun run, RunControl control, TeamSnapshot? resume = null, Action<TeamSnapshot>? observe = null)
    {
        TeamSnapshot snapshot;
        using (var threads = new ComputeThreads(Math.Min(control.Threads, run.Team.Members.Length)))
        {
            snapshot = resume ?? Begin(run, threads);
            while (snapshot.Progress.StoppedBy is null && !control.Cancellation.IsCancellationRequested)
            {
                snapshot = Step(run, snapshot, threads);
                observe?.Invoke(snapshot);
                if (snapshot.Progress is { Best: { } best } progress)
                {
                    control.Progress?.Invoke(new RunStatus(progress.Epoch, run.Team.ExpectedEpochs, progress.Evaluations, run.ValueOf(best.Cost), null));
                }
            }
        }

        return run.Finish(snapshot.Progress with { StoppedBy = snapshot.Progress.StoppedBy ?? StopReason.Interrupted }, control);
    }

    /// <summary>Starts every member and holds the barrier of epoch 0.</summary>
    public static TeamSnapshot Begin(IRun run, ComputeThreads threads) => Meet(run.Team, TeamProgress.Initial, threads, run.Start);

    /// <summary>Runs one epoch of every unfinished member, then holds the barrier.</summary>
    public static TeamSnapshot Step(IRun run, TeamSnapshot snapshot, ComputeThreads threads) =>
        Meet(run.Team, snapshot.Progress, threads, member =>
            snapshot.Members[member] is { Finished: false } state ? run.Advance(member, state) : snapshot.Members[member]);

    private static TeamSnapshot Meet(TeamRules team, TeamProgress progress, ComputeThreads threads, Func<int, MemberState> work)
    {
        var started = Stopwatch.GetTimestamp();
        var members = new MemberState[team.Members.Length];
        threads.For(members.Length, member => members[member] = work(member));
        var seconds = progress.Seconds + Stopwatch.GetElapsedTime(started).TotalSeconds;
        var decision = team.Decide(progress, Array.ConvertAll(members, team.Migration.Report), seconds);
        for (var member = 0; member < members.Length; member++)
        {
            members[member] = team.Migration.Receive(members[member], decision.Arrivals[member]);
        }

        return new TeamSnapshot(decision.Progress, members);
    }
}

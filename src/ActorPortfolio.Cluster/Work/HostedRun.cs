using System.Diagnostics;
using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Numerics;
using ActorPortfolio.Runs.Results;
using ActorPortfolio.Runs.Teams;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// A run on its home node. One actor drives it, a turn on a compute thread at a time. Its latest snapshot is immutable,
/// so the worker can take a checkpoint or drop the run at any moment without waiting for that turn to end.
/// </summary>
internal sealed class HostedRun(ExperimentRef experiment, Assignment assignment, WorkerSetup setup)
{
    /// <summary>A member's work between two barriers must be this long to pay for a round trip with its state.</summary>
    private const double SecondsWorthSpreading = 0.002;

    private volatile TeamSnapshot? snapshot;
    private volatile bool dropped;
    private LoadedExperiment? loaded;
    private RunOutcome? previous;
    private IRun? run;
    private Action? interrupt;
    private double computeSeconds;

    public ExperimentRef Experiment => experiment;

    public Assignment Assignment => assignment;

    /// <summary>Null until it is opened, or if that failed.</summary>
    public TeamRules? Team => run?.Team;

    public int MarketAssets => loaded?.Data.Assets.Length ?? 0;

    public TeamSnapshot? Snapshot => snapshot;

    public bool IsDropped => dropped;

    /// <summary>Null while it goes on.</summary>
    public OutcomeRecord? Outcome { get; private set; }

    /// <summary>What an epoch of one member took, when last measured.</summary>
    public double EpochSeconds { get; private set; }

    public int ThreadsWanted =>
        Team is { } team && snapshot is { Progress.StoppedBy: null } now && EpochSeconds * (team.TimeLimit is null ? team.Migration.Every : 1) >= SecondsWorthSpreading
            ? now.Members.Count(member => !member.Finished)
            : 1;

    /// <exception cref="UnavailableException">The plan or the market could not be fetched.</exception>
    public async Task OpenAsync()
    {
        var experimentData = loaded = await setup.Experiments.GetAsync(experiment, setup.Peers.Coordinator);
        await ComputeAsync(first: true, () =>
        {
            previous = assignment.Previous is { } before ? new OutcomeCodec().Decode(before) : null;
            run = experimentData.Source.Open(assignment.Run, previous);
            snapshot = Resume(run.Team);
            return null;
        });
    }

    /// <summary>Runs the whole team on one thread for a turn, and finishes the run if it has stopped.</summary>
    /// <param name="startOnly">Only starts the members, for a team that is about to spread.</param>
    public Task AdvanceAsync(bool startOnly = false) => ComputeAsync(first: false, () =>
    {
        var search = run ?? throw new InvalidOperationException("The run is not open.");
        using var thisThread = new ComputeThreads(1);
        var now = snapshot ??= TeamRunner.Begin(search, thisThread);
        while (!startOnly && !dropped && now.Progress.StoppedBy is null)
        {
            var (members, seconds) = (now.Members.Count(member => !member.Finished), now.Progress.Seconds);
            snapshot = now = TeamRunner.Step(search, now, thisThread);
            EpochSeconds = (now.Progress.Seconds - seconds) / Math.Max(1, members);
            setup.Pool.CountEpochs(members);
            if (ComputePool.TurnIsOver)
            {
                return null;
            }
        }

        return now.Progress.StoppedBy is null || dropped ? null : Finish(search, now.Progress);
    });

    /// <summary>Takes the barrier that a spread team has reached.</summary>
    public void Reach(TeamSnapshot barrier, double seconds)
    {
        snapshot = barrier;
        computeSeconds += seconds;
    }

    /// <summary>Null until the run has a portfolio.</summary>
    public RunProgress? Progress()
    {
        if (run is not { } search || snapshot?.Progress is not { Best: { } best } progress)
        {
            return null;
        }

        var epochs = search.Team.ExpectedEpochs ?? search.Team.MaxEpochs ?? 0;
        return new RunProgress
        {
            Run = assignment.Run,
            Value = search.ValueOf(best.Cost),
            ShareDone = epochs > 0 ? Math.Min(1, (double)progress.Epoch / epochs) : 0,
            ThreadsWanted = ThreadsWanted,
        };
    }

    /// <summary>Ends the run without an outcome, as soon as its thread notices.</summary>
    public void Drop()
    {
        lock (assignment)
        {
            dropped = true;
            interrupt?.Invoke();
        }
    }

    private TeamSnapshot? Resume(TeamRules team)
    {
        try
        {
            if (assignment.Checkpoint is { } checkpoint && checkpoint.Members.Count == team.Members.Length)
            {
                var resumed = TeamCodec.Decode(checkpoint, MarketAssets);
                setup.Log.RunResumed(experiment.Id, assignment.Run, checkpoint.Epoch);
                return resumed;
            }
        }
        catch (InvalidDataException)
        {
            // From the start it reaches the same result.
        }

        return null;
    }

    private RunOutcome? Finish(IRun search, TeamProgress progress)
    {
        using var cancellation = new CancellationTokenSource();
        try
        {
            lock (assignment)
            {
                interrupt = cancellation.Cancel;
            }

            var result = dropped ? null : search.Finish(progress, new RunControl(1, _ => setup.Pool.Yield(experiment.Id), cancellation.Token));
            return result?.StoppedBy == StopReason.Interrupted ? throw new OperationCanceledException("The search was interrupted.")
                : result is null ? null
                : loaded?.Source.Succeeded(assignment.Run, previous, result);
        }
        finally
        {
            lock (assignment)
            {
                interrupt = null;
            }
        }
    }

    private Task<OutcomeRecord?> ComputeAsync(bool first, Func<RunOutcome?> work) => setup.Pool.RunAsync(
        experiment.Id,
        () =>
        {
            var started = Stopwatch.GetTimestamp();
            var outcome = dropped ? null : OutcomeOrFailure(work);
            computeSeconds += Stopwatch.GetElapsedTime(started).TotalSeconds;
            if (outcome is null || dropped)
            {
                return null;
            }

            Metrics.RunDuration.Record(computeSeconds);
            return Outcome = OutcomeCodec.Encode(outcome, computeSeconds);
        },
        first);

    private RunOutcome? OutcomeOrFailure(Func<RunOutcome?> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
        {
            try
            {
                return loaded?.Source.Failed(assignment.Run, previous, error.Message);
            }
            catch (Exception)
            {
                // Without an outcome the run would be handed out for ever.
                return new RunOutcome(assignment.Run, null, error.Message, []);
            }
        }
    }
}

using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// Follows the catalogue, answers workers, and passes their outcomes to one recorder per experiment. It can die at any
/// moment, since its successor learns everything from the store and the workers' reports. It has no clock, thread or
/// I/O of its own, and takes one call at a time.
/// </summary>
internal sealed class Coordinator(CoordinatorSetup setup, ICoordinatorHost host)
{
    /// <summary>Outcomes wait this long to share a write.</summary>
    private static readonly TimeSpan WriteDelay = TimeSpan.FromMilliseconds(500);

    private readonly Scheduler scheduler = new(setup.Spread, setup.Log);
    private readonly Dictionary<LiveExperiment, (IRecorder Recorder, bool IsReady)> recorders = [];
    private readonly List<Waiter> waiting = [];
    private long roundsBegun;
    private long roundsEnded;
    private bool roundWanted;
    private bool writeIsPlanned;
    private bool hasReadStore;
    private string? roundTrouble;
    private string? trouble;

    /// <summary>What a caller waits for, besides the end of a round that began after its call.</summary>
    private enum Until
    {
        RoundEnds,
        StoppedAreRecorded,
        AllIsSaved,
    }

    /// <summary>How often <see cref="Tick"/> is to be called.</summary>
    public static TimeSpan RoundInterval { get; } = TimeSpan.FromSeconds(1);

    private OrderedDictionary<string, LiveExperiment>.ValueCollection Experiments => scheduler.Experiments.Values;

    public void Tick()
    {
        scheduler.NoteProgress(host.Now);
        BeginRound();
        FollowUp();
    }

    public void Answer(WorkReport report, Action<WorkGrant> reply)
    {
        var grant = hasReadStore ? scheduler.Answer(report, host.Now) : new WorkGrant();
        if (report.Address == setup.Peers.Self && MustBeStoredFirst(grant))
        {
            Await(Until.RoundEnds, () => reply(grant));
        }
        else
        {
            reply(grant);
        }

        FollowUp();
    }

    public void Lose(string worker)
    {
        scheduler.Lose(worker);
        FollowUp();
    }

    /// <summary>Answers once it has caught up with the catalogue, or has found the store unavailable.</summary>
    /// <param name="everything">Also waits until every outcome and checkpoint that it holds is stored.</param>
    /// <param name="reply">The answer.</param>
    public void Settle(bool everything, Action reply)
    {
        Await(everything ? Until.AllIsSaved : Until.StoppedAreRecorded, reply);
        FollowUp();
    }

    public void Write()
    {
        writeIsPlanned = false;
        WriteOutcomes(all: true);
        FollowUp();
    }

    public void EndRound(StoreRound round)
    {
        roundsEnded++;
        roundTrouble = round.Trouble;
        if (round.Superseded)
        {
            Experiments.ToList().ForEach(Close);
            hasReadStore = false;
            setup.Superseded();
        }
        else if (round.Trouble is not null)
        {
            Metrics.StoreErrors.Add(1);
        }
        else
        {
            Follow(round);
        }

        if (roundWanted)
        {
            BeginRound();
        }

        scheduler.NoteNews();
        FollowUp();
    }

    public void Recover(IRecorder recorder, LedgerState recovered) => From(recorder, experiment =>
    {
        recorders[experiment] = (recorder, IsReady: true);
        experiment.Recover(recovered);
    });

    public void Count(IRecorder recorder, Tally tally) => From(recorder, experiment =>
    {
        Metrics.RunsRecorded.Add(Math.Max(0, tally.RunsDone - (experiment.Tally?.RunsDone ?? 0)));
        Metrics.RunsFailed.Add(Math.Max(0, tally.RunsFailed - (experiment.Tally?.RunsFailed ?? 0)));
        experiment.EndWrite(tally);
    });

    /// <summary>The recorder has stopped. The next round that reaches the store starts another.</summary>
    public void Break(IRecorder recorder, Exception cause) => From(recorder, experiment =>
    {
        Metrics.StoreErrors.Add(1);
        recorders.Remove(experiment);
        experiment.FailWrite(setup.Store.Database.Explain(cause).Message);
    });

    public LiveView Describe()
    {
        var statuses = new Dictionary<string, ExperimentStatus>();
        foreach (var experiment in Experiments.Where(experiment => !experiment.Stopping))
        {
            var status = scheduler.Describe(experiment, host.Now);
            if ((roundTrouble ?? experiment.Trouble) is { } reason)
            {
                status.Note = $"Waiting for the store. {reason}";
            }
            else if (!scheduler.HasWorkers && setup.Owner == ExperimentRow.ClusterOwner)
            {
                status.Note = "Waiting for a worker to join.";
            }

            statuses[experiment.Id] = status;
        }

        return new LiveView(statuses, scheduler.DescribeWorkers(host.Now), trouble)
        {
            Interims = Experiments.ToDictionary(one => one.Row.Ref.Id, one => one.Interims.Unsaved),
        };
    }

    /// <summary>A run in this process would take along the coordinator that could have counted its attempt.</summary>
    private bool MustBeStoredFirst(WorkGrant grant) => grant.Lanes.Any(lane =>
        lane.Assignments.Count > 0 && scheduler.Experiments[lane.Experiment.Id].Attempts.MustPrecedeOwnRuns);

    private void From(IRecorder recorder, Action<LiveExperiment> handle)
    {
        if (recorders.FirstOrDefault(known => known.Value.Recorder.Equals(recorder)).Key is not { } experiment)
        {
            return;
        }

        handle(experiment);
        if (experiment.IsFinished || experiment.ReasonToHalt is not null)
        {
            RequestRound();
        }

        scheduler.NoteNews();
        FollowUp();
    }

    private void FollowUp()
    {
        NoteTrouble();
        WriteOutcomes(all: waiting.Exists(waiter => waiter.Until == Until.AllIsSaved));
        scheduler.WorkersToWake(host.Now).ForEach(host.Wake);
        foreach (var waiter in waiting.FindAll(IsSatisfied))
        {
            waiting.Remove(waiter);
            waiter.Reply();
        }
    }

    private bool IsSatisfied(Waiter waiter) => roundsEnded >= waiter.Round && waiter.Until switch
    {
        _ when trouble is not null => true,
        Until.AllIsSaved => Experiments.All(experiment => experiment.IsSaved),
        Until.StoppedAreRecorded => Experiments.All(experiment =>
            !experiment.Stopping || experiment is { Unrecorded: 0, Interims.IsSaved: true }),
        _ => true,
    };

    private void NoteTrouble()
    {
        var now = roundTrouble ?? Experiments.FirstOrDefault(experiment => experiment.Trouble is not null)?.Trouble;
        if (now is not null && trouble is null)
        {
            setup.Log.StoreUnavailable(now);
        }
        else if (now is null && trouble is not null)
        {
            setup.Log.StoreAvailable();
        }

        trouble = now;
        scheduler.OnHold = roundTrouble is not null;
    }

    private void Await(Until until, Action reply)
    {
        waiting.Add(new Waiter(roundsBegun + 1, until, reply));
        RequestRound();
    }

    private void RequestRound()
    {
        roundWanted = true;
        BeginRound();
    }

    private void BeginRound()
    {
        if (roundsBegun == roundsEnded)
        {
            roundsBegun++;
            roundWanted = false;
            scheduler.LoseSilentWorkers(host.Now);
            host.Run(new StoreRound(Experiments, experiment => scheduler.AttemptsOf(experiment, setup.Peers.Self)));
        }
    }

    private void Follow(StoreRound round)
    {
        hasReadStore = true;
        round.MarkSaved();
        foreach (var opened in round.Opened)
        {
            if (scheduler.Experiments.TryGetValue(opened.Id, out var earlier))
            {
                // It has been retried, or deleted and submitted anew, since the last round.
                Close(earlier);
            }

            scheduler.Experiments.Add(opened.Id, opened);
            setup.Log.ExperimentStarted(opened.Id, opened.Row.RunsDone, opened.Row.RunsTotal);
        }

        foreach (var experiment in Experiments.ToList())
        {
            experiment.Follow(isRunning: round.Running.Contains(experiment.Row.Ref));
            roundWanted |= experiment is { Stopping: true, Interims.IsSaved: false };
            var areAttemptsSaved = experiment.Attempts.IsSaved(scheduler.AttemptsOf(experiment, setup.Peers.Self));
            if (experiment is { Stopping: true, IsSaved: true, Board.Held: 0 } && areAttemptsSaved)
            {
                Close(experiment);
            }
            else if (!recorders.ContainsKey(experiment))
            {
                recorders[experiment] = (host.StartRecorder(experiment), IsReady: false);
            }
        }
    }

    private void Close(LiveExperiment experiment)
    {
        scheduler.Experiments.Remove(experiment.Id);
        if (recorders.Remove(experiment, out var known))
        {
            known.Recorder.Stop();
        }
    }

    private void WriteOutcomes(bool all)
    {
        foreach (var experiment in Experiments.Where(experiment => experiment.Unrecorded > 0))
        {
            if (all || experiment.WriteIsDue)
            {
                var (recorder, isReady) = recorders.GetValueOrDefault(experiment);
                if (isReady && experiment.BeginWrite() is { } next)
                {
                    recorder.Record(next);
                }
            }
            else if (!writeIsPlanned)
            {
                writeIsPlanned = true;
                host.WriteAfter(WriteDelay);
            }
        }
    }

    private sealed record Waiter(long Round, Until Until, Action Reply);
}

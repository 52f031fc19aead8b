using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using Microsoft.Extensions.Logging;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>An experiment that the coordinator has open: its board, and what has yet to reach the store.</summary>
internal sealed class LiveExperiment(
    ExperimentRow row, ExperimentPlan plan, IEnumerable<CheckpointRecord> stored, AttemptsRecord attempts, ILogger log)
{
    private const int MostUnrecorded = 20_000;
    private const int MostRunsInEvent = 1000;
    private const int MostBytesInEvent = 1 << 20;

    /// <summary>Finding each such run costs the whole cluster, so after this many the experiment is paused.</summary>
    private const int MostSetAside = 3;

    private readonly List<OutcomeRecord> unrecorded = [];
    private readonly ProgressHistory history = new();
    private (TimeSpan Time, int RunsDone)? began;
    private TimeSpan? lastOutcome;
    private int writing;
    private bool hasUrgentOutcome;

    public string Id => row.Ref.Id;

    public ExperimentRow Row => row;

    public ExperimentPlan Plan => plan;

    public RunBoard Board { get; } = new(plan, row.Footprint.CellsAtOnce);

    public Attempts Attempts { get; } = new(attempts);

    public Setbacks Setbacks { get; } = new(row.Ref.Id, log);

    /// <summary>
    /// Null until the journal has been read. With nothing recorded and no run under suspicion, work need not wait the
    /// second that Akka's journal takes to start.
    /// </summary>
    public Tally? Tally { get; private set; } =
        row.RunsDone == 0 && attempts.Equals(new AttemptsRecord()) ? new Tally(0, 0, BestSoFar.For(plan)) : null;

    /// <summary>The catalogue no longer lists it as running here. It stays open until its checkpoints are in.</summary>
    public bool Stopping { get; private set; }

    /// <summary>Why its runs cannot be recorded just now.</summary>
    public string? Trouble { get; private set; }

    public Checkpoints Checkpoints { get; } = new(stored);

    public Interims Interims { get; } = new();

    public int Unrecorded => unrecorded.Count;

    public bool IsFinished => Tally?.RunsDone == row.RunsTotal;

    public bool IsSaved => unrecorded.Count == 0 && Checkpoints.Unsaved.Count == 0 && Interims.IsSaved;

    public string? ReasonToHalt => Attempts.SetAside >= MostSetAside && Board.Remaining > 0
        ? $"{Counted(Attempts.SetAside, "run")} had to be set aside for killing a worker or exhausting its memory. "
            + $"'experiment results {Id}' says more, and 'experiment resume {Id}' goes on with the others."
        : null;

    public bool WantsWorkers =>
        Tally is not null && !Stopping && Trouble is null && unrecorded.Count < MostUnrecorded && ReasonToHalt is null;

    /// <summary>Whether waiting for more outcomes to share the write would gain nothing.</summary>
    public bool WriteIsDue =>
        unrecorded.Count >= MostRunsInEvent || Board.Remaining == 0 || Stopping || hasUrgentOutcome;

    /// <summary>How long it has been served without a run ending; null before it was first served.</summary>
    public TimeSpan? TimeWithoutOutcome(TimeSpan now) => now - (lastOutcome ?? began?.Time);

    public void Follow(bool isRunning)
    {
        Stopping = !isRunning;
        if (Stopping)
        {
            Attempts.SetAside = 0;
            Interims.KeepAll();
        }
    }

    public void Recover(LedgerState recovered)
    {
        Board.Merge(recovered.Done, recovered.Awaited);
        unrecorded.RemoveAll(outcome => recovered.Done[outcome.Run]);
        Tally = recovered.Tally;
        Trouble = unrecorded.Count == 0 ? null : Trouble;
        Checkpoints.DropAllBut(Board.IsOpen);
        Attempts.ClearAllBut(run => run >= 0 && run < recovered.Done.Length && !recovered.Done[run]);
        Setbacks.ForgetAllBut(Board.IsOpen);
        foreach (var outcome in recovered.Awaited.Where(outcome => outcome.SetAside))
        {
            EndWalkAfter(outcome.Run);
        }

        SetAsideKillers();
    }

    /// <summary>Takes a worker's outcomes, setbacks and checkpoints, and tells it what to drop.</summary>
    /// <param name="worker">Its address.</param>
    /// <param name="report">Its lane.</param>
    /// <param name="able">The workers that could take this experiment's runs now.</param>
    /// <param name="now">The time.</param>
    public LaneGrant Hear(string worker, LaneReport report, IEnumerable<string> able, TimeSpan now)
    {
        // Once it is paused or cancelled its count stands still.
        foreach (var outcome in Stopping ? [] : report.Outcomes.Where(Board.Accept))
        {
            unrecorded.Add(outcome);
            lastOutcome = now;
            Setbacks.Succeed(worker, outcome.Run);

            // The next suspect may kill this very process.
            hasUrgentOutcome |= Attempts.IsSuspect(outcome.Run);
        }

        // A setback that is reported again finds its run no longer held.
        foreach (var setback in Stopping ? [] : report.Setbacks.Where(one => Board.IsHeldBy(worker, one.Run)))
        {
            if (Setbacks.Fail(worker, setback, able, now))
            {
                GiveUp(worker, setback);
            }
        }

        foreach (var progress in report.Progress.Where(run => run.Interim?.Result is not null && Board.IsOpen(run.Run)))
        {
            Interims.Hear(progress.Interim);
        }

        foreach (var checkpoint in report.Checkpoints.Where(one => Board.IsOpen(one.Run) && Checkpoints.Offer(one)))
        {
            Interims.Keep(checkpoint.Run);
            Attempts.Clear(checkpoint.Run);
        }

        return new LaneGrant
        {
            Experiment = row.Ref,
            Stop = Stopping,
            Revoked = { Board.Reconcile(worker, report.Held) },
            SharedBytes = row.Footprint.SharedBytes,
            RunBytes = row.Footprint.RunBytes,
        };
    }

    /// <summary>Tops a worker up with runs that can share it.</summary>
    public IEnumerable<Assignment> Assign(string worker, Share share, IEnumerable<string> able, TimeSpan now)
    {
        began ??= (now, Tally?.RunsDone ?? 0);

        // While one run is all but shown to kill workers, fresh ones are likely to do the same.
        var isDangerous = Attempts.Suspects.Any(run => Attempts.HasLostWorkerAlone(run) && Board.IsOpen(run));
        var runs = Board.Assign(worker, share, MayHave, returnedOnly: Setbacks.IsCrowded || isDangerous);
        return runs.Select(AssignmentOf);

        bool MayHave(int run) =>
            !Attempts.IsSuspect(run) && !Setbacks.NeedsRoom(run) && Setbacks.MayTry(worker, run, able, now);
    }

    /// <summary>The next run that must have a worker to itself, if there is one for this worker.</summary>
    public Assignment? AssignAlone(string worker, IEnumerable<string> able, TimeSpan now)
    {
        // A linked window may have been convicted before the window that it needs was recorded.
        SetAsideKillers();
        foreach (var run in Attempts.Suspects.Concat(Setbacks.NeedingRoom))
        {
            if (Board.IsFree(run) && Setbacks.MayTry(worker, run, able, now))
            {
                log.RunIsolated(Id, run, worker);
                Board.Hold(worker, run);
                var assignment = AssignmentOf(run);
                assignment.AloneSeconds = Attempts.TimeAloneFor(run).TotalSeconds;
                return assignment;
            }
        }

        return null;
    }

    public void SetAsideKillers()
    {
        foreach (var run in Attempts.Suspects.Where(run => Attempts.IsKiller(run) && Board.IsOpen(run)).ToList())
        {
            Attempts.SetAside++;
            SetAside(
                run,
                $"Set aside, because it kills its worker: {Attempts.LossesOf(run)} workers were lost while they held "
                + "it, two of them with no other run. The usual cause is a lack of memory.");
        }
    }

    /// <summary>The next outcomes to record, or null while there are none or a write is on its way.</summary>
    public List<OutcomeRecord>? BeginWrite()
    {
        if (writing > 0)
        {
            return null;
        }

        for (var bytes = 0; writing < Math.Min(unrecorded.Count, MostRunsInEvent) && bytes < MostBytesInEvent; writing++)
        {
            bytes += unrecorded[writing].CalculateSize();
        }

        hasUrgentOutcome &= writing < unrecorded.Count;
        return writing > 0 ? unrecorded[..writing] : null;
    }

    public void EndWrite(Tally tally)
    {
        foreach (var outcome in unrecorded[..writing])
        {
            Checkpoints.Drop(outcome.Run);
            Interims.Forget(outcome.Run);
            Attempts.Clear(outcome.Run);
        }

        unrecorded.RemoveRange(0, writing);
        (Tally, Trouble, writing) = (tally, null, 0);
    }

    public void FailWrite(string reason) => (Trouble, writing) = (reason, 0);

    public ExperimentStatus Describe(IReadOnlyCollection<RunProgress> running, TimeSpan now)
    {
        var counted = Tally is null
            ? row
            : row with { RunsDone = Tally.RunsDone, RunsFailed = Tally.RunsFailed, Releases = Tally.Releases };
        var status = counted.ToStatus();
        status.Status = began is null && Board.Held == 0 && status.RunsDone == 0 ? Statuses.Queued : Statuses.Running;
        status.Convergence.AddRange(history.Points);
        if (BestWith(running) is { Value: { } value } leader)
        {
            (status.BestMeasure, status.Best) = (leader.Measure, value);
        }

        var progress = row.RunsTotal - Board.Remaining + running.Sum(run => run.ShareDone);
        if (began is var (time, runsDone) && progress > runsDone)
        {
            status.SecondsLeft = Math.Max(0, (now - time).TotalSeconds * (row.RunsTotal - progress) / (progress - runsDone));
        }

        if (Attempts.Suspects.Count(Board.IsOpen) is > 0 and var suspects)
        {
            status.Warnings.Add(
                $"Workers were lost again and again while they held {Counted(suspects, "run")}. "
                + "Each such run is tried on a worker of its own.");
        }

        return status;
    }

    public void NoteProgress(IEnumerable<RunProgress> running, TimeSpan now)
    {
        if (began is var (start, _))
        {
            history.Offer(now - start, row.RunsTotal - Board.Remaining, BestWith(running)?.Value);
        }
    }

    private BestSoFar? BestWith(IEnumerable<RunProgress> running) => Tally is null
        ? null
        : running.Aggregate(
            unrecorded.Aggregate(Tally.Best, (best, outcome) => best.With(outcome.Result)),
            (best, run) => best.With(run));

    private Assignment AssignmentOf(int run) =>
        new() { Run = run, Previous = Board.PreviousOf(run), Checkpoint = Checkpoints.Of(run) };

    private void GiveUp(string worker, Setback last)
    {
        if (last.OutOfMemory)
        {
            Attempts.SetAside++;
            SetAside(last.Run, $"Set aside, because it ran out of memory even with {worker} to itself. {last.Reason}");
        }
        else
        {
            SetAside(last.Run, last.Reason);
        }
    }

    private void SetAside(int run, string reason)
    {
        log.RunSetAside(Id, run, reason);
        RecordFailure(run, reason);
        EndWalkAfter(run);
    }

    /// <summary>
    /// Another attempt might have succeeded. Linked windows that went on without it would make a backtest depend on
    /// the nodes' health, so they fail too, until a retry.
    /// </summary>
    private void EndWalkAfter(int run)
    {
        for (var next = run + 1; next < row.RunsTotal && plan.NeedsPrevious(next); next++)
        {
            RecordFailure(next, "It needs the weights of an earlier window, which could not be computed.");
        }
    }

    private void RecordFailure(int run, string reason)
    {
        var outcome = new OutcomeRecord
        {
            Run = run,
            Error = reason,
            SetAside = true,
            ProductVersion = ProductVersion.Text,
        };
        if (Board.Accept(outcome))
        {
            unrecorded.Add(outcome);
            Setbacks.Forget(run);
            hasUrgentOutcome = true;
        }
    }
}

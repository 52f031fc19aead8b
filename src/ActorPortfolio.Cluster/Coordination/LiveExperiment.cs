using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>An experiment that the coordinator has open: its board, and what has yet to reach the store.</summary>
internal sealed class LiveExperiment(ExperimentRow row, ExperimentPlan plan, IEnumerable<CheckpointRecord> stored)
{
    private const int MostUnrecorded = 20_000;
    private const int MostRunsInEvent = 1000;
    private const int MostBytesInEvent = 1 << 20;

    private readonly Dictionary<int, CheckpointRecord> checkpoints = stored.ToDictionary(checkpoint => checkpoint.Run);
    private readonly List<OutcomeRecord> unrecorded = [];
    private (TimeSpan Time, int RunsDone)? began;
    private int writing;

    public ExperimentRow Row => row;

    public ExperimentPlan Plan => plan;

    public RunBoard Board { get; } = new(plan);

    /// <summary>Null until the journal has been read. With nothing recorded, work need not wait the second that Akka's journal takes to start.</summary>
    public Tally? Tally { get; private set; } = row.RunsDone == 0 ? new Tally(0, 0, BestSoFar.For(plan)) : null;

    /// <summary>The catalogue no longer lists it as running here. It stays open until its checkpoints are in.</summary>
    public bool Stopping { get; set; }

    /// <summary>Why its runs cannot be recorded just now.</summary>
    public string? Trouble { get; private set; }

    /// <summary>Checkpoints to write to the store, by run; null to delete one.</summary>
    public Dictionary<int, CheckpointRecord?> UnsavedCheckpoints { get; } = [];

    public int Unrecorded => unrecorded.Count;

    public bool IsFinished => Tally?.RunsDone == row.RunsTotal;

    public bool IsSaved => unrecorded.Count == 0 && UnsavedCheckpoints.Count == 0;

    public bool WantsWorkers => Tally is not null && !Stopping && Trouble is null && unrecorded.Count < MostUnrecorded;

    /// <summary>Whether waiting for more outcomes to share the write would gain nothing.</summary>
    public bool WriteIsDue => unrecorded.Count >= MostRunsInEvent || Board.Remaining == 0 || Stopping;

    public void Recover(ResultsActor.Recovered recovered)
    {
        Board.Merge(recovered.Done, recovered.Awaited);
        unrecorded.RemoveAll(outcome => recovered.Done[outcome.Run]);
        (Tally, Trouble) = (recovered.Tally, unrecorded.Count == 0 ? null : Trouble);
        checkpoints.Keys.Where(run => !Board.IsOpen(run)).ToList().ForEach(DropCheckpoint);
    }

    /// <summary>Takes a worker's outcomes and checkpoints, and tells it what to drop.</summary>
    public LaneGrant Hear(string worker, LaneReport report)
    {
        // Once it is paused or cancelled its count stands still.
        unrecorded.AddRange(Stopping ? [] : report.Outcomes.Where(Board.Accept));
        foreach (var checkpoint in report.Checkpoints.Where(one => Board.IsOpen(one.Run) && one.Epoch > (checkpoints.GetValueOrDefault(one.Run)?.Epoch ?? -1)))
        {
            UnsavedCheckpoints[checkpoint.Run] = checkpoints[checkpoint.Run] = checkpoint;
        }

        return new LaneGrant { Experiment = row.Ref, Stop = Stopping, Revoked = { Board.Reconcile(worker, report.Held) } };
    }

    public IEnumerable<Assignment> Assign(string worker, int threads, int clusterThreads, TimeSpan now)
    {
        began ??= (now, Tally?.RunsDone ?? 0);
        return Board.Assign(worker, threads, clusterThreads)
            .Select(run => new Assignment { Run = run, Previous = Board.PreviousOf(run), Checkpoint = checkpoints.GetValueOrDefault(run) });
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

        return writing > 0 ? unrecorded[..writing] : null;
    }

    public void EndWrite(Tally tally)
    {
        unrecorded[..writing].ForEach(outcome => DropCheckpoint(outcome.Run));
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
        if (Tally is not null
            && running.Aggregate(Tally.Best, (best, run) => best.With(run)) is { Value: { } value } leader)
        {
            (status.BestMeasure, status.Best) = (leader.Measure, value);
        }

        var progress = row.RunsTotal - Board.Remaining + running.Sum(run => run.ShareDone);
        if (began is var (time, runsDone) && progress > runsDone)
        {
            status.SecondsLeft = Math.Max(0, (now - time).TotalSeconds * (row.RunsTotal - progress) / (progress - runsDone));
        }

        return status;
    }

    private void DropCheckpoint(int run)
    {
        if (checkpoints.Remove(run))
        {
            UnsavedCheckpoints[run] = null;
        }
    }
}

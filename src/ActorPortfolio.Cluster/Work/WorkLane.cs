using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Work;

/// <summary>One experiment's share of one worker: its runs, and what the coordinator has yet to hear of them.</summary>
internal sealed class WorkLane(ExperimentRef experiment, WorkerProfile worker, IWorkerHost host)
{
    /// <summary>Enough that a thread always finds another run ready when one ends.</summary>
    private const int StartedPerThread = 4;

    /// <summary>The runs that a report describes for operators, so that it stays small on a node of any size.</summary>
    private const int MostTeamsShown = 8;

    private readonly List<Assignment> waiting = [];
    private readonly Dictionary<int, Slot> started = [];
    private readonly List<OutcomeRecord> outcomes = [];
    private readonly List<Setback> setbacks = [];
    private readonly Dictionary<int, CheckpointRecord> checkpoints = [];
    private long runBytes;
    private int heldAfterGrant;

    public ExperimentRef Experiment => experiment;

    public long SharedBytes { get; private set; }

    public bool IsEmpty => Held == 0 && outcomes.Count == 0 && setbacks.Count == 0 && checkpoints.Count == 0;

    /// <summary>Whether to ask for more now, so that it arrives before the rest is done.</summary>
    public bool RunsLow => Held <= Math.Max(worker.Threads, heldAfterGrant / 2);

    public int Held => waiting.Count + started.Count;

    public bool IsComputing => started.Count > 0;

    public bool WantsToStart => waiting.Count > 0 && started.Count < StartedPerThread * worker.Threads;

    /// <summary>The memory of its started runs.</summary>
    public long Bytes => IsComputing ? SharedBytes + (started.Count * runBytes) : 0;

    public long BytesOfNext => IsComputing ? runBytes : SharedBytes + runBytes;

    /// <summary>Since when it has had no started run.</summary>
    public TimeSpan IdleSince { get; private set; } = host.Now;

    public bool Holds(int run) => started.ContainsKey(run) || waiting.Exists(assignment => assignment.Run == run);

    public bool Holds(IStartedRun run) => started.GetValueOrDefault(run.Assignment.Run)?.Run == run;

    public LaneReport Report()
    {
        var now = host.Now;
        foreach (var slot in started.Values.Where(slot => now - slot.CheckpointedAt >= worker.CheckpointInterval))
        {
            Checkpoint(slot);
        }

        return new LaneReport
        {
            Experiment = experiment,
            Held = { started.Keys, waiting.Select(assignment => assignment.Run) },
            Outcomes = { outcomes },
            Setbacks = { setbacks },
            Checkpoints = { checkpoints.Values },
            Progress = { started.Values.Select(slot => slot.Run.Progress()).OfType<RunProgress>() },
            Started = started.Count,
            Teams = { started.Keys.Order().Take(MostTeamsShown).Select(run => started[run].Run.Describe()) },
        };
    }

    /// <summary>Forgets what the coordinator has heard.</summary>
    public void Acknowledge(LaneReport heard)
    {
        outcomes.RemoveRange(0, heard.Outcomes.Count);
        setbacks.RemoveRange(0, heard.Setbacks.Count);
        foreach (var sent in heard.Checkpoints)
        {
            if (ReferenceEquals(checkpoints.GetValueOrDefault(sent.Run), sent))
            {
                checkpoints.Remove(sent.Run);
            }
        }
    }

    /// <param name="grant">The coordinator's answer.</param>
    /// <param name="everywhere">The hosts of every team, where all must spread.</param>
    public void Apply(LaneGrant grant, IReadOnlyList<string> everywhere)
    {
        SharedBytes = grant.SharedBytes;
        runBytes = grant.RunBytes;
        var revoked = grant.Revoked.ToHashSet();
        waiting.RemoveAll(assignment => revoked.Contains(assignment.Run));
        foreach (var run in revoked)
        {
            started.Remove(run, out var slot);
            slot?.Run.Drop();
        }

        waiting.AddRange(grant.Assignments.Where(assignment => !started.ContainsKey(assignment.Run)));
        heldAfterGrant = Held;
        foreach (var (run, slot) in started)
        {
            slot.Run.Place(grant.Placements.FirstOrDefault(placement => placement.Run == run)?.Hosts ?? everywhere);
        }
    }

    /// <summary>Drops every run, keeping a checkpoint of those that have got somewhere.</summary>
    public void Stop()
    {
        foreach (var slot in started.Values)
        {
            slot.Run.Drop();
            Checkpoint(slot);
        }

        started.Clear();
        waiting.Clear();
    }

    public void StartNext()
    {
        var next = waiting[0];
        waiting.RemoveAt(0);
        started[next.Run] = new Slot(host.Start(this, next)) { CheckpointedAt = host.Now };
    }

    /// <summary>Without an outcome, the next report gives the run back.</summary>
    public void End(IStartedRun run)
    {
        started.Remove(run.Assignment.Run);
        checkpoints.Remove(run.Assignment.Run);
        IdleSince = host.Now;
        if (run.Outcome is { } outcome)
        {
            outcomes.Add(outcome);
        }
        else if (run.Setback is { } setback)
        {
            setbacks.Add(setback);
        }
    }

    private void Checkpoint(Slot slot)
    {
        if (slot.Run.TakeCheckpoint() is { } checkpoint)
        {
            checkpoints[checkpoint.Run] = checkpoint;
            slot.CheckpointedAt = host.Now;
        }
    }

    private sealed class Slot(IStartedRun run)
    {
        public IStartedRun Run => run;

        public TimeSpan CheckpointedAt { get; set; }
    }
}

using System.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Runs.Teams;
using Akka.Actor;

namespace ActorPortfolio.Cluster.Work;

/// <summary>One experiment's share of one worker: its runs, and what the coordinator has yet to hear of them.</summary>
internal sealed class WorkLane(ExperimentRef experiment, WorkerSetup setup)
{
    /// <summary>Enough that a thread always finds another run ready when one ends.</summary>
    private const int StartedPerThread = 4;

    private readonly List<Assignment> waiting = [];
    private readonly Dictionary<int, Slot> started = [];
    private readonly List<OutcomeRecord> outcomes = [];
    private readonly Dictionary<int, CheckpointRecord> checkpoints = [];
    private int heldAfterGrant;

    public bool IsEmpty => Held == 0 && outcomes.Count == 0 && checkpoints.Count == 0;

    /// <summary>Whether to ask for more now, so that it arrives before the rest is done.</summary>
    public bool RunsLow => Held <= Math.Max(setup.Pool.Threads, heldAfterGrant / 2);

    private int Held => waiting.Count + started.Count;

    public LaneReport Report()
    {
        foreach (var slot in started.Values.Where(slot => Stopwatch.GetElapsedTime(slot.CheckpointedAt) >= setup.CheckpointInterval))
        {
            Checkpoint(slot);
        }

        return new LaneReport
        {
            Experiment = experiment,
            Held = { started.Keys, waiting.Select(assignment => assignment.Run) },
            Outcomes = { outcomes },
            Checkpoints = { checkpoints.Values },
            Progress = { started.Values.Select(slot => slot.Run.Progress()).OfType<RunProgress>() },
        };
    }

    /// <param name="grant">The coordinator's answer.</param>
    /// <param name="heard">The report that it answers, if the lane was in it.</param>
    /// <param name="everywhere">The hosts of every team, where all must spread.</param>
    public void Apply(LaneGrant grant, LaneReport? heard, IReadOnlyList<string> everywhere)
    {
        outcomes.RemoveRange(0, heard?.Outcomes.Count ?? 0);
        foreach (var checkpoint in heard?.Checkpoints.Where(sent => ReferenceEquals(checkpoints.GetValueOrDefault(sent.Run), sent)) ?? [])
        {
            checkpoints.Remove(checkpoint.Run);
        }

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
            slot.Team?.Tell(new TeamActor.Place(grant.Placements.FirstOrDefault(placement => placement.Run == run)?.Hosts ?? everywhere));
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

    public HostedRun? StartNext()
    {
        if (waiting is not [var next, ..] || started.Count >= StartedPerThread * setup.Pool.Threads)
        {
            return null;
        }

        waiting.RemoveAt(0);
        return (started[next.Run] = new Slot(new HostedRun(experiment, next, setup))).Run;
    }

    public bool Holds(HostedRun run) => started.GetValueOrDefault(run.Assignment.Run)?.Run == run;

    public void SetTeam(HostedRun run, IActorRef team) => started[run.Assignment.Run].Team = team;

    /// <summary>Without an outcome, the next report gives the run back.</summary>
    public void End(HostedRun run)
    {
        started.Remove(run.Assignment.Run);
        checkpoints.Remove(run.Assignment.Run);
        if (run.Outcome is { } outcome)
        {
            outcomes.Add(outcome);
        }
    }

    private void Checkpoint(Slot slot)
    {
        if (slot.Run.Snapshot is { Progress.Epoch: > 0 } snapshot && !ReferenceEquals(snapshot, slot.Checkpointed))
        {
            checkpoints[slot.Run.Assignment.Run] = TeamCodec.Encode(slot.Run.Assignment.Run, snapshot);
            (slot.Checkpointed, slot.CheckpointedAt) = (snapshot, Stopwatch.GetTimestamp());
        }
    }

    private sealed class Slot(HostedRun run)
    {
        public HostedRun Run => run;

        public IActorRef? Team { get; set; }

        public TeamSnapshot? Checkpointed { get; set; }

        public long CheckpointedAt { get; set; } = Stopwatch.GetTimestamp();
    }
}

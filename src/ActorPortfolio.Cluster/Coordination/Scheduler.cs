using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using Microsoft.Extensions.Logging;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// Answers workers' reports with work. Workers ask as they run low, so a fast one gets more; each gets a share of every
/// experiment in progress, and divides its threads between them. The usual answer looks at no other worker, so it
/// costs the same in a cluster of any size.
/// </summary>
internal sealed class Scheduler
{
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(2);

    private readonly Roster workers = new();
    private readonly Placer placer;
    private readonly SpreadPolicy spread;
    private readonly ILogger log;
    private bool hasNews;

    public Scheduler(SpreadPolicy spread, ILogger log)
    {
        this.spread = spread;
        this.log = log;
        placer = new Placer(workers, Experiments.Values);
    }

    /// <summary>By id, oldest first.</summary>
    public OrderedDictionary<string, LiveExperiment> Experiments { get; } = [];

    /// <summary>While the store is away nothing new is handed out.</summary>
    public bool OnHold { get; set; }

    public bool HasWorkers => workers.Present.Count > 0;

    private IEnumerable<LiveExperiment> Wanting =>
        Experiments.Values.Where(experiment => !OnHold && experiment.WantsWorkers && experiment.Board.HasFreeRuns);

    public WorkGrant Answer(WorkReport report, TimeSpan now)
    {
        var grant = new WorkGrant();
        if (workers.IsStale(report))
        {
            return grant;
        }

        var worker = Welcome(report, now);
        var unknown = report.Lanes.Where(lane => !Experiments.Values.Any(open => open.Row.Ref.Equals(lane.Experiment)));
        grant.Lanes.AddRange(unknown.Select(lane => new LaneGrant { Experiment = lane.Experiment, Stop = true }));
        var heldBefore = placer.HeldBy(worker);
        var lanes = Experiments.Values
            .Where(experiment => experiment.Tally is not null)
            .ToDictionary(experiment => experiment, experiment => Hear(worker, experiment, now));
        if (!report.Leaving)
        {
            Assign(worker, lanes, now);
            PlaceTeams(worker, grant, lanes, now);
        }

        var mentioned = lanes.Where(lane => lane.Value.Assignments.Count > 0 || worker.LaneOf(lane.Key) is not null);
        grant.Lanes.AddRange(mentioned.Select(lane => lane.Value));
        if (report.Leaving)
        {
            Remove(worker, heldBefore - report.Lanes.Sum(lane => lane.Outcomes.Count));
        }

        return grant;
    }

    /// <summary>The worker has gone without a word, which counts against the runs that it held.</summary>
    public void Lose(string address)
    {
        if (workers.FindPresent(address) is not { } worker)
        {
            return;
        }

        worker.Blamed.Clear();
        worker.Blamed.AddRange(worker.Alone is { } alone ? [alone] : RunsOf(worker));
        foreach (var (experiment, run) in worker.Blamed)
        {
            experiment.Attempts.Blame(run, wasAlone: worker.Alone is not null);
        }

        Remove(worker, placer.HeldBy(worker));
        worker.Alone?.Experiment.SetAsideKillers();
    }

    /// <summary>The cluster's failure detector is far quicker; this catches a node that lives and has stopped asking.</summary>
    public void LoseSilentWorkers(TimeSpan now)
    {
        foreach (var worker in workers.Present.Where(worker => now - worker.Heard > LongestSilence).ToList())
        {
            Lose(worker.Address);
        }

        workers.ForgetLongGone(now);
    }

    /// <summary>Something other than a report may have freed runs, or stopped an experiment.</summary>
    public void NoteNews() => hasNews = true;

    /// <summary>The workers that should ask now rather than at their next tick. Each is named once between its reports.</summary>
    public List<string> WorkersToWake(TimeSpan now)
    {
        if (!hasNews)
        {
            return [];
        }

        hasNews = false;
        var wanting = Wanting.ToList();
        var stopping = Experiments.Values.Where(experiment => experiment.Stopping).ToList();
        var woken = workers.Present.Where(worker => !worker.IsWoken && (HasWork(worker) || MustStop(worker))).ToList();
        woken.ForEach(worker => worker.IsWoken = true);
        return woken.ConvertAll(worker => worker.Address);

        bool MustStop(KnownWorker worker) => stopping.Exists(experiment => experiment.Board.HeldBy(worker.Address) > 0);

        bool HasWork(KnownWorker worker) => wanting.Exists(experiment =>
            experiment.Board.HeldBy(worker.Address) < placer.ShareOf(worker, experiment).Threads
            && placer.MayTake(worker, experiment, now));
    }

    /// <summary>What the store should hold of an experiment's attempts, given the coordinator's own address.</summary>
    public AttemptsRecord AttemptsOf(LiveExperiment experiment, string self)
    {
        if (experiment.Stopping || workers.FindPresent(self) is not { } own)
        {
            return experiment.Attempts.ToRecord(own: null, alone: null);
        }

        return own.Alone is { } alone
            ? experiment.Attempts.ToRecord([], alone.Experiment == experiment ? alone.Run : null)
            : experiment.Attempts.ToRecord(experiment.Board.RunsOf(self), alone: null);
    }

    public ExperimentStatus Describe(LiveExperiment experiment, TimeSpan now)
    {
        var status = experiment.Describe([.. RunningOf(experiment)], now);
        status.Teams.AddRange(WorkerViews.TeamsOf(experiment, workers.Present));
        var rested = workers.Present.Select(worker => experiment.Setbacks.Describe(worker.Address, now));
        status.Warnings.AddRange(rested.OfType<string>());

        var small = workers.Present.Where(worker => !Placer.Fits(worker, experiment)).ToList();
        if (small.Count > 0)
        {
            var names = small.ConvertAll(worker => $"{worker.Address} ({Footprint.InMegabytes(worker.Memory)})");
            var need = Footprint.InMegabytes(experiment.Row.Footprint.LeastBytes);
            status.Warnings.Add($"A run needs about {need} of memory, so none goes to {Listed(names)}.");
        }

        if (HasWorkers && !placer.AbleFor(experiment, now).Any())
        {
            status.Note = small.Count == workers.Present.Count
                ? "Waiting for a worker with enough memory."
                : "Waiting for a worker that does not fail its runs.";
        }

        return status;
    }

    public List<NodeView> DescribeWorkers(TimeSpan now) => [.. workers.Present.Select(worker => WorkerViews.Describe(
        worker,
        placer.HeldBy(worker),
        Experiments.Values.Select(open => open.Setbacks.Describe(worker.Address, now)).OfType<string>()))];

    /// <summary>Adds a point to the history of each experiment.</summary>
    public void NoteProgress(TimeSpan now)
    {
        foreach (var experiment in Experiments.Values)
        {
            experiment.NoteProgress(RunningOf(experiment), now);
        }
    }

    private IEnumerable<RunProgress> RunningOf(LiveExperiment experiment) => workers.Present
        .SelectMany(worker => worker.LaneOf(experiment)?.Progress ?? [])
        .Where(progress => experiment.Board.IsOpen(progress.Run));

    private KnownWorker Welcome(WorkReport report, TimeSpan now)
    {
        if (workers.Find(report.Address) is { } known)
        {
            if (known.Report.Process != report.Process)
            {
                // It has been started again before anyone missed it.
                Lose(report.Address);
            }
            else
            {
                known.Blamed.ForEach(held => held.Experiment.Attempts.Pardon(held.Run, known.Alone is not null));
            }

            known.Blamed.Clear();
        }

        var worker = workers.Hear(report, now);
        worker.Alone = null;
        foreach (var experiment in Experiments.Values)
        {
            if (worker.LaneOf(experiment) is { HasAlone: true } lane)
            {
                worker.Alone = new RunOf(experiment, lane.Alone);
            }
        }

        return worker;
    }

    private LaneGrant Hear(KnownWorker worker, LiveExperiment experiment, TimeSpan now)
    {
        var offersBefore = experiment.Board.Offers;
        var lane = worker.LaneOf(experiment) ?? new LaneReport();
        var grant = experiment.Hear(worker.Address, lane, placer.AbleFor(experiment, now), now);
        hasNews |= experiment.Board.Offers != offersBefore;
        return grant;
    }

    private void Assign(KnownWorker worker, Dictionary<LiveExperiment, LaneGrant> lanes, TimeSpan now)
    {
        foreach (var experiment in Wanting.Where(experiment => MayIsolate(worker, experiment, now)))
        {
            if (experiment.AssignAlone(worker.Address, placer.AbleFor(experiment, now), now) is { } assignment)
            {
                worker.Alone = new RunOf(experiment, assignment.Run);
                lanes[experiment].Assignments.Add(assignment);
                return;
            }
        }

        foreach (var experiment in Wanting.Where(experiment => placer.MayTake(worker, experiment, now)))
        {
            var share = placer.ShareOf(worker, experiment);
            var assignments = experiment.Assign(worker.Address, share, placer.AbleFor(experiment, now), now);
            lanes[experiment].Assignments.AddRange(assignments);
        }
    }

    // A busy worker must hand back its other runs for it, which only one at a time is asked to do.
    private bool MayIsolate(KnownWorker worker, LiveExperiment experiment, TimeSpan now) =>
        (experiment.Attempts.Suspects.Count > 0 || experiment.Setbacks.NeedingRoom.Any())
        && worker.Alone is null
        && Placer.IsAble(worker, experiment, now)
        && (placer.HeldBy(worker) == 0 || workers.Present.All(other => other.Alone is null));

    private void PlaceTeams(
        KnownWorker worker, WorkGrant grant, Dictionary<LiveExperiment, LaneGrant> lanes, TimeSpan now)
    {
        if (spread == SpreadPolicy.Always && worker.Alone is null)
        {
            var hosts = workers.Present.Where(other => other.Alone is null).Select(other => other.Address);
            grant.SpreadOver.AddRange(hosts.OrderBy(address => address != worker.Address));
        }
        else if (spread == SpreadPolicy.Auto)
        {
            foreach (var (experiment, placement) in placer.PlaceTeams(worker, now))
            {
                lanes.GetValueOrDefault(experiment)?.Placements.Add(placement);
            }
        }
    }

    private IEnumerable<RunOf> RunsOf(KnownWorker worker) => Experiments.Values.SelectMany(
        experiment => experiment.Board.RunsOf(worker.Address), (experiment, run) => new RunOf(experiment, run));

    private void Remove(KnownWorker worker, int unfinished)
    {
        workers.Remove(worker);
        foreach (var experiment in Experiments.Values)
        {
            experiment.Board.Lose(worker.Address);
        }

        hasNews = true;
        if (unfinished > 0)
        {
            Metrics.RunsReassigned.Add(unfinished);
            log.RunsReassigned(unfinished, worker.Address);
        }
    }
}

using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// Answers workers' reports with work. Workers ask as they run low, so a fast one gets more; each gets a share of every
/// experiment in progress, and divides its threads between them.
/// </summary>
/// <param name="spread">When teams are spread.</param>
/// <param name="reassigned">Hears of a worker's runs being taken back, with their number.</param>
internal sealed class Scheduler(SpreadPolicy spread, Action<string, int> reassigned)
{
    /// <summary>Each costs a worker the memory of a market, so busy workers share themselves between only this many of the oldest, and of the shortest.</summary>
    private const int ExperimentsOfEachKind = 4;

    private const int MostThreads = 1024;
    private static readonly TimeSpan LongestSilence = TimeSpan.FromMinutes(2);

    private readonly SortedDictionary<string, Worker> workers = new(StringComparer.Ordinal);

    /// <summary>By id, oldest first.</summary>
    public OrderedDictionary<string, LiveExperiment> Experiments { get; } = [];

    /// <summary>While the store is away nothing new is handed out.</summary>
    public bool OnHold { get; set; }

    public bool HasWorkers => workers.Count > 0;

    public WorkGrant Answer(WorkReport report, TimeSpan now)
    {
        var grant = new WorkGrant();
        if (workers.GetValueOrDefault(report.Address)?.Report is { } last && last.Incarnation == report.Incarnation && last.Sequence >= report.Sequence)
        {
            return grant;
        }

        report.Threads = Math.Clamp(report.Threads, 1, MostThreads);
        workers[report.Address] = new Worker(report, now);
        grant.Lanes.AddRange(report.Lanes.Where(lane => Experiments.GetValueOrDefault(lane.Experiment?.Id ?? "")?.Row.Ref.Equals(lane.Experiment) != true)
            .Select(lane => new LaneGrant { Experiment = lane.Experiment, Stop = true }));
        var heldBefore = HeldBy(report.Address);
        var lanes = Experiments.Values.Where(experiment => experiment.Tally is not null).ToDictionary(
            experiment => experiment, experiment => experiment.Hear(report.Address, LaneOf(report, experiment) ?? new LaneReport()));
        if (report.Leaving)
        {
            Remove(report.Address, heldBefore - report.Lanes.Sum(lane => lane.Outcomes.Count));
        }
        else
        {
            var clusterThreads = workers.Values.Sum(worker => worker.Report.Threads);
            foreach (var experiment in Wanting().Where(experiment => MayTake(report, experiment)))
            {
                lanes[experiment].Assignments.AddRange(experiment.Assign(report.Address, report.Threads, clusterThreads, now));
            }

            PlaceTeams(report, grant, lanes);
        }

        grant.Lanes.AddRange(lanes.Where(lane => lane.Value.Assignments.Count > 0 || LaneOf(report, lane.Key) is not null).Select(lane => lane.Value));
        return grant;
    }

    public void Lose(string address) => Remove(address, HeldBy(address));

    /// <summary>The cluster's failure detector is far quicker; this catches a node that lives and has stopped asking.</summary>
    public void LoseSilentWorkers(TimeSpan now) => workers.Where(worker => now - worker.Value.Heard > LongestSilence).Select(worker => worker.Key).ToList().ForEach(Lose);

    /// <summary>The workers that should ask now rather than at their next tick. Each is named once between its reports.</summary>
    public List<string> WorkersToWake()
    {
        var open = Wanting();
        var woken = new List<string>();
        foreach (var (address, worker) in workers)
        {
            if (!worker.Woken && open.Exists(experiment => experiment.Board.HeldBy(address) < worker.Report.Threads && MayTake(worker.Report, experiment)))
            {
                worker.Woken = true;
                woken.Add(address);
            }
        }

        return woken;
    }

    public List<RunProgress> ProgressOf(LiveExperiment experiment) =>
    [
        .. workers.Values
            .SelectMany(worker => LaneOf(worker.Report, experiment)?.Progress ?? [])
            .Where(progress => experiment.Board.IsOpen(progress.Run)),
    ];

    public List<NodeView> DescribeWorkers() => [.. workers.Values.Select(worker => new NodeView
    {
        Address = worker.Report.Address,
        Threads = worker.Report.Threads,
        BusyThreads = worker.Report.BusyThreads,
        EpochsDone = worker.Report.EpochsDone,
        RunsDone = worker.Report.RunsDone,
        RunsHeld = HeldBy(worker.Report.Address),
    })];

    private static LaneReport? LaneOf(WorkReport report, LiveExperiment experiment) => report.Lanes.FirstOrDefault(lane => experiment.Row.Ref.Equals(lane.Experiment));

    private int HeldBy(string address) => Experiments.Values.Sum(experiment => experiment.Board.HeldBy(address));

    private void Remove(string address, int unfinished)
    {
        workers.Remove(address);
        foreach (var experiment in Experiments.Values)
        {
            experiment.Board.Lose(address);
        }

        if (unfinished > 0)
        {
            reassigned(address, unfinished);
        }
    }

    private List<LiveExperiment> Wanting() => [.. Experiments.Values.Where(experiment => !OnHold && experiment.WantsWorkers && experiment.Board.HasFreeRuns)];

    private bool HasIdleThreads(WorkReport worker) => HeldBy(worker.Address) < worker.Threads;

    // A busy worker takes on another experiment only when no idle one could.
    private bool MayTake(WorkReport worker, LiveExperiment experiment)
    {
        if (LaneOf(worker, experiment) is not null || HasIdleThreads(worker))
        {
            return true;
        }

        var unfinished = Experiments.Values.Where(other => other.Board.Remaining > 0 && !other.Stopping);
        return !workers.Values.Any(other => HasIdleThreads(other.Report))
            && (unfinished.Take(ExperimentsOfEachKind).Contains(experiment) || unfinished.OrderBy(other => other.Board.Remaining).Take(ExperimentsOfEachKind).Contains(experiment));
    }

    private void PlaceTeams(WorkReport report, WorkGrant grant, Dictionary<LiveExperiment, LaneGrant> lanes)
    {
        if (spread == SpreadPolicy.Always)
        {
            grant.SpreadOver.AddRange(workers.Keys.OrderBy(address => address != report.Address));
        }
        else if (spread == SpreadPolicy.Auto && WishesOf(report).Any())
        {
            var idle = workers.ToDictionary(worker => worker.Key, worker => worker.Value.Report.Threads - HeldBy(worker.Key));
            foreach (var (team, hosts) in TeamPlacer.Place([.. workers.Values.SelectMany(worker => WishesOf(worker.Report))], idle))
            {
                if (team.Home == report.Address && hosts.Count > 1 && Experiments.TryGetValue(team.Experiment, out var experiment) && lanes.TryGetValue(experiment, out var lane))
                {
                    lane.Placements.Add(new Placement { Run = team.Run, Hosts = { hosts } });
                }
            }
        }
    }

    private static IEnumerable<TeamWish> WishesOf(WorkReport report) => report.Lanes.SelectMany(lane => lane.Progress
        .Where(run => run.ThreadsWanted > 1)
        .Select(run => new TeamWish(report.Address, lane.Experiment?.Id ?? "", run.Run, run.ThreadsWanted)));

    private sealed record Worker(WorkReport Report, TimeSpan Heard)
    {
        public bool Woken { get; set; }
    }
}

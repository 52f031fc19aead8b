using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>A run of one experiment.</summary>
internal readonly record struct RunOf(LiveExperiment Experiment, int Run);

/// <summary>A worker as the coordinator last heard from it.</summary>
internal sealed class KnownWorker(WorkReport first)
{
    public string Address => Report.Address;

    public WorkReport Report { get; set; } = first;

    public int Threads => Report.Threads;

    /// <summary>For runs. A worker that does not say is taken to have enough.</summary>
    public long Memory => Report.MemoryBytes > 0 ? Report.MemoryBytes : long.MaxValue;

    public TimeSpan Heard { get; set; }

    /// <summary>It has been asked to report, and has not done so since.</summary>
    public bool IsWoken { get; set; }

    /// <summary>The run that has it to itself.</summary>
    public RunOf? Alone { get; set; }

    /// <summary>The runs that its loss was counted against, in case it turns out to be alive.</summary>
    public List<RunOf> Blamed { get; } = [];

    /// <summary>Its incarnations before this one, whose reports may still be on their way.</summary>
    public Queue<string> Retired { get; } = [];

    public LaneReport? LaneOf(LiveExperiment experiment) =>
        Report.Lanes.FirstOrDefault(lane => experiment.Row.Ref.Equals(lane.Experiment));
}

/// <summary>The workers that ask for work, and for a while those that have gone.</summary>
internal sealed class Roster
{
    private const int MostThreads = 1024;
    private const int MostRetired = 8;
    private static readonly TimeSpan Remembrance = TimeSpan.FromHours(1);

    private readonly SortedDictionary<string, KnownWorker> present = new(StringComparer.Ordinal);
    private readonly Dictionary<string, KnownWorker> gone = [];

    /// <summary>In the order of their addresses.</summary>
    public IReadOnlyCollection<KnownWorker> Present => present.Values;

    public int Threads { get; private set; }

    public KnownWorker? FindPresent(string address) => present.GetValueOrDefault(address);

    public KnownWorker? Find(string address) => FindPresent(address) ?? gone.GetValueOrDefault(address);

    /// <summary>Whether a later report of the same worker has been heard, or this very one.</summary>
    public bool IsStale(WorkReport report) => Find(report.Address) is { } known
        && (known.Report.Incarnation == report.Incarnation
            ? known.Report.Sequence >= report.Sequence
            : known.Retired.Contains(report.Incarnation));

    public KnownWorker Hear(WorkReport report, TimeSpan now)
    {
        report.Threads = Math.Clamp(report.Threads, 1, MostThreads);
        Threads += report.Threads - (FindPresent(report.Address)?.Threads ?? 0);
        var worker = Find(report.Address) ?? new KnownWorker(report);
        if (worker.Report.Incarnation != report.Incarnation)
        {
            worker.Retired.Enqueue(worker.Report.Incarnation);
        }

        if (worker.Retired.Count > MostRetired)
        {
            worker.Retired.Dequeue();
        }

        worker.Report = report;
        worker.Heard = now;
        worker.IsWoken = false;
        gone.Remove(report.Address);
        return present[report.Address] = worker;
    }

    public void Remove(KnownWorker worker)
    {
        if (present.Remove(worker.Address))
        {
            Threads -= worker.Threads;
            worker.Report.Lanes.Clear();
            gone[worker.Address] = worker;
        }
    }

    public void ForgetLongGone(TimeSpan now)
    {
        foreach (var worker in gone.Values.Where(worker => now - worker.Heard > Remembrance).ToList())
        {
            gone.Remove(worker.Address);
        }
    }
}

using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Work;

/// <summary>
/// Decides what a node computes. It reports all that it holds and is answered with more, one call at a time, so any
/// report or answer may be lost. It has no clock, thread or I/O of its own, and takes one call at a time.
/// </summary>
internal sealed class Worker(WorkerProfile profile, IWorkerHost host)
{
    private readonly OrderedDictionary<ExperimentRef, WorkLane> lanes = [];
    private (WorkLane Lane, int Run, TimeSpan Until)? alone;
    private Action? whenDrained;
    private long sequence;
    private long runsDone;
    private bool reporting;
    private bool reportWanted;
    private bool drained;

    /// <summary>How often <see cref="Report"/> is to be called.</summary>
    public static TimeSpan ReportInterval { get; } = TimeSpan.FromMilliseconds(500);

    /// <summary>The hosts of every team, where all must spread.</summary>
    public IReadOnlyList<string> Everywhere { get; private set; } = [];

    public IReadOnlyCollection<WorkLane> Lanes => lanes.Values;

    /// <summary>The memory that no started run was promised.</summary>
    public long SpareBytes => profile.MemoryBytes - lanes.Values.Sum(lane => lane.Bytes);

    public bool TakesGuests => whenDrained is null && Alone is null;

    /// <summary>The run that has this node to itself, until it ends or its time is up.</summary>
    private (WorkLane Lane, int Run)? Alone =>
        alone is var (lane, run, until) && host.Now < until && lane.Holds(run) ? (lane, run) : null;

    public bool Holds(IStartedRun run) => lanes.GetValueOrDefault(run.Experiment)?.Holds(run) == true;

    /// <summary>Reports now, or else as soon as the report that is on its way has been answered.</summary>
    public void ReportSoon()
    {
        reportWanted = true;
        Report();
    }

    public void Report()
    {
        if (reporting || drained)
        {
            return;
        }

        reporting = true;
        reportWanted = false;
        host.Send(new WorkReport
        {
            Address = profile.Address,
            Process = profile.Process,
            Incarnation = profile.Incarnation,
            Sequence = ++sequence,
            Threads = profile.Threads,
            MemoryBytes = profile.MemoryBytes,
            RunsDone = runsDone,
            Leaving = whenDrained is not null,
            Lanes = { lanes.Values.Select(ReportOf) },
        });
    }

    /// <param name="report">What was sent.</param>
    /// <param name="grant">The answer; null if none came.</param>
    public void Hear(WorkReport report, WorkGrant? grant)
    {
        reporting = false;
        if (grant is not null)
        {
            Apply(report, grant);
        }

        if (report.Leaving)
        {
            // One attempt is enough: what did not arrive is computed again.
            drained = true;
            whenDrained?.Invoke();
        }
        else if (whenDrained is not null || (reportWanted && grant is not null))
        {
            Report();
        }
    }

    public void End(IStartedRun run)
    {
        if (!Holds(run))
        {
            return;
        }

        var lane = lanes[run.Experiment];
        lane.End(run);
        runsDone += run.Outcome is null ? 0 : 1;
        StartRuns();

        // A run whose data could not be fetched waits for the next tick, or it would go round as fast as calls do.
        if (lane.RunsLow && (run.Outcome is not null || run.Setback is not null))
        {
            ReportSoon();
        }
    }

    /// <summary>Stops all runs and hands them back with their checkpoints.</summary>
    /// <param name="done">Called once that has been tried.</param>
    public void Drain(Action done)
    {
        whenDrained = done;
        Stop();
        ReportSoon();
    }

    public void Stop()
    {
        foreach (var lane in lanes.Values)
        {
            lane.Stop();
        }
    }

    private LaneReport ReportOf(WorkLane lane)
    {
        var report = lane.Report();
        if (Alone is var (ownLane, run) && ownLane == lane)
        {
            report.Alone = run;
        }

        return report;
    }

    private void Apply(WorkReport report, WorkGrant grant)
    {
        Everywhere = grant.SpreadOver;
        alone = Alone is null ? null : alone;
        foreach (var share in grant.Lanes)
        {
            Apply(share, report.Lanes.FirstOrDefault(sent => sent.Experiment.Equals(share.Experiment)));
        }

        StartRuns();
        foreach (var lane in lanes.Values.Where(lane => lane.IsEmpty).ToList())
        {
            lanes.Remove(lane.Experiment);
        }
    }

    private void Apply(LaneGrant grant, LaneReport? heard)
    {
        if (!lanes.TryGetValue(grant.Experiment, out var lane))
        {
            lanes[grant.Experiment] = lane = new WorkLane(grant.Experiment, profile, host);
        }

        if (heard is not null)
        {
            lane.Acknowledge(heard);
        }

        if (grant.Assignments.FirstOrDefault(assignment => assignment.AloneSeconds > 0) is { } suspect)
        {
            reportWanted |= lanes.Values.Any(other => other.Held > 0);
            Stop();
            alone = (lane, suspect.Run, host.Now + TimeSpan.FromSeconds(suspect.AloneSeconds));
        }

        lane.Apply(grant, Everywhere);
        if (grant.Stop || whenDrained is not null)
        {
            lane.Stop();
            reportWanted |= heard?.Held.Count > 0;
        }
    }

    /// <summary>
    /// Starts what fits into memory. Lanes that have nothing started go first, and while one of them lacks room the
    /// others add nothing, so that a stream of runs cannot keep it out.
    /// </summary>
    private void StartRuns()
    {
        var isAnyKeptOut = false;
        foreach (var lane in lanes.Values.Where(lane => lane.WantsToStart && !lane.IsComputing).OrderBy(IdleSince))
        {
            // The first run on a node always starts: the coordinator has judged that it fits.
            if (lane.BytesOfNext <= SpareBytes || !lanes.Values.Any(other => other.IsComputing))
            {
                lane.StartNext();
            }
            else
            {
                isAnyKeptOut = true;
            }
        }

        foreach (var lane in lanes.Values)
        {
            while (!isAnyKeptOut && lane.WantsToStart && lane.BytesOfNext <= SpareBytes)
            {
                lane.StartNext();
            }
        }

        static TimeSpan IdleSince(WorkLane lane) => lane.IdleSince;
    }
}

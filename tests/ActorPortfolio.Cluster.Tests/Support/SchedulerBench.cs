using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>A scheduler whose workers and clock the test plays.</summary>
public abstract class SchedulerBench
{
    private long sequence;

    protected SchedulerBench() => Scheduler = new Scheduler(SpreadPolicy.Auto, Log.Logger);

    private protected LogLines Log { get; } = new();

    private protected Scheduler Scheduler { get; }

    private protected TimeSpan Now { get; set; }

    private protected Dictionary<string, long> Memory { get; } = [];

    /// <summary>A worker that is given another process has been started again.</summary>
    private protected Dictionary<string, string> Processes { get; } = [];

    private protected static List<int> Given(WorkGrant grant) =>
        [.. grant.Lanes.SelectMany(lane => lane.Assignments).Select(assignment => assignment.Run)];

    private protected static LaneReport Lane(
        LiveExperiment experiment, IEnumerable<int> held, params OutcomeRecord[] outcomes) =>
        new() { Experiment = experiment.Row.Ref, Held = { held }, Outcomes = { outcomes } };

    private protected LiveExperiment Open(string id, ExperimentPlan plan, Footprint? footprint = null)
    {
        var row = new ExperimentRow(new ExperimentRef { Id = id }, id, (int)plan.RunCount)
        {
            Footprint = footprint ?? Footprint.Unknown,
        };
        return Scheduler.Experiments[id] = new LiveExperiment(row, plan, [], new AttemptsRecord(), Log.Logger);
    }

    private protected WorkGrant Ask(string worker, int threads, params LaneReport[] lanes)
    {
        var report = new WorkReport
        {
            Address = worker,
            Process = Processes.GetValueOrDefault(worker, ""),
            Sequence = ++sequence,
            Threads = threads,
            MemoryBytes = Memory.GetValueOrDefault(worker),
            Lanes = { lanes },
        };
        return Scheduler.Answer(report, Now);
    }
}

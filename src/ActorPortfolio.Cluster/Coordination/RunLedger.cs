using System.Collections;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>What is safely in the journal.</summary>
internal sealed record Tally(int RunsDone, int RunsFailed, BestSoFar Best)
{
    public IReadOnlyList<ReleaseShare> Releases { get; init; } = [];
}

/// <summary>What a coordinator needs from the journal to go on.</summary>
/// <param name="Tally">The counts.</param>
/// <param name="Done">Which runs are recorded.</param>
/// <param name="Awaited">The outcomes that the next window of a backtest still needs.</param>
internal sealed record LedgerState(Tally Tally, BitArray Done, OutcomeRecord[] Awaited);

/// <summary>Which of an experiment's runs are recorded. It keeps no results, so a million runs take 125 KB.</summary>
/// <param name="plan">The runs.</param>
/// <param name="retries">How often the catalogue says that the experiment has been retried.</param>
internal sealed class RunLedger(ExperimentPlan plan, int retries = 0)
{
    private readonly BitArray done = new((int)plan.RunCount);
    private readonly Dictionary<int, OutcomeRecord> awaited = [];

    // What a retry reopens, with the release that made it: failed runs, and the linked windows that went on from one.
    private readonly Dictionary<int, string> spoilt = [];
    private readonly List<OutcomeRecord> lastBeforeSpoilt = [];
    private int retriesRecorded;

    public Tally Tally { get; private set; } = new(0, 0, BestSoFar.For(plan));

    public LedgerState State() => new(Tally, new BitArray(done), [.. awaited.Values]);

    /// <summary>The event that records the outcomes that are new, or null if none is.</summary>
    public RunsRecorded? Decide(IEnumerable<OutcomeRecord> outcomes)
    {
        var fresh = outcomes.Where(outcome => !done[outcome.Run]).DistinctBy(outcome => outcome.Run).ToList();

        // A replaced coordinator may still bring outcomes from before a retry.
        if (fresh.Count == 0 || retriesRecorded > retries)
        {
            return null;
        }

        var recorded = new RunsRecorded
        {
            Outcomes = { fresh },
            RunsDone = Tally.RunsDone + fresh.Count,
            RunsFailed = Tally.RunsFailed + fresh.Count(outcome => outcome.Result is null),
        };
        Trailers.Append(recorded, ReleasesAfter(recorded));
        return recorded;
    }

    /// <summary>The event that begins a retry, or null if the journal has it already.</summary>
    public RunsRecorded? Reopen()
    {
        if (retriesRecorded >= retries)
        {
            return null;
        }

        var reopening = new RunsRecorded
        {
            Reopened = { spoilt.Keys.Order() },
            Retries = retries,
            RunsDone = Tally.RunsDone - spoilt.Count,
        };
        Trailers.Append(reopening, ReleasesAfter(reopening));
        return reopening;
    }

    public void Apply(RunsRecorded recorded)
    {
        var best = recorded.Outcomes.Aggregate(Tally.Best, (leader, outcome) => leader.With(outcome.Result));
        Tally = new Tally(recorded.RunsDone, recorded.RunsFailed, best) { Releases = ReleasesAfter(recorded) };
        if (recorded.Retries > 0)
        {
            ApplyRetry(recorded);
        }

        foreach (var outcome in recorded.Outcomes)
        {
            Apply(outcome);
        }
    }

    private void Apply(OutcomeRecord outcome)
    {
        var run = outcome.Run;
        done[run] = true;
        awaited.Remove(run - 1, out var previous);
        var followsSpoilt = previous is not null && spoilt.ContainsKey(previous.Run);
        if (outcome.Result is null || followsSpoilt)
        {
            spoilt[run] = string.Intern(outcome.ProductVersion);
            if (previous is not null && !followsSpoilt)
            {
                lastBeforeSpoilt.Add(previous);
            }
        }

        if (run + 1 < done.Length && !done[run + 1] && plan.NeedsPrevious(run + 1))
        {
            awaited[run] = outcome;
        }
    }

    private void ApplyRetry(RunsRecorded reopening)
    {
        retriesRecorded = reopening.Retries;
        foreach (var run in reopening.Reopened)
        {
            done[run] = false;
            awaited.Remove(run);
        }

        lastBeforeSpoilt.ForEach(outcome => awaited[outcome.Run] = outcome);
        lastBeforeSpoilt.Clear();
        spoilt.Clear();
    }

    private IReadOnlyList<ReleaseShare> ReleasesAfter(RunsRecorded recorded) => recorded.Retries > 0
        ? ReleaseShare.Remove(Tally.Releases, spoilt.Values)
        : ReleaseShare.Add(Tally.Releases, recorded.Outcomes.Select(outcome => outcome.ProductVersion));
}

using System.Collections;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>What is safely in the journal.</summary>
internal sealed record Tally(int RunsDone, int RunsFailed, BestSoFar Best)
{
    public IReadOnlyList<ReleaseShare> Releases { get; init; } = [];
}

/// <summary>Which of an experiment's runs are recorded. It keeps no results, so a million runs take 125 KB.</summary>
internal sealed class RunLedger(ExperimentPlan plan)
{
    private readonly BitArray done = new((int)plan.RunCount);
    private readonly Dictionary<int, OutcomeRecord> awaited = [];

    public Tally Tally { get; private set; } = new(0, 0, BestSoFar.For(plan));

    /// <summary>The outcomes that the next window of a backtest still needs.</summary>
    public OutcomeRecord[] Awaited => [.. awaited.Values];

    public BitArray CopyDone() => new(done);

    /// <summary>The event that records the outcomes that are new, or null if none is.</summary>
    public RunsRecorded? Decide(IEnumerable<OutcomeRecord> outcomes)
    {
        var fresh = outcomes.Where(outcome => !done[outcome.Run]).DistinctBy(outcome => outcome.Run).ToList();
        if (fresh.Count == 0)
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

    public void Apply(RunsRecorded recorded)
    {
        var best = Tally.Best;
        foreach (var outcome in recorded.Outcomes)
        {
            var next = outcome.Run + 1;
            done[outcome.Run] = true;
            best = best.With(outcome.Result);
            awaited.Remove(outcome.Run - 1);
            if (next < done.Length && !done[next] && plan.NeedsPrevious(next))
            {
                awaited[outcome.Run] = outcome;
            }
        }

        Tally = new Tally(recorded.RunsDone, recorded.RunsFailed, best) { Releases = ReleasesAfter(recorded) };
    }

    private IReadOnlyList<ReleaseShare> ReleasesAfter(RunsRecorded recorded) =>
        ReleaseShare.Add(Tally.Releases, recorded.Outcomes.Select(outcome => outcome.ProductVersion));
}

using ActorPortfolio.Cluster.Diagnostics;
using ActorPortfolio.Cluster.Wire;
using Microsoft.Extensions.Logging;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Cluster.Coordination;

/// <summary>
/// Tells a node's failures from a run's, within one experiment. A run that fails is tried elsewhere, and a node that
/// keeps failing is rested. It is rested from this experiment alone, which may be the one at fault.
/// </summary>
internal sealed class Setbacks(string experiment, ILogger log)
{
    private const int MostAttempts = 3;
    private const int FailuresToRest = 3;
    private const int MostWaiting = 1000;

    // Each rest in a row is twice as long, up to the last of these.
    private const int MostRests = 6;
    private static readonly TimeSpan FirstRest = TimeSpan.FromSeconds(10);

    /// <summary>Long enough for every other worker to have reported to a new coordinator.</summary>
    private static readonly TimeSpan PauseBeforeSameNode = TimeSpan.FromSeconds(1);

    private readonly SortedDictionary<int, FailedRun> runs = [];
    private readonly SortedDictionary<string, Standing> nodes = new(StringComparer.Ordinal);

    /// <summary>So many runs await another attempt that no fresh ones should join them.</summary>
    public bool IsCrowded => runs.Count >= MostWaiting;

    /// <summary>Runs whose last attempt must show that no neighbour took their memory.</summary>
    public IEnumerable<int> NeedingRoom => runs.Keys.Where(NeedsRoom);

    public bool NeedsRoom(int run) => runs.GetValueOrDefault(run) is { LackedMemory: true, Attempts: MostAttempts - 1 };

    /// <summary>Whether a run that has failed elsewhere waits for this worker or another new one.</summary>
    public bool AwaitsTryOn(string worker, RunBoard board) =>
        runs.Any(failed => board.IsFree(failed.Key) && !failed.Value.Nodes.Contains(worker));

    public bool IsResting(string worker, TimeSpan now) => nodes.GetValueOrDefault(worker)?.RestsUntil > now;

    /// <summary>After a rest a node gets one run at a time, until one succeeds.</summary>
    public bool IsOnProbation(string worker) => nodes.GetValueOrDefault(worker)?.Rests > 0;

    /// <param name="worker">The one that asks.</param>
    /// <param name="run">A free run.</param>
    /// <param name="able">The workers that could take the experiment's runs now.</param>
    /// <param name="now">The time.</param>
    public bool MayTry(string worker, int run, IEnumerable<string> able, TimeSpan now) =>
        !runs.TryGetValue(run, out var failed)
        || !failed.Nodes.Contains(worker)
        || (now >= failed.At + PauseBeforeSameNode && able.All(failed.Nodes.Contains));

    /// <returns>Whether the failure must now be taken for the run's own.</returns>
    public bool Fail(string worker, Setback setback, IEnumerable<string> able, TimeSpan now)
    {
        log.RunSetback(experiment, setback.Run, worker, setback.Reason);
        var node = StandingOf(worker);
        var failed = runs.GetValueOrDefault(setback.Run) ?? (runs[setback.Run] = new FailedRun());
        failed.Nodes.Add(worker);
        failed.At = now;
        failed.LackedMemory = setback.OutOfMemory;

        // It counts against the run if the node does well otherwise, or if there is no other node to ask.
        var isSound = node is { HasSucceeded: true, Streak: 0 };
        var counts = node.IsAtFault ? node.Rests >= MostRests : isSound || able.All(failed.Nodes.Contains);
        failed.Attempts += counts ? 1 : 0;
        node.Streak++;
        node.Reason = setback.Reason;
        var isNeeded = !node.IsAtFault && able.All(other => other == worker);
        if (node.Streak >= FailuresToRest && node.RestsUntil <= now && !isNeeded)
        {
            Rest(worker, node, now);
        }

        if (failed.Attempts < MostAttempts)
        {
            return false;
        }

        Acquit(failed.Nodes);
        runs.Remove(setback.Run);
        return true;
    }

    public void Succeed(string worker, int run)
    {
        var node = StandingOf(worker);
        node.HasSucceeded = true;
        node.IsAtFault = false;
        node.Streak = 0;
        node.Rests = 0;
        if (runs.Remove(run, out var failed))
        {
            foreach (var other in failed.Nodes.Where(other => other != worker).Select(StandingOf))
            {
                other.RunsDoneElsewhere++;
                other.IsAtFault |= other.Streak >= FailuresToRest;
            }
        }
    }

    public void Forget(int run) => runs.Remove(run);

    public void ForgetAllBut(Func<int, bool> isKept) => runs.Keys.Where(run => !isKept(run)).ToList().ForEach(Forget);

    /// <summary>What an operator should know of one node just now, if anything.</summary>
    public string? Describe(string worker, TimeSpan now)
    {
        if (nodes.GetValueOrDefault(worker) is not { } node || (node.Rests == 0 && node.RestsUntil <= now))
        {
            return null;
        }

        var treatment = node.RestsUntil > now ? "is rested from it" : "gets one at a time";
        return $"{worker} keeps failing runs of experiment {experiment}, and {treatment}: {node.Reason}";
    }

    /// <summary>The nodes that failed where others did not, for the experiment's final note.</summary>
    public IEnumerable<string> Summarise() => nodes
        .Where(node => node.Value.RunsDoneElsewhere > 0)
        .OrderByDescending(node => node.Value.RunsDoneElsewhere)
        .Select(node =>
            $"{node.Key} failed {Counted(node.Value.RunsDoneElsewhere, "run")} that other nodes then computed: "
            + node.Value.Reason);

    private Standing StandingOf(string worker) => nodes.GetValueOrDefault(worker) ?? (nodes[worker] = new Standing());

    private void Rest(string worker, Standing node, TimeSpan now)
    {
        var length = FirstRest * Math.Pow(2, Math.Min(node.Rests, MostRests - 1));
        node.RestsUntil = now + length;
        node.Rests++;
        log.NodeResting(worker, experiment, (int)length.TotalSeconds, node.Reason);
    }

    /// <summary>The run was at fault, so those that failed it have done nothing wrong.</summary>
    private void Acquit(IEnumerable<string> workers)
    {
        foreach (var node in workers.Select(StandingOf))
        {
            var hasServedOut = node.Rests >= MostRests;
            if (!node.IsAtFault || hasServedOut)
            {
                node.IsAtFault = false;
                node.Streak = 0;
                node.Rests = 0;
                node.RestsUntil = TimeSpan.Zero;
            }
        }
    }

    private sealed class FailedRun
    {
        public HashSet<string> Nodes { get; } = [];

        /// <summary>The failures that count against it.</summary>
        public int Attempts { get; set; }

        public TimeSpan At { get; set; }

        public bool LackedMemory { get; set; }
    }

    private sealed class Standing
    {
        public bool HasSucceeded { get; set; }

        /// <summary>Its failures since its last success.</summary>
        public int Streak { get; set; }

        /// <summary>It keeps failing, and another node has computed a run that it failed.</summary>
        public bool IsAtFault { get; set; }

        public int Rests { get; set; }

        public TimeSpan RestsUntil { get; set; }

        public int RunsDoneElsewhere { get; set; }

        public string Reason { get; set; } = "";
    }
}

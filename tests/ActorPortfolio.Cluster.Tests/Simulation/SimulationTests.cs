using System.Diagnostics;
using ActorPortfolio.Simulation;
using Trace = ActorPortfolio.Simulation.Trace;

namespace ActorPortfolio.Cluster.Tests;

/// <summary>The quick share of docs/simulation.md.</summary>
public sealed class SimulationTests
{
    private const int QuickSeeds = 100;

    private static readonly string[] MustHappen =
    [
        "message-lost", "message-late", "message-duplicated", "partition", "crash", "stall", "drain", "rejoin",
        "store-outage", "store-error-before", "store-error-after", "killed-by-run", "pause", "cancel", "retry",
        "delete", "node-resting", "run-isolated", "run-set-aside", "experiment-halted", "checkpoint-stored",
        "split-brain", "journal-conflict",
    ];

    [Fact]
    public void The_first_seeds_pass_and_bring_every_kind_of_fault()
    {
        var happened = new HashSet<string>();
        Assert.All(Enumerable.Range(1, QuickSeeds), seed =>
        {
            var trace = new Trace();
            Story.Tell(seed, trace);
            happened.UnionWith(trace.Counts.Keys);
        });
        Assert.Empty(MustHappen.Except(happened));
    }

    [Fact]
    public void A_seed_replays_exactly_and_no_two_are_alike()
    {
        static List<ulong> Digests() => [.. Enumerable.Range(1, 8).Select(seed =>
        {
            var trace = new Trace();
            Story.Tell(seed, trace);
            return trace.Digest;
        })];

        var first = Digests();
        Assert.Equal(first, Digests());
        Assert.Distinct(first);
    }

    /// <summary>The time is simulated. The costs are those of the scaling benchmark, on a busy machine.</summary>
    [Fact]
    public void A_hundred_nodes_are_kept_busy_with_runs_of_a_tenth_of_a_second()
    {
        var costs = new Costs
        {
            Call = 450e-6,
            Outcome = 40e-6,
            Hosting = 130e-6,
            Statement = 0.004,
            OutcomeWritten = 25e-6,
        };
        Assert.InRange(Efficiency.Of(nodes: 100, runSeconds: 0.1, runsPerThread: 150, costs).Share, 0.95, 1);
    }

    [Fact]
    public void The_planted_bugs_still_fit_the_source()
    {
        var folder = Path.Combine(Repository.Root, "tests", "ActorPortfolio.Simulation", "planted");
        var bugs = Directory.GetFiles(folder, "*.patch");
        Assert.InRange(bugs.Length, 5, int.MaxValue);
        Assert.All(bugs, bug =>
        {
            using var git = Process.Start("git", ["-C", Repository.Root, "apply", "--check", bug]);
            git.WaitForExit();
            Assert.Equal(0, git.ExitCode);
        });
    }
}

namespace ActorPortfolio.Faults.Tests;

/// <summary>A worker that is short of memory must cost the experiment no run.</summary>
public sealed class SmallNodeTrials
{
    /// <summary>Its covariance takes 128 MB.</summary>
    private static readonly Workload Wide = new("wide", "ta", 40, """ "thresholds": 20, "threshold-moves": 2000 """)
    {
        Assets = 4000,
        Periods = 120,
    };

    /// <summary>One worker is known to be too small, and another finds out only when it tries.</summary>
    [SystemTheory, Seeds]
    public void WorkersShortOfMemory(int seed) => Trial.Run(seed, Wide, trial =>
    {
        var cluster = trial.Start(Layout.OneCoordinator with { Workers = 1 });
        var small = cluster.AddWorker(Heaps.Of(96));
        var deceived = cluster.AddWorker(Heaps.Deceptive);
        cluster.AwaitWorkers(3);

        var warnings = "";
        trial.Strike("two of three workers lack memory", () => warnings = $"{trial.Submit()["warnings"]}");
        Assert.Contains($"none goes to {small.Address}", warnings, StringComparison.Ordinal);
        trial.ShowsEvent("node-resting", deceived);

        var last = cluster.Client("experiment", "watch", Trial.Id, "--strict").AwaitJson();
        Assert.Equal(0, (int)last["runsFailed"]!);
        Assert.StartsWith($"{deceived.Address} failed ", (string?)last["note"], StringComparison.Ordinal);
        Assert.Empty(small.Events("market-fetching"));
    });

    [SystemFact]
    public void Runs_that_no_worker_had_the_memory_for_are_announced_and_can_be_retried()
    {
        using var bench = new Bench("RetryAfterLackOfMemory");
        var cluster = new TestCluster(bench, Layout.OneCoordinator with { Workers = 0 });
        cluster.AddWorker(Heaps.Deceptive);
        var few = string.Join(',', SyntheticMarket.Prices(Wide.Assets, periods: 2).Assets[..3]);
        var spec = bench.WriteSpec(
            "mixed",
            $$"""
            "options": { "algorithm": "ta", "thresholds": 20, "threshold-moves": 200, "objective": "variance" },
            "grid": { "assets": ["{{few}}", null] }
            """,
            Wide.Assets,
            periods: 30);

        var strict = cluster.Client("experiment", "run", spec, "--id", "mixed", "--strict");
        Assert.Equal(1, strict.AwaitExit());
        Assert.Contains("1 run of 2 failed", strict.Errors, StringComparison.Ordinal);
        Assert.Contains("ran out of memory even with", strict.Errors, StringComparison.Ordinal);
        var table = bench.StartProgram("table", "experiment", "results", "mixed", "--store", cluster.Store.Location);
        Assert.Contains("\nFAILED: 1 of 2 runs", table.AwaitSuccess(), StringComparison.Ordinal);

        cluster.AddWorker();
        cluster.AwaitWorkers(2);
        var retried = cluster.Client("experiment", "retry", "mixed", "--strict").AwaitJson();
        Assert.Equal(("finished", 0), ((string?)retried["status"], (int)retried["runsFailed"]!));
        var recorded = cluster.Store.Journal().SelectMany(batch => batch.Outcomes);
        Assert.Equal([0, 1, 1], recorded.Select(outcome => outcome.Run).Order());
    }
}

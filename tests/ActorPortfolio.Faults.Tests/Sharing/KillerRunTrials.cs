using System.Text.Json.Nodes;

namespace ActorPortfolio.Faults.Tests;

/// <summary>
/// A run fills the memory, and the test does what a kernel would: it kills the process that has grown too large. Then
/// it does what a service manager would, and starts it again.
/// </summary>
public sealed class KillerRunTrials
{
    private const double MostMegabytes = 300;

    // The second cell's nine million temperatures take 220 MB at once.
    private const string Fields = """
        "options": { "algorithm": "taipo", "initial-temperature": 1, "final-temperature": 1e-8 },
        "grid": { "cooling": [0.5, 0.999998, 0.6] }
        """;

    [SystemFact]
    public void A_run_that_kills_its_worker_is_set_aside_and_announced()
    {
        using var bench = new Bench("KillerOfWorkers");
        var cluster = new TestCluster(bench, Layout.OneCoordinator with { Workers = 1, CheckpointSeconds = "60" });
        var worker = cluster.Workers.Single();
        cluster.Client("experiment", "submit", bench.WriteSpec("killer", Fields), "--id", "e").AwaitSuccess();

        var kills = 0;
        cluster.Until("the experiment to end", () =>
        {
            if (worker.Process.Usage().Megabytes > MostMegabytes)
            {
                kills++;
                worker.Kill();
                worker.Start();
            }

            return cluster.Store.HasEnded;
        });

        Assert.Equal("1", Assert.Single(cluster.Events("run-set-aside"))["run"]);
        Assert.Equal(4, kills);
        AssertOnlyTheKillerFailed(cluster.Client("experiment", "results", "e").AwaitJson());
    }

    /// <summary>The coordinator dies with the run each time, so only the store can count the attempts.</summary>
    [SystemFact]
    public void A_run_that_kills_the_only_node_is_set_aside_too()
    {
        using var bench = new Bench("KillerOfTheOnlyNode");
        var spec = bench.WriteSpec("killer", Fields);
        var store = TestStore.Sqlite(bench).Location;
        for (var kills = 0; ; kills++)
        {
            Assert.InRange(kills, 0, 5);
            var run = bench.StartProgram(
                "run", "experiment", "run", spec, "--id", "e", "--store", store, "--threads", "1", "--format", "json");
            Wait.Until("it to end or grow", () => run.Output.Length > 0 || run.Usage().Megabytes > MostMegabytes, 20);
            if (run.Output.Length > 0)
            {
                AssertOnlyTheKillerFailed(run.AwaitJson());
                return;
            }

            run.Dispose();
        }
    }

    private static void AssertOnlyTheKillerFailed(JsonNode results)
    {
        Assert.Equal(("finished", 1), ((string?)results["status"], (int)results["runsFailed"]!));
        const string Warning = "cooling=0.999998: Set aside, because it kills its worker";
        Assert.Contains(Warning, $"{results["warnings"]}", StringComparison.Ordinal);
    }
}

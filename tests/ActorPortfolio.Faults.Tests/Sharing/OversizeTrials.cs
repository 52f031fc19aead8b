namespace ActorPortfolio.Faults.Tests;

/// <summary>One user's size must cost a neighbour nothing.</summary>
public sealed class OversizeTrials
{
    [SystemFact]
    public void A_huge_team_is_refused_and_a_huge_grid_runs_beside_a_neighbour_on_small_nodes()
    {
        using var bench = new Bench("Oversize");
        var layout = Layout.OneCoordinator with { Workers = 0, CoordinatorEnvironment = Heaps.Of(400) };
        var cluster = new TestCluster(bench, layout with { LogLevel = "info" });
        cluster.AddWorker(Heaps.Of(512));
        cluster.AwaitWorkers(1);

        var team = bench.WriteSpec(
            "team", """ "options": { "algorithm": "genpo", "islands": 1024, "population": 10000 } """);
        var refused = cluster.Client("experiment", "submit", team);
        Assert.Equal(2, refused.AwaitExit());
        Assert.Contains("Lower --islands or --population.", refused.Errors, StringComparison.Ordinal);

        var marrs = string.Join(',', Enumerable.Range(0, 1000).Select(step => $"-{step}e-4"));
        var epochs = string.Join(',', Enumerable.Range(1, 500));
        var grid = bench.WriteSpec(
            "grid", $$""" "grid": { "marr": [{{marrs}}], "epochs": [{{epochs}}] } """, assets: 3, periods: 40);
        var submitted = cluster.Client("experiment", "submit", grid, "--id", "grid").AwaitJson();
        Assert.Equal(500_000, (int)submitted["runsTotal"]!);

        var neighbour = bench.WriteSpec("neighbour", """ "repetitions": 10, "options": { "algorithm": "genpo" } """);
        cluster.Client("experiment", "run", neighbour, "--strict").AwaitSuccess();
        cluster.Until("the grid to get on", () => (int)cluster.Status("grid")["runsDone"]! > 1000, 500);
        Assert.Equal(0, (int)cluster.Client("experiment", "cancel", "grid").AwaitJson()["runsFailed"]!);
        Assert.Empty(cluster.Events("run-setback").Concat(cluster.Events("node-rejoining")));
    }
}

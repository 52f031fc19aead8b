using System.Text.Json;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

public sealed class ThreeNodeTests(ThreeNodes cluster) : IClassFixture<ThreeNodes>, IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Single_chains_and_migrating_teams_have_the_same_bits_on_one_thread_on_two_and_on_three_processes()
    {
        var spec = folder.Spec("teams", """
            "repetitions": 2, "options": { "marr": 0.08, "exchange-every": 2, "migrants": 2, "epochs": 12 },
            "grid": { "algorithm": ["saipo", "genpo"], "chains": [null, 3], "islands": [null, 3], "max-assets": [null, 5] }
            """);
        List<string> Embedded(string threads) => TheProgram.Run("experiment", "run", spec, "--threads", threads, "--store", folder.PathOf("store.db"), "--format", "json").Succeeded().Runs();

        var spread = cluster.Run("experiment", "run", spec).Succeeded();
        Assert.Equal(32, spread.Runs().Count);
        Assert.Equal(Embedded("1"), spread.Runs());
        Assert.Equal(Embedded("2"), spread.Runs());

        // The last run is a mixed team, and each of the three processes hosted members of it.
        var hosted = cluster.Nodes.Select(node => EventsOf(node, "member-hosted").Where(line => line.Text("experiment") == spread.Json.Text("id") && line.Text("run") == "31")).ToList();
        Assert.All(hosted, Assert.NotEmpty);
        Assert.Equal(["chain", "island"], hosted.SelectMany(lines => lines).Select(line => line.Text("kind")).Distinct().Order(StringComparer.Ordinal));

        var last = JsonElement.Parse(spread.Runs()[^1]);
        var alone = TheProgram.Run(
            $"optimize {Studies.Prices} --marr 0.08 --exchange-every 2 --migrants 2 --epochs 12 --algorithm genpo --chains 3 --islands 3 --max-assets 5 --format json --seed {last.Text("seed")}".Split(' '));
        Assert.Equal(last.Text("weights"), JsonElement.Parse(Studies.Timeless(alone.Succeeded().Json)).Text("weights"));
    }

    [SharedFact]
    public void A_market_and_populations_far_larger_than_a_message_travel()
    {
        var spec = folder.Spec(
            "nasdaq",
            """ "options": { "marr": 0.02, "islands": 3, "epochs": 2, "exchange-every": 1, "population": 12 }, "grid": { "algorithm": ["genpo", "memetic"], "max-assets": [null, 10] } """,
            Repository.Shared("data/nasdaq-weekly.csv"));
        var spread = cluster.Run("experiment", "run", spec).Succeeded();
        Assert.Equal("0", spread.Json.Text("runsFailed"));
        Assert.Equal(TheProgram.Run("experiment", "run", spec, "--store", folder.PathOf("store.db"), "--format", "json").Succeeded().Runs(), spread.Runs());
        Assert.All(cluster.Nodes[1..], worker => Assert.Single(EventsOf(worker, "market-fetched"), line => line.GetProperty("bytes").GetInt32() > 4_000_000));
    }

    [Theory]
    [InlineData("frontier --points 6 --max-assets 4", "points")]
    [InlineData("frontier --points 6 --max-assets 4 --spacing return", "points")]
    [InlineData("frontier --points 4 --spacing risk --objective cvar", "points")]
    [InlineData("backtest --window 200 --step 50 --max-assets 5 --max-turnover 30% --cost 0.1%", "windows")]
    public void Frontiers_and_backtests_are_the_same_on_the_cluster(string command, string list)
    {
        string[] args = [.. command.Split(' '), Studies.Prices];
        List<string> WeightsOf(ProgramRun run) => [.. run.Succeeded().Json.GetProperty(list).EnumerateArray().Select(one => one.Text("weights"))];
        Assert.Equal(WeightsOf(TheProgram.Run([.. args, "--format", "json"])), WeightsOf(cluster.Run(args)));
    }

    [Fact]
    public void An_experiment_is_submitted_watched_paused_resumed_and_cancelled()
    {
        var spec = folder.Spec("long", """ "repetitions": 100000, "options": { "algorithm": "saipo", "chain-length": 5000 } """);
        var id = cluster.Run("experiment", "submit", spec).Succeeded().Json.Text("id");
        using var watch = TheProgram.Start("experiment", "watch", id, "--cluster", cluster.Address, "--format", "json");
        watch.WaitForError("left, best sharpe").WaitForError($"{cluster.Address}: 1 of 1 threads busy");
        Studies.Until(status => status.Text("runsDone") != "0", "experiment", "status", id, "--cluster", cluster.Address);

        if (!OperatingSystem.IsWindows())
        {
            using var glance = TheProgram.Start("experiment", "watch", id, "--cluster", cluster.Address, "--format", "json");
            var interrupted = glance.WaitForError("threads busy").Signal("INT").WaitForExit();
            Assert.Equal((130, "running"), (interrupted.ExitCode, interrupted.Json.Text("status")));
        }

        var paused = cluster.Run("experiment", "pause", id).Succeeded().Json;
        Assert.Equal(("paused", "100000"), (paused.Text("status"), paused.Text("runsTotal")));
        Studies.Until(view => view.GetProperty("nodes").EnumerateArray().All(node => node.Text("runsHeld") == "0"), "cluster", "show", "--cluster", cluster.Address);
        Assert.Equal(paused.Text("runsDone"), $"{cluster.Run("experiment", "results", id).Succeeded().Runs().Count}");

        Assert.Equal("running", cluster.Run("experiment", "resume", id).Succeeded().Json.Text("status"));
        Assert.Equal("cancelled", cluster.Run("experiment", "cancel", id).Succeeded().Json.Text("status"));
        var watched = watch.WaitForExit();
        Assert.Equal((1, "cancelled"), (watched.ExitCode, watched.Json.Text("status")));

        var stored = TheProgram.Run("experiment", "list", "--store", cluster.Store, "--format", "json").Succeeded().Json;
        Assert.Contains(stored.EnumerateArray(), one => one.Text("id") == id && one.Text("status") == "cancelled");
    }

    [Fact]
    public void Nodes_are_shown_and_checked_under_any_name_and_keep_standard_output_empty()
    {
        var nodes = TheProgram.Run("cluster", "show", "--cluster", cluster.Address.Replace("127.0.0.1", "localhost", StringComparison.Ordinal), "--format", "json").Succeeded().Json;
        Assert.All(nodes.GetProperty("nodes").EnumerateArray(), node =>
        {
            Assert.Equal("up", node.Text("status"));
            Assert.Equal(node.Text("address") == cluster.Address ? 2 : 1, node.GetProperty("roles").GetArrayLength());
            TheProgram.Run("cluster", "health", "--cluster", $"127.0.0.1:{FreePort.Next()},{node.Text("address")}").Succeeded();
        });
        Assert.All(cluster.Nodes, node => Assert.Equal("", node.Output));
    }

    [Fact]
    public void Unknown_names_and_a_port_in_use_are_refused()
    {
        cluster.Run("experiment", "status", "nosuchid").Refused("no experiment 'nosuchid'");
        cluster.Run("cluster", "leave", $"127.0.0.1:{FreePort.Next()}").Refused("no member", cluster.Address);
        TheProgram.Run("node", "--listen", cluster.Address, "--store", folder.PathOf("second.db")).Refused("already in use");
    }

    private static IEnumerable<JsonElement> EventsOf(RunningProgram node, string name) =>
        node.Error.Split('\n')[..^1].Select(line => JsonElement.Parse(line)).Where(line => line.Text("event") == name);
}

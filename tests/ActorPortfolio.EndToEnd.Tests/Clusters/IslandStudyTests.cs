using System.Text.Json;

namespace ActorPortfolio.EndToEnd.Tests.Clusters;

public sealed class IslandStudyTests(ThreeNodes cluster) : IClassFixture<ThreeNodes>, IDisposable
{
    private const string Team = """
        [
          // Comments and trailing commas are allowed.
          { "algorithm": "ta", "thresholds": 100 },
          { "algorithm": "genpo", "population": 8, "generations": 12, "count": 2 },
          { "algorithm": "memetic", "kind": "island" },
        ]
        """;

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_team_file_travels_and_its_trace_is_the_same_spread_over_three_processes_as_on_one_thread()
    {
        var team = folder.Write("members.json", Team);
        var spec = folder.Spec("traced", """
            "options": { "team": "members.json", "trace": true, "max-assets": 5, "exchange-every": 3 },
            "grid": { "topology": ["torus", "star", "random"], "emigrants": ["best", "random"] }
            """);
        var embedded = TheProgram.Run(
            "experiment", "run", spec, "--threads", "1", "--store", folder.PathOf("store.db"), "--format", "json");
        var alone = TheProgram.Run(
            "optimize", Studies.Prices, "--team", team, "--trace", "--max-assets", "5", "--exchange-every", "3",
            "--topology", "random", "--emigrants", "random", "--format", "json");
        var runs = cluster.Run("experiment", "run", spec).Succeeded().Runs();

        Assert.Equal(embedded.Succeeded().Runs(), runs);
        var trace = JsonElement.Parse(Studies.Timeless(alone.Succeeded().Json)).GetProperty("trace");
        Assert.Equal(trace.GetRawText(), JsonElement.Parse(runs[^1]).Text("trace"));
        Assert.Equal(
            ["0 chain", "1 island", "2 island", "3 island"],
            trace.GetProperty("members").EnumerateArray().Select(one => $"{one.Text("member")} {one.Text("kind")}"));
        Assert.Equal(
            ["epoch", "from", "to", "value", "accepted"],
            trace.GetProperty("migrations")[0].EnumerateObject().Select(field => field.Name));
    }

    [Theory]
    [InlineData("frontier --points 3", "points", null)]
    [InlineData("frontier --points 3 --spacing return", "points", null)]
    [InlineData("backtest --window 200 --step 100", "windows", "inSample")]
    public void Frontiers_and_backtests_take_a_team_and_a_trace(string command, string list, string? part)
    {
        var team = folder.Write("members.json", Team);
        string[] args = [.. command.Split(' '), Studies.Prices, "--max-assets", "4", "--team", team, "--trace"];
        List<string> TracesOf(ProgramRun run) =>
        [
            .. run.Succeeded().Json.GetProperty(list).EnumerateArray()
                .Select(one => (part is null ? one : one.GetProperty(part)).Text("trace")),
        ];

        Assert.Equal(TracesOf(TheProgram.Run([.. args, "--format", "json"])), TracesOf(cluster.Run(args)));
    }

    [Fact]
    public void Operators_see_a_running_team_s_members_and_each_node_s_memory()
    {
        var spec = folder.Spec("endless", """
            "options": { "algorithm": "genpo", "islands": 3, "generations": 1000000000, "patience": 1000000000 }
            """);
        var id = cluster.Run("experiment", "submit", spec).Succeeded().Json.Text("id");
        using var watch = TheProgram.Start("experiment", "watch", id, "--cluster", cluster.Address);
        watch.WaitForError(" MB, 1 run running").WaitForError("island 2: ");

        var team = cluster.Run("experiment", "teams", id).Succeeded().Json.GetProperty("teams")[0];
        Assert.Equal(3, team.GetProperty("members").EnumerateArray().DistinctBy(one => one.Text("node")).Count());
        var nodes = cluster.Run("cluster", "show").Succeeded().Json.GetProperty("nodes").EnumerateArray().ToList();
        Assert.All(nodes, node => Assert.True(node.GetProperty("usage").GetProperty("residentBytes").GetInt64() > 0));
        var running = Assert.Single(nodes.SelectMany(node => node.GetProperty("running").EnumerateArray()));
        Assert.Equal((id, "0"), (running.Text("experiment"), running.Text("run")));
        cluster.Run("experiment", "cancel", id).Succeeded();
    }

    [Fact]
    public void The_example_shows_that_migration_helps_and_lists_a_record_for_each_run()
    {
        string[] store = ["--store", folder.PathOf("store.db")];
        var printed = TheProgram.Run(["experiment", "run", "examples/migration.json", "--id", "m", .. store]);
        Assert.Contains("Where the winners came from", printed.Succeeded().Output, StringComparison.Ordinal);

        var csv = TheProgram.Run(["experiment", "results", "m", "--runs", "--format", "csv", .. store]).Succeeded();
        var lines = csv.Output.TrimEnd().Split('\n').Select(line => line.Split(',')).ToList();
        var records = lines.Skip(1).Select(line => lines[0].Zip(line).ToDictionary()).ToList();
        var runs = TheProgram.Run(["experiment", "results", "m", "--format", "json", .. store]).Succeeded().Runs();
        Assert.Equal(runs.Select(run => JsonElement.Parse(run).Text("value")), records.Select(one => one["value"]));

        var means = records.GroupBy(record => record["topology"]).ToDictionary(
            topology => topology.Key,
            topology => topology.Average(record => JsonElement.Parse(record["value"]).GetDouble()));
        Assert.Equal("none", means.MinBy(mean => mean.Value).Key);
    }

    [Fact]
    public void A_bad_team_file_is_refused_by_name_and_a_trace_that_cannot_show_is_pointed_to()
    {
        var bad = folder.Write("bad.json", """[{ "algorithm": "genpo", "cooling": 0.9 }]""");
        TheProgram.Run("optimize", Studies.Prices, "--team", bad).Refused("bad.json: In entry 1", "population");
        TheProgram.Run("optimize", Studies.Prices, "--team", "nowhere.json").Refused("nowhere.json was not found");
        var csv = TheProgram.Run(
            "optimize", Studies.Prices, "--team", "examples/team.json", "--trace", "--format", "csv");
        Assert.Contains("--trace are in --format json", csv.Succeeded().Error, StringComparison.Ordinal);
    }
}

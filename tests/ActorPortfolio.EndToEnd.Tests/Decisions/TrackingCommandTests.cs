using System.Globalization;
using System.Text.Json;
using ActorPortfolio.EndToEnd.Tests.Clusters;

namespace ActorPortfolio.EndToEnd.Tests.Decisions;

public sealed class TrackingCommandTests : IDisposable
{
    private const string Prices = "examples/prices.csv";
    private const string Index = "examples/index.csv";

    private static readonly string[] Fields = ["trackingError", "beta", "informationRatio"];
    private static readonly string[] IndexLines = File.ReadAllLines(Path.Combine(Repository.Root, Index));

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void A_file_of_its_own_gives_what_the_same_column_gives()
    {
        const string Options = "--objective tracking --max-assets 5 --format json";

        var ofFile = Run($"optimize {Prices} --benchmark {Index} {Options}").Succeeded();
        var ofColumn = Run($"optimize {Prices} {Index} --benchmark index {Options}").Succeeded();

        Assert.Equal(Clusters.Studies.Timeless(ofColumn.Json), Clusters.Studies.Timeless(ofFile.Json));
        Assert.Equal(ofFile.Json.Text("value"), ofFile.Json.Text("trackingError"));
        Assert.Equal("47", ofFile.Json.GetProperty("market").Text("assets"));
        Assert.Equal("", ofColumn.Error);
    }

    [Fact]
    public void The_figures_show_with_a_benchmark_and_only_then()
    {
        var report = folder.PathOf("report.html");
        var table = Run($"optimize {Prices} --benchmark {Index} --objective tracking", "--report", report).Succeeded();
        var plain = Run($"optimize {Prices} --format json").Succeeded().Json;
        var inspected = Run($"inspect {Prices} --benchmark {Index} --format csv").Succeeded();

        Assert.Matches(@"Tracking error +[\d.]+% a year.*\s+Beta +[\d.]+\s+Information ratio", table.Output);
        Assert.Contains("Against the benchmark", File.ReadAllText(report), StringComparison.Ordinal);
        Assert.All(Fields, field => Assert.False(plain.TryGetProperty(field, out _)));
        Assert.StartsWith("name,expectedReturn,risk,first,last,beta", inspected.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("optimize")]
    [InlineData("backtest --window 100 --step 100")]
    public void Bad_input_is_refused_with_cause_and_cure(string command)
    {
        var track = $"{command} {Prices} --objective tracking";
        var brief = folder.Write("brief.csv", string.Join('\n', IndexLines.Take(30)));
        var weekly = folder.Write("weekly.csv", string.Join('\n', IndexLines.Where((_, line) => line % 5 == 0)));
        var weights = folder.Write("weights.csv", "asset,weight\nBAN1,60%\nENE11,40%\n");

        Run(track).Refused("needs something to track", "--benchmark");
        Run($"{track} --benchmark BAN11").Refused("neither a column", "Did you mean", "BAN1");
        Run(track, "--benchmark", brief).Refused("on 29 of the 375 dates", "--from 2023-01-02");
        Run(track, "--benchmark", weekly).Refused("is weekly", "as daily data");
        Run(track, "--benchmark-weights", weights).Refused("ENE11", "has no data", "Add the prices");
        Run($"{track} --benchmark BAN1", "--benchmark-weights", weights).Refused("Keep one of them");
    }

    [Fact]
    public void A_frontier_shows_the_figures_in_its_table_and_its_csv()
    {
        var command = $"frontier {Prices} --benchmark {Index} --points 2";
        var point = Run($"{command} --format json").Succeeded().Json.GetProperty("points")[0];
        var lines = Run($"{command} --format csv").Succeeded().Output.Split('\n');
        var firstRow = lines[0].Split(',').Zip(lines[1].Split(',')).ToDictionary();

        Assert.All(Fields, field => Assert.Equal(point.Text(field), firstRow[field]));
        Assert.Contains("Tracking error  Beta  Information ratio", Run(command).Output, StringComparison.Ordinal);
    }

    [Fact]
    public void More_holdings_than_periods_are_warned_of()
    {
        var run = Run($"optimize {Prices} --benchmark {Index} --objective tracking --to 2023-01-31").Succeeded();

        Assert.Contains("fits the past", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void An_experiment_finds_its_benchmarks_beside_it_and_ranks_trackers_by_their_error_out_of_sample()
    {
        folder.Write("one.csv", string.Join('\n', IndexLines));
        folder.Write("two.csv", string.Join('\n', IndexLines));
        var spec = folder.Spec("trackers", """
            "repetitions": 2, "options": { "objective": "tracking", "window": 200, "step": 200 },
            "grid": { "benchmark": ["one.csv", "two.csv"], "max-assets": [2, 47] }
            """);

        var json = Run("experiment run --format json", spec, "--store", folder.PathOf("store.db")).Succeeded().Json;
        var alone = Run(
            $"backtest {Prices} --benchmark {Index} --objective tracking --window 200 --step 200 --max-assets 2",
            "--format",
            "json").Succeeded().Json;

        var test = json.GetProperty("friedman")[0];
        Assert.Equal("outOfSampleTrackingError", test.Text("metric"));
        Assert.EndsWith("max-assets=47", test.GetProperty("cells")[0].Text("label"), StringComparison.Ordinal);

        // Neither file is an asset in the other's cell, and the store gives back every figure.
        var cell = json.GetProperty("cells")[2];
        var stored = cell.GetProperty("runs")[0];
        var earned = cell.GetProperty("outOfSample").GetProperty("repetitions")[0];
        Assert.Equal("47", stored.GetProperty("market").Text("assets"));
        Assert.Equal(Figures(alone.GetProperty("windows")[0].GetProperty("inSample")), Figures(stored));
        Assert.Equal(Figures(alone.GetProperty("outOfSample")), Figures(earned));
        Assert.Equal(Figures(alone.GetProperty("equalWeight")), Figures(cell.GetProperty("equalWeight")));
        Assert.Equal(["0", "1", ""], Figures(alone.GetProperty("benchmark")));
    }

    [SharedFact]
    public void The_first_reference_row_runs_as_a_backtest_of_one_window()
    {
        var row = File.ReadLines(Repository.Shared("reference/tracking.csv")).ElementAt(1).Split(',');

        var json = Run(
            "backtest --benchmark INDEX --objective tracking --max-weight 50% --periods-per-year 52 --format json "
            + $"--max-assets {row[2]} --window {row[1]} --step {row[1]}",
            Repository.Shared($"data/tracking/{row[0]}")).Succeeded().Json;

        var window = Assert.Single(json.GetProperty("windows").EnumerateArray());
        var best = double.Parse(row[6], CultureInfo.InvariantCulture);
        Assert.InRange(window.GetProperty("inSample").GetProperty("trackingError").GetDouble(), 0, 1.01 * best);
        Assert.Equal(window.Text("trackingError"), json.GetProperty("outOfSample").Text("trackingError"));
    }

    private static string[] Figures(JsonElement json) => Array.ConvertAll(Fields, field => json.Text(field));

    private static ProgramRun Run(string words, params string[] more) => TheProgram.Run([.. words.Split(' '), .. more]);
}

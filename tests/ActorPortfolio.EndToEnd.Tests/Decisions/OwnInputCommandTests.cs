using System.Text.Json;
using ActorPortfolio.Cli.Frame;
using ActorPortfolio.Limits;

namespace ActorPortfolio.EndToEnd.Tests.Decisions;

public sealed class OwnInputCommandTests : IDisposable
{
    private const string Own = "--means means.csv --covariance-file covariance.csv";
    private const string Prices = "prices.csv --assets BAN1,ENE1";

    private readonly ScratchFolder folder = new();

    public OwnInputCommandTests()
    {
        File.Copy(Path.Combine(Repository.Root, "examples", "prices.csv"), folder.PathOf("prices.csv"));
        folder.Write("means.csv", "asset,return\nBAN1,8%\nENE1,0.09\n");
        folder.Write("gloomy.csv", "asset,return\nENE1,0.03\nBAN1,4%\n");
        folder.Write("covariance.csv", ",ENE1,BAN1\nENE1,0.09,0\nBAN1,0,0.04\n");
    }

    public void Dispose() => folder.Dispose();

    // Without correlations, the weights of the best Sharpe ratio are in the proportions of mean / variance.
    [Theory]
    [InlineData("")]
    [InlineData(Prices)]
    public void Own_inputs_give_the_portfolio_of_the_formula_with_or_without_prices(string data)
    {
        var result = Run($"optimize {data} {Own} --format json").Succeeded().Json;

        Assert.Equal(2.0 / 3, WeightIn(result), 1e-10);
        Assert.Equal(0.5, result.GetProperty("sharpe").GetDouble(), 1e-10);
    }

    [Fact]
    public void Inspect_and_frontier_need_no_data()
    {
        var series = Run($"inspect {Own} --format json").Succeeded().Json.GetProperty("series")[1];
        var points = Run($"frontier {Own} --points 2 --format json").Succeeded().Json.GetProperty("points");

        Assert.Equal(0.09, series.GetProperty("expectedReturn").GetDouble());
        Assert.Equal(0.3, series.GetProperty("risk").GetDouble(), 1e-15);
        Assert.Equal(9.0 / 13, points.EnumerateArray().Max(WeightIn), 1e-10);
    }

    [Fact]
    public void An_experiment_without_data_runs_a_grid_of_files_beside_it_on_a_node()
    {
        var study = folder.Write("study.json", """
            { "options": { "covariance-file": "covariance.csv" }, "grid": { "means": ["means.csv", "gloomy.csv"] } }
            """);

        var run = TheProgram.Run("experiment", "run", study, "--store", folder.PathOf("store.db"), "--format", "json");

        var cells = run.Succeeded().Json.GetProperty("cells");
        Assert.Equal(2.0 / 3, WeightIn(cells[0].GetProperty("runs")[0]), 1e-10);
        Assert.Equal(0.75, WeightIn(cells[1].GetProperty("runs")[0]), 1e-10);
    }

    [Fact]
    public void Each_cell_of_an_experiment_gets_its_own_limits()
    {
        folder.Write("tight.csv", "asset,max\nBAN1,60%\nMIN1,5%\n");
        folder.Write("loose.csv", "asset,min\nCASH,1%\n");
        folder.Write("scores.csv", "asset,esg\nBAN1,70\nENE1,50\nmin,10\n");
        folder.Write("groups.csv", "asset,group,min,max assets\nBAN1,Banks,0,1\n");
        var study = folder.Write("study.json", """
            { "data": "prices.csv", "grid": { "bounds": ["tight.csv", "loose.csv", null] },
              "options": { "assets": ["BAN1", "ENE1"], "objective": "variance", "cash": "1%", "max-short": "10%",
                           "exposures": "scores.csv", "groups": "groups.csv" } }
            """);

        var (plan, _) = ExperimentFile.Load(study, threads: 1);

        var cells = Enumerable.Range(0, 3).Select(cell => plan.SettingsOf(cell).Optimize).ToList();
        Assert.Equal([new("BAN1") { Max = 0.6 }, new AssetBounds("MIN1") { Max = 0.05 }], cells[0].Bounds);
        Assert.Equal([new AssetBounds("CASH") { Min = 0.01 }], cells[1].Bounds);
        Assert.Empty(cells[2].Bounds);
        Assert.All(cells, cell => Assert.Equal(10, Assert.Single(cell.Exposures).Min));
        Assert.All(cells, cell => Assert.True(cell.Groups is [{ Least: 0, Most: null, MaxAssets: 1 }]));
    }

    [Fact]
    public void A_long_only_experiment_carries_its_groups_as_the_first_release_did()
    {
        folder.Write("groups.csv", "asset,group,min,max\nBAN1,Banks,0,100%\n");
        var study = folder.Write("study.json", """{ "data": "prices.csv", "options": { "groups": "groups.csv" } }""");

        var group = Assert.Single(ExperimentFile.Load(study, threads: 1).Plan.Groups["groups.csv"]);

        Assert.False(group.IsMinGiven || group.IsMaxGiven);
    }

    [Theory]
    [InlineData("""{ "options": { "means": "means.csv" } }""", "names no data")]
    [InlineData(
        """{ "options": { "means": "means.csv" }, "grid": { "covariance-file": ["covariance.csv", null] } }""",
        "A cell without 'covariance-file'")]
    public void An_experiment_needs_data_for_whatever_it_estimates(string text, string phrase)
    {
        var error = Assert.Throws<InputException>(() => ExperimentFile.Load(folder.Write("study.json", text), 1));

        Assert.Contains(phrase, error.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void A_backtest_warns_that_own_inputs_may_leak_the_future()
    {
        var run = Run($"backtest {Prices} --means means.csv --window 200 --step 100").Succeeded();

        Assert.Matches("warning: Every window .* --means.* leak the future", run.Error);
    }

    [Theory]
    [InlineData("optimize", "DATA is missing")]
    [InlineData("optimize --means means.csv", "add --covariance-file")]
    [InlineData($"optimize {Own} --objective cvar", "cvar needs a history")]
    [InlineData($"optimize {Own} --budget 1000", "prices")]
    [InlineData($"optimize {Prices} {Own} --covariance ledoit-wolf", "--covariance-file replaces")]
    [InlineData($"backtest {Own} --window 20 --step 5", "backtest needs a history")]
    [InlineData("backtest prices.csv --means means.csv --window 200 --step 100", "--means lacks")]
    public void What_own_inputs_cannot_do_is_refused(string command, string phrase) => Run(command).Refused(phrase);

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier")]
    public void A_refusal_follows_the_warning_on_the_asset_that_was_left_out(string command)
    {
        folder.Write("flat.csv", "Date,A,B,FLAT\n2023-01-31,10,5,1\n2023-02-28,11,5.2,1\n2023-03-31,10.5,5.1,1\n");

        Run($"{command} flat.csv --max-weight 40%").Refused("Left out FLAT (constant price)", "--cash", "--max-weight");
    }

    private static double WeightIn(JsonElement result) =>
        result.GetProperty("weights").TryGetProperty("BAN1", out var weight) ? weight.GetDouble() : 0;

    private ProgramRun Run(string command)
    {
        var start = TheProgram.StartInfo(command.Split(' ', StringSplitOptions.RemoveEmptyEntries));
        start.WorkingDirectory = folder.Root;
        return TheProgram.Run(start);
    }
}

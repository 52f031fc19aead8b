using System.Text.Json;
using System.Text.RegularExpressions;
using ActorPortfolio.Cli.Frame;

namespace ActorPortfolio.EndToEnd.Tests.Commands;

public sealed class ExperimentFileTests : IDisposable
{
    private readonly ScratchFolder scratch = new();

    public ExperimentFileTests() => File.Copy(Path.Combine(Repository.Root, "examples", "prices.csv"), scratch.PathOf("prices.csv"));

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_runs_seed_and_its_cells_options_repeat_it_in_optimize()
    {
        scratch.Write("held.csv", "asset,weight\nBAN1,0.5\nMIN1,0.5\n");
        var run = Run(
            """
            { "data": ["prices.csv"], "repetitions": 3, // paths are relative to this file
              "options": { "marr": "2%", "epochs": 3, "holdings": "held.csv", "max-turnover": 0.6 },
              "grid": { "algorithm": ["saipo", "genpo"], "covariance": ["ledoit-wolf"], "marr-screen": [false] }, }
            """,
            "--format", "json", "--report", scratch.PathOf("study.html")).Succeeded();
        var cell = run.Json.GetProperty("cells")[1];
        var recorded = cell.GetProperty("runs")[2];
        var options = cell.GetProperty("options").EnumerateObject().Select(option => $"--{option.Name}={option.Value}");
        var start = TheProgram.StartInfo(["optimize", "prices.csv", "--format", "json", "--seed", recorded.GetProperty("seed").GetRawText(), .. options]);
        start.WorkingDirectory = scratch.Root;

        Assert.Equal(Weights(recorded), Weights(TheProgram.Run(start).Succeeded().Json));
        Assert.Equal(3, run.Json.GetProperty("friedman")[0].GetProperty("blocks").GetInt32());
        Assert.All(["Rank sums", "Convergence", "Frontier without limits", "prices.csv"], text => Assert.Contains(text, File.ReadAllText(scratch.PathOf("study.html")), StringComparison.Ordinal));
    }

    [Fact]
    public void Out_of_sample_figures_are_those_of_backtest()
    {
        var study = Run("""{ "data": "prices.csv", "options": { "window": 252, "step": 63, "cost": "0.1%" }, "grid": { "objective": ["sharpe", "variance"] } }""", "--format", "json");
        var alone = TheProgram.Run("backtest", "examples/prices.csv", "--window", "252", "--step", "63", "--cost", "0.1%", "--objective", "variance", "--format", "json");

        Assert.Equal(
            alone.Succeeded().Json.GetProperty("outOfSample").GetProperty("sharpe").GetDouble(),
            study.Succeeded().Json.GetProperty("cells")[1].GetProperty("outOfSample").GetProperty("mean").GetProperty("sharpe").GetDouble());
    }

    [Theory]
    [InlineData("""{ "data": "prices.csv", "repetitons": 3 }""", "Did you mean 'repetitions'?")]
    [InlineData("""{ "data": "gone.csv" }""", "gone.csv")]
    [InlineData("""{ "data": "prices.csv", "options": { "max-weight": 0.3 }, "grid": { "max-assets": [10, 3] } }""", "max-assets=3")]
    [InlineData("""{ "data": "gone.csv", "repetitions": 1000001 }""", "1,000,000")]
    public void A_bad_file_is_refused_before_a_store_is_made(string file, string phrase)
    {
        Run(file).Refused("study.json", phrase);
        Assert.False(File.Exists(scratch.PathOf("store.db")));
    }

    [Fact]
    public void The_manuals_files_load()
    {
        var files = Regex.Matches(File.ReadAllText(Path.Combine(Repository.Root, "docs", "experiments.md")), "```json(.*?)```", RegexOptions.Singleline);

        var loaded =
            files.Select(file => ExperimentFile.Load(scratch.Write("study.json", file.Groups[1].Value), threads: 1));

        Assert.Equal([9 * 10, 3 * 6], loaded.Select(experiment => experiment.Plan.RunCount));
    }

    private static List<(string, double)> Weights(JsonElement result) => [.. result.GetProperty("weights").EnumerateObject().Select(weight => (weight.Name, weight.Value.GetDouble()))];

    private ProgramRun Run(string file, params string[] options) =>
        TheProgram.Run(["experiment", "run", scratch.Write("study.json", file), "--store", scratch.PathOf("store.db"), .. options]);
}

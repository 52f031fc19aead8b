using System.Globalization;
using System.Text.Json;
using ActorPortfolio.EndToEnd.Tests.Clusters;

namespace ActorPortfolio.EndToEnd.Tests.Decisions;

public sealed class EstimateCommandTests : IDisposable
{
    private const string Prices = "examples/prices.csv";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    public void Validation_is_in_every_format_and_changes_no_weight()
    {
        const string Command = $"optimize {Prices} --max-assets 5 --budget 100000 --cost 0.1%";
        var report = folder.PathOf("report.html");

        var plain = Run($"{Command} --format json").Succeeded().Json;
        var json = Run($"{Command} --validate --folds 4 --format json --report", report).Succeeded().Json;
        var table = Run($"{Command} --validate").Succeeded().Output;
        var csv = Run($"optimize {Prices} --validate --format csv").Succeeded();

        var validation = json.GetProperty("validation");
        Assert.Equal(plain.Text("weights"), json.Text("weights"));
        Assert.Equal(
            ("4", "374", ""), (validation.Text("folds"), validation.Text("periods"), validation.Text("trackingError")));
        Assert.InRange(Number(validation, "sharpe"), -3, Number(json, "sharpe"));
        Assert.Equal(
            Number(validation, "expectedReturn") / Number(validation, "risk"), Number(validation, "sharpe"), 1e-12);
        Assert.Matches(@"Chosen again[\s\S]* of 5[\s\S]*Fitted +Validated +95% interval +Equal weights", table);
        Assert.Contains("What to expect", File.ReadAllText(report), StringComparison.Ordinal);
        Assert.StartsWith("asset,weight,riskShare,chosenAgain", csv.Output, StringComparison.Ordinal);
        Assert.Contains("Validated: Sharpe ratio", csv.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("optimize")]
    [InlineData("frontier --points 2")]
    public void Without_it_the_figures_are_labelled_in_sample(string command)
    {
        var report = folder.PathOf("report.html");

        var table = Run($"{command} {Prices} --report", report).Succeeded().Output;

        Assert.All([table, File.ReadAllText(report)], text => Assert.Matches("in sample.*--validate", text));
    }

    [Fact]
    public void A_backtest_says_whether_its_lead_is_luck()
    {
        const string Command = $"backtest {Prices} --benchmark examples/index.csv --window 200 --rebalance monthly";

        var json = Run($"{Command} --format json").Succeeded().Json;

        foreach (var (test, other) in new[] { ("versusEqualWeight", "equalWeight"), ("versusBenchmark", "benchmark") })
        {
            var found = json.GetProperty(test);
            var lead = Number(json.GetProperty("outOfSample"), "sharpe") - Number(json.GetProperty(other), "sharpe");
            Assert.Equal(lead, Number(found, "sharpeDifference"), 1e-10);
            Assert.InRange(lead, Number(found, "low"), Number(found, "high"));
            Assert.InRange(Number(found, "pValue"), 0, 1);
        }

        Assert.Matches("that of equal weights, which .*\n.*that of the benchmark, which", Run(Command).Output);
    }

    [Fact]
    public void Black_Litterman_needs_no_prices()
    {
        var covariance = folder.Write("covariance.csv", ",A,B\nA,0.04,0.01\nB,0.01,0.09\n");
        var caps = folder.Write("caps.csv", "asset,weight\nA,60%\nB,40%\n");
        var views = folder.Write("views.csv", "view,return,confidence\nB - A,10%,100%\n");
        string[] files = ["--covariance-file", covariance, "--benchmark-weights", caps];
        const string Command = "inspect --mean equilibrium --marr 1% --format json";

        double[] MeansOf(params string[] more) =>
        [
            .. Run(Command, [.. files, .. more]).Succeeded().Json.GetProperty("series").EnumerateArray()
                .Select(asset => Math.Round(Number(asset, "expectedReturn"), 12)),
        ];

        // The view is 6.5 points above the prior's lead, and A takes 3 and B 8 of its 11 parts.
        Assert.Equal([0.08, 0.115], MeansOf());
        Assert.Equal([0.062272727273, 0.162272727273], MeansOf("--views", views));
    }

    [Fact]
    public void Bad_input_is_refused_with_cause_and_cure()
    {
        const string Optimize = $"optimize {Prices}";
        var clash = folder.Write("clash.csv", "view,return,confidence\nBAN1,5%,100%\nBAN1,6%,100%\n");
        var means = folder.Write("means.csv", "asset,return\nA,5%\nB,7%\n");
        var covariance = folder.Write("covariance.csv", ",A,B\nA,0.04,0.01\nB,0.01,0.09\n");

        Run($"{Optimize} --validate --to 2023-01-20").Refused("at least 25 periods for 5 folds", "fewer --folds");
        Run($"{Optimize} --covariance factor --factors 20 --to 2023-01-20").Refused("--factors 12 or fewer");
        Run($"{Optimize} --views", clash).Refused("contradict", "lower its confidence");
        Run("optimize --validate --means", means, "--covariance-file", covariance).Refused("--validate", "--means");
        Run($"{Optimize} --half-life 30").Refused("--half-life belongs to --covariance ewma");
        Run($"{Optimize} --folds 3").Refused("--folds belongs to --validate");
        Run($"{Optimize} --shrinkage auto").Refused("--objective tracking");
        Run($"inspect {Prices} --marr 2%").Refused("--mean equilibrium");
    }

    [Theory]
    [InlineData("optimize --validate --mean equilibrium", "--benchmark-weights")]
    [InlineData("optimize --validate --objective variance --max-turnover 5%", "--holdings")]
    [InlineData("backtest --window 200 --step 90 --mean equilibrium", "--benchmark-weights")]
    public void Weights_of_today_are_warned_of_out_of_sample(string command, string option)
    {
        var weights = folder.Write("today.csv", "asset,weight\nBAN1,60%\nENE1,40%\n");

        var json = Run($"{command} {Prices} --format json {option}", weights).Succeeded().Json;

        Assert.Contains($"uses the same {option}", json.Text("warnings"), StringComparison.Ordinal);
    }

    [Fact]
    public void The_shipped_experiment_compares_its_cells_over_time()
    {
        var report = folder.PathOf("report.html");

        var run = Run("experiment run examples/estimates.json --report", report, "--store", folder.PathOf("store.db"));

        Assert.All([run.Succeeded().Output, File.ReadAllText(report)], text =>
            Assert.Matches(@"Deflated Sharpe ratio[\s\S]*Probability of backtest overfitting", text));
    }

    [SharedFact]
    public void Nonlinear_shrinkage_has_the_risk_out_of_sample_that_NumPy_found()
    {
        var json = Run(
            "backtest --window 252 --step 21 --objective variance --max-short 100% --covariance nonlinear "
            + "--format json",
            Repository.Shared("data/sp500-daily.csv")).Succeeded().Json;

        Assert.Equal(0.0870, Number(json.GetProperty("outOfSample"), "risk"), 5e-5);
    }

    private static double Number(JsonElement json, string name) =>
        double.Parse(json.Text(name), CultureInfo.InvariantCulture);

    private static ProgramRun Run(string words, params string[] more) => TheProgram.Run([.. words.Split(' '), .. more]);
}

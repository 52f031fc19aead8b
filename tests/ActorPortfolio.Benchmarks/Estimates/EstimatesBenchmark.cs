using ActorPortfolio.Backtests;
using ActorPortfolio.Data;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Estimates;

internal sealed class EstimatesBenchmark : IBenchmark
{
    private const string Daily = "\"window\": 252, \"rebalance\": \"monthly\"";
    private const string Weekly = "\"window\": 104, \"step\": 13, \"periods-per-year\": 52";

    private static readonly (string File, string Options)[] Markets =
    [
        ("sp500-daily.csv", Daily),
        ("us20-daily.csv", Daily),
        ("dowjones-weekly-returns.csv", Weekly),
        ("tracking/ftse-weekly.csv", $"{Weekly}, \"exclude\": \"INDEX\""),
        ("tracking/nikkei-weekly.csv", $"{Weekly}, \"exclude\": \"INDEX\""),
    ];

    public string Name => "estimates";

    public string Description => "examples/estimates.json on five real markets: risk and Sharpe ratio out of sample.";

    public Task RunAsync(string[] args)
    {
        var spec = File.ReadAllText(Path.Combine(Repository.Root, "examples", "estimates.json"));
        foreach (var (file, options) in Markets)
        {
            var reading = new MarketOptions { Returns = file.Contains("returns", StringComparison.Ordinal) };
            var data = MarketFiles.ReadData([Repository.Shared("data/" + file)], reading);
            var plan = Studies.Plan(spec.Replace(Daily, options, StringComparison.Ordinal), data);
            Print(file, new ExperimentSummary(plan, Studies.Run(plan, data, Environment.ProcessorCount), data));
        }

        return Task.CompletedTask;
    }

    private static void Print(string file, ExperimentSummary summary)
    {
        var overTime = summary.OverTime[0];
        Console.WriteLine(
            $"{file}: {overTime.Periods} periods, {summary.RunsFailed} failed windows; the best is "
            + $"{summary.Grid.Label(overTime.Ranking[0].Cell)}, deflated {overTime.Deflated?.Probability:F2}, "
            + $"overfitting {overTime.Overfitting:P0}");
        Console.WriteLine($"  {"equal weights",-52}{Describe(summary.Cells[0].FirstHeldOut!.EqualWeight)}");
        foreach (var cell in summary.Cells)
        {
            var result = cell.FirstHeldOut!;
            Console.WriteLine(
                $"  {summary.Grid.Label(cell.Index),-52}{Describe(result.OutOfSample)}  "
                + $"p {result.VersusEqualWeight()?.PValue:F3}");
        }
    }

    private static string Describe(Performance earned) =>
        $"risk {earned.Risk:P2}  Sharpe {earned.Sharpe,5:F2}  turnover {earned.Turnover:P0}";
}

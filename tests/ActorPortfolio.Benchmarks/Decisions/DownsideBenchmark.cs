using System.Diagnostics;
using ActorPortfolio.Benchmarks.Search;
using ActorPortfolio.Options;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Decisions;

internal sealed class DownsideBenchmark : IBenchmark
{
    private const int Seeds = 5;

    public string Name => "downside";

    public string Description => "Each downside objective with default settings, without limits and with 10 holdings. Takes a data file (sp500-daily.csv), then objectives.";

    public Task RunAsync(string[] args)
    {
        var market = References.Market(args.FirstOrDefault() ?? "sp500-daily.csv");
        Console.WriteLine($"{"objective",-10}{"holdings",9}{"best",14}{"seeds at it",13}{"worst off by",14}{"gap",9}{"median s",10}");
        foreach (var objective in args.Length > 1 ? args[1..] : ["sortino", "omega", "cvar", "drawdown", "var"])
        {
            foreach (var holdings in objective == "var" ? [10] : new int?[] { null, 10 })
            {
                var options = new OptimizeOptions { Objective = objective, Marr = 0.08, MaxAssets = holdings, MinWeight = holdings is null ? null : 0.01 };
                var runs = Enumerable.Range(1, Seeds).Select(seed =>
                {
                    var clock = Stopwatch.StartNew();
                    return (Result: Optimizer.Optimize(market, options with { Seed = seed }), Seconds: clock.Elapsed.TotalSeconds);
                }).ToList();
                var sign = ObjectiveTable.Find(objective).Maximises ? -1 : 1;
                var best = runs.Select(run => run.Result).MinBy(result => sign * result.Value)!;
                var distances = runs.ConvertAll(run => Math.Abs((run.Result.Value / best.Value) - 1));
                var gap = best.IsOptimal ? "proved" : $"{best.Gap:P1}";
                Console.WriteLine(
                    $"{objective,-10}{holdings,9}{best.Value,14:G7}{$"{distances.Count(distance => distance < 1e-6)}/{Seeds}",13}{distances.Max(),14:P2}{gap,9}{runs.Select(run => run.Seconds).Median(),10:F3}");
            }
        }

        return Task.CompletedTask;
    }
}

using System.Diagnostics;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class BuyInBenchmark : IBenchmark
{
    public string Name => "buy-in";

    public string Description =>
        "--gap 1e-4 on the 30 published instances with each asset's own buy-in and cap. Argument: seeds (1).";

    public Task RunAsync(string[] args)
    {
        var seeds = args is [var given] ? (int)References.Number(given) : 1;
        List<(double Seconds, double Excess, double? Gap)> runs = [];
        foreach (var instance in BuyInInstance.All())
        {
            var (market, options) = instance.Read();
            for (var seed = 1; seed <= seeds; seed++)
            {
                var clock = Stopwatch.StartNew();
                var result = Optimizer.Optimize(market, options with { Seed = seed, Gap = 1e-4 });
                runs.Add((clock.Elapsed.TotalSeconds, (result.Value / instance.BestValue) - 1, result.Gap));
                var (seconds, excess, gap) = runs[^1];
                Console.WriteLine($"{instance.Name} {seconds:F2} s, {excess:0.0e0} above the best, gap {gap:P3}");
            }
        }

        Console.WriteLine(
            $"{runs.Count(run => run.Excess <= 1e-5)} of {runs.Count} within 1e-5; "
            + $"mean {runs.Average(run => run.Seconds):F2} s, longest {runs.Max(run => run.Seconds):F2} s; "
            + $"largest gap {runs.Max(run => run.Gap):P4}");
        return Task.CompletedTask;
    }
}

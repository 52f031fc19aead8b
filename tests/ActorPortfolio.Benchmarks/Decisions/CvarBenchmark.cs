using System.Diagnostics;
using ActorPortfolio.Benchmarks.Search;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Decisions;

internal sealed class CvarBenchmark : IBenchmark
{
    private const int Seeds = 30;

    // HiGHS's own default. Ours is 1e-8.
    private const double PeerGap = 1e-4;

    public string Name => "cvar";

    public string Description => "The least CVaR with 5 holdings on the Mexican data, beside SciPy's HiGHS, each on one thread.";

    public Task RunAsync(string[] args)
    {
        var market = References.Market("bmv-2017-2018.csv");
        var options = new OptimizeOptions { Objective = "cvar", MaxAssets = 5, MinWeight = 0.05 };
        (OptimizeResult Result, double Seconds) Time(string algorithm, int seed)
        {
            var clock = Stopwatch.StartNew();
            return (Optimizer.Optimize(market, options with { Algorithm = algorithm, Seed = seed }, threads: 1), clock.Elapsed.TotalSeconds);
        }

        (string Name, List<(OptimizeResult Result, double Seconds)> Runs)[] ours =
        [
            ("auto, first call in the process", [Time("auto", 1)]),
            ("auto", [.. Enumerable.Range(1, Seeds).Select(seed => Time("auto", seed))]),
            ("memetic", [.. Enumerable.Range(1, Seeds).Select(seed => Time("memetic", seed))]),
        ];
        var peer = Highs.Solve([(market, options)], PeerGap)[0];

        Console.WriteLine($"{"",-34}{"worst CVaR",15}{"proved",9}{"median s",10}{"sooner",8}");
        Console.WriteLine($"{"HiGHS",-34}{peer.Value,15:F11}{"1/1",9}{peer.Seconds,10:F3}");
        foreach (var (name, runs) in ours)
        {
            var seconds = runs.Select(run => run.Seconds).Median();
            Console.WriteLine($"{name,-34}{runs.Max(run => run.Result.Value),15:F11}{$"{runs.Count(run => run.Result.IsOptimal)}/{runs.Count}",9}{seconds,10:F3}{peer.Seconds / seconds,8:F0}");
        }

        return Task.CompletedTask;
    }
}

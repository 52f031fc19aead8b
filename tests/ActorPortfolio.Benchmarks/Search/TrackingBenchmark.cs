using System.Diagnostics;
using ActorPortfolio.Data;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class TrackingBenchmark : IBenchmark
{
    private const int Seeds = 10;
    private const string LargeCase = "nasdaq";

    public string Name => "tracking";

    public string Description => "Every reference index beside the R peer, and 100 of 2,196 NASDAQ stocks.";

    public Task RunAsync(string[] args)
    {
        if (args is [LargeCase])
        {
            MeasureLargeCase();
            return Task.CompletedTask;
        }

        Console.WriteLine(
            $"{"Problem",-30}{"error",9}{"/ peer",8}{"worst / best known",20}{"gap",8}"
            + $"{"memetic s",11}{"auto s",8}{"peer s",8}");
        foreach (var row in TrackingReference.All())
        {
            Measure(row);
        }

        // Peak memory belongs to a process, so the large case gets its own.
        var large = Peers.Numbers(Environment.ProcessPath!, Name, LargeCase)[0];
        Console.WriteLine(
            $"100 of {large[0]:N0} NASDAQ stocks follow their equal-weighted index within {large[1]:P3} a year, "
            + $"in {large[2]:F1} s from the file to the answer and {large[3]:F0} MB.");
        return Task.CompletedTask;
    }

    private static void Measure(TrackingReference row)
    {
        var market = row.Market();
        var auto = Runs("auto");
        var memetic = Runs("memetic");
        var worst = auto.Max(run => run.Value);
        var gap = auto[0].Gap is { } known ? $"{known:P0}" : "none";
        Console.WriteLine(
            $"{row,-30}{auto[0].Value,9:P3}{auto[0].Value / row.PeerError,8:F3}{worst / row.BestKnown,20:F4}{gap,8}"
            + $"{MedianSeconds(memetic),11:F3}{MedianSeconds(auto),8:F3}{row.PeerSeconds,8:F3}");

        List<OptimizeResult> Runs(string algorithm) =>
        [
            .. from seed in Enumerable.Range(1, Seeds)
               select Optimizer.Optimize(market, row.Options with { Algorithm = algorithm, Seed = seed }),
        ];
    }

    private static double MedianSeconds(List<OptimizeResult> runs) => runs.Select(run => run.Seconds).Median();

    private static void MeasureLargeCase()
    {
        var clock = Stopwatch.StartNew();
        var data = MarketFiles.ReadData([Repository.Shared("data/nasdaq-weekly.csv")], new MarketOptions());
        var equal = data.Assets.Select(name => KeyValuePair.Create(name, 1.0));
        var options = new MarketOptions { BenchmarkWeights = [.. equal] };
        var market = MarketEstimator.Estimate(data, options, Environment.ProcessorCount);
        var result = Optimizer.Optimize(market, new OptimizeOptions { Objective = "tracking", MaxAssets = 100 });
        using var process = Process.GetCurrentProcess();
        var megabytes = process.PeakWorkingSet64 / 1e6;
        Console.WriteLine($"{market.Count} {result.Value} {clock.Elapsed.TotalSeconds} {megabytes}");
    }
}

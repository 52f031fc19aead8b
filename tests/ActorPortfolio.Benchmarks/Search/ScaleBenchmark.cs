using System.Diagnostics;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class ScaleBenchmark : IBenchmark
{
    private static readonly int[] SizesOfSample = [1000, 3000, 10_000];
    private static readonly int[] SizesOfFactors = [2000, 5000, 10_000, 20_000];

    public string Name => "scale";

    public string Description =>
        "[factor] Time and peak memory on large synthetic markets of 1,000 periods, with 50 holdings.";

    public Task RunAsync(string[] args)
    {
        var kind = args is ["factor", ..] ? CovarianceKind.Factor : CovarianceKind.Sample;
        if (args is [_, var size])
        {
            Measure((int)References.Number(size), kind);
            return Task.CompletedTask;
        }

        // Peak memory belongs to a process, so each size gets its own.
        var sizes = kind == CovarianceKind.Factor ? SizesOfFactors : SizesOfSample;
        var name = Estimation.CovarianceNames[(int)kind];
        var rows = Array.ConvertAll(sizes, size => Peers.Numbers(Environment.ProcessPath!, Name, name, $"{size}")[0]);
        Console.WriteLine($"{"assets",8}{"covariance s",14}{"sharpe s",10}{"gap",8}{"variance s",12}{"gap",8}{"peak MB",9}");
        foreach (var (assets, row) in sizes.Zip(rows))
        {
            Console.WriteLine($"{assets,8}{row[0],14:F2}{row[1],10:F2}{row[2],8:P1}{row[3],12:F2}{row[4],8:P1}{row[5],9:F0}");
        }

        double Growth(int search) => (rows[^1][0] + rows[^1][search]) / (rows[0][0] + rows[0][search]);
        Console.WriteLine(
            $"The assets grow 10 times; time {Growth(1):F1} times for sharpe and {Growth(3):F1} for variance; "
            + $"memory {rows[^1][5] / rows[0][5]:F0} times.");
        return Task.CompletedTask;
    }

    private static void Measure(int assets, CovarianceKind kind)
    {
        var data = SyntheticMarket.Prices(assets, 1000);
        var clock = Stopwatch.StartNew();
        var market =
            MarketEstimator.Estimate(data, new MarketOptions { Covariance = kind }, Environment.ProcessorCount);
        var covariance = clock.Elapsed.TotalSeconds;
        var options = new OptimizeOptions { Marr = 0.02, MinAssets = 50, MaxAssets = 50, MinWeight = 0.005 };
        var (sharpe, variance) = (Optimizer.Optimize(market, options), Optimizer.Optimize(market, options with { Objective = "variance" }));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($"{covariance} {sharpe.Seconds} {sharpe.Gap} {variance.Seconds} {variance.Gap} {process.PeakWorkingSet64 / 1e6}");
    }
}

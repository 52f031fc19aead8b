using System.Diagnostics;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Markets;

internal sealed class CovarianceBenchmark : IBenchmark
{
    public string Name => "covariance";

    public string Description => "The tiled covariance kernel beside the plain loop, and a whole estimate of 10,000 assets.";

    public Task RunAsync(string[] args)
    {
        const int Assets = 1000;
        var threads = Environment.ProcessorCount;
        double[] columns = SyntheticMarket.Prices(Assets, periods: 999).Values, centres = new double[Assets], matrix = new double[Assets * Assets];
        var plain = Best(5, () => GramMatrix.FillPlainly(matrix, columns, centres, 1));
        var tiled = Best(30, () => GramMatrix.FillByTiles(matrix, columns, centres, 1, threads: 1));
        var threaded = Best(30, () => GramMatrix.FillByTiles(matrix, columns, centres, 1, threads));
        Console.WriteLine("1,000 assets by 1,000 periods");
        Console.WriteLine($"  plain loop         {plain * 1e3,7:F1} ms");
        Console.WriteLine($"  tiled, 1 thread    {tiled * 1e3,7:F1} ms   {plain / tiled:F1} times as fast");
        Console.WriteLine($"  tiled, {threads} threads   {threaded * 1e3,7:F1} ms   {plain / threaded:F1} times as fast");

        var large = SyntheticMarket.Prices(assets: 10_000, periods: 1000);
        var seconds = Best(1, () => MarketEstimator.Estimate(large, new MarketOptions(), threads));
        Console.WriteLine($"10,000 assets by 1,000 periods, from prices to a market: {seconds:F2} s, peak memory {Process.GetCurrentProcess().PeakWorkingSet64 / 1e6:F0} MB");
        return Task.CompletedTask;
    }

    private static double Best(int repeats, Action work) => Enumerable.Range(0, repeats).Min(_ =>
    {
        var start = Stopwatch.GetTimestamp();
        work();
        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    });
}

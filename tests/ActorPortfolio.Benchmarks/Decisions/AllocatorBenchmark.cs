using System.Diagnostics;
using ActorPortfolio.Allocators;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Decisions;

internal sealed class AllocatorBenchmark : IBenchmark
{
    private const int Periods = 1000;
    private static readonly int[] Sizes = [500, 2000, 5000];

    public string Name => "allocators";

    public string Description => "Risk parity and HRP on synthetic markets of up to 5,000 assets.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"{Periods:N0} periods, best of 3, one thread");
        Console.WriteLine("Assets  Risk parity        HRP  Largest error of a share");
        foreach (var count in Sizes)
        {
            var covariance = SyntheticMarket.Estimated(count, Periods).Covariance;
            double[] budgets = [.. Enumerable.Repeat(1.0, count)];
            var parity = Milliseconds(() => RiskParity.Weights(covariance, budgets));
            var hierarchical = Milliseconds(() => HierarchicalRiskParity.Weights(covariance));

            int[] assets = [.. Enumerable.Range(0, count)];
            var weights = RiskParity.Weights(covariance, budgets);
            var variance = covariance.VarianceOf(assets, weights);
            var shares = assets.Select(asset => weights[asset] * covariance.With(asset, assets, weights) / variance);
            var error = shares.Max(share => Math.Abs(share - (1.0 / count)));
            Console.WriteLine($"{count,6:N0}  {parity,8:F1} ms  {hierarchical,6:F1} ms  {error:0.0e0}");
        }

        return Task.CompletedTask;
    }

    private static double Milliseconds(Func<double[]> allocate) => Enumerable.Range(0, 3).Min(_ =>
    {
        var start = Stopwatch.GetTimestamp();
        allocate();
        return Stopwatch.GetElapsedTime(start).TotalMilliseconds;
    });
}

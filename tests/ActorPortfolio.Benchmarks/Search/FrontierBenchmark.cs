using System.Diagnostics;
using ActorPortfolio.Numerics;
using ActorPortfolio.Testing;
using MathNet.Numerics;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class FrontierBenchmark : IBenchmark
{
    public string Name => "frontiers";

    public string Description => "Chang et al.'s five frontiers with exactly 10 holdings: points reached, proved, and mean percentage error.";

    public Task RunAsync(string[] args)
    {
        var total = Stopwatch.StartNew();
        foreach (var frontier in References.FrontierPoints().GroupBy(point => point.Data))
        {
            var (points, clock) = (frontier.ToArray(), Stopwatch.StartNew());
            var results = new OptimizeResult[points.Length];
            ComputeThreads.For(points.Length, Environment.ProcessorCount, i => results[i] = Optimizer.Optimize(References.Market(frontier.Key), points[i].Options, threads: 1));
            var seconds = clock.Elapsed.TotalSeconds;
            var unlimited = ReadUnlimited(frontier.Key);
            Console.WriteLine(
                $"{frontier.Key}  reached {results.Where((result, i) => result.Value <= points[i].Value + 1e-9).Count()} of {points.Length}, " +
                $"proved {results.Count(result => result.IsOptimal)}, mean percentage error {results.Average(result => PercentageError(result, unlimited)):F4}, {seconds:F2} s");
        }

        Console.WriteLine($"In all {total.Elapsed.TotalSeconds:F1} s");
        return Task.CompletedTask;
    }

    private static (double Return, double Risk)[] ReadUnlimited(string data) =>
    [
        .. File.ReadLines(Repository.Shared("data/" + data.Replace("port", "portef", StringComparison.Ordinal)))
            .Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            .Where(fields => fields.Length == 2)
            .Select(fields => (References.Number(fields[0]), Math.Sqrt(References.Number(fields[1]))))
            .Order(),
    ];

    /// <summary>The smaller of the point's distances from the unlimited frontier, along risk and along return where each is defined, in percent.</summary>
    private static double PercentageError(OptimizeResult point, (double Return, double Risk)[] unlimited)
    {
        static double Distance(IEnumerable<double> along, IEnumerable<double> across, double at, double value) =>
            at < along.Min() || at > along.Max() ? double.PositiveInfinity : 100 * Math.Abs((value / Interpolate.Linear(along, across).Interpolate(at)) - 1);

        double[] returns = [.. unlimited.Select(known => known.Return)], risks = [.. unlimited.Select(known => known.Risk)];
        return Math.Min(Distance(returns, risks, point.ExpectedReturn, point.Risk), Distance(risks, returns, point.Risk, point.ExpectedReturn));
    }
}

using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class OptimaBenchmark : IBenchmark
{
    private const int Seeds = 30;

    public string Name => "optima";

    public string Description => "Every reference problem with a holding limit: 30 seeds of memetic, and what auto proves.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"{"Problem",-42}{"reached",8}{"value",18}{"memetic s",11}{"auto s",9}  auto");
        foreach (var row in References.Optima().Where(row => row.HasHoldingLimit))
        {
            var runs = Enumerable.Range(1, Seeds).Select(seed => Optimizer.Optimize(row.Market, row.Options with { Algorithm = "memetic", Seed = seed })).ToList();
            var (best, auto) = (runs.MinBy(run => row.Shortfall(run.Value))!, Optimizer.Optimize(row.Market, row.Options));
            Console.WriteLine(
                $"{row,-42}{runs.Count(run => row.Shortfall(run.Value) <= 1e-6),8}{best.Value,18:G12}{runs.Select(run => run.Seconds).Median(),11:F3}{auto.Seconds,9:F3}  {(auto.IsOptimal ? "optimal" : $"gap {auto.Gap:P1}")}");
            if (row.Shortfall(best.Value) < -1e-9)
            {
                Console.WriteLine(
                    $"  {runs.Count(run => Math.Abs((run.Value / best.Value) - 1) < 1e-9)} seeds beat {row.Value} with {string.Join(' ', best.Holdings.Select(holding => holding.Asset).Order())}");
            }
        }

        return Task.CompletedTask;
    }
}

using ActorPortfolio.Data;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Estimates;

internal sealed class ShrinkageBenchmark : IBenchmark
{
    public string Name => "shrinkage";

    public string Description => "Tracking errors out of sample over the peer's, with --shrinkage 0, 10% and auto.";

    public Task RunAsync(string[] args)
    {
        var ratios = new List<double[]>();
        foreach (var row in References.Rows("tracking.csv"))
        {
            var reading = new MarketOptions { Returns = row[0].Contains("returns", StringComparison.Ordinal) };
            var data = MarketFiles.ReadData([Repository.Shared("data/tracking/" + row[0])], reading);
            var plan = Studies.Plan(
                $$"""
                {
                  "data": "a", "grid": { "shrinkage": [0, 0.1, "auto"] },
                  "options": {
                    "objective": "tracking", "benchmark": "INDEX", "max-weight": 0.5, "max-assets": {{row[2]}},
                    "window": {{row[1]}}, "step": {{row[1]}}, "periods-per-year": {{(reading.Returns ? 252 : 52)}}
                  }
                }
                """,
                data);
            var cells = new ExperimentSummary(plan, Studies.Run(plan, data), data).Cells;
            var errors = cells.Select(cell => cell.Of(Measures.OutOfSampleTrackingError).Sample!.Mean);
            ratios.Add([.. errors.Select(error => error / References.Number(row[4]))]);
            var chosen = cells[^1].Results[0].Parameters.ToDictionary()["shrinkage"];
            Console.WriteLine($"{row[0],-24}{row[2],3}  {Show(ratios[^1])}  chose {chosen:F2}");
        }

        var means = Enumerable.Range(0, 3).Select(cell => Math.Exp(ratios.Average(row => Math.Log(row[cell]))));
        Console.WriteLine($"{"Geometric mean",-27}  {Show(means)}");
        return Task.CompletedTask;
    }

    private static string Show(IEnumerable<double> ratios) => string.Join("  ", ratios.Select(ratio => $"{ratio:F3}"));
}

using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Search;

internal sealed class PaperAccuracyBenchmark : IBenchmark
{
    private static readonly string[] Objectives = ["sharpe", "yu", "gilli", "masese"];
    private static readonly string[] Algorithms = ["saipo", "taipo", "ta", "genpo"];

    public string Name => "accuracy";

    public string Description => "The paper's 16 algorithms: mean relative distance from the proved optimum, and time, over 30 seeds.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"{"",-36}{string.Concat(Algorithms.Select(algorithm => $"{algorithm,18}"))}");
        foreach (var screen in new[] { false, true })
        {
            Array.ForEach(Objectives, objective => Measure("bmv-2017-2018.csv", new OptimizeOptions { Objective = objective, Marr = 0.08, MarrScreen = screen }));
        }

        Measure("sp500-daily.csv", new OptimizeOptions { Marr = 0.02 });
        return Task.CompletedTask;
    }

    private static void Measure(string data, OptimizeOptions options)
    {
        var optimum = Optimizer.Optimize(References.Market(data), options with { Algorithm = "exact" }).Value;
        Console.Write($"{$"{data} {options.Objective}{(options.MarrScreen ? " screened" : "")}",-36}");
        foreach (var algorithm in Algorithms)
        {
            var plan = SearchPlan.Create(References.Market(data), options with { Algorithm = algorithm });
            var runs = Enumerable.Range(1, 30).Select(seed => TeamRunner.Run(plan.Open(seed), new RunControl())).ToList();
            Console.Write($"{runs.Average(run => Math.Abs((run.Value / optimum) - 1)),10:0.0e+0}{runs.Average(run => run.Seconds) * 1e3,5:F0} ms");
        }

        Console.WriteLine();
    }
}

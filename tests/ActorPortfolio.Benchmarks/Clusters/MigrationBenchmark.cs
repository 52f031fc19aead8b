using ActorPortfolio.Numerics;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Statistics;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

internal sealed class MigrationBenchmark : IBenchmark
{
    private const int Seeds = 30;
    private const int Islands = 4;

    public string Name => "migration";

    public string Description => "Migrating against isolated islands, at equal evaluations over 30 seeds.";

    public Task RunAsync(string[] args)
    {
        Console.WriteLine($"{Islands} genpo islands of 50, one migrant every 4 generations; the mean shortfall from the proved optimum over {Seeds} seeds");
        Console.WriteLine($"{"Problem",-46}{"Generations",12}{"Evaluations",12}{"Isolated",10}{"Ring",10}{"Full",10}  Ring better, worse  Wilcoxon p");
        (string Data, int? MaxAssets)[] problems = [("bmv-2017-2018.csv", null), ("orlib/port4.txt", 10), ("sp500-daily.csv", 10)];
        foreach (var (data, maxAssets) in problems)
        {
            var problem = References.Optima().First(optimum => optimum.Data == data && optimum.Options.Objective == "sharpe" && optimum.Options.MaxAssets == maxAssets);
            Compare(problem, 20);
            Compare(problem, 100);
        }

        return Task.CompletedTask;
    }

    private static void Compare(ReferenceOptimum problem, int generations)
    {
        var results = Array.ConvertAll(["none", "ring", "full"], topology => Search(problem, topology, generations));
        if (results.SelectMany(seeds => seeds).Select(result => result.Evaluations).Distinct().ToList() is not [var evaluations])
        {
            throw new InvalidOperationException("The evaluations are not equal.");
        }

        var gaps = Array.ConvertAll(results, seeds => Array.ConvertAll(seeds, result => problem.Shortfall(result.Value)));
        var differing = results[1].Zip(results[0], (ring, alone) => Ranks.AreTied(ring.Value, alone.Value) ? 0 : Math.Sign(ring.Value - alone.Value)).ToList();
        var chance = SignedRankTest.PValue([.. results[1].Select(result => result.Value)], [.. results[0].Select(result => result.Value)]);
        var name = problem.Data + (problem.Options.MaxAssets is { } most ? $", {most} assets" : "");
        Console.WriteLine(
            $"{name,-46}{generations,12}{evaluations,12:N0}{gaps[0].Average(),10:0.0e0}{gaps[1].Average(),10:0.0e0}{gaps[2].Average(),10:0.0e0}"
            + $"{differing.Count(sign => sign > 0),13},{differing.Count(sign => sign < 0),6}{chance,12:0.0e0}");
    }

    private static OptimizeResult[] Search(ReferenceOptimum problem, string topology, int generations)
    {
        // No island may stop early, or the evaluations would differ.
        var options = (problem.Options with { Algorithm = "genpo", Islands = Islands }).With("topology", topology).With("generations", $"{generations}").With("patience", $"{generations + 1}");
        var (plan, results) = (SearchPlan.Create(problem.Market, options), new OptimizeResult[Seeds]);
        ComputeThreads.For(Seeds, Environment.ProcessorCount, seed => results[seed] = TeamRunner.Run(plan.Open(seed + 1), new RunControl()));
        return results;
    }
}

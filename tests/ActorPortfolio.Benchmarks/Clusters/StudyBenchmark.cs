using System.Diagnostics;
using ActorPortfolio.Experiments;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

internal sealed class StudyBenchmark : IBenchmark
{
    private const int Rounds = 2;

    public string Name => "study";

    public string Description => "The paper's study on an embedded node with its store, against a bare parallel loop over the same runs.";

    public async Task RunAsync(string[] args)
    {
        var (plan, data) = Rig.PaperStudy();
        using var folder = new ScratchFolder();
        await using var node = await Rig.EmbeddedAsync(folder);
        await Rig.TimeAsync(node, new ExperimentPlan { Name = "warm-up", DataHash = plan.DataHash, Options = plan.Options, Cells = plan.Cells, Repetitions = 10 }, data);
        var (bare, actors) = (double.MaxValue, double.MaxValue);
        for (var round = 0; round < Rounds; round++)
        {
            var clock = Stopwatch.StartNew();
            LocalRunner.Run(plan, new RunSource(plan, data, Environment.ProcessorCount), Environment.ProcessorCount);
            bare = Math.Min(bare, clock.Elapsed.TotalSeconds);
            actors = Math.Min(actors, await Rig.TimeAsync(node, plan, data));
        }

        Console.WriteLine($"{plan.RunCount} runs on {Environment.ProcessorCount} threads, best of {Rounds}");
        Console.WriteLine($"Bare parallel loop  {bare:F2} s");
        Console.WriteLine($"Embedded node       {actors:F2} s, {actors / bare:F3} times the loop");
    }
}

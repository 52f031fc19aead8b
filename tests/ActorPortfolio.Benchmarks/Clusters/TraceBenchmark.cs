using ActorPortfolio.Experiments;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

internal sealed class TraceBenchmark : IBenchmark
{
    private const int Rounds = 3;

    public string Name => "trace";

    public string Description => "The paper's study on an embedded node with its store, with --trace against without.";

    public async Task RunAsync(string[] args)
    {
        var (study, data) = Rig.PaperStudy();
        using var folder = new ScratchFolder();
        await using var node = await Rig.EmbeddedAsync(folder);
        await Rig.TimeAsync(node, Traced(study, repetitions: 5), data);
        var plain = double.MaxValue;
        var traced = double.MaxValue;
        for (var round = 0; round < Rounds; round++)
        {
            plain = Math.Min(plain, await Rig.TimeAsync(node, study, data));
            traced = Math.Min(traced, await Rig.TimeAsync(node, Traced(study, study.Repetitions), data));
        }

        Console.WriteLine($"{study.RunCount} runs on {Environment.ProcessorCount} threads, best of {Rounds}");
        Console.WriteLine($"Without --trace  {plain:F2} s");
        Console.WriteLine($"With --trace     {traced:F2} s, {traced / plain:F3} times as long");
    }

    private static ExperimentPlan Traced(ExperimentPlan study, int repetitions) => new()
    {
        Name = "traced",
        DataHash = study.DataHash,
        Seed = study.Seed,
        Options = [.. study.Options, new("trace", "true")],
        Cells = study.Cells,
        Repetitions = repetitions,
    };
}

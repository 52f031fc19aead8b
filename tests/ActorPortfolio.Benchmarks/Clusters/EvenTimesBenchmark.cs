using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>The cells differ only in a limit that no run reaches, so they do the very same work.</summary>
internal sealed class EvenTimesBenchmark : IBenchmark
{
    private const string Study = """
        {
          "data": ["synthetic"], "repetitions": 30, "options": { "proof-nodes": 0 },
          "grid": { "algorithm": ["genpo", "saipo"], "epochs": [1001, 1002, 1003, 1004] }
        }
        """;

    public string Name => "even-times";

    public string Description => "The seconds of cells that do the same work, in the first study of a new process.";

    public async Task RunAsync(string[] args)
    {
        var data = SyntheticMarket.Example();
        var plan = Studies.Plan(Study, data);
        using var folder = new ScratchFolder();
        await using var node = await Rig.EmbeddedAsync(folder);
        var client = new ExperimentClient(node);
        await Rig.WaitAsync(client, await client.SubmitAsync("even", plan, data));
        var results = (await client.ResultsAsync("even")).Outcomes.Select(outcome => outcome.Result!);
        foreach (var algorithm in results.GroupBy(result => result.Algorithm))
        {
            var means = algorithm.Chunk(plan.Repetitions).Select(cell => cell.Average(run => run.Seconds)).ToList();
            Console.WriteLine($"{algorithm.Key}: {string.Join(", ", means.Select(mean => $"{1000 * mean:0.00}"))} ms. "
                + $"The first cell takes {means[0] / means[1..].Average():0.00} times as long as the others.");
        }
    }
}

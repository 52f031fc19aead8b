using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Benchmarks.Clusters;

internal sealed class WorkersBenchmark : IBenchmark
{
    public string Name => "workers";

    public string Description => "The paper's study (best of 2), and one long team, on two one-thread workers against one, over TCP.";

    public async Task RunAsync(string[] args)
    {
        var (study, data) = Rig.PaperStudy();
        var warmUp = new ExperimentPlan { Name = "warm-up", DataHash = study.DataHash, Options = study.Options, Cells = study.Cells, Repetitions = 10 };
        var team = new ExperimentPlan
        {
            Name = "team",
            DataHash = study.DataHash,
            Cells = [new ExperimentCell([])],
            Options = [new("algorithm", "saipo"), new("chains", "4"), new("chain-length", "100000"), new("exchange-every", "32")],
        };

        await using var rig = new Rig(new NodeSettings());
        var times = new List<(double Study, double Team)>();
        for (var workers = 1; workers <= 2; workers++)
        {
            await rig.AddWorkerAsync();
            await Rig.TimeAsync(rig.Cluster, warmUp, data);
            var best = Math.Min(await Rig.TimeAsync(rig.Cluster, study, data), await Rig.TimeAsync(rig.Cluster, study, data));
            times.Add((best, await Rig.TimeAsync(rig.Cluster, team, data)));
        }

        Console.WriteLine($"The study's {study.RunCount} runs   one worker {times[0].Study:F2} s, two {times[1].Study:F2} s: {times[0].Study / times[1].Study:F2} times as fast");
        Console.WriteLine($"One run of 4 chains    one worker {times[0].Team:F2} s, two {times[1].Team:F2} s: {times[0].Team / times[1].Team:F2} times as fast");
    }
}

using System.Diagnostics;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Experiments;

namespace ActorPortfolio.Benchmarks.Clusters;

internal sealed class WorkersBenchmark : IBenchmark
{
    public string Name => "workers";

    public string Description => "The paper's study, and one long team, on two one-thread workers against one, over TCP.";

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
            times.Add((await Rig.TimeAsync(rig.Cluster, study, data), await Rig.TimeAsync(rig.Cluster, team, data)));
        }

        // What this machine's second core is worth with no cluster at all.
        var bare = Array.ConvertAll([1, 2], threads =>
        {
            var clock = Stopwatch.StartNew();
            LocalRunner.Run(study, new RunSource(study, data, 1), threads);
            return clock.Elapsed.TotalSeconds;
        });
        Console.WriteLine($"A bare loop            one thread {bare[0]:F2} s, two {bare[1]:F2} s: {bare[0] / bare[1]:F2} times as fast");
        Console.WriteLine($"The study's {study.RunCount} runs   one worker {times[0].Study:F2} s, two {times[1].Study:F2} s: {times[0].Study / times[1].Study:F2} times as fast");
        Console.WriteLine($"One run of 4 chains    one worker {times[0].Team:F2} s, two {times[1].Team:F2} s: {times[0].Team / times[1].Team:F2} times as fast");
    }
}

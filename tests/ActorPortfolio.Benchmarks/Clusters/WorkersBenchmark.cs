using System.Diagnostics;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>Two clusters take turns, so that a slow spell of the machine hits both.</summary>
internal sealed class WorkersBenchmark : IBenchmark
{
    private const int Rounds = 3;

    public string Name => "workers";

    public string Description =>
        "The paper's study, longer runs, and one long team, on two one-thread worker processes against one.";

    public async Task RunAsync(string[] args)
    {
        var (study, data) = Rig.PaperStudy();
        var longRuns = new ExperimentPlan
        {
            Name = "long-runs",
            DataHash = study.DataHash,
            Cells = [new ExperimentCell([])],
            Options = [new("algorithm", "saipo"), new("chain-length", "10000")],
            Repetitions = 80,
        };
        var team = new ExperimentPlan
        {
            Name = "team",
            DataHash = study.DataHash,
            Cells = [new ExperimentCell([])],
            Options = [new("algorithm", "saipo"), new("chains", "4"), new("chain-length", "200000"), new("exchange-every", "32"), new("epochs", "1000")],
        };

        CompareBareLoops(study, data);
        await using Rig one = new(new NodeSettings()), two = new(new NodeSettings());
        using WorkerProcess only = new(one), first = new(two), second = new(two);
        await Task.WhenAll(one.AwaitWorkersAsync(1), two.AwaitWorkersAsync(2));

        // The runtime recompiles hot code in the background through the first whole study, which is start-up.
        await Task.WhenAll(Rig.TimeAsync(one.Cluster, study, data), Rig.TimeAsync(two.Cluster, study, data));
        await CompareAsync($"The study's {study.RunCount} runs", one, two, study, data);
        await CompareAsync($"{longRuns.RunCount} longer runs", one, two, longRuns, data);
        await CompareAsync("One run of 4 chains", one, two, team, data);
    }

    // What the machine itself gains from a second core, which no cluster can exceed.
    private static void CompareBareLoops(ExperimentPlan plan, MarketData data)
    {
        double Seconds(int threads)
        {
            var clock = Stopwatch.StartNew();
            LocalRunner.Run(plan, new RunSource(plan, data, threads), threads);
            return clock.Elapsed.TotalSeconds;
        }

        var rounds = Enumerable.Range(0, Rounds).Select(_ => (Alone: Seconds(1), Together: Seconds(2))).ToList();
        var (alone, together) = (rounds.Min(round => round.Alone), rounds.Min(round => round.Together));
        Console.WriteLine($"{"A bare loop",-22}best of {Rounds}: one thread {alone:F2} s, two {together:F2} s, {alone / together:F2} times as fast");
    }

    private static async Task CompareAsync(string what, Rig one, Rig two, ExperimentPlan plan, MarketData data)
    {
        var (alone, together) = (double.MaxValue, double.MaxValue);
        for (var round = 0; round < Rounds; round++)
        {
            alone = Math.Min(alone, await Rig.TimeAsync(one.Cluster, plan, data));
            together = Math.Min(together, await Rig.TimeAsync(two.Cluster, plan, data));
        }

        Console.WriteLine($"{what,-22}best of {Rounds}: one worker {alone:F2} s, two {together:F2} s, {alone / together:F2} times as fast");
    }
}

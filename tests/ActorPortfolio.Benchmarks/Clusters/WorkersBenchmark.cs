using System.Diagnostics;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using Microsoft.Extensions.Logging.Abstractions;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>Two clusters take turns, so that a slow spell of the machine hits both. Each worker is this program again.</summary>
internal sealed class WorkersBenchmark : IBenchmark
{
    private const string WorkerFlag = "--worker-of";
    private const int Rounds = 3;

    public string Name => "workers";

    public string Description => "The paper's study, longer runs, and one long team, on two one-thread worker processes against one.";

    public async Task RunAsync(string[] args)
    {
        if (args is [WorkerFlag, var seed])
        {
            await WorkAsync(seed);
            return;
        }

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
        var workers = Array.ConvertAll([one, two, two], rig =>
            Process.Start(new ProcessStartInfo(Environment.ProcessPath!, [Name, WorkerFlag, rig.Address.ToString()]) { RedirectStandardInput = true })!);
        await Task.WhenAll(one.AwaitWorkersAsync(1), two.AwaitWorkersAsync(2));

        // The runtime recompiles hot code in the background through the first whole study, which is start-up.
        await Task.WhenAll(Rig.TimeAsync(one.Cluster, study, data), Rig.TimeAsync(two.Cluster, study, data));
        await CompareAsync($"The study's {study.RunCount} runs", one, two, study, data);
        await CompareAsync($"{longRuns.RunCount} longer runs", one, two, longRuns, data);
        await CompareAsync("One run of 4 chains", one, two, team, data);
        foreach (var worker in workers)
        {
            worker.StandardInput.Close();
            await worker.WaitForExitAsync();
            worker.Dispose();
        }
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

    // Its standard input closes when the benchmark ends, however that happens.
    private static async Task WorkAsync(string seed)
    {
        using var stop = new CancellationTokenSource();
        var node = ClusterNode.RunAsync(new NodeSettings { Threads = 1, Seeds = [HostPort.Parse(seed, WorkerFlag)] }, NullLogger.Instance, stop.Token);
        await Console.In.ReadToEndAsync();
        await stop.CancelAsync();
        await node;
    }
}

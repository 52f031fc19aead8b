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

    public string Description => "The paper's study, and one long team, on two one-thread worker processes against one.";

    public async Task RunAsync(string[] args)
    {
        if (args is [WorkerFlag, var seed])
        {
            await WorkAsync(seed);
            return;
        }

        var (study, data) = Rig.PaperStudy();
        var warmUp = new ExperimentPlan { Name = "warm-up", DataHash = study.DataHash, Options = study.Options, Cells = study.Cells, Repetitions = 10 };
        var team = new ExperimentPlan
        {
            Name = "team",
            DataHash = study.DataHash,
            Cells = [new ExperimentCell([])],
            Options = [new("algorithm", "saipo"), new("chains", "4"), new("chain-length", "200000"), new("exchange-every", "32"), new("epochs", "1000")],
        };

        await using Rig one = new(new NodeSettings()), two = new(new NodeSettings());
        var workers = Array.ConvertAll([one, two, two], rig =>
            Process.Start(new ProcessStartInfo(Environment.ProcessPath!, [Name, WorkerFlag, rig.Address.ToString()]) { RedirectStandardInput = true })!);
        await Task.WhenAll(one.AwaitWorkersAsync(1), two.AwaitWorkersAsync(2));
        await Task.WhenAll(Rig.TimeAsync(one.Cluster, warmUp, data), Rig.TimeAsync(two.Cluster, warmUp, data));
        await CompareAsync($"The study's {study.RunCount} runs", one, two, study, data);
        await CompareAsync("One run of 4 chains", one, two, team, data);
        foreach (var worker in workers)
        {
            worker.StandardInput.Close();
            await worker.WaitForExitAsync();
            worker.Dispose();
        }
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

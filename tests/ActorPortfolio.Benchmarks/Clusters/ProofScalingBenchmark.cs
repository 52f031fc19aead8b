using System.Diagnostics;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Experiments;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Proofs;
using ActorPortfolio.Runs;
using ActorPortfolio.Runs.Teams;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>One long proof, of a synthetic problem with shorts, which stops at a number of nodes.</summary>
internal sealed class ProofScalingBenchmark : IBenchmark
{
    // What a round's subtrees wait for the network, there and back, in the replay.
    private const double SecondsOfCall = 0.002;

    public string Name => "proof-scaling";

    public string Description =>
        "A long proof on two threads and on two workers, and its replay on 16 and 100. "
        + "Argument: its nodes (1,000,000).";

    public async Task RunAsync(string[] args)
    {
        var nodes = args is [var given] ? given : "1000000";
        var plan = Studies.Plan(
            $$"""{ "data": ["synthetic.csv"], "options": { {{HardProof.Options}}, "proof-nodes": {{nodes}} } }""",
            HardProof.Data);
        var settings = plan.SettingsOf(0);
        var market = MarketEstimator.Estimate(HardProof.Data, settings.Market, threads: 1);
        Replay(Record(SearchPlan.Create(market, settings.Optimize).Seeded(plan.Seed)));

        // Two proofs in the time of one is all that the machine's second core can give.
        var both = Seconds(() => ComputeThreads.For(2, 2, _ => Optimizer.Optimize(market, settings.Optimize, 1)));
        Console.WriteLine($"Two proofs side by side take {both:F1} s.");
        Show("Two threads", Seconds(() => Optimizer.Optimize(market, settings.Optimize, threads: 2)));

        await using var rig = new Rig(new NodeSettings());
        using (new WorkerProcess(rig))
        using (new WorkerProcess(rig))
        {
            await rig.AwaitWorkersAsync(2);
            await Rig.TimeAsync(rig.Cluster, WarmUpOf(plan), HardProof.Data);
            Show("Two one-thread workers", await Rig.TimeAsync(rig.Cluster, plan, HardProof.Data));
        }

        void Show(string what, double seconds) =>
            Console.WriteLine($"{what} take {seconds:F1} s, which is {both / 2 / seconds:P1} of that pace.");
    }

    /// <summary>Two short proofs, so that each worker has its code compiled.</summary>
    private static ExperimentPlan WarmUpOf(ExperimentPlan plan) => new()
    {
        Name = "warm-up",
        DataHash = plan.DataHash,
        Cells = plan.Cells,
        Options = [.. plan.Options.Where(option => option.Key != "proof-nodes"), new("proof-nodes", "60000")],
        Repetitions = 2,
    };

    private static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>
    /// For each epoch on one thread, the time that only its home can spend, and that of each subtree.
    /// </summary>
    private static List<(double Serial, double[] Subtrees)> Record(SeededRun run)
    {
        var proof = run.Proof!;
        var state = proof.Begin(run.Search(new RunControl())).Proof!;
        using var thread = new ComputeThreads(1);
        List<(double, double[])> epochs = [];
        while (!proof.Prover.IsOver(state))
        {
            var clock = Stopwatch.StartNew();
            List<SubtreeResult> results = [];
            double[] subtrees = [];
            if (proof.Prover.Deal(state) is { } round)
            {
                subtrees = Array.ConvertAll(
                    round.Subtrees, one => Seconds(() => results.Add(proof.Prover.Explore(round.Terms, one))));
                state = proof.Prover.Merge(state, round, results);
            }
            else
            {
                state = proof.Prover.Advance(state, thread);
            }

            epochs.Add((clock.Elapsed.TotalSeconds - subtrees.Sum(), subtrees));
        }

        return epochs;
    }

    /// <summary>Each subtree goes to the worker that is free first, and a round ends with its last subtree.</summary>
    private static void Replay(List<(double Serial, double[] Subtrees)> epochs)
    {
        var serial = epochs.Sum(epoch => epoch.Serial);
        var whole = serial + epochs.Sum(epoch => epoch.Subtrees.Sum());
        Console.WriteLine($"One thread takes {whole:F1} s for {epochs.Count} epochs; {serial:F2} s cannot be shared.");
        foreach (var workers in new[] { 16, 100 })
        {
            var speedUp = whole / (serial + epochs.Sum(epoch => SecondsOfRound(epoch.Subtrees, workers)));
            Console.WriteLine(
                $"Replayed on {workers} workers it is {speedUp:F1} times as fast: {speedUp / workers:P0}.");
        }
    }

    private static double SecondsOfRound(double[] subtrees, int workers)
    {
        var freeAt = new double[workers];
        foreach (var seconds in subtrees)
        {
            freeAt[Array.IndexOf(freeAt, freeAt.Min())] += seconds;
        }

        return freeAt.Max() + SecondsOfCall;
    }
}

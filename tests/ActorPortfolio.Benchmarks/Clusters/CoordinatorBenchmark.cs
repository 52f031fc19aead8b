using System.Diagnostics;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Coordination;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Search;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>The simulated workers share the coordinator's cores, so every figure is a lower bound.</summary>
internal sealed class CoordinatorBenchmark : IBenchmark
{
    private const int Workers = 32;
    private const int Threads = 8;
    private const double RunSeconds = 0.01;
    private const int RunEpochs = 32;

    public string Name => "coordinator";

    public string Description => "The runs and epochs a second that one coordinator sustains with simulated work, and the cluster size that follows.";

    public async Task RunAsync(string[] args)
    {
        await using (var rig = new Rig(new NodeSettings { Sources = (plan, _) => new SimulatedSource(plan) }))
        {
            await RecordAsync(rig, 100_000);
            var (runs, reports) = await RecordAsync(rig, 200_000);
            Console.WriteLine($"{Workers} simulated workers of {Threads} threads, whose runs claim {1000 * RunSeconds} ms and {RunEpochs} epochs, over TCP into SQLite:");
            Console.WriteLine($"  {runs:N0} runs a second recorded, which stand for {runs * RunEpochs:N0} epochs, in {reports:N0} reports");
            Console.WriteLine($"  That keeps {runs * RunSeconds:N0} threads busy.");
        }

        const int Members = 4, Epochs = 2000, Teams = 4;
        await using var spread = new Rig(new NodeSettings
        {
            Spread = SpreadPolicy.Always,
            Sources = (plan, _) => new SimulatedSource(plan) { Members = new MemberKind[Members], Epochs = Epochs },
        });
        await spread.AddWorkerAsync();
        await spread.AddWorkerAsync();
        await Rig.TimeAsync(spread.Cluster, SimulatedSource.PlanOf(Teams), SimulatedSource.Data);
        var seconds = await Rig.TimeAsync(spread.Cluster, SimulatedSource.PlanOf(Teams), SimulatedSource.Data);
        Console.WriteLine($"Teams of {Members} spread over two workers, exchanging every 2 epochs:");
        Console.WriteLine($"  {Teams * Members * Epochs / seconds:N0} member epochs and {Teams * Epochs / 2 / seconds:N0} barriers a second");
    }

    private static async Task<(double Runs, double Reports)> RecordAsync(Rig rig, int runs)
    {
        var plan = SimulatedSource.PlanOf(runs);
        var sample = OutcomeCodec.Encode(LocalRunner.Run(SimulatedSource.PlanOf(1), new SimulatedSource(plan), 1)[0], RunSeconds);
        var client = new ExperimentClient(rig.Cluster);
        var first = await client.SubmitAsync(ExperimentClient.NewId(), plan, SimulatedSource.Data);
        var clock = Stopwatch.StartNew();
        using var done = new CancellationTokenSource();
        var workers = Enumerable.Range(0, Workers).Select(worker => Task.Run(() => WorkAsync(rig, $"simulated-{worker}", sample, done.Token))).ToList();
        await Rig.WaitAsync(client, first);
        var seconds = clock.Elapsed.TotalSeconds;
        await done.CancelAsync();
        return (runs / seconds, (await Task.WhenAll(workers)).Sum() / seconds);
    }

    // Like a real worker it reports when half of its runs are done, but they take no time.
    private static async Task<long> WorkAsync(Rig rig, string address, OutcomeRecord sample, CancellationToken done)
    {
        await using var cluster = new RemoteCluster([rig.Address], null);
        var (incarnation, held, sequence) = (Guid.NewGuid().ToString(), new List<int>(), 0L);
        ExperimentRef? experiment = null;
        while (!done.IsCancellationRequested)
        {
            var report = new WorkReport { Address = address, Incarnation = incarnation, Sequence = ++sequence, Threads = Threads };
            if (held.Count > 0)
            {
                var finished = held[..((held.Count + 1) / 2)];
                held.RemoveRange(0, finished.Count);
                var outcomes = finished.Select(run => new OutcomeRecord { Run = run, Result = sample.Result, ComputeSeconds = RunSeconds });
                report.Lanes.Add(new LaneReport { Experiment = experiment, Held = { held }, Outcomes = { outcomes } });
            }

            foreach (var lane in (await cluster.CallAsync(new Request { Work = report }, CancellationToken.None)).Grant.Lanes)
            {
                experiment = lane.Experiment;
                held.AddRange(lane.Assignments.Select(assignment => assignment.Run));
            }

            await Task.Delay(held.Count == 0 ? 100 : 0, CancellationToken.None);
        }

        return sequence;
    }
}

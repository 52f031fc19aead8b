using System.Diagnostics;
using ActorPortfolio.Cluster.Clients;
using ActorPortfolio.Cluster.Nodes;
using ActorPortfolio.Cluster.Storage;
using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Experiments;
using ActorPortfolio.Simulation;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>
/// Measures what real calls and writes cost, and simulates large clusters with those costs. A call is charged all the
/// processor time of this process, the caller's and the journal's too, as if one core of the coordinator spent it.
/// </summary>
internal sealed class ScalingBenchmark : IBenchmark
{
    private const int Reports = 3000;
    private const int Batch = 40;
    private const int Writes = 21;
    private const int OutcomesInWrite = 1000;

    public string Name => "scaling";

    public string Description => "The efficiency of 10, 100 and 400 simulated nodes, with measured message costs.";

    public async Task RunAsync(string[] args)
    {
        var costs = await MeasureAsync();
        Console.WriteLine($"A call takes {1e6 * costs.Call:0} us of processor time, each outcome in it "
            + $"{1e6 * costs.Outcome:0.0} us more, and hosting a run {1e6 * costs.Hosting:0} us.");
        Console.WriteLine($"A write takes {1e3 * costs.Statement:0.00} ms, each outcome in it "
            + $"{1e6 * costs.OutcomeWritten:0.0} us more. The network is taken to need "
            + $"{1e3 * costs.Latency} to {2e3 * costs.Latency} ms each way.");
        Console.WriteLine($"Nodes of {Efficiency.Threads} threads | Run | Runs a thread | Efficiency | Seconds | "
            + "Coordinator busy | Runs a report");
        foreach (var (runSeconds, runsPerThread) in new[] { (0.1, 300), (0.1, 30), (1, 30) })
        {
            foreach (var nodes in new[] { 10, 100, 400 })
            {
                var found = Efficiency.Of(nodes, runSeconds, runsPerThread, costs);
                Console.WriteLine($"{nodes} | {runSeconds} s | {runsPerThread} | {found.Share:P1} | "
                    + $"{found.Seconds:0.00} | {found.CoordinatorLoad:P0} | {found.RunsPerReport:0.0}");
            }
        }
    }

    private static async Task<Costs> MeasureAsync()
    {
        var plan = SimulatedSource.PlanOf(1);
        var sample = OutcomeCodec.Encode(LocalRunner.Run(plan, new SimulatedSource(plan), 1)[0], computeSeconds: 1);
        double few, many;
        await using (var rig = new Rig(new NodeSettings { Sources = (planned, _) => new SimulatedSource(planned) }))
        {
            await rig.AwaitCoordinatorAsync();

            // The first tries get the code compiled.
            await ReportAsync(rig, sample, Batch);
            await ReportAsync(rig, sample, 1);
            few = await ReportAsync(rig, sample, 1);
            many = await ReportAsync(rig, sample, Batch);
        }

        using var folder = new ScratchFolder();
        var hosting = await HostAsync(folder);
        using var store = await Store.OpenAsync(StoreLocation.Parse(folder.PathOf("writes.db")));
        var small = await WriteAsync(store, sample.CalculateSize());
        var large = await WriteAsync(store, OutcomesInWrite * sample.CalculateSize());
        var outcome = (many - few) / (Batch - 1);
        return new Costs
        {
            Call = few - outcome,
            Outcome = outcome,
            Hosting = hosting,
            Statement = small,
            OutcomeWritten = Math.Max(0, large - small) / OutcomesInWrite,
        };
    }

    /// <returns>The processor time of a report over TCP that brings so many outcomes and gets as many runs.</returns>
    private static async Task<double> ReportAsync(Rig rig, OutcomeRecord sample, int runs)
    {
        var client = new ExperimentClient(rig.Cluster);
        var plan = SimulatedSource.PlanOf(Reports * runs);
        var status = await client.SubmitAsync(ExperimentClient.NewId(), plan, SimulatedSource.Data);
        var before = Environment.CpuUsage.TotalTime;
        var lanes = new List<LaneReport>();
        var sequence = 0;
        for (var done = 0; done < plan.RunCount;)
        {
            done += lanes.Sum(lane => lane.Outcomes.Count);
            var report = new WorkReport { Address = "worker", Incarnation = status.Id, Sequence = ++sequence };
            report.Threads = runs;
            report.Lanes.AddRange(lanes);
            var grant = (await rig.Cluster.CallAsync(new Request { Work = report })).Grant;
            lanes = [.. grant.Lanes.Select(Finish)];
            await Task.Delay(lanes.Exists(lane => lane.Outcomes.Count > 0) ? 0 : 20);
        }

        await Rig.WaitAsync(client, status);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds / Reports;

        LaneReport Finish(LaneGrant lane) => new()
        {
            Experiment = lane.Experiment,
            Outcomes = { lane.Assignments.Select(given => OutcomeOf(given.Run)) },
        };

        OutcomeRecord OutcomeOf(int run) => new() { Run = run, Result = sample.Result, ComputeSeconds = 1 };
    }

    /// <returns>The processor time for each run of an embedded node whose runs cost nothing.</returns>
    private static async Task<double> HostAsync(ScratchFolder folder)
    {
        var plan = SimulatedSource.PlanOf(30_000);
        await using var node = await Rig.EmbeddedAsync(folder, (planned, _) => new SimulatedSource(planned));
        await Rig.TimeAsync(node, plan, SimulatedSource.Data);
        var before = Environment.CpuUsage.TotalTime;
        await Rig.TimeAsync(node, plan, SimulatedSource.Data);
        return (Environment.CpuUsage.TotalTime - before).TotalSeconds / plan.RunCount;
    }

    /// <returns>The median seconds until a row of that size is committed.</returns>
    private static async Task<double> WriteAsync(Store store, int bytes)
    {
        var seconds = new List<double>();
        for (var write = 0; write < Writes; write++)
        {
            var content = Google.Protobuf.ByteString.CopyFrom(new byte[bytes]);
            var clock = Stopwatch.StartNew();
            await store.PutBlobAsync($"{bytes}-{write}", content);
            seconds.Add(clock.Elapsed.TotalSeconds);
        }

        return seconds.Order().ElementAt(Writes / 2);
    }
}

namespace ActorPortfolio.Faults.Tests;

/// <summary>
/// Work that would take days must share its threads and stop when told. Stopping is judged by the processor time that
/// a process goes on to use, which a busy machine does not stretch.
/// </summary>
public sealed class EndlessWorkTrials
{
    private const double SecondsToStop = 2;

    private const string Tuning = """
        "repetitions": 4, "options": { "algorithm": "saipo", "pilot-runs": 10000, "pilot-chain-length": 1000000 }
        """;

    private const string OneGeneration = """
        "repetitions": 4, "options": { "algorithm": "genpo", "islands": 2, "population": 10000, "mutation-rate": 1 }
        """;

    private const string Proof = """
        "repetitions": 4, "options": { "algorithm": "exact", "objective": "cvar", "max-assets": 10, "patience": 1 }
        """;

    [SystemTheory, Seeds]
    public void EndlessWorkTakesTurnsAndIsCancelled(int seed)
    {
        using var bench = new Bench($"{nameof(EndlessWorkTakesTurnsAndIsCancelled)}-{seed}");
        var cluster = new TestCluster(bench, Layout.OneCoordinator with { Workers = 1, Threads = 2 });
        var worker = cluster.Workers.Single();
        cluster.Client("experiment", "submit", Endless(bench, seed), "--id", "endless").AwaitSuccess();
        cluster.Until("both threads to be busy", () => BusyThreads(cluster) == 2, everyMilliseconds: 300);

        var small = bench.WriteSpec("small", """ "repetitions": 3, "options": { "algorithm": "genpo" } """);
        Assert.Equal("finished", (string?)cluster.Client("experiment", "run", small).AwaitJson()["status"]);
        var endless = cluster.Status("endless");
        Assert.Equal(("running", 0), ((string?)endless["status"], (int)endless["runsDone"]!));

        var cancelling = cluster.Client("experiment", "cancel", "endless");
        cluster.Until("the cancellation", () => StatusInStore(cluster.Store, "endless") == "cancelled", 10);
        var seconds = SecondsUntilIdle(worker.Process) / 2;
        cancelling.AwaitSuccess();
        Bench.Record("measurements.txt", $"Endless work {seed}: each thread went on for {seconds:0.00} s after cancel");
        Assert.InRange(seconds, 0, SecondsToStop);
        Assert.Equal(0, BusyThreads(cluster));
    }

    [SystemTheory, Seeds]
    public void EndlessWorkEndsOnSigterm(int seed)
    {
        using var bench = new Bench($"{nameof(EndlessWorkEndsOnSigterm)}-{seed}");
        var store = TestStore.Sqlite(bench);
        var run = bench.StartProgram(
            "run", "experiment", "run", Endless(bench, seed), "--id", "e", "--store", store.Location, "--threads", "1");
        Wait.Until("it to be submitted", () => StatusInStore(store, "e") == "running");
        AssertEndsOnSigterm(run);
        Assert.Equal("paused", StatusInStore(store, "e"));

        AssertEndsOnSigterm(bench.StartProgram(
            "optimize", "optimize", bench.Scratch.PathOf("endless.csv"), "--threads", "1",
            "--algorithm", "saipo", "--pilot-runs", "10000", "--pilot-chain-length", "1000000"));
    }

    private static string Endless(Bench bench, int seed) => (seed % 3) switch
    {
        1 => bench.WriteSpec("endless", Tuning),
        2 => bench.WriteSpec("endless", OneGeneration),
        _ => bench.WriteSpec("endless", Proof, assets: 400, periods: 1000),
    };

    private static string? StatusInStore(TestStore store, string id) =>
        store.Peek($"SELECT status FROM experiments WHERE id = '{id}'", row => row.GetString(0)).SingleOrDefault();

    private static int BusyThreads(TestCluster cluster) =>
        cluster.Client("cluster", "show").AwaitJson()["nodes"]!.AsArray().Sum(node => (int?)node!["busyThreads"] ?? 0);

    /// <returns>The processor time that it used until a second in which it used next to none.</returns>
    private static double SecondsUntilIdle(Child process)
    {
        var first = process.Usage().CpuSeconds;
        var last = first;
        Wait.Until("the worker to be idle", () =>
        {
            var before = last;
            Thread.Sleep(1000);
            last = process.Usage().CpuSeconds;
            return last - before < 0.05;
        });
        return last - first;
    }

    private static void AssertEndsOnSigterm(Child process)
    {
        var started = process.Usage().CpuSeconds;
        Wait.Until("it to be at work", () => process.Usage().CpuSeconds > started + 2);
        var signalled = process.Usage().CpuSeconds;
        var last = signalled;
        process.Send(Signal.Term);
        Wait.Until("it to end", () => !TryRead(process, ref last), everyMilliseconds: 10);
        Bench.Record("measurements.txt", $"Endless work: {last - signalled:0.00} s of processor time after SIGTERM");
        Assert.Equal(130, process.AwaitExit());
        Assert.InRange(last - signalled, 0, SecondsToStop);
    }

    private static bool TryRead(Child process, ref double cpuSeconds)
    {
        try
        {
            cpuSeconds = Math.Max(cpuSeconds, process.Usage().CpuSeconds);
            return process.IsAlive;
        }
        catch (Exception error) when (error is InvalidOperationException or System.ComponentModel.Win32Exception)
        {
            return false;
        }
    }
}

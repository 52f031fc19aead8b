using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text.Json.Nodes;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Faults.Tests;

/// <summary>One experiment under one fault. The seed picks the market, the searches' seeds, the variant, the victim and the moment.</summary>
internal sealed class Trial
{
    public const string Id = "trial";

    private const int Attempts = 3;

    private readonly int seed;
    private readonly Workload workload;
    private readonly Random random;
    private readonly List<string> evidence = [];
    private string? miss;
    private TestCluster? cluster;
    private TestStore? store;
    private List<RunsRecorded>? journalAtStrike;

    private Trial(Bench bench, Workload workload, int seed, Random random) =>
        (Bench, this.workload, this.seed, this.random, Spec) = (bench, workload, seed, random, workload.Write(bench, seed));

    public Bench Bench { get; }

    public string Spec { get; }

    public TestCluster Cluster => cluster ?? throw new InvalidOperationException("No cluster has been started.");

    /// <summary>The cluster's, or a SQLite file for an embedded node.</summary>
    public TestStore Store => store ??= TestStore.Sqlite(Bench);

    /// <summary>When the latest fault struck.</summary>
    public DateTime Struck { get; private set; }

    /// <summary>
    /// Runs the script, lets the experiment end, and holds it to an undisturbed one. A fault that is not shown to have hit
    /// work in flight proves nothing: that attempt is checked like any other, and then made again.
    /// </summary>
    public static void Run(int seed, Workload workload, Action<Trial> script, [CallerMemberName] string name = "")
    {
        var random = new Random(name.Aggregate(seed, (hash, letter) => (hash * 31) + letter));
        for (var attempt = 1; ; attempt++)
        {
            using var bench = new Bench(attempt == 1 ? $"{name}-{seed}" : $"{name}-{seed}-attempt{attempt}");
            var (trial, clock, verdict) = (new Trial(bench, workload, seed, random), Stopwatch.StartNew(), "FAILED");
            try
            {
                script(trial);
                trial.Verify();
                verdict = trial.miss is null ? "identical" : "missed";
            }
            catch (Exception error)
            {
                throw new InvalidOperationException($"{error.Message}\nSo far: {string.Join("; ", trial.evidence)}.\nThe logs are in {bench.Logs}.", error);
            }
            finally
            {
                Bench.Record("trials.tsv", $"{name}\t{seed}\t{verdict}\t{workload.Runs}\t{clock.Elapsed.TotalSeconds:0.0}\t{trial.miss ?? string.Join("; ", trial.evidence)}");
            }

            if (trial.miss is null)
            {
                return;
            }

            Assert.True(attempt < Attempts, $"The fault missed {Attempts} times: {trial.miss}. The logs are in {bench.Logs}.");
        }
    }

    /// <summary>Seeds 1, 2, … take the variants in turn.</summary>
    public T Variant<T>(params T[] variants) => variants[(seed - 1) % variants.Length];

    public T Pick<T>(IEnumerable<T> choices) => random.GetItems<T>([.. choices], 1)[0];

    public TestCluster Start(Layout layout)
    {
        cluster = new TestCluster(Bench, layout);
        store = cluster.Store;
        return cluster;
    }

    public JsonNode Submit() => Cluster.Client("experiment", "submit", Spec, "--id", Id).AwaitJson();

    /// <summary>Starts a cluster and the experiment, and waits for the moment to strike.</summary>
    public TestCluster Begin(Layout layout)
    {
        Start(layout);
        Submit();
        AwaitMoment();
        return Cluster;
    }

    /// <summary>Waits until a share of the runs, up to a quarter, is recorded, and then for up to 0.2 s.</summary>
    public void AwaitMoment()
    {
        var runs = random.Next(1, Math.Max(1, workload.Runs / 4) + 1);
        Until($"{runs} recorded runs", () => Store.RunsDone >= runs);
        Thread.Sleep(random.Next(200));
    }

    public void Until(string what, Func<bool> holds) => (cluster is null ? Wait.Until : (Action<string, Func<bool>, int>)cluster.Until)(what, holds, 50);

    public void Strike(string fault, Action strike)
    {
        journalAtStrike = Store.Journal();
        Struck = DateTime.UtcNow;
        strike();
        var done = journalAtStrike.Sum(batch => batch.Outcomes.Count);
        Shows($"{fault} at {done} of {workload.Runs} runs", done < workload.Runs);
    }

    public void Note(string fact) => evidence.Add(fact);

    /// <summary>Evidence that the fault hit work in flight.</summary>
    public void Shows(string fact, bool holds)
    {
        Note(fact);
        miss ??= holds ? null : "not shown: " + fact;
    }

    /// <summary>Waits for evidence, for as long as the experiment goes on.</summary>
    public void Shows(string fact, Func<bool> holds)
    {
        Until(fact, () => holds() || Store.HasEnded);
        Shows(fact, holds());
    }

    /// <summary>Waits for a node to log the event after the strike, for as long as the experiment goes on.</summary>
    public void ShowsEvent(string kind, Node? about = null) =>
        Shows(about is null ? kind : $"{kind} ({about.Name})", () => Logged(Cluster.Events(kind), about));

    /// <summary>Waits for what must follow the strike, whether or not the experiment has ended.</summary>
    public void AwaitEvent(string kind, Node? about = null, Node? from = null)
    {
        Until(kind, () => Logged(from?.Events(kind) ?? Cluster.Events(kind), about));
        Note((from ?? about) is { } node ? $"{kind} ({node.Name})" : kind);
    }

    /// <summary>Waits until a coordinator has taken the experiment up after the strike, and has recorded more of it.</summary>
    public void ShowsTakeOver()
    {
        bool HasResumed() => Cluster.Events("experiment-started").Any(started => started.Time > Struck && Store.RunsDone > (int)started.Fields["runsDone"]!);

        Until("a coordinator to take over", () => HasResumed() || Store.HasEnded);
        var seconds = (DateTime.UtcNow - Struck).TotalSeconds;
        Shows($"{Cluster.Active.Name} recorded more after {seconds:0.0} s", HasResumed());
    }

    private bool Logged(IEnumerable<LogEvent> events, Node? about) => events.Any(one => one.Time > Struck && (about is null || one["address"] == about.Address));

    private void Verify()
    {
        Assert.True(journalAtStrike is not null, "The script struck no fault.");
        Until("the experiment to end", () => Store.HasEnded);
        if (cluster is not null)
        {
            cluster.AwaitWhole();
            Note($"{cluster.Events("node-rejoining").Count()} rejoins");
        }

        var (id, status, runsDone) = Assert.Single(Store.Query("SELECT id, status, runs_done FROM experiments", row => (row.GetString(0), row.GetString(1), row.GetInt32(2))));
        var printed = cluster?.Client("experiment", "results", id) ?? Bench.StartProgram("results", "experiment", "results", id, "--store", Store.Location, "--format", "json");
        var (journal, expected) = (Store.Journal(), Outcomes.Undisturbed(workload, seed));
        var actual = Outcomes.Of(journal, printed.AwaitJson());

        Assert.Equal(("finished", workload.Runs), (status, runsDone));
        Assert.Equal(Enumerable.Range(0, workload.Runs), actual.Stored.Select(outcome => outcome.Run));
        Assert.Equal(journalAtStrike, journal.Take(journalAtStrike.Count));
        Assert.Equal(expected.Stored, actual.Stored);
        Assert.Equal(expected.Printed, actual.Printed);
        Until("the checkpoints to be deleted", () => Store.Query("SELECT run FROM checkpoints", _ => true).Count == 0);
        Assert.DoesNotContain(cluster?.Nodes.SelectMany(node => node.LogLines) ?? [], line => !line.StartsWith('{'));
        Assert.All(Directory.GetFiles(Bench.Logs), log => Assert.DoesNotContain(PostgresServer.Password[..14], File.ReadAllText(log), StringComparison.Ordinal));
    }
}

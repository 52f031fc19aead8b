using System.Diagnostics.Metrics;

namespace ActorPortfolio.Cluster.Diagnostics;

/// <summary>What dotnet-counters, OpenTelemetry or any other listener can read from a node.</summary>
internal static class Metrics
{
    public const string MeterName = "ActorPortfolio";

    private static readonly Meter Meter = new(MeterName, ProductVersion.Text);
    private static long runTicks;

    public static Counter<long> Epochs { get; } = Meter.CreateCounter<long>("actorportfolio.epochs", "{epoch}", "Epochs of chains and islands computed on this node.");

    public static Histogram<double> RunDuration { get; } = Meter.CreateHistogram<double>("actorportfolio.run.duration", "s", "The compute time of runs that ended on this node.");

    public static UpDownCounter<int> BusyThreads { get; } = Meter.CreateUpDownCounter<int>("actorportfolio.threads.busy", "{thread}", "Compute threads at work.");

    public static Total RunsRecorded { get; } =
        NewTotal("runs.recorded", "{run}", "Runs written to the store, failed ones too.");

    public static Total RunsFailed { get; } = NewTotal("runs.failed", "{run}", "Runs recorded as failed.");

    public static Total RunsReassigned { get; } =
        NewTotal("runs.reassigned", "{run}", "Runs taken back from a worker that was lost or left.");

    public static Total Checkpoints { get; } =
        NewTotal("checkpoints", "{checkpoint}", "Checkpoints written to the store.");

    public static Total StoreErrors { get; } =
        NewTotal("store.errors", "{error}", "Attempts to use the store that failed.");

    public static Total Rejoins { get; } =
        NewTotal("rejoins", "{rejoin}", "Times that this node started afresh to rejoin.");

    /// <summary>The sum of <see cref="RunDuration"/>.</summary>
    public static double RunSeconds => TimeSpan.FromTicks(Interlocked.Read(ref runTicks)).TotalSeconds;

    public static void CountRun(double seconds)
    {
        RunDuration.Record(seconds);
        Interlocked.Add(ref runTicks, TimeSpan.FromSeconds(seconds).Ticks);
    }

    private static Total NewTotal(string name, string unit, string description) =>
        new(Meter.CreateCounter<long>($"actorportfolio.{name}", unit, description));

    /// <summary>A counter that the node can also read, to tell the cluster of it.</summary>
    internal sealed class Total(Counter<long> counter)
    {
        private long sum;

        public Counter<long> Counter => counter;

        public long Sum => Interlocked.Read(ref sum);

        public void Add(long count)
        {
            Interlocked.Add(ref sum, count);
            counter.Add(count);
        }
    }
}

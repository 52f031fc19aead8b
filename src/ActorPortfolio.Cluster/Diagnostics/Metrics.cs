using System.Diagnostics.Metrics;

namespace ActorPortfolio.Cluster.Diagnostics;

/// <summary>What dotnet-counters, OpenTelemetry or any other listener can read from a node.</summary>
internal static class Metrics
{
    public const string MeterName = "ActorPortfolio";

    private static readonly Meter Meter = new(MeterName, ProductVersion.Text);

    public static Counter<long> Epochs { get; } = Meter.CreateCounter<long>("actorportfolio.epochs", "{epoch}", "Epochs of chains and islands computed on this node.");

    public static Histogram<double> RunDuration { get; } = Meter.CreateHistogram<double>("actorportfolio.run.duration", "s", "The compute time of runs that ended on this node.");

    public static UpDownCounter<int> BusyThreads { get; } = Meter.CreateUpDownCounter<int>("actorportfolio.threads.busy", "{thread}", "Compute threads at work.");

    public static Counter<long> RunsRecorded { get; } = Meter.CreateCounter<long>("actorportfolio.runs.recorded", "{run}", "Runs written to the store, failed ones too.");

    public static Counter<long> RunsFailed { get; } = Meter.CreateCounter<long>("actorportfolio.runs.failed", "{run}", "Runs recorded as failed.");

    public static Counter<long> RunsReassigned { get; } = Meter.CreateCounter<long>("actorportfolio.runs.reassigned", "{run}", "Runs taken back from a worker that was lost or left.");

    public static Counter<long> Checkpoints { get; } = Meter.CreateCounter<long>("actorportfolio.checkpoints", "{checkpoint}", "Checkpoints written to the store.");

    public static Counter<long> StoreErrors { get; } = Meter.CreateCounter<long>("actorportfolio.store.errors", "{error}", "Attempts to use the store that failed.");

    public static Counter<long> Rejoins { get; } = Meter.CreateCounter<long>("actorportfolio.rejoins", "{rejoin}", "Times that this node started afresh to rejoin.");
}

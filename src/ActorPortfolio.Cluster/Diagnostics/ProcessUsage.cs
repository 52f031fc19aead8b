using System.Diagnostics;
using ActorPortfolio.Cluster.Wire;

namespace ActorPortfolio.Cluster.Diagnostics;

/// <summary>This process's memory, time and counters, as operators see them.</summary>
internal static class ProcessUsage
{
    // A busy worker reports hundreds of times a second, and asking the system for its memory reads a file.
    private const long FreshMilliseconds = 250;

    private static readonly DateTime Started = StartTime();
    private static Sample latest = Measure();

    public static NodeUsage Read()
    {
        var sample = Volatile.Read(ref latest);
        if (Environment.TickCount64 - sample.Taken > FreshMilliseconds)
        {
            sample = Measure();
            Volatile.Write(ref latest, sample);
        }

        return new NodeUsage
        {
            ResidentBytes = sample.ResidentBytes,
            HeapBytes = sample.HeapBytes,
            CpuSeconds = sample.CpuSeconds,
            UptimeSeconds = (DateTime.UtcNow - Started).TotalSeconds,
            RunSeconds = Metrics.RunSeconds,
            Rejoins = Metrics.Rejoins.Sum,
            RunsRecorded = Metrics.RunsRecorded.Sum,
            RunsFailed = Metrics.RunsFailed.Sum,
            RunsReassigned = Metrics.RunsReassigned.Sum,
            Checkpoints = Metrics.Checkpoints.Sum,
            StoreErrors = Metrics.StoreErrors.Sum,
        };
    }

    private static DateTime StartTime()
    {
        using var process = Process.GetCurrentProcess();
        return process.StartTime.ToUniversalTime();
    }

    private static Sample Measure() => new(
        Environment.TickCount64,
        Environment.WorkingSet,
        GC.GetTotalMemory(forceFullCollection: false),
        Environment.CpuUsage.TotalTime.TotalSeconds);

    private sealed record Sample(long Taken, long ResidentBytes, long HeapBytes, double CpuSeconds);
}

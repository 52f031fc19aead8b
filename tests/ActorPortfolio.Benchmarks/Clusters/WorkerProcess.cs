using System.Diagnostics;
using ActorPortfolio.Cluster;
using ActorPortfolio.Cluster.Nodes;
using Microsoft.Extensions.Logging.Abstractions;

namespace ActorPortfolio.Benchmarks.Clusters;

/// <summary>A one-thread worker of a rig in a process of its own, which is this program again.</summary>
internal sealed class WorkerProcess(Rig rig) : IDisposable
{
    public const string Flag = "--worker-of";

    private readonly Process process = Process.Start(
        new ProcessStartInfo(Environment.ProcessPath!, [Flag, rig.Address.ToString()])
        {
            RedirectStandardInput = true,
        })!;

    /// <summary>The process's side. Its standard input closes when the benchmark ends, however that happens.</summary>
    public static async Task WorkAsync(string seed)
    {
        using var stop = new CancellationTokenSource();
        var settings = new NodeSettings { Threads = 1, Seeds = [HostPort.Parse(seed, Flag)] };
        var node = ClusterNode.RunAsync(settings, NullLogger.Instance, stop.Token);
        await Console.In.ReadToEndAsync();
        await stop.CancelAsync();
        await node;
    }

    public void Dispose()
    {
        process.StandardInput.Close();
        process.WaitForExit();
        process.Dispose();
    }
}

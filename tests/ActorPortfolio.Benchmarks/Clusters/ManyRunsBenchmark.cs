using System.Diagnostics;
using ActorPortfolio.Testing;

namespace ActorPortfolio.Benchmarks.Clusters;

internal sealed class ManyRunsBenchmark : IBenchmark
{
    public string Name => "many-runs";

    public string Description => "100,000 simulated runs against 10,000 on an embedded node, stored and read back, with the peak memory.";

    public async Task RunAsync(string[] args)
    {
        using var folder = new ScratchFolder();
        await using var node = await Rig.EmbeddedAsync(folder, (plan, _) => new SimulatedSource(plan));
        Task<double> TimeAsync(int runs) => Rig.TimeAsync(node, SimulatedSource.PlanOf(runs), SimulatedSource.Data);

        // Long enough for the just-in-time compiler to finish, or the small experiment would look slow.
        await TimeAsync(50_000);
        var (small, large) = (Math.Min(await TimeAsync(10_000), await TimeAsync(10_000)), await TimeAsync(100_000));
        using var process = Process.GetCurrentProcess();
        Console.WriteLine($" 10,000 runs  {small:F2} s");
        Console.WriteLine($"100,000 runs  {large:F2} s, {large / small:F1} times as long; peak memory {process.PeakWorkingSet64 >> 20} MB");
    }
}

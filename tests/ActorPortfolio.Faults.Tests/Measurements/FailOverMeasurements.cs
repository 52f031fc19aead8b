namespace ActorPortfolio.Faults.Tests;

/// <summary>One cluster of three loses its active coordinator ten times, with TLS and the default timing.</summary>
[Collection(nameof(Measurements))]
public sealed class FailOverMeasurements
{
    private const int Losses = 10;

    [Measurement(Needs.Namespaces | Needs.Postgres)]
    public void FailOverAfterAKill() => Assert.InRange(Measure("kill", isSilent: false), 0, 7);

    /// <summary>As when its machine loses power: nothing tells the others, so both time-outs must pass.</summary>
    [Measurement(Needs.Namespaces | Needs.Postgres)]
    public void FailOverAfterSilence() => Assert.InRange(Measure("silence", isSilent: true), 0, 15);

    /// <returns>The median of the seconds until new runs were recorded.</returns>
    private static double Measure(string fault, bool isSilent)
    {
        using var bench = new Bench($"fail-over-after-{fault}");
        var layout = Layout.ThreeCoordinators with { OnMachines = true, CheckpointSeconds = "10", LogLevel = "info" };
        var cluster = new TestCluster(bench, layout);
        var spec = (Workload.Brief with { Repetitions = 10_000 }).Write(bench, 1);
        cluster.Client("experiment", "submit", spec).AwaitSuccess();
        var timings = Enumerable.Range(0, Losses).Select(_ => LoseTheActive(cluster, isSilent)).ToList();

        var resumed = timings.ConvertAll(timing => timing.Resumed);
        Bench.Record(
            Measurements.Figures,
            $"Fail-over after {fault}: new runs were recorded after a median of {Median(resumed):0.0} s "
            + $"({string.Join(", ", resumed.Order().Select(seconds => $"{seconds:0.0}"))}). Medians on the way: "
            + $"removed at {Median(timings.Select(timing => timing.Removed)):0.0} s, "
            + $"a successor at {Median(timings.Select(timing => timing.Succeeded)):0.0} s, "
            + $"its first write at {Median(timings.Select(timing => timing.Wrote)):0.0} s.");
        return Median(resumed);
    }

    private static Timing LoseTheActive(TestCluster cluster, bool isSilent)
    {
        cluster.AwaitWhole();
        var (victim, struck) = (cluster.Active, DateTime.UtcNow);
        double SecondsTo(DateTime time) => (time - struck).TotalSeconds;
        LogEvent First(string kind) =>
            Wait.For(kind, () => cluster.Events(kind).Where(one => one.Time > struck).MinBy(one => one.Time));

        if (isSilent)
        {
            victim.Process.Send(Signal.Stop);
        }
        else
        {
            victim.Kill();
        }

        // The first write may only hold what the workers had in hand. The second holds runs that ended after it.
        var taken = (int)First("experiment-started").Fields["runsDone"]!;
        cluster.Until("a first write", () => cluster.Store.RunsDone > taken);
        var (wrote, first) = (DateTime.UtcNow, cluster.Store.RunsDone);
        cluster.Until("a second write", () => cluster.Store.RunsDone > first);
        var timing = new Timing(
            SecondsTo(First("member-removed").Time),
            SecondsTo(First("coordinator-active").Time),
            SecondsTo(wrote),
            SecondsTo(DateTime.UtcNow));

        victim.Kill();
        victim.Start();
        return timing;
    }

    private static double Median(IEnumerable<double> values)
    {
        var sorted = values.Order().ToList();
        return (sorted[(sorted.Count - 1) / 2] + sorted[sorted.Count / 2]) / 2;
    }

    /// <summary>Seconds since the fault.</summary>
    private sealed record Timing(double Removed, double Succeeded, double Wrote, double Resumed);
}

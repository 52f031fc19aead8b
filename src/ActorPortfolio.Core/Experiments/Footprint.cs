using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Options;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Experiments;

/// <summary>The memory that an experiment takes on a node, estimated without building anything.</summary>
/// <param name="SharedBytes">The data and the market, which its runs share.</param>
/// <param name="RunBytes">What its largest run adds.</param>
/// <param name="CellsAtOnce">How many of its cells a node can keep ready, and so take in turn.</param>
internal sealed record Footprint(long SharedBytes, long RunBytes, int CellsAtOnce)
{
    private const int MostCellsAtOnce = 32;

    // The data arrives as bytes, is parsed into a record, and is copied from that.
    private const int CopiesOfData = 3;

    /// <summary>Of an experiment that an earlier release stored. It fits anywhere.</summary>
    public static Footprint Unknown { get; } = new(0, 0, 1);

    /// <summary>The largest market, with the options that would shrink it. The store does not keep this.</summary>
    private MemoryUse Market { get; init; } = MemoryUse.Nothing;

    private MemoryUse Run { get; init; } = MemoryUse.Nothing;

    public long LeastBytes => SharedBytes + RunBytes;

    public static Footprint Of(ExperimentPlan plan, MarketData data)
    {
        var largestMarket = MemoryUse.Nothing;
        var largestRun = MemoryUse.Nothing;
        var mostWindows = 1;
        foreach (var cell in plan.CellsAcross(MemoryUse.DependsOn))
        {
            Turns.Offer();
            var settings = plan.SettingsOf(cell);
            largestMarket = MemoryUse.Larger(largestMarket, MemoryUse.OfMarket(settings, data));
            largestRun = MemoryUse.Larger(largestRun, MemoryUse.OfRun(settings, data));
            mostWindows = Math.Max(mostWindows, plan.Cells[cell].Windows);
        }

        // Where markets differ, each run may have one of its own, beside those that are kept for later runs.
        var marketsDiffer = mostWindows > 1 || plan.Varies(name => OptionTable.Find(name).Group == OptionGroup.Market);
        var keptMarkets = marketsDiffer ? RunSource.FewestCached : 1;
        var ownMarket = marketsDiffer ? largestMarket.Bytes : 0;
        var dataBytes = (long)CopiesOfData * sizeof(double) * (data.Values.Length + (data.TradedCloses?.Length ?? 0));
        var searchesOfCell = plan.Repetitions > 1 ? mostWindows : 1;
        var cellsAtOnce = Math.Clamp(RunSource.CacheCapacity(data) / searchesOfCell, 1, MostCellsAtOnce);
        return new Footprint(dataBytes + (keptMarkets * largestMarket.Bytes), largestRun.Bytes + ownMarket, cellsAtOnce)
        {
            Market = largestMarket,
            Run = largestRun,
        };
    }

    /// <summary>
    /// Refuses a run whose team this process could not hold. The market is left out: its estimate errs on the high
    /// side, and a covariance that is too large is refused as it is allocated.
    /// </summary>
    /// <exception cref="InputException">The message names the options at fault.</exception>
    public static void RequireRoomHere(Settings settings, MarketData data)
    {
        var run = MemoryUse.OfRun(settings, data);
        var alone = new Footprint(0, run.Bytes, 1) { Run = run };
        alone.RequireRoom(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes, "this machine");
    }

    public Footprint WithoutRuns() => this with { RunBytes = 0, Run = MemoryUse.Nothing };

    /// <summary>How many runs fit into some memory at once.</summary>
    public int RunsWithin(long bytes) =>
        bytes < LeastBytes ? 0 : (int)Math.Clamp((bytes - SharedBytes) / Math.Max(1, RunBytes), 1, int.MaxValue);

    /// <summary>"128 MB", rounded up.</summary>
    public static string InMegabytes(long bytes) => $"{Whole((bytes + 999_999) / 1_000_000)} MB";

    /// <param name="bytes">The memory that there is for runs.</param>
    /// <param name="holder">Who has it, such as "this machine".</param>
    /// <exception cref="InputException">Not even one run fits.</exception>
    public void RequireRoom(long bytes, string holder)
    {
        if (LeastBytes > bytes)
        {
            var cause = MemoryUse.Larger(Market, Run).Cause;
            var cure = cause.Length > 0 ? $"Most of it is for {cause}" : "Use a node with more.";
            throw new InputException(
                $"A run needs about {InMegabytes(LeastBytes)} of memory, and {holder} has {InMegabytes(bytes)} for "
                + $"runs. {cure}");
        }
    }
}

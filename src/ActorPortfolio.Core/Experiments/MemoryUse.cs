using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Proofs.Rounds;
using ActorPortfolio.Proofs.Splits;
using ActorPortfolio.Runs.Building;
using ActorPortfolio.Search;
using ActorPortfolio.Search.Genetic;
using ActorPortfolio.Search.Memetic;
using static System.FormattableString;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Experiments;

/// <summary>An estimate of what a market or a run keeps in memory.</summary>
/// <param name="Bytes">The estimate.</param>
/// <param name="Cause">What takes most of it, and the options that would lower it.</param>
internal sealed record MemoryUse(long Bytes, string Cause)
{
    // The runtime, the actors and the messages in flight; and the share that the collector and the caches leave.
    private const long BytesOfProcess = 24_000_000;
    private const double UsableShare = 0.8;

    // Prices, returns, the returns packed for the covariance, and a scenario objective's table.
    private const int CopiesOfHistory = 4;

    // The matrix whose eigenvalues are found, a part of its sum, and the rotations that are kept.
    private const int MatricesOfSpectrum = 4;

    // A record and two arrays, and then an asset's number and weight for each holding.
    private const int BytesOfPortfolio = 96;
    private const int BytesOfHolding = sizeof(int) + sizeof(double);

    // Random portfolios hold this many assets, unless the limits ask for more.
    private const int UsualHoldings = 128;

    // A tuned schedule cools by about this much, in natural logarithms. Each stage has two levels and an end.
    private const double UsualCooling = 16;
    private const int BytesOfStage = 24;

    private static readonly HashSet<string> Options =
    [
        "assets", "exclude", "window", "step", "rebalance", "validate", "covariance", "benchmark", "benchmark-weights",
        "objective", "marr-screen", "l2", "shrinkage", "cash", "bounds", "max-short", "max-tracking-error",
        "min-assets", "max-assets", "max-weight", "algorithm", "chains", "islands", "population", "cooling",
        "team", "gap", "proof-nodes",
    ];

    public static MemoryUse Nothing { get; } = new(0, "");

    /// <summary>The memory that this process has for markets and runs, within any limit of its container.</summary>
    public static long Available { get; } =
        Math.Max(1, (long)(UsableShare * GC.GetGCMemoryInfo().TotalAvailableMemoryBytes) - BytesOfProcess);

    /// <summary>Whether an option changes an estimate.</summary>
    public static bool DependsOn(string option) => Options.Contains(option);

    public static MemoryUse Larger(MemoryUse one, MemoryUse other) => other.Bytes > one.Bytes ? other : one;

    /// <summary>Whether an error, or one behind it, is a lack of memory, which says nothing about the input.</summary>
    public static bool RanOut(Exception error) =>
        error is OutOfMemoryException || (error.InnerException is { } inner && RanOut(inner));

    public static MemoryUse OfMarket(Settings settings, MarketData data)
    {
        long assets = AssetsOf(settings, data);
        long periods = data.Kind == SeriesKind.Moments ? 0 : Math.Min(settings.Window ?? data.Rows, data.Rows);
        var isSpectral = settings.Market.Covariance is CovarianceKind.Factor or CovarianceKind.Nonlinear;
        var ofSpectrum = isSpectral ? MatricesOfSpectrum * Math.Min(assets, periods) * Math.Min(assets, periods) : 0;
        var ofHistory = CopiesOfHistory * assets * periods;
        var cure = settings.Market.Covariance == CovarianceKind.Factor ? "" : ", or use --covariance factor";
        return new MemoryUse(
            sizeof(double) * ((MatricesOf(settings) * assets * assets) + ofSpectrum + ofHistory),
            $"the covariance and history of {Counted(assets, "asset")}. "
            + $"Choose fewer with --assets or --exclude{cure}.");
    }

    public static MemoryUse OfRun(Settings settings, MarketData data)
    {
        var options = settings.Optimize;
        var assets = AssetsOf(settings, data);
        var hasMembers = (options.Chains ?? 1) + (options.Islands ?? 1) > 0;
        var members = hasMembers ? TeamBuilder.Members(AlgorithmTable.Of(options), options) : [];
        var team = OfTeam(members, HoldingsOf(options, assets));
        var scheduled = members.Where(member => !member.Algorithm.SearchesSets).Select(member => member.Parameters);
        var schedules = scheduled.Distinct().Select(OfSchedule).ToList();
        var schedule = schedules.Aggregate(Nothing, Larger) with { Bytes = schedules.Sum(one => one.Bytes) };

        // A descent or a solver works on a few lines of the covariance for each holding.
        var scratch = 4L * sizeof(double) * assets * HoldingsOf(options, assets);
        var proof = AlgorithmTable.Of(options).ProofUnder(options).IsLong ? OfLongProof(assets) : Nothing;
        return Larger(Larger(team, schedule), proof) with
        {
            Bytes = team.Bytes + schedule.Bytes + proof.Bytes + scratch,
        };
    }

    /// <summary>
    /// Its open nodes, and their copy in a checkpoint; then the tuner's table of pairs and its vectors.
    /// </summary>
    private static MemoryUse OfLongProof(int assets)
    {
        long tuned = Math.Min(assets, SplitTuner.MostAssets);
        return new MemoryUse(
            (2L * Round.MostOpenBytes) + (12 * tuned * tuned),
            "a long proof. Use --algorithm auto without --gap or --proof-nodes, or choose fewer assets.");
    }

    /// <summary>The matrices of all pairs of assets that are kept at once.</summary>
    private static int MatricesOf(Settings settings)
    {
        var options = settings.Optimize;
        var isRelative = ObjectiveTable.Tracks(options.Objective) || options.MaxTrackingError is not null;
        var ofTracking = (isRelative ? 1 : 0) + (options.Shrinkage > 0 ? 1 : 0) + (options.AutoShrinkage ? 3 : 0);
        if (settings.Market.Covariance == CovarianceKind.Factor)
        {
            return settings.Market.Benchmark is null ? 0 : ofTracking;
        }

        bool[] needsCopy =
        [
            options.MarrScreen,
            settings.BenchmarkWeightsFile is not null,
            settings.Market.Covariance == CovarianceKind.Nonlinear,
            options.Cash is not null,
            options.L2 > 0,
        ];
        return 1 + ofTracking + needsCopy.Count(needs => needs);
    }

    private static MemoryUse OfTeam(MemberPlan[] members, int holdings)
    {
        var sizes = members.Where(member => member.Kind == MemberKind.Island).Select(PopulationOf).ToList();
        var islands = sizes.Count;
        var size = sizes.DefaultIfEmpty().Max();
        var portfolios = (long)sizes.Sum() + (2 * (members.Length - islands));

        // The last barrier's generation lives on while the next is bred.
        var bytes = 2 * portfolios * (BytesOfPortfolio + ((long)BytesOfHolding * holdings));
        var each = $"with up to {Counted(holdings, "asset")} each";
        var areIslandsLarger = 2L * sizes.Sum() >= portfolios;
        return new MemoryUse(bytes, areIslandsLarger
            ? $"{Counted(islands, "island")} of {Whole(size)} portfolios, {each}. Lower --islands or --population."
            : $"{Counted(members.Length - islands, "chain")}, {each}. Lower --chains, or hold fewer assets.");
    }

    private static int PopulationOf(MemberPlan island) => island.Parameters.Population
        ?? (island.Algorithm.SearchesSets ? MemeticIsland.DefaultSize : GenpoSearch.DefaultSize);

    private static MemoryUse OfSchedule(SearchParameters parameters)
    {
        var stages = Math.Min(UsualCooling / -Math.Log(parameters.Cooling), int.MaxValue);
        return new MemoryUse(
            BytesOfStage * (long)stages, Invariant($"the temperatures of --cooling {parameters.Cooling}. Lower it."));
    }

    private static int AssetsOf(Settings settings, MarketData data)
    {
        var chosen = settings.Market.Assets.Count > 0 ? settings.Market.Assets.Count : data.Assets.Length;
        return Math.Clamp(Math.Min(chosen, data.Assets.Length - settings.Market.Exclude.Count), 1, data.Assets.Length);
    }

    private static int HoldingsOf(OptimizeOptions options, int assets)
    {
        var neededByCap = options.MaxWeight is > 0 and var cap ? Math.Min(1 / cap, assets) : 1;

        // With shorts nearly every asset is held.
        var least = options.AllowsShorts ? assets : Math.Max(options.MinAssets ?? 1, (int)neededByCap);
        return Math.Min(Math.Max(UsualHoldings, least), Math.Min(options.MaxAssets ?? assets, assets));
    }
}

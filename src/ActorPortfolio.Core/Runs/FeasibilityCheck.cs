using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs;

/// <summary>
/// The check that every answer passes before anyone sees it. It reads the user's options and the assets' names, and
/// shares nothing with the model that the engines work from. A NaN breaks whatever it touches.
/// </summary>
internal sealed class FeasibilityCheck
{
    private const double Tolerance = Tolerances.CheckedBreach;

    private readonly Market market;
    private readonly OptimizeOptions options;
    private readonly IReadOnlyList<Holding> holdings;
    private readonly Dictionary<string, double> weights = [];
    private readonly List<string> breaches = [];
    private AssetNames? names;

    private FeasibilityCheck(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings)
    {
        this.market = options.WithCashIn(market);
        this.options = options;
        this.holdings = holdings;
    }

    /// <summary>The limits that a portfolio breaks; empty for a feasible one.</summary>
    public static List<string> Breaches(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings)
    {
        var check = new FeasibilityCheck(market, options, holdings);
        check.CheckHoldings();
        check.CheckTotals();
        check.CheckTrades();
        check.CheckGroups();
        check.CheckExposures();
        return check.breaches;
    }

    /// <summary>Σ|weight − held| / 2, or null without current holdings.</summary>
    public static double? Turnover(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings) =>
        Changes(options.WithCashIn(market), options, holdings)?.Values.Sum(Math.Abs) / 2;

    private static OrderedDictionary<string, double>? Changes(
        Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings)
    {
        if (options.HeldIn(market) is not { } change)
        {
            return null;
        }

        foreach (var holding in holdings)
        {
            change[holding.Asset] = change.GetValueOrDefault(holding.Asset) - holding.Weight;
        }

        return change;
    }

    private static bool IsAtLeast(double? value, double? least, double scale = 1) =>
        least is null || value >= least - (scale * Tolerance);

    private static bool IsAtMost(double? value, double? most, double scale = 1) =>
        most is null || value <= most + (scale * Tolerance);

    private bool IsCash(string asset) => market.HasCash && asset == CashAsset.Name;

    private string Resolve(string name, string option) => (names ??= new AssetNames(market)).Resolve(name, option);

    private void CheckHoldings()
    {
        var ownBounds = options.Bounds.ToDictionary(own => Resolve(own.Asset, "--bounds"));
        foreach (var (asset, weight, _) in holdings)
        {
            Require(weights.TryAdd(asset, weight), $"{asset} is listed once");
            var own = ownBounds.GetValueOrDefault(asset) ?? new AssetBounds(asset);
            var general = IsCash(asset) ? new OptimizeOptions { MaxWeight = double.PositiveInfinity } : options;
            var hasSize = weight != 0 && IsAtLeast(Math.Abs(weight), own.BuyIn ?? general.MinWeight);
            Require(hasSize, $"--min-weight for {asset}");
            Require(own.Min is not null || weight >= -general.MaxShort * (1 + Tolerance), $"--max-short for {asset}");
            Require(own.Max is not null || IsAtMost(weight, general.MaxWeight ?? 1), $"--max-weight for {asset}");
        }

        foreach (var (asset, own) in ownBounds)
        {
            var weight = weights.GetValueOrDefault(asset);
            Require(IsAtLeast(weight, own.Min) && IsAtMost(weight, own.Max), $"--bounds for {asset}");
        }

        var count = holdings.Count(held => !IsCash(held.Asset));
        Require(IsAtLeast(count, options.MinAssets), "--min-assets");
        Require(IsAtMost(count, options.MaxAssets), "--max-assets");
    }

    private void CheckTotals()
    {
        int[] assets = [.. Enumerable.Range(0, market.Count).Where(asset => weights.ContainsKey(market.Assets[asset]))];
        var held = Array.ConvertAll(assets, asset => weights[market.Assets[asset]]);
        foreach (var asset in assets.Where(asset => options.MarrScreen && !market.IsCash(asset)))
        {
            Require(market.Means[asset] >= options.Marr, $"--marr-screen for {market.Assets[asset]}");
        }

        Require(assets.Length == weights.Count, "every holding is in the market");
        Require(Math.Abs(held.Sum() - options.Net) <= Tolerance, $"the weights add up to {Percent.Of(options.Net)}");
        Require(IsAtMost(held.Sum(Math.Abs), options.MaxGross), "--max-gross");
        Require(IsAtLeast(Vectors.SparseDot(market.Means, assets, held), options.MinReturn), "--min-return");
        if (options.MaxRisk is { } risk)
        {
            Require(IsAtMost(Math.Sqrt(market.Covariance.VarianceOf(assets, held)), risk), "--max-risk");
        }

        if (options.MaxTrackingError is { } error)
        {
            var measured = market.Benchmark?.Measure(assets, held, options.Net);
            Require(IsAtMost(measured?.TrackingError, error), "--max-tracking-error");
        }
    }

    private void CheckTrades()
    {
        var changes = Changes(market, options, holdings);
        var trades = changes?.Count(change => !IsCash(change.Key) && !(Math.Abs(change.Value) <= Tolerance));
        Require(IsAtMost(changes?.Values.Sum(Math.Abs) / 2, options.MaxTurnover), "--max-turnover");
        Require(IsAtMost(trades, options.MaxTrades), "--max-trades");
    }

    private void CheckGroups()
    {
        foreach (var group in options.Groups)
        {
            var members = group.Assets.Select(name => Resolve(name, "--groups")).ToHashSet();
            var weight = members.Sum(weights.GetValueOrDefault);
            var count = members.Count(asset => weights.ContainsKey(asset) && !IsCash(asset));
            var isWithinWeights = IsAtLeast(weight, group.Least) && IsAtMost(weight, group.Most);
            var isWithinCounts = IsAtLeast(count, group.MinAssets) && IsAtMost(count, group.MaxAssets);
            Require(isWithinWeights, $"the limits of group {group.Name}");
            Require(isWithinCounts, $"the count of group {group.Name}");
        }
    }

    private void CheckExposures()
    {
        foreach (var exposure in options.Exposures)
        {
            var scores = exposure.Scores;
            var total = scores.Sum(score => score.Value * weights.GetValueOrDefault(Resolve(score.Key, "--exposures")));
            var scale = scores.Select(score => Math.Abs(score.Value)).DefaultIfEmpty(1).Max();
            var isWithinLimits = IsAtLeast(total, exposure.Min, scale) && IsAtMost(total, exposure.Max, scale);
            Require(isWithinLimits, $"the limits of exposure {exposure.Name}");
        }
    }

    private void Require(bool holds, string limit)
    {
        if (!holds)
        {
            breaches.Add(limit);
        }
    }
}

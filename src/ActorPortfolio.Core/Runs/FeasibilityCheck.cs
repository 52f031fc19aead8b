using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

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

    private FeasibilityCheck(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings)
    {
        this.market = market;
        this.options = options;
        this.holdings = holdings;
    }

    /// <summary>The limits that a portfolio breaks; empty for a feasible one.</summary>
    public static List<string> Breaches(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings)
    {
        var check = new FeasibilityCheck(market, options, holdings);
        check.CheckHoldings();
        check.CheckTotals();
        check.CheckGroups();
        return check.breaches;
    }

    /// <summary>Σ|weight − held| / 2, or null without current holdings.</summary>
    public static double? Turnover(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings)
    {
        if (options.Holdings is null)
        {
            return null;
        }

        var change = HeldWeights.Of(options.Holdings, market);
        foreach (var holding in holdings)
        {
            change[holding.Asset] = change.GetValueOrDefault(holding.Asset) - holding.Weight;
        }

        return change.Values.Sum(Math.Abs) / 2;
    }

    private static bool IsAtLeast(double? value, double? least) => least is null || value >= least - Tolerance;

    private static bool IsAtMost(double? value, double? most) => most is null || value <= most + Tolerance;

    private void CheckHoldings()
    {
        foreach (var (asset, weight, _) in holdings)
        {
            Require(weights.TryAdd(asset, weight), $"{asset} is listed once");
            Require(weight > 0 && IsAtLeast(weight, options.MinWeight), $"--min-weight for {asset}");
            Require(IsAtMost(weight, options.MaxWeight ?? 1), $"--max-weight for {asset}");
        }

        Require(holdings.Count >= (options.MinAssets ?? 1), "--min-assets");
        Require(holdings.Count <= (options.MaxAssets ?? int.MaxValue), "--max-assets");
    }

    private void CheckTotals()
    {
        var known = 0;
        var total = 0.0;
        var expectedReturn = 0.0;
        for (var asset = 0; asset < market.Count; asset++)
        {
            if (weights.TryGetValue(market.Assets[asset], out var weight))
            {
                known++;
                total += weight;
                expectedReturn += weight * market.Means[asset];
                var passesScreen = !options.MarrScreen || market.Means[asset] >= options.Marr;
                Require(passesScreen, $"--marr-screen for {market.Assets[asset]}");
            }
        }

        Require(known == weights.Count, "every holding is in the market");
        Require(Math.Abs(total - 1) <= Tolerance, "the weights add up to 100%");
        Require(IsAtLeast(expectedReturn, options.MinReturn), "--min-return");
        Require(IsAtMost(Turnover(market, options, holdings), options.MaxTurnover), "--max-turnover");
    }

    private void CheckGroups()
    {
        AssetNames? names = null;
        foreach (var group in options.Groups)
        {
            names ??= new AssetNames(market);
            var members = group.Assets.Select(name => names.Resolve(name, "--groups")).Distinct();
            var weight = members.Sum(weights.GetValueOrDefault);
            var isWithinLimits = IsAtLeast(weight, group.MinWeight) && IsAtMost(weight, group.MaxWeight);
            Require(isWithinLimits, $"the limits of group {group.Name}");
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

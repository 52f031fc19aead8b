using ActorPortfolio.Markets;

namespace ActorPortfolio.Limits;

/// <summary>
/// The check that every answer passes before anyone sees it. It reads the user's options and the assets' names, and
/// shares nothing with the limits that the searches work from.
/// </summary>
internal static class FeasibilityCheck
{
    public const double Tolerance = 1e-9;

    /// <summary>The limits that a portfolio breaks; empty for a feasible one. A NaN breaks whatever it touches.</summary>
    public static List<string> Breaches(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings)
    {
        List<string> breaches = [];
        void Require(bool holds, string limit)
        {
            if (!holds)
            {
                breaches.Add(limit);
            }
        }

        var weights = new Dictionary<string, double>();
        foreach (var holding in holdings)
        {
            Require(weights.TryAdd(holding.Asset, holding.Weight), $"{holding.Asset} is listed once");
            Require(holding.Weight > 0 && holding.Weight >= (options.MinWeight ?? 0) - Tolerance, $"--min-weight for {holding.Asset}");
            Require(holding.Weight <= (options.MaxWeight ?? 1) + Tolerance, $"--max-weight for {holding.Asset}");
        }

        var (known, total, expectedReturn) = (0, 0.0, 0.0);
        for (var asset = 0; asset < market.Count; asset++)
        {
            if (weights.TryGetValue(market.Assets[asset], out var weight))
            {
                (known, total, expectedReturn) = (known + 1, total + weight, expectedReturn + (weight * market.Means[asset]));
                Require(!options.MarrScreen || market.Means[asset] >= options.Marr, $"--marr-screen for {market.Assets[asset]}");
            }
        }

        Require(known == weights.Count, "every holding is in the market");
        Require(Math.Abs(total - 1) <= Tolerance, "the weights add up to 100%");
        Require(holdings.Count >= (options.MinAssets ?? 1), "--min-assets");
        Require(holdings.Count <= (options.MaxAssets ?? int.MaxValue), "--max-assets");
        Require(options.MinReturn is not { } least || expectedReturn >= least - Tolerance, "--min-return");
        Require(options.MaxTurnover is not { } most || Turnover(market, options, holdings) <= most + Tolerance, "--max-turnover");

        var names = options.Groups.Count > 0 ? new AssetNames(market) : null;
        foreach (var group in options.Groups)
        {
            var weight = group.Assets.Select(name => names!.Resolve(name, "--groups")).Distinct().Sum(weights.GetValueOrDefault);
            Require(weight >= group.MinWeight - Tolerance && weight <= group.MaxWeight + Tolerance, $"the limits of group {group.Name}");
        }

        return breaches;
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
}

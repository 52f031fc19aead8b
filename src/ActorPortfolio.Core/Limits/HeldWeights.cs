using ActorPortfolio.Markets;

namespace ActorPortfolio.Limits;

/// <summary>Turns the holdings that a user gave into weights.</summary>
internal static class HeldWeights
{
    // Weights copied from a table are rounded, so their sum may pass 100% a little.
    private const double RoundingAllowance = 0.005;

    /// <summary>Weights by the data's own names, in the holdings' order. They add up to 1 at most; the rest is cash.</summary>
    /// <exception cref="InputException">A ticker is unknown, or the amounts cannot be a long-only portfolio.</exception>
    public static OrderedDictionary<string, double> Of(CurrentHoldings holdings, Market market)
    {
        var names = new AssetNames(market);
        var weights = new OrderedDictionary<string, double>();
        foreach (var (given, amount) in holdings.Amounts)
        {
            var name = names.Resolve(given, "--holdings");
            if (amount < 0)
            {
                throw new InputException($"--holdings gives '{name}' a negative amount. Portfolios are long-only: remove the short position.");
            }

            if (amount > 0)
            {
                weights[name] = weights.GetValueOrDefault(name) + ((double)amount * (holdings.Unit == HoldingUnit.Shares ? LastPrice(market, name) : 1));
            }
        }

        var total = weights.Values.Sum();
        if (holdings.Unit == HoldingUnit.Weight && total > 1 + RoundingAllowance)
        {
            throw new InputException($"The weights in --holdings add up to {Percent.Of(total)}. Give weights of at most 100% in all, or head the column 'shares' or 'value'.");
        }

        var divisor = holdings.Unit == HoldingUnit.Weight ? Math.Max(total, 1) : total;
        for (var i = 0; i < weights.Count; i++)
        {
            weights.SetAt(i, weights.GetAt(i).Value / divisor);
        }

        return weights;
    }

    private static double LastPrice(Market market, string name) =>
        market.Quotes?.GetValueOrDefault(name)?.Price
        ?? throw new InputException($"--holdings counts shares of '{name}', but the data has no price for it. Give the holdings as weights or values.");
}

using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Limits;

/// <summary>The one way from the holdings that a user gave to weights.</summary>
internal static class HeldWeights
{
    // Weights copied from a table are rounded, so their sum may pass 100% a little.
    private const double RoundingAllowance = 0.005;

    /// <summary>At the market's last prices.</summary>
    public static OrderedDictionary<string, double> Of(CurrentHoldings holdings, Market market)
    {
        if (market.Quotes is { } quotes)
        {
            HeldCurrencies.RefuseMixed(holdings, quotes);
        }

        return Of(holdings, new AssetNames(market), name => market.Quotes?.GetValueOrDefault(name)?.Price);
    }

    /// <summary>Weights by the data's own names, in the holdings' order. What they leave of 1 is cash.</summary>
    /// <param name="holdings">The amounts as given.</param>
    /// <param name="names">The data's names.</param>
    /// <param name="priceOf">What a share is valued at; null where it has no price.</param>
    /// <exception cref="InputException">A ticker is unknown, or the amounts are no long-only portfolio.</exception>
    public static OrderedDictionary<string, double> Of(
        CurrentHoldings holdings,
        AssetNames names,
        Func<string, double?> priceOf)
    {
        var weights = new OrderedDictionary<string, double>();
        foreach (var (name, amount) in Checked(holdings, names, name => priceOf(name) is not null))
        {
            var unitValue = holdings.Unit == HoldingUnit.Shares ? priceOf(name).GetValueOrDefault() : 1;
            weights[name] = weights.GetValueOrDefault(name) + ((double)amount * unitValue);
        }

        var total = weights.Values.Sum();
        var divisor = holdings.Unit == HoldingUnit.Weight ? Math.Max(total, 1) : total;
        for (var i = 0; i < weights.Count; i++)
        {
            weights.SetAt(i, weights.GetAt(i).Value / divisor);
        }

        return weights;
    }

    /// <summary>The amounts above zero, under the data's own names. A name may come more than once.</summary>
    /// <exception cref="InputException">A ticker is unknown, or the amounts are no long-only portfolio.</exception>
    public static List<KeyValuePair<string, decimal>> Checked(
        CurrentHoldings holdings,
        AssetNames names,
        Func<string, bool> hasPrice)
    {
        List<KeyValuePair<string, decimal>> amounts = [];
        foreach (var (given, amount) in holdings.Amounts)
        {
            var name = names.Resolve(given, "--holdings");
            if (amount < 0)
            {
                throw new InputException(
                    $"--holdings gives '{name}' a negative amount. "
                    + "Portfolios are long-only: remove the short position.");
            }

            if (amount == 0)
            {
                continue;
            }

            if (holdings.Unit == HoldingUnit.Shares && !hasPrice(name))
            {
                throw NoPrice(name);
            }

            amounts.Add(KeyValuePair.Create(name, amount));
        }

        var total = amounts.Sum(held => (double)held.Value);
        if (holdings.Unit == HoldingUnit.Weight && total > 1 + RoundingAllowance)
        {
            throw new InputException(
                $"The weights in --holdings add up to {Percent.Of(total)}. "
                + "Give weights of at most 100% in all, or head the column 'shares' or 'value'.");
        }

        return amounts;
    }

    private static InputException NoPrice(string name) =>
        new($"--holdings counts shares of '{name}', but the data has no price for it on the dates used. "
            + "Give the holdings as weights or values.");
}

using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Limits;

/// <summary>The one way from the holdings that a user gave to weights. A short position's is negative.</summary>
internal static class HeldWeights
{
    /// <summary>A leveraged book's sum drifts with prices. Beyond this multiple of its aim, it is a mistake.</summary>
    public const double MostDrift = 2;

    // Weights copied from a table are rounded, so their sum may pass 100% a little.
    private const double RoundingAllowance = 0.005;

    // Where longs and shorts cancel to less than this share of their sizes, their sum is no measure of the wealth.
    private const double LeastNetShare = 0.1;

    /// <summary>At the market's last prices.</summary>
    public static OrderedDictionary<string, double> Of(CurrentHoldings holdings, Market market, double net = 1)
    {
        if (market.Quotes is { } quotes)
        {
            HeldCurrencies.RefuseMixed(holdings, quotes);
        }

        return Of(holdings, new AssetNames(market), name => market.Quotes?.GetValueOrDefault(name)?.Price, net);
    }

    /// <summary>Weights by the data's own names, in the holdings' order. What they leave of 1 is cash.</summary>
    /// <param name="holdings">The amounts as given.</param>
    /// <param name="names">The data's names.</param>
    /// <param name="priceOf">What a share is valued at; null where it has no price.</param>
    /// <param name="net">What the portfolio's weights are to add up to.</param>
    /// <exception cref="InputException">A ticker is unknown, or the amounts are no portfolio.</exception>
    public static OrderedDictionary<string, double> Of(
        CurrentHoldings holdings,
        AssetNames names,
        Func<string, double?> priceOf,
        double net = 1)
    {
        var weights = new OrderedDictionary<string, double>();
        foreach (var (name, amount) in Checked(holdings, names, name => priceOf(name) is not null, net))
        {
            var unitValue = holdings.Unit == HoldingUnit.Shares ? priceOf(name) ?? 1 : 1;
            weights[name] = weights.GetValueOrDefault(name) + ((double)amount * unitValue);
        }

        var whole = AreRounded(holdings, net) ? Math.Max(weights.Values.Sum(), 1) : 1;
        var divisor = holdings.Unit == HoldingUnit.Weight ? whole : Wealth(holdings, names, weights, net);
        for (var i = 0; i < weights.Count; i++)
        {
            weights.SetAt(i, weights.GetAt(i).Value / divisor);
        }

        return weights;
    }

    /// <summary>
    /// The amounts other than zero, under the data's own names. A name may come more than once. <c>CASH</c> is among
    /// them only where the data has such an asset.
    /// </summary>
    /// <exception cref="InputException">A ticker is unknown, or the amounts are no portfolio.</exception>
    public static List<KeyValuePair<string, decimal>> Checked(
        CurrentHoldings holdings,
        AssetNames names,
        Func<string, bool> hasPrice,
        double net = 1)
    {
        List<KeyValuePair<string, decimal>> amounts = [];
        foreach (var (given, amount) in holdings.Amounts.Where(held => !IsUninvested(held.Key, holdings, names)))
        {
            var name = names.Resolve(given, "--holdings");
            if (amount == 0)
            {
                continue;
            }

            if (holdings.Unit == HoldingUnit.Shares && !hasPrice(name) && name != CashAsset.Name)
            {
                throw NoPrice(name);
            }

            amounts.Add(KeyValuePair.Create(name, amount));
        }

        if (holdings is { Unit: HoldingUnit.Weight, IsDerived: false })
        {
            RefuseExcess(amounts.Sum(held => (double)held.Value), AreRounded(holdings, net), net);
        }

        return amounts;
    }

    /// <summary>Whether weights that add up to more than 1 do so through rounding, and not through leverage.</summary>
    public static bool AreRounded(CurrentHoldings holdings, double net) =>
        net <= 1 && !holdings.IsDerived && !holdings.HasShorts;

    /// <summary>The amount of the rows <c>CASH</c> that <see cref="Checked"/> leaves out.</summary>
    public static decimal Uninvested(CurrentHoldings holdings, AssetNames names) =>
        holdings.Amounts.Where(held => IsUninvested(held.Key, holdings, names)).Sum(held => held.Value);

    /// <summary>CASH is money where the data lacks it, but among long shares it is a stock's ticker.</summary>
    private static bool IsUninvested(string name, CurrentHoldings holdings, AssetNames names) =>
        name == CashAsset.Name
        && names.Find(name) is null
        && (holdings.Unit != HoldingUnit.Shares || holdings.HasShorts);

    private static void RefuseExcess(double total, bool areRounded, double net)
    {
        var most = areRounded ? 1 : MostDrift * Math.Max(1, net);
        if (total > most + RoundingAllowance)
        {
            throw new InputException(
                $"The weights in --holdings add up to {Percent.Of(total)}. "
                + $"Give weights of at most {Percent.Of(most)} in all, or head the column 'shares' or 'value'.");
        }
    }

    /// <summary>The longs less the shorts, and any cash that is listed.</summary>
    private static double Wealth(
        CurrentHoldings holdings,
        AssetNames names,
        OrderedDictionary<string, double> values,
        double net)
    {
        var wealth = values.Values.Sum() + (double)Uninvested(holdings, names);
        var listsCash = holdings.Amounts.Any(held => held.Key == CashAsset.Name);
        var cancels = net <= 0 || wealth < LeastNetShare * values.Values.Sum(Math.Abs);
        var isWorthless = values.Count > 0 && wealth <= 0;
        if (isWorthless || (holdings.HasShorts && cancels && !listsCash))
        {
            throw new InputException(
                $"The positions in --holdings are worth {Phrases.Figure(wealth)} after the shorts, which does not "
                + "tell the wealth that they are weights of. Give them as weights, add a row CASH with the account's "
                + "cash, or give optimize the wealth as --budget.");
        }

        return wealth;
    }

    private static InputException NoPrice(string name) =>
        new($"--holdings counts shares of '{name}', but the data has no price for it on the dates used. "
            + "Give the holdings as weights or values.");
}

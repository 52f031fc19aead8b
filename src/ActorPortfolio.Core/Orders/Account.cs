using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using static System.FormattableString;

namespace ActorPortfolio.Orders;

/// <summary>What is held before trading, in shares at the last prices. The rest of the budget is cash.</summary>
internal sealed class Account
{
    private readonly IReadOnlyDictionary<string, Quote> quotes;

    /// <exception cref="InputException">There are no prices, a holding cannot be valued, or the holdings exceed the budget.</exception>
    public Account(Market market, decimal budget, CurrentHoldings? holdings)
    {
        quotes = market.Quotes ?? throw new InputException("--budget needs prices to count shares at, and this data holds none. Give a file of prices, or leave --budget out.");
        if (holdings is null)
        {
            return;
        }

        // Weights that add up to a little over 1 are rounded ones.
        var scale = holdings.Unit == HoldingUnit.Weight ? budget / Math.Max(1, holdings.Amounts.Sum(held => held.Value)) : 1;
        var names = new AssetNames(market);
        foreach (var (typed, amount) in holdings.Amounts.Where(held => held.Value > 0))
        {
            var asset = names.Resolve(typed, "--holdings");
            if (quotes.ContainsKey(asset))
            {
                Shares[asset] = Shares.GetValueOrDefault(asset) + (holdings.Unit == HoldingUnit.Shares ? amount : amount * scale / PriceOf(asset));
            }
            else if (holdings.Unit == HoldingUnit.Shares)
            {
                throw new InputException($"The shares of '{asset}' in --holdings have no price on the chosen dates. Give the holdings as weights or values.");
            }
            else
            {
                Unpriced.Add(KeyValuePair.Create(asset, decimal.Round(amount * scale, 8, MidpointRounding.ToZero)));
            }
        }

        if (holdings.Unit != HoldingUnit.Weight && decimal.Round(Worth(), 12) > budget)
        {
            var worth = decimal.Round(decimal.Round(Worth(), 12), 2, MidpointRounding.ToPositiveInfinity);
            throw new InputException(Invariant(
                $"The holdings are worth {worth:0.00}, more than --budget {budget}. The budget is all the money, holdings included: use --budget {worth:0.00} to rebalance, or {worth + budget:0.00} to add {budget} in cash."));
        }

        if (holdings.Unit != HoldingUnit.Shares)
        {
            RoundToWholeShares(budget);
        }
    }

    public SortedDictionary<string, decimal> Shares { get; } = new(StringComparer.Ordinal);

    /// <summary>The values of holdings that have no price on the chosen dates.</summary>
    public List<KeyValuePair<string, decimal>> Unpriced { get; } = [];

    /// <summary>Whether whole shares had to be guessed from weights or values.</summary>
    public bool IsEstimated { get; private set; }

    public decimal PriceOf(string asset) =>
        quotes[asset].Price is >= 1e-9 and <= 1e15 and var price
            ? (decimal)price
            : throw new InputException(Invariant($"The last price of '{asset}', {quotes[asset].Price}, is not one that shares can be counted at. Leave the asset out with --exclude."));

    public Quote QuoteOf(string asset) => quotes[asset];

    public decimal Worth() => Shares.Sum(held => held.Value * PriceOf(held.Key)) + Unpriced.Sum(held => held.Value);

    private void RoundToWholeShares(decimal budget)
    {
        var exact = Shares.Select(held => KeyValuePair.Create(held.Key, decimal.Round(held.Value, 12))).ToList();
        IsEstimated = exact.Exists(held => held.Value != decimal.Truncate(held.Value));
        exact.ForEach(held => Shares[held.Key] = decimal.Round(held.Value));
        if (Worth() > budget)
        {
            exact.ForEach(held => Shares[held.Key] = decimal.Floor(held.Value));
        }
    }
}

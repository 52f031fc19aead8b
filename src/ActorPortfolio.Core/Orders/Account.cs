using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using static System.FormattableString;

namespace ActorPortfolio.Orders;

/// <summary>What is held before trading, in shares at the last prices. The rest of the budget is cash.</summary>
internal sealed class Account
{
    private readonly IReadOnlyDictionary<string, Quote> quotes;
    private readonly decimal budget;

    /// <exception cref="InputException">The holdings cannot be valued, or exceed the budget.</exception>
    public Account(Market market, decimal budget, decimal lotSize, CurrentHoldings? holdings)
    {
        this.budget = budget;
        quotes = market.Quotes ?? throw new InputException(
            "--budget needs prices to count shares at, and this data holds none. "
            + "Give a file of prices, or leave --budget out.");
        if (holdings is null)
        {
            return;
        }

        var amounts = HeldWeights.Checked(holdings, new AssetNames(market), quotes.ContainsKey);

        // Weights that add up to a little over 1 are rounded ones.
        var scale = holdings.Unit == HoldingUnit.Weight ? budget / Math.Max(1, amounts.Sum(held => held.Value)) : 1;
        foreach (var (asset, amount) in amounts)
        {
            Add(asset, amount * scale, holdings.Unit);
        }

        if (holdings.Unit != HoldingUnit.Weight)
        {
            RefuseWorthAboveBudget();
        }

        Weights = [.. Values().Select(held => KeyValuePair.Create(held.Key, (double)(held.Value / budget)))];
        CashWeight = (double)(Math.Max(0, budget - decimal.Round(Worth(), 8)) / budget);
        if (holdings.Unit != HoldingUnit.Shares)
        {
            RoundShares(Math.Min(1, lotSize));
        }
    }

    public SortedDictionary<string, decimal> Shares { get; } = new(StringComparer.Ordinal);

    /// <summary>The values of holdings that have no price on the chosen dates.</summary>
    public List<KeyValuePair<string, decimal>> Unpriced { get; } = [];

    /// <summary>The holdings as they were given, before any rounding, as weights of the whole budget.</summary>
    public IReadOnlyList<KeyValuePair<string, double>> Weights { get; } = [];

    /// <summary>What <see cref="Weights"/> leave of 1.</summary>
    public double CashWeight { get; } = 1;

    /// <summary>Whether the shares had to be guessed from weights or values.</summary>
    public bool IsEstimated { get; private set; }

    public decimal PriceOf(string asset)
    {
        var price = quotes[asset].Price;
        if (price is >= 1e-9 and <= 1e15)
        {
            return (decimal)price;
        }

        throw new InputException(
            Invariant($"The last price of '{asset}', {price}, is not one that shares can be counted at. ")
            + "Leave the asset out with --exclude.");
    }

    public Quote QuoteOf(string asset) => quotes[asset];

    private IEnumerable<KeyValuePair<string, decimal>> Values() =>
        Shares.Select(held => KeyValuePair.Create(held.Key, held.Value * PriceOf(held.Key))).Concat(Unpriced);

    private decimal Worth() => Values().Sum(held => held.Value);

    private void Add(string asset, decimal sharesOrValue, HoldingUnit unit)
    {
        if (quotes.ContainsKey(asset))
        {
            var shares = unit == HoldingUnit.Shares ? sharesOrValue : sharesOrValue / PriceOf(asset);
            Shares[asset] = Shares.GetValueOrDefault(asset) + shares;
        }
        else
        {
            Unpriced.Add(KeyValuePair.Create(asset, decimal.Round(sharesOrValue, 8, MidpointRounding.ToZero)));
        }
    }

    private void RefuseWorthAboveBudget()
    {
        var worth = decimal.Round(Worth(), 12);
        if (worth <= budget)
        {
            return;
        }

        worth = decimal.Round(worth, 2, MidpointRounding.ToPositiveInfinity);
        throw new InputException(
            Invariant($"The holdings are worth {worth:0.00}, more than --budget {budget}. ")
            + Invariant($"The budget is all the money, holdings included: use --budget {worth:0.00} to rebalance, ")
            + Invariant($"or {worth + budget:0.00} to add {budget} in cash."));
    }

    /// <summary>To the nearest multiple of a share or of a smaller lot, or down if that passes the budget.</summary>
    private void RoundShares(decimal unit)
    {
        var units = Shares.Select(held => KeyValuePair.Create(held.Key, decimal.Round(held.Value / unit, 12))).ToList();
        IsEstimated = units.Exists(held => !decimal.IsInteger(held.Value));
        units.ForEach(held => Shares[held.Key] = decimal.Round(held.Value) * unit);
        if (Worth() > budget)
        {
            units.ForEach(held => Shares[held.Key] = decimal.Floor(held.Value) * unit);
        }
    }
}

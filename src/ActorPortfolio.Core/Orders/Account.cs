using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using static System.FormattableString;

namespace ActorPortfolio.Orders;

/// <summary>What is held before trading, in shares at the market's last prices. The rest of the budget is cash.</summary>
internal sealed class Account
{
    private readonly double[] prices;
    private readonly Dictionary<string, int> columns;
    private readonly Market market;

    /// <exception cref="InputException">There are no prices, a holding cannot be valued, or the holdings exceed the budget.</exception>
    public Account(Market market, decimal budget, CurrentHoldings? holdings)
    {
        this.market = market;
        prices = market.LastPrices ?? throw new InputException("--budget needs prices to count shares at, and this data holds none. Give a file of prices, or leave --budget out.");
        columns = market.Assets.Index().ToDictionary(asset => asset.Item, asset => asset.Index, StringComparer.Ordinal);
        if (holdings is null)
        {
            return;
        }

        // Weights that add up to a little over 1 are rounded ones.
        var scale = holdings.Unit == HoldingUnit.Weight ? budget / Math.Max(1, holdings.Amounts.Sum(held => held.Value)) : 1;
        foreach (var (typed, amount) in holdings.Amounts.Where(held => held.Value > 0))
        {
            if (Find(market.Assets, typed) is { } asset)
            {
                Shares[asset] = Shares.GetValueOrDefault(asset) + (holdings.Unit == HoldingUnit.Shares ? amount : amount * scale / PriceOf(asset));
            }
            else
            {
                Unpriced.Add(KeyValuePair.Create(LeftOutName(typed, holdings.Unit), decimal.Round(amount * scale, 8, MidpointRounding.ToZero)));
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

    /// <summary>The values of holdings that the market left out.</summary>
    public List<KeyValuePair<string, decimal>> Unpriced { get; } = [];

    /// <summary>Whether whole shares had to be guessed from weights or values.</summary>
    public bool IsEstimated { get; private set; }

    public decimal PriceOf(string asset) =>
        prices[columns[asset]] is >= 1e-9 and <= 1e15 and var price
            ? (decimal)price
            : throw new InputException(Invariant($"The last price of '{asset}', {prices[columns[asset]]}, is not one that shares can be counted at. Leave the asset out with --exclude."));

    public decimal Worth() => Shares.Sum(held => held.Value * PriceOf(held.Key)) + Unpriced.Sum(held => held.Value);

    private static string? Find(IReadOnlyList<string> names, string typed) =>
        names.FirstOrDefault(name => name == typed) ?? names.FirstOrDefault(name => name.Equals(typed, StringComparison.OrdinalIgnoreCase));

    private string LeftOutName(string typed, HoldingUnit unit) =>
        Find(market.LeftOut, typed) is not { } name ? throw new InputException($"--holdings names '{typed}', which is not in the market.{Spelling.Suggest(typed, market.Assets)}")
        : unit == HoldingUnit.Shares ? throw new InputException($"The shares of '{name}' in --holdings have no price, since the market leaves it out. Give the holdings as weights or values.")
        : name;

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

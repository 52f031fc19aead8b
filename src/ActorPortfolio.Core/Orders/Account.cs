using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using static System.FormattableString;

namespace ActorPortfolio.Orders;

/// <summary>What is held before trading, in shares at the last prices. The rest of the budget is cash.</summary>
internal sealed class Account
{
    private readonly IReadOnlyDictionary<string, Quote> quotes;
    private readonly decimal budget;

    // Before any rounding of shares.
    private readonly decimal givenWorth;

    /// <exception cref="InputException">The holdings cannot be valued, or exceed the budget.</exception>
    public Account(Market market, decimal budget, decimal lotSize, OptimizeOptions options)
    {
        this.budget = budget;
        quotes = market.Quotes ?? throw new InputException(
            "--budget needs prices to count shares at, and this data holds none. "
            + "Give a file of prices, or leave --budget out.");
        if (options.Holdings is not { } holdings)
        {
            return;
        }

        var hasCash = options.Cash is not null;
        var names = hasCash
            ? new AssetNames([.. market.Assets, .. market.LeftOut, CashAsset.Name], "the market")
            : new AssetNames(market);
        var amounts = HeldWeights.Checked(holdings, names, quotes.ContainsKey, options.Net);
        var whole = HeldWeights.AreRounded(holdings, options.Net) ? Math.Max(1, amounts.Sum(held => held.Value)) : 1;
        var scale = holdings.Unit == HoldingUnit.Weight ? budget / whole : 1;
        var listedCash = HeldWeights.Uninvested(holdings, names);
        foreach (var (asset, amount) in amounts)
        {
            if (hasCash && asset == CashAsset.Name)
            {
                listedCash += amount;
            }
            else
            {
                Add(asset, amount * scale, holdings.Unit);
            }
        }

        // A leveraged book is worth more than its wealth, by a loan that only a row of cash would tell.
        var hasUnlistedLoan = options.Net > 1 && listedCash == 0;
        if (holdings.Unit != HoldingUnit.Weight)
        {
            RefuseWorthAboveBudget(listedCash, hasUnlistedLoan ? options.Net : null);
        }

        Weights = [.. Values().Select(held => KeyValuePair.Create(held.Key, (double)(held.Value / budget)))];
        givenWorth = decimal.Round(Worth(), 8);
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

    /// <summary>Whether the shares had to be guessed from weights or values.</summary>
    public bool IsEstimated { get; private set; }

    /// <summary>What <see cref="Weights"/> lack of the sum that they are to have.</summary>
    public double Uninvested(double net) => (double)(Math.Max(0, ((decimal)net * budget) - givenWorth) / budget);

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

    /// <param name="listedCash">The cash that the holdings list; negative for a loan.</param>
    /// <param name="leverage">The multiple of the budget that they should be near, if they hide a loan.</param>
    private void RefuseWorthAboveBudget(decimal listedCash, double? leverage)
    {
        var worth = decimal.Round(Worth() + listedCash, 12);
        if (worth <= budget * (decimal)(HeldWeights.MostDrift * leverage ?? 1))
        {
            return;
        }

        worth = decimal.Round(worth, 2, MidpointRounding.ToPositiveInfinity);
        if (leverage is { } net)
        {
            throw new InputException(
                Invariant($"The holdings are worth {worth:0.00}, far more than --net {net} times --budget {budget}. ")
                + Invariant($"The budget is the holdings less the loan, which is about {worth / (decimal)net:0.00}."));
        }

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
        if (givenWorth <= budget && Worth() > budget)
        {
            units.ForEach(held => Shares[held.Key] = decimal.Floor(held.Value) * unit);
        }
    }
}

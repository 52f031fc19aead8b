using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Orders;

/// <summary>Money can be counted only in one currency.</summary>
internal static class OneCurrency
{
    /// <summary>Refuses a budget, or holdings counted in shares, that would add up several currencies.</summary>
    /// <exception cref="InputException">The message names the currencies and their assets.</exception>
    public static void Require(MarketData data, Settings settings)
    {
        if (data is not { Kind: SeriesKind.Prices, Currencies: not null })
        {
            return;
        }

        var quotes = Quote.Latest(data, settings.Market);
        var holdings = settings.Optimize.Holdings;
        HeldCurrencies.RefuseMixed(holdings, quotes);
        if (settings.Budget is null)
        {
            return;
        }

        // What is held is sold at its own price, even if the options leave it out.
        var chosen = MarketSelection.Assets(data, settings.Market).Select(asset => data.Assets[asset]);
        if (MixedCurrencies.Describe(chosen.Union(HeldCurrencies.Priced(holdings, quotes)), quotes) is { } mixture)
        {
            throw new InputException(
                $"--budget is one sum of money, but the prices are in several currencies: {mixture}. "
                + "Convert the prices to one currency, or choose the assets of one with --assets.");
        }
    }
}

using ActorPortfolio.Limits;
using ActorPortfolio.Options;
using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Keeps prices in several currencies from being added up. Pence (GBp) and pounds (GBP) are two.</summary>
internal static class MixedCurrencies
{
    /// <summary>Refuses a budget, or holdings counted in shares, that would add up several currencies.</summary>
    /// <exception cref="InputException">The message names the currencies and their assets.</exception>
    public static void Refuse(MarketData data, Settings settings)
    {
        if (data is not { Kind: SeriesKind.Prices, Currencies: not null })
        {
            return;
        }

        var quotes = Quote.Latest(data, settings.Market);
        var holdings = settings.Optimize.Holdings;
        RefuseShares(holdings, quotes);
        if (settings.Budget is null)
        {
            return;
        }

        // What is held is sold at its own price, even if the options leave it out.
        var chosen = MarketSelection.Assets(data, settings.Market).Select(asset => data.Assets[asset]);
        if (Describe(chosen.Union(Held(holdings, quotes)), quotes) is { } mixture)
        {
            throw new InputException(
                $"--budget is one sum of money, but the prices are in several currencies: {mixture}. "
                + "Convert the prices to one currency, or choose the assets of one with --assets.");
        }
    }

    /// <summary>Refuses numbers of shares whose values would be added up across currencies.</summary>
    /// <exception cref="InputException">The message names the currencies and their assets.</exception>
    public static void RefuseShares(CurrentHoldings? holdings, IReadOnlyDictionary<string, Quote> quotes)
    {
        if (holdings is { Unit: HoldingUnit.Shares } && Describe(Held(holdings, quotes), quotes) is { } mixture)
        {
            throw new InputException(
                $"--holdings counts shares, but their prices are in several currencies: {mixture}. "
                + "Convert the prices to one currency, or give the holdings as weights.");
        }
    }

    /// <summary>Warns if the assets that are kept are not all in one currency.</summary>
    public static void Warn(MarketData data, string[] kept, List<string> warnings)
    {
        if (data.Currencies is not { } currencies)
        {
            return;
        }

        var names = new HashSet<string>(kept, StringComparer.Ordinal);
        if (Describe(data.Assets.Zip(currencies).Where(asset => names.Contains(asset.First))) is { } mixture)
        {
            warnings.Add(
                $"The assets are in several currencies: {mixture}. Each return is in its own, so moves of exchange "
                + "rates are left out, and shares cannot be counted. Convert the data to one currency.");
        }
    }

    /// <summary>"USD (A and B) and EUR (C)"; null unless there are several currencies.</summary>
    public static string? Describe(IEnumerable<(string Asset, string Currency)> assets)
    {
        var groups = assets
            .Where(asset => asset.Currency.Length > 0)
            .GroupBy(asset => asset.Currency, asset => asset.Asset)
            .ToList();
        var areOne = groups.TrueForAll(one => groups.TrueForAll(other => MayBeSame(one.Key, other.Key)));
        return areOne ? null : Listed(groups.ConvertAll(group => $"{group.Key} ({Listed([.. group])})"));
    }

    /// <summary>Whether two spellings can mean one currency, as $ and MXN can.</summary>
    public static bool MayBeSame(string one, string other) =>
        one == other || IsSignOf(one, other) || IsSignOf(other, one);

    private static bool IsSignOf(string sign, string code) => sign switch
    {
        "$" => code is "USD" or "CAD" or "AUD" or "NZD" or "HKD" or "SGD" or "TWD" or "MXN" or "ARS" or "CLP" or "COP"
            or "UYU" or "BRL",
        "¥" => code is "JPY" or "CNY",
        "kr" => code is "SEK" or "NOK" or "DKK" or "ISK",
        _ => false,
    };

    private static string? Describe(IEnumerable<string> names, IReadOnlyDictionary<string, Quote> quotes) =>
        Describe(names.Where(quotes.ContainsKey).Select(name => (name, quotes[name].Currency)));

    // A name without a price is left to the check that explains it.
    private static IEnumerable<string> Held(CurrentHoldings? holdings, IReadOnlyDictionary<string, Quote> quotes)
    {
        string[] priced = [.. quotes.Keys];
        var names = new AssetNames(priced, "the data");
        foreach (var (name, amount) in holdings?.Amounts ?? [])
        {
            if (amount > 0 && names.Find(name) is { } index)
            {
                yield return priced[index];
            }
        }
    }
}

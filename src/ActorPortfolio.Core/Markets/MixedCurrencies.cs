using static ActorPortfolio.Text.Phrases;

namespace ActorPortfolio.Markets;

/// <summary>Keeps prices in several currencies from being added up. Pence (GBp) and pounds (GBP) are two.</summary>
internal static class MixedCurrencies
{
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

    /// <summary>The same for the quotes of some assets.</summary>
    public static string? Describe(IEnumerable<string> names, IReadOnlyDictionary<string, Quote> quotes) =>
        Describe(names.Where(quotes.ContainsKey).Select(name => (name, quotes[name].Currency)));
}

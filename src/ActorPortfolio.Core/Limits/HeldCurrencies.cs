using ActorPortfolio.Markets;

namespace ActorPortfolio.Limits;

/// <summary>Keeps the values of shares in several currencies from being added up.</summary>
internal static class HeldCurrencies
{
    /// <summary>Refuses numbers of shares whose values would be added up across currencies.</summary>
    /// <exception cref="InputException">The message names the currencies and their assets.</exception>
    public static void RefuseMixed(CurrentHoldings? holdings, IReadOnlyDictionary<string, Quote> quotes)
    {
        var countsShares = holdings is { Unit: HoldingUnit.Shares };
        if (countsShares && MixedCurrencies.Describe(Priced(holdings, quotes), quotes) is { } mixture)
        {
            throw new InputException(
                $"--holdings counts shares, but their prices are in several currencies: {mixture}. "
                + "Convert the prices to one currency, or give the holdings as weights.");
        }
    }

    /// <summary>The holdings that have a price. A name without one is left to the check that explains it.</summary>
    public static IEnumerable<string> Priced(CurrentHoldings? holdings, IReadOnlyDictionary<string, Quote> quotes)
    {
        string[] priced = [.. quotes.Keys];
        var names = new AssetNames(priced, "the data");
        foreach (var (name, amount) in holdings?.Amounts ?? [])
        {
            if (amount != 0 && names.Find(name) is { } index)
            {
                yield return priced[index];
            }
        }
    }
}

using ActorPortfolio.Markets;
using ActorPortfolio.Options;

namespace ActorPortfolio.Limits;

/// <summary>Matches the tickers of a mandate to a market: exactly where that works, else in any letter case.</summary>
internal sealed class AssetNames
{
    private readonly HashSet<string> exact;
    private readonly HashSet<string> anyCase;

    public AssetNames(Market market)
    {
        exact = [.. market.Assets, .. market.LeftOut];
        anyCase = new HashSet<string>(market.Assets.Concat(market.LeftOut), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The data's own spelling of a name, which may be of an asset that the market left out.</summary>
    /// <exception cref="InputException">The data has no such asset.</exception>
    public string Resolve(string name, string option) =>
        exact.Contains(name) ? name
        : anyCase.TryGetValue(name, out var spelled) ? spelled
        : throw new InputException(
            $"{option} names '{name}', which is not in the market.{Spelling.Suggest(name, exact.Order(StringComparer.Ordinal))} Correct the name, remove it, or add its prices.");
}

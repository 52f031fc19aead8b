using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Options;

/// <summary>Figures that a mandate gives by name, such as scores or risk budgets.</summary>
internal static class AssetFigures
{
    /// <summary>One for each asset of a market. Cash has 0 unless it is given; those left out need none.</summary>
    /// <param name="figures">By the names as typed.</param>
    /// <param name="market">The assets that may be held.</param>
    /// <param name="source">What messages call the figures' source.</param>
    /// <param name="noun">What they call one figure.</param>
    /// <exception cref="InputException">A name is unknown or repeated, or an asset has no finite figure.</exception>
    public static double[] InOrder(
        IReadOnlyList<KeyValuePair<string, double>> figures, Market market, string source, string noun)
    {
        var names = new AssetNames(market);
        var given = new double?[market.Count];
        foreach (var (name, figure) in figures)
        {
            var asset = names.IndexOf(name, source);
            if (asset >= market.Count)
            {
                continue;
            }

            if (given[asset] is not null || !double.IsFinite(figure))
            {
                throw new InputException($"{source} must give {market.Assets[asset]} one finite {noun}. Correct it.");
            }

            given[asset] = figure;
        }

        string[] missing = [.. market.Assets.Where((_, asset) => given[asset] is null && !market.IsCash(asset))];
        if (missing is not [])
        {
            throw new InputException(
                $"{source} gives no {noun} for {Phrases.Listed(missing)}. Add one for each, "
                + $"or leave them out with {Phrases.Exclude(missing)}.");
        }

        return Array.ConvertAll(given, figure => figure ?? 0);
    }
}

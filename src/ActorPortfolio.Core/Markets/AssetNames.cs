using ActorPortfolio.Text;

namespace ActorPortfolio.Markets;

/// <summary>
/// The one matching of typed tickers to the data's own. Letter case matters only between names that differ in
/// nothing else.
/// </summary>
internal sealed class AssetNames
{
    private const int Ambiguous = -1;

    private readonly IReadOnlyList<string> names;
    private readonly string source;
    private readonly Dictionary<string, int> exact = new(StringComparer.Ordinal);
    private readonly Dictionary<string, int> anyCase = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="names">The data's names.</param>
    /// <param name="source">What messages call the data.</param>
    public AssetNames(IReadOnlyList<string> names, string source)
    {
        this.names = names;
        this.source = source;
        for (var index = 0; index < names.Count; index++)
        {
            exact[names[index]] = index;
            var key = Accents.Joined(names[index]);
            anyCase[key] = anyCase.ContainsKey(key) ? Ambiguous : index;
        }
    }

    /// <summary>The market's assets in their order, then those that it left out, which a mandate may name.</summary>
    public AssetNames(Market market)
        : this([.. market.Assets, .. market.LeftOut], "the market")
    {
    }

    /// <summary>The name's place in the data, or null where it has none.</summary>
    public int? Find(string name)
    {
        if (exact.TryGetValue(name, out var index))
        {
            return index;
        }

        return anyCase.TryGetValue(Accents.Joined(name), out index) && index != Ambiguous ? index : null;
    }

    /// <param name="name">The name as typed.</param>
    /// <param name="option">The option that it came from, for the message.</param>
    /// <exception cref="InputException">The data has no such asset.</exception>
    public int IndexOf(string name, string option) =>
        Find(name) ?? throw new InputException(
            $"{option} names '{name}', which is not in {source}.{Hint(name)} "
            + "Correct the name, remove it, or add its prices.");

    /// <summary>The data's own spelling of a name.</summary>
    /// <exception cref="InputException">The data has no such asset.</exception>
    public string Resolve(string name, string option) => names[IndexOf(name, option)];

    /// <summary>A sentence that suggests the nearest name, or else shows the first few.</summary>
    public string Hint(string name)
    {
        var suggestion = Spelling.Suggest(name, names);
        return suggestion.Length > 0 ? suggestion : $" It holds {Phrases.Listed(names)}.";
    }
}

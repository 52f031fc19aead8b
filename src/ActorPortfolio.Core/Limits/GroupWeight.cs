using ActorPortfolio.Markets;

namespace ActorPortfolio.Limits;

/// <summary>A limited group as it was read, and its weight in a portfolio, so that a user can check both.</summary>
internal sealed record GroupWeight(string Name, int Assets, double MinWeight, double Weight, double MaxWeight)
{
    public static GroupWeight[] Of(Market market, IReadOnlyList<AssetGroup> groups, IReadOnlyList<Holding> holdings)
    {
        var names = new AssetNames(market);
        return
        [
            .. groups.Where(group => group.MinWeight > 0 || group.MaxWeight < 1).Select(group =>
            {
                var members = group.Assets.Select(name => names.Resolve(name, "--groups")).ToHashSet();
                return new GroupWeight(group.Name, members.Count, group.MinWeight, holdings.Sum(held => members.Contains(held.Asset) ? held.Weight : 0), group.MaxWeight);
            }),
        ];
    }
}

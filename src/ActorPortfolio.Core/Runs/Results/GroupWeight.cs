using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Runs.Results;

/// <summary>A limited group as it was read, and its weight in a portfolio, so that a user can check both.</summary>
internal sealed record GroupWeight(string Name, int Assets, double MinWeight, double Weight, double MaxWeight)
{
    public static GroupWeight[] Of(Market market, IReadOnlyList<AssetGroup> groups, IReadOnlyList<Holding> holdings)
    {
        var names = new AssetNames(market);
        var limited = groups.Where(group => group.MinWeight > 0 || group.MaxWeight < 1);
        return [.. limited.Select(group => Of(group, names, holdings))];
    }

    private static GroupWeight Of(AssetGroup group, AssetNames names, IReadOnlyList<Holding> holdings)
    {
        var members = group.Assets.Select(name => names.Resolve(name, "--groups")).ToHashSet();
        var weight = holdings.Where(held => members.Contains(held.Asset)).Sum(held => held.Weight);
        return new GroupWeight(group.Name, members.Count, group.MinWeight, weight, group.MaxWeight);
    }
}

using ActorPortfolio.Limits;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Runs;

/// <summary>A limited group as it was read, and its place in a portfolio, so that a user can check both.</summary>
/// <param name="Group">Its limits.</param>
/// <param name="Assets">The number of its members.</param>
/// <param name="Held">The number of those that are held.</param>
/// <param name="Weight">Their weights together.</param>
internal sealed record GroupWeight(AssetGroup Group, int Assets, int Held, double Weight)
{
    /// <summary>Null where there is none, which takes shorts: without them it is 0.</summary>
    public double? MinWeight { get; private init; }

    /// <summary>Null where there is none, which takes shorts or leverage: without them it is 1.</summary>
    public double? MaxWeight { get; private init; }

    public static GroupWeight[] Of(Market market, OptimizeOptions options, IReadOnlyList<Holding> holdings)
    {
        var names = new AssetNames(options.WithCashIn(market));
        return [.. options.Groups.Where(group => group.IsLimited(options.IsLeveraged)).Select(Weigh)];

        GroupWeight Weigh(AssetGroup group)
        {
            var members = group.Assets.Select(name => names.Resolve(name, "--groups")).ToHashSet();
            var held = holdings.Where(holding => members.Contains(holding.Asset)).ToList();
            return new GroupWeight(group, members.Count, held.Count, held.Sum(holding => holding.Weight))
            {
                MinWeight = options.AllowsShorts ? group.Least : group.MinWeight,
                MaxWeight = options.IsLeveraged ? group.Most : group.MaxWeight,
            };
        }
    }
}

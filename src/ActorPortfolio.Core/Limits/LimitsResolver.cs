using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Limits;

/// <summary>Turns options into <see cref="PortfolioLimits"/>, refusing the clashes that counting alone shows.</summary>
internal static class LimitsResolver
{
    /// <summary>Without some floor, a minimum count would be met by weights too small to buy or even to print.</summary>
    public const double TokenWeight = 1e-4;

    /// <param name="market">The user's market.</param>
    /// <param name="universe">The part of it that may be held.</param>
    /// <param name="options">The limits as given, with the objective's defaults filled in.</param>
    public static PortfolioLimits Resolve(Market market, Market universe, OptimizeOptions options)
    {
        var cap = options.MaxWeight ?? 1;
        var needed = FewestAt(cap, 1);
        var floor = options.MinWeight is > 0 and var given ? given : options.MinAssets > needed ? Math.Min(TokenWeight, 1.0 / options.MinAssets.Value) : 0;
        var allowed = floor > 0 ? (int)Math.Min(Math.Floor((1 + PortfolioLimits.Dust) / floor), int.MaxValue) : int.MaxValue;
        RefuseClashingCounts(options, universe.Count, needed, allowed, floor, cap);

        var names = options.Groups.Count > 0 ? new AssetNames(market) : null;
        List<LinearLimit> rows = options.MinReturn is { } least ? [LinearLimit.MinimumReturn(universe.Means, least)] : [];
        foreach (var group in options.Groups)
        {
            var members = group.Assets.Select(name => names!.Resolve(name, "--groups")).ToHashSet();
            if (!(group.MinWeight >= 0 && group.MinWeight <= group.MaxWeight && group.MinWeight <= 1))
            {
                throw new InputException(
                    $"Group '{group.Name}' has a minimum of {Percent.Of(group.MinWeight)} and a maximum of {Percent.Of(group.MaxWeight)}. Give 0% ≤ minimum ≤ maximum ≤ 100%.");
            }

            if (group.MinWeight > 0 || group.MaxWeight < 1)
            {
                rows.Add(new LinearLimit(
                    group.Name,
                    [.. universe.Assets.Select(name => members.Contains(name) ? 1.0 : 0)],
                    group.MinWeight > 0 ? group.MinWeight : double.NegativeInfinity,
                    group.MaxWeight < 1 ? group.MaxWeight : double.PositiveInfinity));
            }
        }

        var mostAssets = Math.Min(Math.Min(options.MaxAssets ?? int.MaxValue, universe.Count), allowed);
        return new PortfolioLimits(universe.Count, Math.Max(options.MinAssets ?? 1, needed), mostAssets, floor, cap, [.. rows], TurnoverOf(market, universe, options));
    }

    /// <summary>The fewest assets that can carry a total weight under the cap.</summary>
    public static int FewestAt(double cap, double total) => (int)Math.Clamp(Math.Ceiling((total - PortfolioLimits.Dust) / cap), 0, int.MaxValue);

    private static TurnoverLimit? TurnoverOf(Market market, Market universe, OptimizeOptions options)
    {
        var held = options.Holdings is null ? null : HeldWeights.Of(options.Holdings, market);
        return options.MaxTurnover is not { } most ? null
            : held is null ? throw new InputException("--max-turnover needs the portfolio that you hold now. Give it with --holdings FILE.")
            : most >= 1 ? null
            : new TurnoverLimit([.. universe.Assets.Select(name => held.GetValueOrDefault(name))], Math.Max(1 - held.Values.Sum(), 0), most);
    }

    private static void RefuseClashingCounts(OptimizeOptions options, int count, int needed, int allowed, double floor, double cap)
    {
        var available = options.MarrScreen ? $"--marr-screen leaves {count}" : $"the market has {count}";
        var clash =
            floor > cap ? $"--min-weight {Percent.Of(floor)} is above --max-weight {Percent.Of(cap)}. Lower the first or raise the second."
            : options.MinAssets > options.MaxAssets ? $"--min-assets {options.MinAssets} is above --max-assets {options.MaxAssets}. Lower the first or raise the second."
            : options.MinAssets > count ? $"--min-assets asks for {options.MinAssets} assets, but {available}. Lower it to {count} or less."
            : options.MaxAssets is { } most && most < needed
                ? $"--max-assets {most} and --max-weight {Percent.Of(cap)} clash: {most} × {Percent.Of(cap)} adds up to {Percent.Of(most * cap)}, short of 100%. Allow at least {needed} assets, or a larger weight."
            : count < needed
                ? $"--max-weight {Percent.Of(cap)} needs {needed} assets, but {available}: {count} × {Percent.Of(cap)} adds up to {Percent.Of(count * cap)}, short of 100%. Raise --max-weight."
            : options.MinAssets is { } fewest && fewest > allowed
                ? $"--min-assets {fewest} and --min-weight {Percent.Of(floor)} clash: {fewest} × {Percent.Of(floor)} adds up to {Percent.Of(fewest * floor)}, above 100%. Ask for at most {allowed} assets, or a smaller weight."
            : needed > allowed
                ? $"--min-weight {Percent.Of(floor)} and --max-weight {Percent.Of(cap)} clash: {allowed} assets add up to {Percent.Of(allowed * cap)} at most, and {needed} to {Percent.Of(needed * floor)} at least. Widen the range."
            : null;
        if (clash is not null)
        {
            throw new InputException(options.Objective == "masese" ? clash + " Unless told otherwise, masese holds at most 10 assets of at least 1% each." : clash);
        }
    }
}

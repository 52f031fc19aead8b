using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>Eq. 25 of the paper: only assets whose expected return reaches the MARR may be held.</summary>
internal static class MarrScreen
{
    public static Market Apply(Market market, double marr)
    {
        var assets = Enumerable.Range(0, market.Count);
        int[] kept = [.. assets.Where(asset => market.Means[asset] >= marr || market.IsCash(asset))];
        if (Array.TrueForAll(kept, market.IsCash))
        {
            var best = assets.Where(asset => !market.IsCash(asset)).MaxBy(asset => market.Means[asset]);
            throw new InputException(
                $"--marr-screen leaves no asset: the highest expected return is {Percent.Of(market.Means[best])} "
                + $"({market.Assets[best]}), below --marr {Percent.Of(marr)}. Lower --marr or drop the screen.");
        }

        return market.Subset(kept);
    }
}

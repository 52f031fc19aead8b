using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Runs.Building;

/// <summary>Eq. 25 of the paper: only assets whose expected return reaches the MARR may be held.</summary>
internal static class MarrScreen
{
    public static Market Apply(Market market, double marr)
    {
        int[] kept = [.. Enumerable.Range(0, market.Count).Where(asset => market.Means[asset] >= marr)];
        if (kept.Length == 0)
        {
            var best = Array.IndexOf(market.Means, market.Means.Max());
            throw new InputException(
                $"--marr-screen leaves no asset: the highest expected return is {Percent.Of(market.Means[best])} "
                + $"({market.Assets[best]}), below --marr {Percent.Of(marr)}. Lower --marr or drop the screen.");
        }

        return kept.Length == market.Count ? market : Subset(market, kept);
    }

    private static Market Subset(Market market, int[] kept)
    {
        var periods = market.Summary.Periods;
        var returns = market.Returns is null ? null : new double[kept.Length * periods];
        for (var asset = 0; asset < kept.Length; asset++)
        {
            market.Returns?.AsSpan(kept[asset] * periods, periods).CopyTo(returns.AsSpan(asset * periods));
        }

        var names = Array.ConvertAll(kept, asset => market.Assets[asset]);
        var means = Array.ConvertAll(kept, asset => market.Means[asset]);
        var summary = market.Summary with { Assets = kept.Length };
        return new Market(names, means, market.Covariance.Subset(kept), summary) { Returns = returns };
    }
}

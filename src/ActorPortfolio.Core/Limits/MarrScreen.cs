using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Limits;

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
                $"--marr-screen leaves no asset: the highest expected return is {Percent.Of(market.Means[best])} ({market.Assets[best]}), below --marr {Percent.Of(marr)}. Lower --marr or drop the screen.");
        }

        return kept.Length == market.Count ? market : Subset(market, kept);
    }

    private static Market Subset(Market market, int[] kept)
    {
        var periods = market.Summary.Periods;
        var covariance = new double[kept.Length * kept.Length];
        var returns = market.Returns is null ? null : new double[kept.Length * periods];
        for (var row = 0; row < kept.Length; row++)
        {
            for (var column = 0; column < kept.Length; column++)
            {
                covariance[(row * kept.Length) + column] = market.Covariance[(kept[row] * market.Count) + kept[column]];
            }

            market.Returns?.AsSpan(kept[row] * periods, periods).CopyTo(returns.AsSpan(row * periods));
        }

        return new Market([.. kept.Select(asset => market.Assets[asset])], [.. kept.Select(asset => market.Means[asset])], covariance, market.Summary with { Assets = kept.Length })
        {
            Returns = returns,
        };
    }
}

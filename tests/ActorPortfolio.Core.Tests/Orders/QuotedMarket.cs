using ActorPortfolio.Markets;

namespace ActorPortfolio.Core.Tests.Orders;

internal static class QuotedMarket
{
    /// <summary>A market of which only the prices matter. It has left out GONE, which has no price.</summary>
    public static Market Of(string[] names, IEnumerable<double> prices)
    {
        var count = names.Length;
        return new Market(names, new double[count], new double[count * count], new(count, 0, null, null, 1))
        {
            Quotes = names.Zip(prices).ToDictionary(asset => asset.First, asset => new Quote(asset.Second)),
            LeftOut = ["GONE"],
        };
    }
}

namespace ActorPortfolio.Markets;

/// <summary>Turns what the files held into a market, with the same bits on any machine and any number of threads.</summary>
internal static class MarketEstimator
{
    public static Market Estimate(MarketData data, MarketOptions options, int threads) => throw new NotSupportedException();
}

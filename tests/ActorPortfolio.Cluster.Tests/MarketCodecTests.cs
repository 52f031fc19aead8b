using ActorPortfolio.Cluster.Wire;
using ActorPortfolio.Markets;

namespace ActorPortfolio.Cluster.Tests;

public sealed class MarketCodecTests
{
    private static readonly MarketData Plain = new("p", SeriesKind.Prices, ["A"], null, [1, 2], []);

    [Fact]
    public void Traded_closes_and_currencies_reach_other_nodes()
    {
        var sent = Plain with { TradedCloses = [3, 4], Currencies = ["GBp"] };

        var received = MarketCodec.Decode(MarketCodec.Encode(sent));

        Assert.Equal([3, 4], received.TradedCloses!);
        Assert.Equal(["GBp"], received.Currencies!);
        Assert.Equal(sent.ComputeHash(), received.ComputeHash());
    }

    [Fact]
    public void Data_without_them_keeps_its_stored_bytes_and_hash()
    {
        var bytes = MarketCodec.Encode(Plain);

        Assert.Equal("0A01701A01413210000000000000F03F0000000000000040", Convert.ToHexString(bytes.Span));
        Assert.Equal(
            "7ed4435c04f00721f5c14412b6ec29e352c85c6e89d04c67a5df04d8a34d1811",
            MarketCodec.Decode(bytes).ComputeHash());
    }

    [Fact]
    public void Terms_that_do_not_fit_the_values_are_refused()
    {
        MarketData[] damaged =
        [
            Plain with { TradedCloses = [3] },
            Plain with { TradedCloses = [3, double.NaN] },
            Plain with { Currencies = ["USD", "EUR"] },
        ];

        Assert.All(damaged, data => Assert.Throws<InputException>(() => MarketCodec.Decode(MarketCodec.Encode(data))));
    }
}

using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Data.Tests;

public class CancellationTests
{
    [Theory]
    [InlineData("long-quotes.csv")]
    [InlineData("long-row-groups.parquet")]
    [InlineData("sheet-per-ticker.xlsx")]
    public void Reading_that_is_no_longer_wanted_stops_and_blames_no_file(string name)
    {
        var path = Path.Combine(Repository.Root, "tests", "ActorPortfolio.Data.Tests", "Fixtures", name);
        using var host = Turns.Hosted(giveWay: null, new CancellationToken(canceled: true));

        Assert.Throws<OperationCanceledException>(() => MarketFiles.ReadData([path], new MarketOptions()));
    }
}

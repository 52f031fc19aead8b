using ActorPortfolio.Markets;

namespace ActorPortfolio.Data.Tests;

public sealed class ExampleTests
{
    private static string Example(string name) => Path.Combine(Repository.Root, "examples", name);

    [Theory]
    [InlineData("prices.csv")]
    [InlineData("index.csv")]
    public void The_example_prices_are_the_generators(string file)
    {
        var data = file == "index.csv" ? SyntheticMarket.ExampleIndex() : SyntheticMarket.Example();
        var generated = SyntheticMarket.ToCsv(data);
        if (Environment.GetEnvironmentVariable("ACTORPORTFOLIO_WRITE_EXAMPLE") == "1")
        {
            File.WriteAllText(Example(file), generated);
        }

        Assert.Equal(generated, File.ReadAllText(Example(file)).ReplaceLineEndings("\n"));
    }

    [Fact]
    public void The_example_market_is_clean_and_has_many_stocks_on_each_side_of_the_papers_rate()
    {
        var market = MarketFiles.Read([Example("prices.csv")]);

        Assert.Equal(new MarketSummary(47, 374, new DateOnly(2023, 1, 2), new DateOnly(2024, 6, 7), 252), market.Summary);
        Assert.Empty(market.Warnings);
        Assert.InRange(market.Means.Count(mean => mean > 0.08), 15, 32);
    }
}

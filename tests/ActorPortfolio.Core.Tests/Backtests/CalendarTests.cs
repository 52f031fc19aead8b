using ActorPortfolio.Markets;
using ActorPortfolio.Text;

namespace ActorPortfolio.Core.Tests.Backtests;

public sealed class CalendarTests
{
    // Weekdays from 2023-01-02 to 2024-02-26.
    private static readonly MarketData Data = SyntheticMarket.Prices(assets: 4, periods: 300);

    [Theory]
    [InlineData("window=200 rebalance=monthly", "2023-10-31 2023-11-30 2023-12-29 2024-01-31")]
    [InlineData("window=64 rebalance=quarterly", "2023-03-31 2023-06-30 2023-09-29 2023-12-29")]
    [InlineData("window=65 rebalance=quarterly", "2023-06-30 2023-09-29 2023-12-29")]
    [InlineData("window=20 rebalance=yearly", "2023-12-29")]
    public void Decisions_fall_on_the_last_date_of_each_term_that_has_a_full_window(string options, string dates)
    {
        var windows = Walk.Run(Data, $"objective=variance {options}").Windows;

        Assert.Equal(dates, string.Join(' ', windows.Select(window => Phrases.Iso(window.Decided!.Value))));
        Assert.Equal(
            windows.Skip(1).Select(window => window.Decided).Append(Data.Dates![^1]), windows.Select(one => one.To));
        Assert.All(windows, window => Assert.Equal(window.Decided, window.Result!.Market.To));
        Assert.StartsWith($"window={windows[^1].Result!.Market.Periods} ", options, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("window=280 rebalance=yearly", true, "finds no date")]
    [InlineData("window=50 rebalance=monthly step=21", true, "Keep one of them")]
    [InlineData("rebalance=monthly", true, "--window")]
    [InlineData("window=50 rebalance=monthly periods-per-year=52", false, "needs dates")]
    public void A_calendar_that_cannot_be_kept_is_refused(string options, bool hasDates, string words)
    {
        var error =
            Assert.Throws<InputException>(() => Walk.Run(hasDates ? Data : Data with { Dates = null }, options));

        Assert.Contains(words, error.Message, StringComparison.Ordinal);
    }
}

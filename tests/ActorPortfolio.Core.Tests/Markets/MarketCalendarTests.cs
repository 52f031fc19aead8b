using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Markets;

/// <summary>A week is written as its open days, from 0 for Sunday to 6 for Saturday.</summary>
public sealed class MarketCalendarTests
{
    private static readonly DateOnly Start = new(2021, 1, 4);

    [Theory]
    [InlineData("12345", 252)]
    [InlineData("01234", 252)]
    [InlineData("60123", 252)]
    [InlineData("123456", 313)]
    [InlineData("012345", 313)]
    [InlineData("1234", 209)]
    [InlineData("0123456", 365)]
    public void A_week_gives_the_same_year_on_whichever_day_the_history_ends(string week, int periods) => Assert.All(
        Enumerable.Range(35, 400),
        days => Assert.Equal(periods, MarketCalendar.PeriodsPerYear([.. Days(days).Where(In(week))], "test")));

    [Fact]
    public void Long_holidays_leave_a_five_day_week_at_252_in_every_window()
    {
        // 19 weekdays a year, as many as any large exchange closes.
        static bool IsHoliday(DateOnly day) =>
            day.DayOfYear is 1 or (>= 40 and <= 47) or 95 or (>= 121 and <= 125) or 160 or 260 or (>= 274 and <= 281);
        DateOnly[] dates = [.. Days(1500).Where(In("12345")).Where(day => !IsHoliday(day))];

        foreach (var length in (int[])[5, 21, 63, 252, 750])
        {
            var windows = Enumerable.Range(0, dates.Length - length).Select(start => dates[start..(start + length)]);
            Assert.All(windows, window => Assert.Equal(252, MarketCalendar.PeriodsPerYear(window, "test")));
        }
    }

    [Fact]
    public void A_short_history_of_four_week_periods_is_not_monthly() =>
        Assert.Equal(13, MarketCalendar.PeriodsPerYear([.. Days(365).Where((_, day) => day % 28 == 0)], "t"));

    [Theory]
    [InlineData(10, 37)]
    [InlineData(28, 13)]
    public void A_longer_step_gives_its_own_rate(int step, int periods) =>
        Assert.Equal(periods, MarketCalendar.PeriodsPerYear([.. Days(1500).Where((_, day) => day % step == 0)], "t"));

    [Theory]
    [InlineData("12345", "01234", 0)]
    [InlineData("12345", "0123456", 0)]
    [InlineData("12345", "123456", 0)]
    [InlineData("12345", "12345", 10)]
    [InlineData("12345", "12345", 35)]
    [InlineData("123456", "123456", 20)]
    [InlineData("0123456", "0123456", 20)]
    public void A_true_20_percent_shows_as_that_on_any_calendars(string week, string otherWeek, int percentMissing)
    {
        var rng = Rng.For(percentMissing, 3);
        var own = Days(1461).Where(In(week)).ToHashSet();
        var other = Days(1461).Where(In(otherWeek)).Where(_ => rng.Next(100) >= percentMissing).ToHashSet();
        DateOnly[] dates = [.. own.Union(other).Order()];
        double Price(DateOnly day) =>
            100 * Math.Pow(1.2, (day.DayNumber - Start.DayNumber) / 365.25) * (1 + (day.DayNumber % 2 * 1e-3));
        IEnumerable<double> Prices(HashSet<DateOnly> open) =>
            dates.Select(day => open.Contains(day) ? Price(day) : double.NaN);
        var data = new MarketData("test", SeriesKind.Prices, ["A", "B"], dates, [.. Prices(own), .. Prices(other)], []);

        foreach (var missing in (MissingPolicy[])[MissingPolicy.Auto, MissingPolicy.DropDates])
        {
            var market = MarketEstimator.Estimate(data, new() { Missing = missing, Mean = MeanKind.Geometric }, 1);

            // Five days without any holiday are 261 a year, and are counted as 252.
            Assert.InRange(market.Means[0], 0.191, 0.202);
        }
    }

    [Theory]
    [InlineData(false, MissingPolicy.DropDates)]
    [InlineData(false, MissingPolicy.Pairwise)]
    [InlineData(true, MissingPolicy.Pairwise)]
    public void Returns_of_single_days_keep_their_own_markets_year(bool arePrices, MissingPolicy missing)
    {
        var rng = Rng.For(1, 4);
        DateOnly[] dates = [.. Days(200).Where(In("012345"))];
        double[] Values(string week) =>
            Array.ConvertAll(dates, day => In(week)(day) ? (100 + rng.Next(5)) / 1e4 : double.NaN);
        var kind = arePrices ? SeriesKind.Prices : SeriesKind.Returns;
        var data = new MarketData("test", kind, ["A", "B"], dates, [.. Values("12345"), .. Values("01234")], []);

        Assert.Equal(252, MarketEstimator.Estimate(data, new() { Missing = missing }, 1).Summary.PeriodsPerYear);
    }

    private static IEnumerable<DateOnly> Days(int count) => Enumerable.Range(0, count).Select(Start.AddDays);

    private static Func<DateOnly, bool> In(string week) =>
        day => week.Contains((char)('0' + (int)day.DayOfWeek), StringComparison.Ordinal);
}

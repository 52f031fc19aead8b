using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;

namespace ActorPortfolio.Core.Tests.Markets;

public sealed class MarketEstimatorTests
{
    // BAN1, ENE1, FOO1 and HEA1 on 101 weekdays from 2023-01-02.
    private readonly MarketData data = SyntheticMarket.Prices(assets: 4, periods: 100);

    [Fact]
    public void A_price_is_carried_over_five_periods_but_not_six()
    {
        Change(asset: 0, 10, 15, _ => double.NaN);
        Change(asset: 1, 50, 56, _ => double.NaN);

        var market = Estimate();

        Assert.Equal(["BAN1", "FOO1", "HEA1"], market.Assets);
        Assert.Equal(["ENE1"], market.LeftOut);
        Assert.Equal([0, 0, 0, 0, 0, (data.Values[15] / data.Values[9]) - 1], market.Returns![9..15]);
        AssertWarns(market, "Carried the last price|BAN1 (5 dates, first on 2023-01-16)|Left out ENE1 (lacks 6 prices|--missing pairwise");
    }

    [Theory]
    [InlineData(25, MissingPolicy.Auto, 4, 75, "Left out 25 of 101 dates|--exclude ENE1")]
    [InlineData(26, MissingPolicy.Auto, 3, 100, "ENE1 (starts on 2023-02-07)|--from 2023-02-07")]
    [InlineData(1, MissingPolicy.DropAssets, 3, 100, "ENE1")]
    [InlineData(60, MissingPolicy.DropDates, 4, 40, "Left out 60 of 101 dates|--exclude ENE1")]
    [InlineData(60, MissingPolicy.Pairwise, 4, 100, "Kept the gaps of ENE1 (starts on")]
    [InlineData(101, MissingPolicy.Pairwise, 3, 100, "Left out ENE1")]
    public void Each_policy_treats_a_late_listing_its_own_way(int listed, MissingPolicy policy, int assets, int periods, string warning)
    {
        Change(asset: 1, 0, listed, _ => double.NaN);

        var market = Estimate(new() { Missing = policy });

        Assert.Equal((assets, periods), (market.Count, market.Summary.Periods));
        AssertWarns(market, warning);
    }

    [Fact]
    public void The_block_kept_is_the_largest_that_enumeration_finds()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var (prices, rng) = (SyntheticMarket.Prices(assets: 7, periods: 59, seed), Rng.For(seed, 9));
            for (var gap = 0; gap < 6; gap++)
            {
                prices.Values.AsSpan((rng.Next(7) * 60) + rng.Next(50), 1 + rng.Next(10)).Fill(double.NaN);
            }

            var largest = (
                from start in Enumerable.Range(0, 41)
                from length in Enumerable.Range(20, 41 - start)
                let complete = Enumerable.Range(0, 7).Count(asset => History.Present(prices.Column(asset).Slice(start, length)) == length)
                select complete > 1 ? complete * length : 0).Max();

            Assert.Equal(largest, CompleteBlock.Keep(new History("test", true, prices.Assets, prices.Dates, prices.Values), []).Values.Length);
        }
    }

    [Theory]
    [InlineData(MissingPolicy.Auto)]
    [InlineData(MissingPolicy.DropAssets)]
    [InlineData(MissingPolicy.DropDates)]
    [InlineData(MissingPolicy.Pairwise)]
    public void Nothing_outside_the_chosen_dates_matters_and_the_data_is_left_unchanged(MissingPolicy policy)
    {
        Change(asset: 0, 19, 22, _ => double.NaN);
        Change(asset: 1, 68, 90, _ => double.NaN);
        var hash = data.ComputeHash();

        var window = Estimate(new() { Missing = policy, From = data.Dates![20], To = data.Dates[70] });
        var slice = MarketEstimator.Estimate(data.Slice(20, 51), new() { Missing = policy }, threads: 3);

        Assert.Equal(slice.Summary, window.Summary);
        Assert.Equal(slice.Means.Concat(slice.Covariance.ToArray()), window.Means.Concat(window.Covariance.ToArray()));
        Assert.Equal(slice.Warnings, window.Warnings);
        Assert.Equal(hash, data.ComputeHash());
    }

    [Theory]
    [InlineData(1, 365)]
    [InlineData(7, 52)]
    [InlineData(14, 26)]
    [InlineData(30, 12)]
    [InlineData(91, 4)]
    [InlineData(365, 1)]
    public void Periods_per_year_follow_the_dates(int step, int expected) => Assert.Equal(expected, MarketCalendar.PeriodsPerYear(Spaced(row => row * step), new MarketOptions()));

    [Fact]
    public void A_week_from_Sunday_to_Thursday_is_still_five_days() =>
        Assert.Equal(252, MarketCalendar.PeriodsPerYear(data with { Dates = [.. data.Dates!.Select(date => date.AddDays(-1))] }, new MarketOptions()));

    [Fact]
    public void Dates_that_give_no_single_period_are_refused()
    {
        AssertRefused("--periods-per-year", data with { Dates = null });
        AssertRefused("--periods-per-year", Spaced(row => row * 3));
        AssertRefused("--periods-per-year", Spaced(row => row * 50));
        AssertRefused("mostly daily, but weekly from|--from", Spaced(row => row < 20 ? row * 7 : 120 + row));
        AssertWarns(MarketEstimator.Estimate(Spaced(row => row < 100 ? row : 465), new MarketOptions(), threads: 1), "skip from");
    }

    [Fact]
    public void A_constant_price_is_left_out_and_refused_when_alone()
    {
        Change(asset: 2, 0, 101, _ => 10);

        AssertWarns(Estimate(), "Left out FOO1 (constant price)");
        Assert.Equal(["FOO1"], Estimate().LeftOut);
        AssertRefused("FOO1 (constant price)", data, new() { Assets = ["foo1"] });
    }

    [Fact]
    public void Stale_prices_twins_and_splits_are_warned_of()
    {
        Assert.Empty(Estimate().Warnings);
        Change(asset: 0, 1, 70, _ => data.Values[0]);
        Change(asset: 1, 40, 101, price => price / 2);
        data.Column(2).CopyTo(data.Values.AsSpan(3 * data.Rows));

        AssertWarns(Estimate(), "barely move for BAN1|unadjusted split in ENE1|on 2023-02-27|HEA1 = FOO1");
    }

    [Fact]
    public void Options_that_leave_no_market_are_refused()
    {
        AssertRefused("--assets|Did you mean 'BAN1'", data, new() { Assets = ["BANK1"] });
        AssertRefused("--exclude leaves no asset", data, new() { Assets = ["BAN1"], Exclude = ["BAN1"] });
        AssertRefused("Too few dates|2 dates|2023-01-02 to 2023-05-22", data, new() { To = data.Dates![1] });
        AssertRefused("Too few dates|0 dates", data, new() { From = new DateOnly(2030, 1, 1) });
        AssertRefused("is after --to", data, new() { From = data.Dates[9], To = data.Dates[1] });
        AssertRefused("need dates", data with { Dates = null }, new() { From = data.Dates[1] });
        Change(asset: 0, 5, 6, _ => double.NaN);
        AssertRefused("ledoit-wolf|pairwise", data, new() { Missing = MissingPolicy.Pairwise, Covariance = CovarianceKind.LedoitWolf });
        Change(asset: 0, 5, 6, _ => 1e300);
        AssertRefused("BAN1|too large", data);
    }

    [Fact]
    public void Data_from_elsewhere_is_held_to_the_readers_rules()
    {
        data.Validate();
        MarketData[] damaged =
        [
            data with { Assets = [] }, data with { Assets = ["A", "A", "B", "C"] }, data with { Assets = ["A", "", "B", "C"] }, data with { Values = data.Values[1..] },
            data with { Dates = data.Dates![1..] }, data with { Dates = [.. data.Dates.AsEnumerable().Reverse()] }, data with { Kind = (SeriesKind)7 },
            data with { Values = [0, .. data.Values[1..]] }, data with { Values = [double.PositiveInfinity, .. data.Values[1..]] },
            data with { Kind = SeriesKind.Returns, Values = [-2, .. data.Values[1..]] }, data with { Kind = SeriesKind.Moments, Dates = null },
            new("test", SeriesKind.Moments, ["1", "2"], null, [0.1, 1, 0.5, 0.1, 0.4, 1], []),
        ];

        Assert.All(damaged, sample => Assert.Throws<InputException>(sample.Validate));
    }

    private static void AssertWarns(Market market, string fragments) =>
        Assert.All(fragments.Split('|'), fragment => Assert.Contains(fragment, string.Join('\n', market.Warnings), StringComparison.Ordinal));

    private static void AssertRefused(string fragments, MarketData data, MarketOptions? options = null)
    {
        var message = Assert.Throws<InputException>(() => MarketEstimator.Estimate(data, options ?? new MarketOptions(), threads: 1)).Message;
        Assert.All(fragments.Split('|'), fragment => Assert.Contains(fragment, message, StringComparison.Ordinal));
    }

    private Market Estimate(MarketOptions? options = null) => MarketEstimator.Estimate(data, options ?? new MarketOptions(), threads: 1);

    private MarketData Spaced(Func<int, int> dayOfRow) => data with { Dates = [.. Enumerable.Range(0, data.Rows).Select(row => new DateOnly(1950, 1, 1).AddDays(dayOfRow(row)))] };

    private void Change(int asset, int firstRow, int endRow, Func<double, double> change)
    {
        for (var cell = (asset * data.Rows) + firstRow; cell < (asset * data.Rows) + endRow; cell++)
        {
            data.Values[cell] = change(data.Values[cell]);
        }
    }
}

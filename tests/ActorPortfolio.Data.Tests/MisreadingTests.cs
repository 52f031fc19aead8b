using System.Globalization;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>Tables that could be read without complaint, and wrongly.</summary>
public sealed class MisreadingTests
{
    private static readonly DateOnly Monday = new(2023, 1, 2);

    [Theory]
    [InlineData("yyyy-MM-dd")]
    [InlineData("dd/MM/yyyy")]
    public void Dates_that_were_swapped_up_to_the_twelfth_are_refused(string laterDays) => AssertRefused(
        "2023-02-01 is probably 2023-01-02|original file",
        () => Read("Date,A\n" + Rows(60, 1, date => date.ToString(date.Day <= 12 ? "yyyy-dd-MM" : laterDays, CultureInfo.InvariantCulture))));

    [Fact]
    public void Dates_sorted_as_text_are_read()
    {
        var rows = Rows(300, 1, date => date.ToString("dd/MM/yyyy", CultureInfo.InvariantCulture));

        AssertSame(Read("Date,A\n" + rows), Read("Date,A\n" + string.Join('\n', rows.Split('\n').Order(StringComparer.Ordinal))));
    }

    [Theory]
    [InlineData("Date", "24-Jun,24-May,24-Apr")]
    [InlineData("Fecha", "06-oct,05-oct,04-oct")]
    [InlineData("Month", "June,May,April")]
    [InlineData("Period", "FY2024,FY2023,FY2022")]
    public void Labels_that_hide_the_order_of_time_are_refused(string heading, string labels) =>
        AssertRefused("line 2|not a date|year first", () => Labelled(heading, labels));

    [Theory]
    [InlineData("Month", "Nov,Dec,Jan")]
    [InlineData("Period", "T1,T2,T3")]
    public void Labels_that_run_forwards_are_read(string heading, string labels) => Assert.Equal([10.5, 11.5, 12.5], Labelled(heading, labels).Values);

    [Fact]
    public void A_table_in_an_unknown_spelling_is_refused_at_its_first_cell() =>
        AssertRefused("line 2|'1.2K'|not a number", () => Read("Date,A,B\n2024-01-15,1.2K,3.4K\n2024-01-16,1.3K,3.5K"));

    [Theory]
    [InlineData("Total", "21.5", "22.6", "A B")]
    [InlineData("Average", "10.75", "11.3", "A B")]
    [InlineData("TOTAL", "21.5", "21.9", "A B TOTAL")]
    public void A_column_that_sums_up_the_others_is_no_asset(string heading, string first, string second, string assets)
    {
        var data = Read($"Date,A,B,{heading}\n2024-01-15,1.5,20,{first}\n2024-01-16,1.6,21,{second}");

        Assert.Equal(assets, string.Join(' ', data.Assets));
        Assert.Equal(data.Assets.Length == 2, data.Warnings.Any(warning => warning.Contains($"Did not take '{heading}'", StringComparison.Ordinal)));
    }

    [Fact]
    public void Pairwise_estimates_refuse_a_seven_day_asset_beside_a_stock()
    {
        var weekdays = Rows(70, 1, date => date.DayOfWeek is DayOfWeek.Saturday or DayOfWeek.Sunday ? null : $"{Phrases.Iso(date)},STOCK");
        var data = Read($"date,ticker,price\n{weekdays}\n{Rows(70, 1, date => $"{Phrases.Iso(date)},COIN")}");

        AssertRefused("weekends for COIN but not for STOCK|--missing drop-dates|--exclude COIN", () => MarketEstimator.Estimate(data, new() { Missing = MissingPolicy.Pairwise }, 1));
        Assert.Equal(252, MarketEstimator.Estimate(data, new() { Missing = MissingPolicy.DropDates }, 1).Summary.PeriodsPerYear);
    }

    [Fact]
    public void Series_that_share_no_date_are_not_told_to_drop_dates()
    {
        var data = Read($"date,ticker,price\n{Rows(20, 7, date => $"{Phrases.Iso(date)},A")}\n{Rows(20, 7, date => $"{Phrases.Iso(date.AddDays(4))},B")}");

        AssertRefused("different days|same dates, or give daily prices.", () => MarketEstimator.Estimate(data, new(), 1));
    }

    private static MarketData Labelled(string heading, string labels) =>
        Read($"{heading},A\n" + string.Join('\n', labels.Split(',').Select((label, row) => $"{label},1{row}.5")));

    private static string Rows(int count, int step, Func<DateOnly, string?> label) => string.Join(
        '\n', Enumerable.Range(0, count).Select(row => label(Monday.AddDays(row * step)) is { } text ? $"{text},10{row % 9}.5" : null).OfType<string>());
}

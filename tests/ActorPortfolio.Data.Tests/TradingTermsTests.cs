using ActorPortfolio.Limits;
using ActorPortfolio.Markets;
using ActorPortfolio.Options;
using ActorPortfolio.Orders;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

public sealed class TradingTermsTests
{
    private const string ThreeCurrencies = "Date,A,B,C,D / ,USD,USD,GBp,GBP / 2024-01-02,10,20,30,40 / "
        + "2024-01-03,11,19,32,41 / 2024-01-04,12,21,31,43";

    [Theory]
    [InlineData("Date,Close,Adj Close / 2024-01-02,50,40 / 2024-01-03,55,44 / 2024-01-04,52,52")]
    [InlineData("Date,Adj Close,Price / 2024-01-04,52,52 / 2024-01-03,44,55 / 2024-01-02,40,50")]
    [InlineData("Date,Close,Adj Close / 2024-01-02,50,40 / 2024-01-03,,44 / 2024-01-04,52,52")]
    [InlineData("Date,Close,Adj Close / 2024-01-02,0,40 / 2024-01-03,55,44 / 2024-01-04,52,52")]
    [InlineData("date,symbol,close,adjusted / 2024-01-02,A,50,40 / 2024-01-03,A,55,44 / 2024-01-04,A,52,52")]
    [InlineData("Date,A.Close,A.Adjusted / 2024-01-02,50,40 / 2024-01-03,55,44 / 2024-01-04,52,52")]
    [InlineData("Price,Adj Close,Close / Ticker,A,A / 2024-01-02,40,50 / 2024-01-03,44,55 / 2024-01-04,52,52")]
    public void Returns_come_from_the_adjusted_close_and_quotes_from_the_traded_one(string rows)
    {
        var data = ReadRows(rows);

        data.Validate();
        Assert.Equal([40, 44, 52], data.Values);
        Assert.Equal([50, 55, 52], data.TradedColumn(0).ToArray());
        Assert.Equal([55, 52], data.Slice(1, 2).TradedColumn(0).ToArray());
        Assert.Equal(55, Quote.Latest(data, new() { To = new DateOnly(2024, 1, 3) }).Values.Single().Price);
    }

    [Fact]
    public void An_asset_with_one_close_is_traded_at_that()
    {
        var data = ReadRows("Date,A.Close,A.Adjusted,B.Close / 2024-01-02,50,40,7 / 2024-01-03,55,44,");

        data.Validate();
        Assert.Equal([50, 55, 7, double.NaN], data.TradedCloses!);
    }

    [Fact]
    public void Closes_that_equal_the_adjusted_ones_are_not_carried()
    {
        var data = ReadRows("Date,Close,Adj Close / 2024-01-02,50,50 / 2024-01-03,55,55");

        Assert.Equal(ReadRows("Date,prices / 2024-01-02,50 / 2024-01-03,55").ComputeHash(), data.ComputeHash());
        Assert.NotEqual(data.ComputeHash(), (data with { TradedCloses = [51, 55] }).ComputeHash());
        Assert.NotEqual(data.ComputeHash(), (data with { Currencies = ["USD"] }).ComputeHash());
    }

    [Theory]
    [InlineData("date,ticker,close,currency / 2024-01-02,A,1.5,GBp / 2024-01-02,B,2.5,gbp", "GBp,GBP")]
    [InlineData("date,ticker,close,ccy / 2024-01-02,A,1.5,GBX / 2024-01-02,B,2.5,", "GBp,")]
    [InlineData("date,ticker,price / 2024-01-02,A,$1.5 / 2024-01-02,B,2.5 €", "$,EUR")]
    [InlineData("Date,A,B / ,USD,JPY / 2024-01-02,1.5,2.5 / 2024-01-03,1.6,2.6", "USD,JPY")]
    [InlineData("Date,A,B / 2024-01-02,£1.5,MXN 2.5 / 2024-01-03,£1.6,MXN 2.6", "GBP,MXN")]
    [InlineData("Date,BTC-USD,SAP (EUR) / 2024-01-02,1.5,2.5 / 2024-01-03,1.6,2.6", "USD,EUR")]
    [InlineData("Date,Open,Close CHF / 2024-01-02,1.5,2.5 / 2024-01-03,1.6,2.6", "CHF")]
    [InlineData("Currency in CAD / Date,Open,Close / 2024-01-02,1.5,2.5 / 2024-01-03,1.6,2.6", "CAD")]
    [InlineData("Date,COP,Penumbra (PEN),World ETF USD / 2024-01-02,1.5,2.5,3.5 / 2024-01-03,1.6,2.6,3.6", null)]
    public void A_currency_is_read_wherever_the_file_says_it(string rows, string? currencies) =>
        Assert.Equal(currencies?.Split(','), ReadRows(rows).Currencies);

    [Fact]
    public void A_history_that_changes_its_currency_is_warned_of()
    {
        var data = ReadRows("Date,Close,Currency / 2024-01-03,1.5,GBP / 2024-01-02,149,GBp");

        Assert.Equal(["GBP"], data.Currencies!);
        Assert.Contains(data.Warnings, warning => warning.Contains("currency changes", StringComparison.Ordinal));
    }

    [Fact]
    public void Several_currencies_are_warned_of_and_never_added_up()
    {
        const string Named = "USD (A and B), GBp (C) and GBP (D)";
        var data = ReadRows(ThreeCurrencies);
        var dollars = new MarketOptions { Assets = ["A", "B"] };
        string Warnings(MarketOptions options) => string.Concat(MarketEstimator.Estimate(data, options, 1).Warnings);
        Settings Check(Settings settings, HoldingUnit unit = HoldingUnit.Weight, params string[] held)
        {
            var holdings = new CurrentHoldings(unit, [.. held.Select(name => KeyValuePair.Create(name, 0.5m))]);
            OneCurrency.Require(data, settings with { Optimize = new() { Holdings = holdings } });
            return settings;
        }

        Assert.Contains(Named, Warnings(new()), StringComparison.Ordinal);
        Assert.DoesNotContain("currenc", Warnings(dollars), StringComparison.Ordinal);
        AssertRefused($"--budget|{Named}", () => Check(new() { Budget = 100 }));
        AssertRefused("--holdings|GBp (C) and GBP (D)", () => Check(new(), HoldingUnit.Shares, "c", "D"));
        AssertRefused("GBp (C)", () => Check(new() { Budget = 100, Market = dollars }, HoldingUnit.Shares, "C"));
        Check(new() { Budget = 100, Market = dollars }, HoldingUnit.Shares, "A", "B");
        Check(new(), HoldingUnit.Weight, "A", "C");
    }
}

using System.Text;
using ActorPortfolio.Markets;
using ActorPortfolio.Numerics;
using ActorPortfolio.Text;
using static System.FormattableString;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>Columns that are not what they seem, and headings that must not be taken for such.</summary>
public sealed class ColumnKindTests
{
    private static readonly MarketOptions Returns = new() { Returns = true };

    [Theory]
    [InlineData("Date,NAV,Units Outstanding,AUM,Spread", "prices")]
    [InlineData("Date,NAV per Share,Ex-Dividends,Shares Outstanding,Fund Net Assets", "prices")]
    [InlineData("Date,Close Price,Last Price,Open Price,Total Traded Quantity", "prices")]
    [InlineData("交易日期,前复权收盘价,收盘价(元),成交量（手）,换手率(%)", "prices")]
    [InlineData("净值日期,单位净值,累计净值,日增长率,基金规模", "prices")]
    [InlineData("日付,終値調整値,終値,出来高,前日比", "prices")]
    [InlineData("年月日,基準価額(円),純資産総額（百万円）,分配金,騰落率", "prices")]
    [InlineData("날짜,종가,시가,고가,거래량", "prices")]
    [InlineData("日期,甲山_收盘,甲山_开盘,乙河_收盘,乙河_开盘", "甲山,乙河")]
    [InlineData("Date,Close Brothers,Low Carbon,High Street,Delta", "Close Brothers,Low Carbon,High Street,Delta")]
    [InlineData("Date,CLOSE BROTHERS,OPEN TEXT,BP,GSK", "CLOSE BROTHERS,OPEN TEXT,BP,GSK")]
    [InlineData("Date,Close Alfa,Open Alfa,Close Bravo,Open Bravo", "Alfa,Bravo")]
    [InlineData("Date,Close AA,Close BB,Close CC,Close DD", "AA,BB,CC,DD")]
    [InlineData("Date,NAV,AUM,RATE,RF", "NAV,AUM,RATE,RF")]
    public void The_first_column_of_numbers_is_the_price(string header, string assets)
    {
        var data = ReadRows($"{header} / 2024-01-02,10.5,20.5,30.5,40.5 / 2024-01-03,11.5,21.5,31.5,41.5");

        Assert.Equal(assets.Split(','), data.Assets);
        Assert.Equal([10.5, 11.5], data.Column(0).ToArray());
        Assert.DoesNotContain(data.Warnings, warning => warning.Contains("seem", StringComparison.Ordinal));
    }

    [Fact]
    public void The_official_close_comes_before_the_last_trade() =>
        Assert.Equal([10.5], ReadRows("Date,Last Price,Close Price / 2024-01-02,10.4,10.5").Values);

    [Theory]
    [InlineData("Date,ln_return")]
    [InlineData("Date,Log Return")]
    [InlineData("Date,ln(AAPL)")]
    [InlineData("Date,log_AAPL")]
    [InlineData("Date,AAPL log returns")]
    [InlineData("日期,对数收益率")]
    [InlineData("Daily log returns / Date,A")]
    public void Log_returns_become_simple_ones(string header)
    {
        var data = ReadRows($"{header} / 2024-01-02,0.0953101798 / 2024-01-03,-0.1053605157", Returns);

        Assert.Equal(0.1, data.Values[0], 1e-9);
        Assert.Equal(-0.1, data.Values[1], 1e-9);
    }

    [Fact]
    public void A_simple_return_comes_before_a_log_one_and_LOG_is_a_ticker()
    {
        Assert.Equal([0.1], ReadRows("Date,log_return,return / 2024-01-02,0.0953,0.1", Returns).Values);
        Assert.Equal([0.1, -0.1], ReadRows("Date,LOG,LN / 2024-01-02,0.1,-0.1", Returns).Values);
    }

    [Theory]
    [InlineData(",A,B / A,0.04,0.01 / B,0.01,0.09")]
    [InlineData("ticker,expected return,volatility / A,0.07,0.2 / B,0.03,0.05 / C,0.04,0.15")]
    [InlineData("name,expectedReturn,risk,first,last / A,0.07,0.2,10,11 / B,0.03,0.05,20,21")]
    [InlineData(",A,B,C / mean,0.07,0.03,0.04 / std,0.2,0.05,0.15 / sharpe,0.35,0.6,0.27")]
    [InlineData("A,B,C / 1,0.2,0.3 / 0.2,1,0.4 / 0.3,0.4,1")]
    public void Moments_are_not_read_as_a_history(string rows) => AssertRefused("covariances", () => ReadRows(rows));

    [Fact]
    public void A_heading_can_call_returns_cumulative() =>
        AssertWarning("cumulative", ReadRows("date,ticker,cum_return / 2024-01-02,A,-0.01", Returns));

    [Fact]
    public void A_code_that_is_marked_as_text_keeps_its_zeros() =>
        Assert.Equal(["000001"], ReadRows("日期,股票代码,收盘价 / 2024-01-02,'000001,9.1").Assets);

    [Fact]
    public void Bars_without_a_header_give_their_adjusted_close()
    {
        var data = ReadRows(
            "2024-01-02,10.2,10.6,9.9,10.0,9.0,500 / 2024-01-03,10.0,11.2,10.0,11.0,9.9,700 / "
            + "2024-01-04,11.1,11.3,10.4,10.5,9.45,600");

        Assert.Equal([9, 9.9, 9.45], data.Values);
        Assert.Equal([10, 11, 10.5], data.TradedCloses!);
    }

    [Fact]
    public void Four_assets_without_a_header_are_not_bars() => AssertRefused(
        "no header",
        () => ReadRows("2024-01-02,20,90.5,5.5,30 / 2024-01-03,21,91.5,5.6,31 / 2024-01-04,22,92.5,5.7,30"));

    [Theory]
    [InlineData("DGS10", "DGS10 seems to be a yield")]
    [InlineData("^TNX", "^TNX seems to be a yield")]
    [InlineData("10-year yield", "seems to be a yield")]
    [InlineData("S&P 500", "seems to be an index")]
    [InlineData("SPX Index", "seems to be an index")]
    [InlineData("Treasury 3M", "seems to be a yield")]
    [InlineData("Bund 10yr", "seems to be a yield")]
    [InlineData("GT10 Govt", "seems to be a yield")]
    [InlineData("USGG10YR Index", "seems to be a yield")]
    [InlineData("NASDAQ Composite", "seems to be an index")]
    [InlineData("000300.SH", "seems to be an index")]
    [InlineData("000001.SZ", null)]
    [InlineData("Treasury 7-10Y", null)]
    [InlineData("Vanguard 500 Index", null)]
    [InlineData("Benchmark Electronics", null)]
    [InlineData("NextEra Yield Partners", null)]
    [InlineData("ln(price)", "logarithms")]
    [InlineData("High Yield Bonds", null)]
    [InlineData("Total Market Index Fund", null)]
    public void A_name_can_show_a_yield_or_an_index(string name, string? warning) =>
        AssertWarning(warning, Beside(name, returns: false, (_, noise) => 4 + (0.1 * noise)));

    [Fact]
    public void Values_can_show_what_a_name_does_not()
    {
        AssertWarning("X seems to be a volume", Beside("X", false, (_, noise) => Math.Round(5e4 + (4e4 * noise))));
        AssertWarning("X seems to be a risk-free", Beside("X", false, (row, noise) => 100 + row + (0.1 * noise)));
        AssertWarning("X seems to be a risk-free", Beside("X", true, (_, noise) => 0.05 + (0.001 * noise)));
        AssertWarning("X seems to be in percent", Beside("X", true, (_, noise) => 0.9 * noise));
        AssertWarning("X look cumulative", Beside("X", true, (row, noise) => (0.002 * (row - 30)) + (0.002 * noise)));
        AssertWarning(null, Beside("RF", true, (_, noise) => 0.03 * noise));
    }

    [Theory]
    [InlineData("^GSPC")]
    [InlineData("DGS10")]
    public void The_benchmark_raises_no_doubt(string name)
    {
        var data = Beside(name, returns: false, (_, noise) => 4 + (0.1 * noise));

        Assert.Empty(Series.SeriesDoubts.Of(data, new() { Benchmark = name }, hasPercentSigns: false));
    }

    [Fact]
    public void A_fund_of_bills_in_percent_is_not_taken_for_fractions()
    {
        var dates = SyntheticMarket.Prices(1, 80).Dates!;
        var rows = dates.Select((date, row) => $"{Phrases.Iso(date)},{(row % 2 == 0 ? "0.045" : "-0.015")}");

        AssertWarning(null, Read($"Date,BILLS\n{string.Join('\n', rows)}", new() { Percent = true }));
    }

    [Fact]
    public void Whole_prices_that_swing_from_month_to_month_are_no_volume()
    {
        int[] cycle = [10_000, 12_000, 14_500, 17_500, 14_000, 11_700];
        var first = new DateOnly(2020, 1, 15);
        var rows = Enumerable.Range(0, 30).Select(row => $"{Phrases.Iso(first.AddMonths(row))},{cycle[row % 6]}");

        AssertWarning(null, Read($"Date,WON\n{string.Join('\n', rows)}"));
    }

    [Fact]
    public void Ordinary_markets_raise_no_doubt()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var prices = SyntheticMarket.Prices(assets: 5, periods: 30 + seed, seed);
            var returns = new History("test", true, prices.Assets, prices.Dates, prices.Values).ToReturns();
            var data = prices with { Kind = SeriesKind.Returns, Dates = returns.Dates, Values = returns.Values };

            Assert.Empty(Series.SeriesDoubts.Of(prices, new(), hasPercentSigns: false));
            Assert.Empty(Series.SeriesDoubts.Of(data, Returns, hasPercentSigns: false));
        }
    }

    private static void AssertWarning(string? fragment, MarketData data)
    {
        Assert.Equal(fragment is null ? 0 : 1, data.Warnings.Length);
        Assert.All(data.Warnings, warning => AssertSays(fragment!, warning));
    }

    // A column of the given values, from the row and a noise from -1 to 1, beside five ordinary assets.
    private static MarketData Beside(string name, bool returns, Func<int, double, double> value)
    {
        var rng = Rng.For(1, 2);
        double Noise() => (rng.Next(2001) / 1000.0) - 1;
        var text = new StringBuilder($"Date,A,B,C,D,E,{name}\n");
        var dates = SyntheticMarket.Prices(1, 80).Dates!;
        for (var row = 0; row < dates.Length; row++)
        {
            var others = Enumerable.Range(0, 5).Select(_ => Invariant($"{(returns ? 0 : 1.5) + (0.02 * Noise()):F5}"));
            text.Append(Invariant($"{Phrases.Iso(dates[row])},{string.Join(',', others)},{value(row, Noise()):F5}\n"));
        }

        return Read(text.ToString(), new() { Returns = returns });
    }
}

using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Markets;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>Synthetic files in the layouts of brokers and vendors. NAME.clean holds the same, plainly.</summary>
public sealed class TwinTests
{
    private static readonly MarketOptions Returns = new() { Returns = true };
    private static readonly MarketOptions InPercent = new() { Returns = true, Percent = true };

    [Theory]
    [InlineData("fund-nav.csv")]
    [InlineData("cn-two-columns.csv")]
    [InlineData("company-names.csv")]
    [InlineData("gbk-names.csv")]
    [InlineData("akshare.csv")]
    [InlineData("nikkei-sjis.csv")]
    [InlineData("cn-long.csv")]
    [InlineData("mt4-no-header.csv")]
    [InlineData("crsp-ciz.csv")]
    [InlineData("crsp-prc.csv")]
    [InlineData("dates-1904.xlsx")]
    [InlineData("column-without-width.xlsx")]
    public void Prices_read_as_their_twin(string file) => AssertSame(Data(TwinOf(file)), Data(file));

    [Fact]
    public void Downloads_with_a_class_of_shares_are_named_by_their_files() => AssertSame(
        Data("nse-series.clean.csv"), MarketFiles.ReadData([PathOf("nse-series.csv"), PathOf("nse-other.csv")], new()));

    [Fact]
    public void A_strict_workbook_is_read() => AssertSame(Data("dates-1904.clean.xlsx"), Data("strict.xlsx"));

    [Fact]
    public void Returns_read_as_their_twin()
    {
        AssertSame(Data("crsp-ret.clean.csv", Returns), Data("crsp-ret.csv", Returns));
        AssertSame(Data("percent-bonds.clean.csv", Returns), Data("percent-bonds.csv", InPercent));
        AssertSame(Data("percent-in-quotes.clean.xlsx", InPercent), Data("percent-in-quotes.xlsx", InPercent));
        var pairs = Data("log-returns.clean.csv", Returns).Values.Zip(Data("log-returns.csv", Returns).Values);
        Assert.All(pairs, pair => Assert.Equal(pair.First, pair.Second, 1e-8));
    }

    [Theory]
    [InlineData("rf-column.csv", true, false, "RF seems|--exclude RF|--marr")]
    [InlineData("benchmark-column.csv", false, false, "^GSPC seems to be an index|--exclude")]
    [InlineData("percent-bonds.csv", true, false, "add --percent")]
    [InlineData("fractions-as-percent.csv", true, true, "drop --percent")]
    [InlineData("cumulative-returns.csv", true, false, "ALFA, BRAV, CHAR and DELT look cumulative")]
    public void A_doubtful_column_gets_one_warning(string file, bool returns, bool percent, string fragments) =>
        AssertSays(fragments, Assert.Single(Data(file, new() { Returns = returns, Percent = percent }).Warnings));

    [Fact]
    public void The_cure_ends_the_warning()
    {
        Assert.Empty(Data("rf-column.csv", Returns with { Exclude = ["rf"] }).Warnings);
        Assert.Empty(Data("benchmark-column.csv", new() { Assets = ["ALFA", "BRAV"] }).Warnings);
        Assert.Empty(Data("percent-bonds.csv", InPercent).Warnings);
        Assert.Empty(Data("fractions-as-percent.csv", Returns).Warnings);
    }

    [Theory]
    [InlineData("ibkr-lots.csv", "market.csv")]
    [InlineData("ibkr-statement.csv", "market.csv")]
    [InlineData("ishares-footer.csv", "market.csv")]
    [InlineData("vanguard.csv", "market.csv")]
    [InlineData("fidelity-core-cash.csv", "market.csv")]
    [InlineData("t212-pie.csv", "market.csv")]
    [InlineData("degiro-isin.csv", "market-isin.csv")]
    public void Statements_read_as_their_twin(string file, string prices)
    {
        var twin = MandateFiles.ReadHoldings(PathOf(TwinOf(file)));

        var holdings = MandateFiles.ReadHoldings(PathOf(file), MarketFiles.Read([PathOf(prices)]), []);

        Assert.Equal(twin.Unit, holdings.Unit);
        Assert.Equal(twin.Amounts, holdings.Amounts);
    }

    [Fact]
    public void A_sector_list_may_cover_more_than_the_market()
    {
        var context = new MandateContext(null, Data("market.csv").Assets);

        var groups = MandateFiles.ReadGroups(PathOf("groups-superset.csv"), context);

        Assert.Equal(["ALFA", "BRAV"], groups[0].Assets);
        AssertSays("ECHO", Assert.Single(context.Warnings));
    }

    [Theory]
    [InlineData("thin.csv", MissingPolicy.Auto, 252)]
    [InlineData("thin.csv", MissingPolicy.DropDates, 189)]
    [InlineData("six-day.csv", MissingPolicy.Auto, 313)]
    public void A_year_from_100_to_120_shows_as_20_percent(string file, MissingPolicy missing, int periods)
    {
        var market = MarketFiles.Read([PathOf(file)], new() { Missing = missing, Mean = MeanKind.Geometric });

        Assert.Equal(periods, market.Summary.PeriodsPerYear);
        Assert.Equal(0.2, market.Means[0], 1e-9);
    }

    [Fact]
    public void Weeks_that_differ_are_named() => AssertSays(
        "313 periods|Fridays and Saturdays for GULF", MarketFiles.Read([PathOf("six-day-week.csv")]).Warnings[^1]);

    [Fact]
    public void A_deposit_rounded_to_cents_is_left_out() =>
        AssertSays("Left out DEPOSIT|rounding", Assert.Single(MarketFiles.Read([PathOf("deposit.csv")]).Warnings));

    [Fact]
    public void A_table_of_moments_is_refused() => AssertRefused("named as its columns", () => Data("assumptions.csv"));

    private static string PathOf(string file) => Fixture(Path.Combine("field", file));

    private static string TwinOf(string file) => Path.ChangeExtension(file, "clean" + Path.GetExtension(file));

    private static MarketData Data(string file, MarketOptions? options = null) =>
        MarketFiles.ReadData([PathOf(file)], options ?? new());
}

using System.Text;
using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Data.Tables;
using static System.FormattableString;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>Groups and holdings beside a market of A, B and C. A space and a slash stand between rows.</summary>
public sealed class StatementTests
{
    private readonly MandateContext context = new(null, ["A", "B", "C"]);

    [Theory]
    [InlineData("symbol,level,quantity / A,SUMMARY,100 / A,LOT,100 / B,SUMMARY,40 / B,LOT,30 / B,LOT,10")]
    [InlineData("symbol,level,quantity / A,Lot,60 / A,Lot,40 / B,Lot,40")]
    [InlineData("symbol,acquired,quantity / A,,100 / A,2020-01-02,60 / A,2021-01-04,40 / B,,40 / B,2020-01-02,40")]
    [InlineData("symbol,acquired,quantity / A,2020-01-02,60 / A,2021-01-04,40 / A,Total,100 / B,2020-01-02,40")]
    [InlineData("symbol,quantity / A,100 / 01/02/2020,60 / 01/04/2021,40 / B,40 / ,40")]
    [InlineData("symbol,quantity / A,60 / A,40 / A Total,100 / B,40 / B Total,40 / Grand Total,140")]
    [InlineData("symbol,quantity / A,100 / B,40 / ,140")]
    [InlineData("symbol,shares / Equities / A,100 / Fixed Income / B,40")]
    [InlineData("symbol,shares / A,100 / B,40 /  / date,type,symbol,shares / 2024-01-05,Buy,C,10")]
    [InlineData("symbol,shares / A,100 / B,40 /  / date,symbol,shares / 2024-01-05,C,10")]
    [InlineData("symbol,name,quantity,price / ,,-,$ / A,Ay,100,5 / ,,shares,EUR / B,Be,40,2")]
    [InlineData("account,symbol,quantity / IRA,A,50 / Joint,A,50 / Joint,B,40")]
    [InlineData("IRA / symbol,quantity / A,50 / Total,50 /  / Joint / symbol,quantity / A,50 / B,40")]
    [InlineData("Stocks / symbol,quantity,price / A,100,5 /  / Funds / name,symbol,units / Bravo,B,40")]
    [InlineData("Trades / symbol,action,quantity / C,Sell,5 /  / Positions / symbol,quantity / A,100 / B,40")]
    [InlineData("symbol,quantity / A,100 / B,40 /  / date,description,amount,balance / 2024-01-02,Fee,-5,95")]
    [InlineData("symbol,quantity / A,100 / B,40 /  / Lots / symbol,acquired,quantity / A,2020-01-02,100")]
    [InlineData("symbol,quantity,value / A,100,500 / B,40,80 / Pending Activity,,-3 / FUNDX,--,9")]
    [InlineData("symbol,name,quantity / A,Ay,100 / B,Be,40 / FUNDX,Federal Money Market Fund,950 / OLD,Gone,0")]
    [InlineData("symbol,class,quantity / A,Equity,100 / B,Equity,40 / USD,Cash,950")]
    [InlineData("symbol,description,quantity / X1,A,100 / X2,B,40")]
    [InlineData("Wertpapierkennung,Bezeichnung,Stück / A,Ay,100 / B,Be,40")]
    [InlineData("symbol,quantity / A,100 / B,40 / \"A notice, which is long, and / runs on, and on, to here.\"")]
    [InlineData("account,symbol,quantity / IRA,A,50 / Joint,A,25 / Roth,A,25 / IRA,B,40")]
    [InlineData("symbol,acquired,units / A,2020-01-02,25 / A,2021-01-04,25 / A,2022-01-03,50 / B,2020-01-02,40")]
    [InlineData("symbol,quantity / A,100 / B,40 /  / Watchlist / symbol,quantity / C,1")]
    public void A_statement_gives_each_position_once(string table) => Assert.Equal("A=100 B=40", Holdings(table));

    [Theory]
    [InlineData("symbol,quantity / A,100 / A,60 / A,40", "line 2|sum of its others")]
    [InlineData("symbol,quantity,value / A,100,500 / B,,80", "line 3|no amount for B")]
    [InlineData("symbol,quantity / A,100 /  / B,", "no amount for B")]
    [InlineData("symbol,quantity / A,100 / ,30 / B,40", "line 3|no asset")]
    [InlineData("symbol,value,currency / A,100,USD / B,40,EUR", "USD (A) and EUR (B)")]
    [InlineData("symbol,value / A,£100 / B,40 €", "GBP (A) and EUR (B)")]
    [InlineData("account,symbol,quantity / All,A,100 / IRA,A,60 / Joint,A,40", "sum of its others")]
    public void A_doubtful_statement_is_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Holdings(table));

    [Theory]
    [InlineData("asset,weight,riskShare / A,0.75,0.9 / B,0.25,0.1", "A=0.75 B=0.25")]
    [InlineData("symbol,type,quantity / A,Cash,100 / Z,Cash,40", "A=100 Z=40")]
    [InlineData("symbol,quantity / A,100 / Total Bond Market,40 / B,5", "A=100 Total Bond Market=40 B=5")]
    [InlineData("symbol,value in EUR,currency / A,100,USD / B,40,EUR", "A=100 B=40")]
    public void A_holding_is_never_dropped_or_misread_for_a_name(string table, string held) =>
        Assert.Equal(held, Holdings(table));

    [Fact]
    public void Shares_in_several_currencies_are_named()
    {
        Assert.Equal("A=100 B=40", Holdings("symbol,quantity,currency / A,100,USD / B,40,EUR"));
        AssertSays("USD (A) and EUR (B)", Assert.Single(context.Warnings));
    }

    [Fact]
    public void A_table_that_is_passed_over_is_named()
    {
        Assert.Equal("A=100", Holdings("symbol,quantity / A,100 /  / symbol,name,value / A,Ay,500"));
        AssertSays("line 4", Assert.Single(context.Warnings));
    }

    [Theory]
    [InlineData("name,isin,sector,max / Ay,A,Tech,40% / Be,B,Tech,", "Tech: A B", null)]
    [InlineData("symbol,sector,max / A,Tech,40% / YY,Tech, / ZZ,Food,10%", "Tech: A", "YY and ZZ|B and C in no group")]
    [InlineData("asset,sector,exposure,max / A,Tech,40%,20% / B,Tech,50%,", "Tech: A B", "'exposure'|not used")]
    [InlineData("asset,sector,max,target / A,Tech,20%,10%", "Tech: A", "'target'")]
    [InlineData("asset,risk class,risk class max / A,Safe,20%", "Safe: A", null)]
    [InlineData("股票代码,行业,权重上限 / A,银行,20%", "银行: A", null)]
    public void Groups_are_fitted_to_the_market(string table, string groups, string? warning)
    {
        Assert.Equal(groups, Groups(table));
        Assert.Equal(warning is null ? 0 : 1, context.Warnings.Count);
        Assert.All(context.Warnings, own => AssertSays(warning!, own));
    }

    [Theory]
    [InlineData("asset,group / A,Tech /  / group,max holdings / Tech,20%", "count assets")]
    [InlineData("asset,group / A,Tech /  / group,min positions / Tech,0.1", "count assets")]
    [InlineData("asset,group / A,Tech /  / name,max issuers / Tech,2", "count assets")]
    [InlineData("asset,group / A,Tech /  / group,max position / Tech,5%", "each asset")]
    [InlineData("asset,group,max risk / A,Tech,15%", "'risk'")]
    [InlineData("asset,group,max active weight / A,Tech,5%", "'active'")]
    [InlineData("asset,max shares / A,50", "'shares'")]
    [InlineData("asset,group,part,max / A,Tech,0.4,20% / A,Food,0.6,", "split A")]
    [InlineData("asset,group,min / A,Tech,10% / ZZ,Food,10%", "'Food'|none of its assets")]
    public void A_limit_that_is_not_on_weight_is_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Groups(table));

    [Fact]
    public void A_slip_of_typing_stays_in_its_group_to_be_refused()
    {
        using var file = Open("asset,group,max / ALFA,Tech,40% / BRAVV,Tech,");

        Assert.Equal(["ALFA", "BRAVV"], GroupsReader.Read(file, new(null, ["ALFA", "BRAV"]))[0].Assets);
    }

    private static InputFile Open(string table) => InputFile.Of(
        "mandate.csv", "", new MemoryStream(Encoding.UTF8.GetBytes(string.Join('\n', table.Split(" / ")))));

    private string Holdings(string table)
    {
        using var file = Open(table);
        var amounts = HoldingsReader.Read(file, context).Amounts;
        return string.Join(' ', amounts.Select(held => Invariant($"{held.Key}={held.Value}")));
    }

    private string Groups(string table)
    {
        using var file = Open(table);
        var groups = GroupsReader.Read(file, context);
        return string.Join("; ", groups.Select(group => $"{group.Name}: {string.Join(' ', group.Assets)}"));
    }
}

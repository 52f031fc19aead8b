using ActorPortfolio.Data.Mandates;
using static System.FormattableString;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>Shorts, leverage, counts and cash in the files of groups and holdings.</summary>
public sealed class LongShortFileTests
{
    private static readonly MandateContext Plain = new(null, ["A", "B", "C"]);

    [Theory]
    [InlineData("asset,group,min,max / A,Tech,0,1 / B,Food,,0.3", "Tech 0:1 :; Food :0.3 :")]
    [InlineData("asset,group,min,max / A,Tech,-10%,140%", "Tech -0.1:1.4 :")]
    [InlineData("asset,group,min,max / A,Tech,-0.1,1.4", "Tech -0.1:1.4 :")]
    [InlineData("asset,group,min,max / A,Tech,-10,140", "Tech -0.1:1.4 :")]
    [InlineData("asset,group,max / A,Tech,-0.1", "Tech :-0.1 :")]
    [InlineData("asset,group / A,Tech / B,Tech /  / group,max holdings / Tech,1", "Tech : :1")]
    [InlineData("asset,group,min,max,min-assets,max-assets / A,Tech,0.1,0.4,1,2 / B,Tech", "Tech 0.1:0.4 1:2")]
    [InlineData("group,assets,max,maxassets / Tech,A B,0.4,2 / Food,C,,0", "Tech :0.4 :2; Food : :0")]
    [InlineData("asset,sector,min count,max # / A,Tech,1,3", "Tech : 1:3")]
    [InlineData("asset,sector,country,country max stocks,sector max / A,Tech,MX,2,30%", "Tech :0.3 :; MX : :2")]
    [InlineData("asset,sector / A,Tech /  / sector,sign,count limit / Tech,>=,1", "Tech : 1:")]
    public void Groups_may_be_short_leveraged_or_counted(string table, string expected) =>
        Assert.Equal(expected, Groups(table, Plain));

    [Theory]
    [InlineData("asset,group,min assets,max assets / A,Tech,3,2", "line 2|3 holdings|2 holdings")]
    [InlineData("asset,group,max assets / A,Tech,2 / B,Tech,3", "line 3|3 holdings|2 holdings")]
    [InlineData("asset,group,max assets / A,Tech,-1", "'-1' is no count")]
    [InlineData("asset,group,max bonds / A,Tech,40", "could count assets")]
    [InlineData("asset,group,max short / A,Tech,10%", "'short'")]
    [InlineData("asset,group,min assets / A,Tech, / OTHER,Food,1", "'Food' must hold 1 asset")]
    [InlineData("asset,group,max / A,Tech,1.4", "'1.4'|130%")]
    public void Doubtful_groups_are_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Groups(table, Plain));

    [Fact]
    public void A_bare_limit_above_1_is_a_multiple_of_wealth_where_shorts_are_allowed() => Assert.Equal(
        "Tech 0.2:1.3 :",
        Groups("asset,group,min,max / A,Tech,0.2,1.3", new MandateContext(null) { IsLeveraged = true }));

    [Theory]
    [InlineData("asset,weight / A,1.3 / B,-0.3", "Weight A=1.3 B=-0.3")]
    [InlineData("asset,weight / A,130 / B,-30", "Weight A=1.3 B=-0.3")]
    [InlineData("A,50% / B,(50%)", "Weight A=0.5 B=-0.5")]
    [InlineData("A,0.5 / B,-0.5", "Weight A=0.5 B=-0.5")]
    [InlineData("asset,weight % / A,51 / B,-50", "Weight A=0.51 B=-0.5")]
    [InlineData("asset,weight / A,1.35 / B,-0.3", "Weight A=1.35 B=-0.3")]
    [InlineData("asset,shares / A,100 / B,-999 / Total,-899", "Shares A=100 B=-999")]
    [InlineData("ticker,position,shares / A,Long,100 / B,Short,50 / C,Short,-5", "Shares A=100 B=-50 C=-5")]
    [InlineData("ticker,L/S,weight / A,L,130% / B,S,30%", "Weight A=1.3 B=-0.3")]
    [InlineData("asset,value / A,500 / B,-500 / Cash,1000", "Value A=500 B=-500 CASH=1000")]
    [InlineData("asset,shares / A,5 / B,-5 / CASH,1000", "Shares A=5 B=-5 CASH=1000")]
    public void Holdings_may_be_short(string table, string expected) => Assert.Equal(expected, Holdings(table, Plain));

    [Theory]
    [InlineData("asset,weight / A,50 / B,-50", "100 times wealth|percent sign")]
    [InlineData("asset,weight / A,250% / B,-30%", "220%")]
    [InlineData("ticker,side,shares / A,B,100 / B,S,50", "line 3|'S'")]
    [InlineData("ticker,strategy,shares / A,Core,100 / B,Short,50", "line 3|long/short")]
    public void Doubtful_shorts_are_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Holdings(table, Plain));

    [Fact]
    public void Weights_may_add_up_to_a_leveraged_net() => Assert.Equal(
        "Weight A=0.9 B=0.6", Holdings("asset,weight / A,90 / B,60", new MandateContext(null) { MostNet = 1.5m }));

    [Fact]
    public void Cash_is_a_member_and_a_holding_where_it_is_allowed()
    {
        var context = new MandateContext(null, ["A", "B"]) { AllowsCash = true, AlwaysHasCash = true };

        Assert.Equal("Safe 0.1: :", Groups("asset,group,min / Cash,Safe,10% / B,Safe,", context));
        Assert.Equal("Value A=500 CASH=100", Holdings("asset,value / A,500 / Efectivo,100", context));
        Assert.Equal("Weight A=0.5 CASH=0.5", Holdings("asset,weight / A,0.5 / CASH,0.5", context));
        Assert.Empty(context.Warnings);
    }

    [Theory]
    [InlineData("asset,weight / A,1.3 / B,-0.3")]
    [InlineData("asset,side,weight / A,Long,0.7 / B,Short,0.3")]
    public void A_benchmark_has_no_shorts(string table) => AssertRefused(
        "line 3|long only", () => MandateText.Read(table, file => BenchmarkWeightsReader.Read(file, Plain)));

    private static string Groups(string table, MandateContext context) => string.Join(
        "; ",
        MandateText.Read(table, file => GroupsReader.Read(file, context))
            .Select(own => Invariant($"{own.Name} {own.Least}:{own.Most} {own.MinAssets}:{own.MaxAssets}")));

    private static string Holdings(string table, MandateContext context)
    {
        var holdings = MandateText.Read(table, file => HoldingsReader.Read(file, context));
        var amounts = holdings.Amounts.Select(held => Invariant($"{held.Key}={held.Value:G29}"));
        return $"{holdings.Unit} {string.Join(' ', amounts)}";
    }
}

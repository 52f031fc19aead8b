using ActorPortfolio.Limits;
using static System.FormattableString;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>Tables are written on one line, with a space and a slash between rows.</summary>
public sealed class MandateTests : IDisposable
{
    private const string Sectors = "Tech 0.1-0.4 A B; Food 0-0.35 C";

    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("asset,group,min,max / A,Tech,0.1,0.4 / B,Tech,0.1,0.4 / C,Food,0,0.35", Sectors)]
    [InlineData("Ticker,Sector,Min Weight,MaxWeight / A,Tech,10%,40% / B,tech,, / C,Food,-,35%", Sectors)]
    [InlineData("Mandato 2024 /  / Máximo (%);Mínimo (%);Grupo;Emisora / 40;10;Tech;A / ;;Tech;B / 35,0;;Food;C", Sectors)]
    [InlineData("A,Tech,10,40 / B,Tech / C,Food,0,35", Sectors)]
    [InlineData("asset,sector / A,Tech / B,Tech / C,Food /  / sector,min,max / Tech,0.1,0.4 / Food,,0.35", Sectors)]
    [InlineData("group,min,max / Tech,0.1,0.4 / Food,,0.35 / asset,group / A,Tech / B,Tech / C,Food", Sectors)]
    [InlineData("asset,group / A,Tech / B,Tech / C,Food / Tech,0.1,0.4 / Food,,0.35", Sectors)]
    [InlineData("A,Tech / B,Tech / C,Food /  / Tech,0.1,0.4 / Food,0,0.35", Sectors)]
    [InlineData("asset,group,min,max / A,Tech / B,Tech / C,Food / ,Tech,0.1,0.4 / ,Food,,0.35 /  / Source: made up", Sectors)]
    [InlineData("ticker,name,sector,min,max,notes / A,Ay,Tech,0.1,0.4,big / B,Be,Tech,,, / C,Ce,Food,,0.35,", Sectors)]
    [InlineData("group,assets,min,max / Tech,A B,0.1,0.4 / Food,C,0,0.35", Sectors)]
    [InlineData("group,min,max,members / Tech,0.1,0.4,\"A, B\" / Food,0,0.35,C", Sectors)]
    [InlineData("asset,group,min,max / 1,1,0.1,0.4 / 2,1,0.1,0.4", "1 0.1-0.4 1 2")]
    [InlineData("asset,sector,country / A,Tech,MX / B,Tech,US /  / group,max / MX,7%", "Tech 0-1 A B; MX 0-0.07 A; US 0-1 B")]
    [InlineData("asset,sector,country,sector max,country min / A,Tech,MX,0.4,0.2", "Tech 0-0.4 A; MX 0.2-1 A")]
    [InlineData("asset,sector,min,max,country,min,max / A,Tech,0.1,0.4,MX,0.2,0.5", "Tech 0.1-0.4 A; MX 0.2-0.5 A")]
    [InlineData("asset,sector,country / A,Other,Other /  / country,max / Other,0.5", "Other (sector) 0-1 A; Other (country) 0-0.5 A")]
    [InlineData("asset,min,max / A,0.1,0.4", "A 0.1-0.4 A")]
    [InlineData("asset,group,min,max / A,Tech.,0.1,0.4 / B,Tech,, / C,Food,0,0.35 / Total,,0.1,0.75", "Tech. 0.1-0.4 A B; Food 0-0.35 C")]
    [InlineData("Sector,Ticker,Min,Max / Tech,A,10%,40% / ,B,, / Food,C,0%,35%", "Tech 0.1-0.4 A B; Food 0-0.35 C")]
    [InlineData("sector,max,asset / Tech,40%, / ,,A / ,,B", "Tech 0-0.4 A B")]
    [InlineData("sector,asset,max / Tech,A,40% / Tech,B, / ,C,", "Tech 0-0.4 A B")]
    [InlineData("asset,sector,max / A,Tech,40% / B,,", "Tech 0-0.4 A")]
    [InlineData("asset,sector / A,Tech / C,Food /  / sector,sign,limit / Tech,<=,10% / Food,>=,40%", "Tech 0-0.1 A; Food 0.4-1 C")]
    [InlineData("asset,sector / A,Tech /  / group,type,limit / Tech,min,10% / Tech,max,40%", "Tech 0.1-0.4 A")]
    [InlineData("asset,sector,direction,limit / A,Tech,=,10% / C,Food,at least,40%", "Tech 0.1-0.1 A; Food 0.4-1 C")]
    [InlineData("asset,sector,low bound / A,Tech,5%", "Tech 0.05-1 A")]
    [InlineData("asset,sector,min,high / A,Tech,5%,10%", "Tech 0.05-0.1 A")]
    [InlineData("A,High / B,Low /  / High,0,0.4", "High 0-0.4 A; Low 0-1 B")]
    [InlineData("asset,groups / A,Tech;MX / B,Tech /  / group,max / Tech,10% / MX,20%", "Tech 0-0.1 A B; MX 0-0.2 A")]
    [InlineData("asset,sector,max / A,\"Oil, Gas\",10% / B,Gas,20%", "Oil, Gas 0-0.1 A; Gas 0-0.2 B")]
    [InlineData("asset,sector,stock max / A,Tech,10% / B,Tech,", "Tech 0-1 A B; A 0-0.1 A")]
    [InlineData("asset,sector,asset max,sector max / A,Tech,5%,10%", "Tech 0-0.1 A; A 0-0.05 A")]
    [InlineData("asset,asset class,asset class max / A,Bonds,10%", "Bonds 0-0.1 A")]
    public void Groups_are_read_in_each_layout(string table, string expected) => Assert.Equal(
        expected,
        string.Join("; ", MandateFiles.ReadGroups(Write(table)).Select(group => Invariant($"{group.Name} {group.MinWeight}-{group.MaxWeight} {string.Join(' ', group.Assets)}"))));

    [Theory]
    [InlineData("asset,group / A,Tech", "no group a minimum or a maximum")]
    [InlineData("A,Tech,0.4", "line 1|a minimum or a maximum")]
    [InlineData("asset,group,max / A,Tech,0.4 / B,Tech,0.5", "line 3|Tech|50%|40%")]
    [InlineData("asset,group,min,max / A,Tech,0.5,0.4", "line 2|above its maximum")]
    [InlineData("asset,group,min,max / A,Tech,0.1,40", "line 2|'40'|40%")]
    [InlineData("asset,group,max / A,Tech,140", "above 100%|percent sign")]
    [InlineData("asset,group,max / A,Tech,lots", "'lots' is not a number")]
    [InlineData("asset,group,max / A,Tech,0,4", "line 2 has 4 cells")]
    [InlineData("asset,group / A,Tech /  / group,max / Teck,0.4", "line 5|Did you mean 'Tech'")]
    [InlineData("asset,sector,country,max / A,Tech,MX,0.4", "'sector' or 'country'")]
    [InlineData("asset,sector,country / A,Other,Other /  / group,max / Other,0.5", "both 'sector' and 'country'")]
    [InlineData("asset,group,max % / A,Tech,0.4", "looks like a fraction")]
    [InlineData("sector,asset,max / Tech,A,40% / ,B,", "line 3|merged|- for none")]
    [InlineData("asset,sector,max / A,Tech,40% / B,, / C,Food,30% / D,,", "line 3|merged")]
    [InlineData("asset,sector,sign,limit / A,Tech,~,10%", "line 2|'~'|>= or <=")]
    [InlineData("asset,sector,sign,max / A,Tech,>=,10%", "contradicts")]
    [InlineData("asset,sector,min,roof / A,Tech,5%,10%", "'roof'|min or max")]
    [InlineData("asset,sector,max / A,Tech;MX,10% / B,Tech,20%", "line 2|several groups")]
    [InlineData("asset,sector,max position / A,Tech,10%", "each asset|'sector max'")]
    [InlineData("asset,sector,max stocks / A,Tech,0.3", "count assets")]
    public void Doubtful_groups_are_refused(string table, string fragments) => AssertRefused(fragments, () => MandateFiles.ReadGroups(Write(table)));

    [Theory]
    [InlineData("asset,weight / A,0.25 / B,0.5", "Weight A=0.25 B=0.5")]
    [InlineData("A,0.25 / B,0.75", "Weight A=0.25 B=0.75")]
    [InlineData("A\t25% / B\t50% / Cash\t25%", "Weight A=0.25 B=0.5")]
    [InlineData("Ticker,Weight / A,25 / B,75 / Total,100", "Weight A=0.25 B=0.75")]
    [InlineData("Cartera /  / Emisora;Peso (%) / A;12,5 / B;50", "Weight A=0.125 B=0.5")]
    [InlineData("asset,weight / A,0.501 / B,0.501", "Weight A=0.5 B=0.5")]
    [InlineData("asset,weight / A,1", "Weight A=1")]
    [InlineData("A,B / 0.25,0.75", "Weight A=0.25 B=0.75")]
    [InlineData("Symbol,Description,Quantity,Last Price,Market Value,% of Account / A,Ay Inc,10,$5.00,$50.00,20% / B,Be SA,2.5,$80.00,$200.00,80% / a,Ay Inc,1,$5.00,$5.00,0%", "Shares A=11 B=2.5")]
    [InlineData("títulos;emisora / 1.200,0;A / 30;B", "Shares A=1200 B=30")]
    [InlineData("ticker,shares / A,\"1,200\" / B,30", "Shares A=1200 B=30")]
    [InlineData("asset,shares / 7,100 / 12,50", "Shares 7=100 12=50")]
    [InlineData("asset,value / A,\"1,200.10\" / B,300 /  / As of June, unaudited", "Value A=1200.1 B=300")]
    [InlineData("A,$1200 / B,$300", "Value A=1200 B=300")]
    [InlineData("asset,share / A,0.6 / B,0.4", "Weight A=0.6 B=0.4")]
    [InlineData("asset,portfolio share / A,60 / B,40", "Weight A=0.6 B=0.4")]
    [InlineData("asset,share / A,120 / B,40", "Shares A=120 B=40")]
    [InlineData("asset,shares / A,60 / B,40", "Shares A=60 B=40")]
    [InlineData("asset,weight / A,33 / B,33 / C,33", "Weight A=0.33 B=0.33 C=0.33")]
    [InlineData("Emisora,Pesos / A,\"60,000\" / B,\"40,000\"", "Value A=60000 B=40000")]
    [InlineData("Emisora,Pesos / A,0.6 / B,0.4", "Weight A=0.6 B=0.4")]
    [InlineData("Symbol,Quantity,Market Value / A,100,$900 / Cash & Cash Investments,--,$500 / Account Total,--,$1400", "Shares A=100")]
    [InlineData("ticker,purchase date,term,rating,shares / A,2020-05-31,Long,Sell,100 / A,2024-06-07,Short,Sell,10", "Shares A=110")]
    [InlineData("asset,action,price,held,trade,shares,amount / A,sell,10,50,-20,30,-200 / B,buy,5,0,40,40,200", "Shares A=30 B=40")]
    public void Holdings_are_read_in_each_layout(string table, string expected)
    {
        var holdings = MandateFiles.ReadHoldings(Write(table));

        Assert.Equal(expected, $"{holdings.Unit} {string.Join(' ', holdings.Amounts.Select(held => Invariant($"{held.Key}={held.Value:G29}")))}");
    }

    [Theory]
    [InlineData("A,60 / B,40", "asset,shares|asset,weight")]
    [InlineData("asset,amount / A,600 / B,400", "shares, money or percentages")]
    [InlineData("asset,weight", "no holdings")]
    [InlineData("asset,weight / A,0.7 / B,0.5", "120%")]
    [InlineData("asset,weight / A,0.2 / A,0.3", "line 3|line 2")]
    [InlineData("asset,shares / A,5 / B,", "line 3|no amount for B")]
    [InlineData("asset,shares / A,5 / Big Co,many", "line 3|'many'")]
    [InlineData("asset,shares / A,5%", "percentage")]
    [InlineData("asset;shares / A;1.200", "--decimal")]
    [InlineData("asset,value / A,500 / Cash,100", "line 3|--budget")]
    [InlineData("asset,price / A,$500 / B,$100", "no holdings")]
    [InlineData("asset,share / A,60 / B,40", "weight or quantity")]
    [InlineData("asset,shares / A,0.6 / B,0.4", "weight or quantity")]
    [InlineData("ticker,side,quantity / A,BUY,100 / A,SELL,60", "line 3|'SELL'|net position")]
    [InlineData("ticker,B/S,quantity / A,B,100 / A,S,60", "line 3|'S'")]
    [InlineData("ticker,action,shares / A,Buy,100 / B,Short,50", "line 3|'Short'")]
    [InlineData("date,ticker,shares / 2024-05-31,A,100 / 2024-06-07,A,100", "line 3|latest statement")]
    public void Doubtful_holdings_are_refused(string table, string fragments) => AssertRefused(fragments, () => MandateFiles.ReadHoldings(Write(table)));

    [Fact]
    public void A_workbook_may_keep_members_and_limits_on_separate_sheets()
    {
        File.WriteAllBytes(folder.PathOf("groups.xlsx"), Xlsx.Of(
            ("Members", [["Asset", "Sector"], ["A", "Tech"]]), ("Limits", [["Sector", "Min", "Max"], ["Tech", 0.125, new Xlsx.Percent(0.4)]])));

        var group = Assert.Single(MandateFiles.ReadGroups(folder.PathOf("groups.xlsx")));

        Assert.Equal(("Tech", "A", 0.125, 0.4), (group.Name, Assert.Single(group.Assets), group.MinWeight, group.MaxWeight));
    }

    [Fact]
    public void The_example_mandate_fits_the_example_market()
    {
        var assets = SyntheticMarket.Example().Assets;

        var groups = MandateFiles.ReadGroups(Path.Combine(Repository.Root, "examples", "groups.csv"));
        var holdings = MandateFiles.ReadHoldings(Path.Combine(Repository.Root, "examples", "holdings.csv"));

        Assert.Equal(SyntheticMarket.Sectors, groups.Select(group => group.Name));
        Assert.Equal(assets.Order(), groups.SelectMany(group => group.Assets).Order());
        Assert.Equal(HoldingUnit.Shares, holdings.Unit);
        Assert.Subset(assets.ToHashSet(), holdings.Amounts.Select(held => held.Key).ToHashSet());
    }

    private string Write(string table) => folder.Write("mandate.csv", table.Replace(" / ", "\n", StringComparison.Ordinal));
}

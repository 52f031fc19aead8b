using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Limits;
using static System.FormattableString;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

public sealed class BoundsFileTests
{
    private const string Usual = "AAA 0.05:0.4:; BBB -0.2::0.07";

    private readonly MandateContext context = new(null, ["AAA", "BBB", "CCC", "MAX", "7203"]);

    [Theory]
    [InlineData("asset,min,max,buy-in / AAA,0.05,0.4, / BBB,-0.2,,0.07 / CCC,,,", Usual)]
    [InlineData("Ticker,Buy In,Max Weight,Min Weight / AAA,-,40%,5% / BBB,7%,n/a,(20%)", Usual)]
    [InlineData("Límites /  / Emisora;Mínimo (%);Máximo (%);buyin % / AAA;5;40; / BBB;-20,0;;7", Usual)]
    [InlineData("asset,lower,upper,min if held / AAA,5,40 / BBB,-20,,7 /  / Source: made up, by us", Usual)]
    [InlineData("name,isin,lb,ub,threshold / Ay Inc,AAA,0.05,0.4 / Be SA,BBB,-0.2,,0.07 / Total,,-0.15,0.4", Usual)]
    [InlineData(",AAA,BBB / min,0.05,-0.2 / max,0.4, / buy-in,,0.07", Usual)]
    [InlineData("asset,min,max / AAA,, / BBB,-,- / CCC,0,0", "CCC 0:0:")]
    [InlineData("AAA,0.05,0.4 / BBB,0,1", "AAA 0.05:0.4:; BBB 0:1:")]
    [InlineData("asset,max / 7203,0.1 / MAX,0.2", "7203 :0.1:; MAX :0.2:")]
    [InlineData("asset,min,max / AAA,-0.5,1.5", "AAA -0.5:1.5:")]
    [InlineData("asset,max / AAA,150%", "AAA :1.5:")]
    [InlineData("asset,max / AAA,-10%", "AAA :-0.1:")]
    public void Bounds_are_read_in_each_layout(string table, string expected)
    {
        Assert.Equal(expected, Show(Read(table)));
        Assert.Empty(context.Warnings);
    }

    [Theory]
    [InlineData("asset,min,max / AAA,0.5,0.4", "line 2|AAA|50%|40%")]
    [InlineData("asset,buy-in / AAA,-0.1", "line 2|negative")]
    [InlineData("asset,max / AAA,0.4 / aaa,0.5", "line 3|line 2")]
    [InlineData("asset,max / AAA,0.4 / BBB,lots", "line 3|'lots'")]
    [InlineData("asset,max / AAA,0,4", "line 2 has 3 cells")]
    [InlineData("asset,max / ,0.4 / AAA,0.1", "line 2|no asset")]
    [InlineData("asset,min,max / AAA,0.1,40", "'40'|percent sign")]
    [InlineData("asset,max / AAA,1.5", "'1.5'|percent sign")]
    [InlineData("asset,min,max / AAA,-1,2", "multiple of wealth")]
    [InlineData("asset,max % / AAA,0.4", "looks like a fraction")]
    [InlineData("asset,max,cap / AAA,0.4,0.5", "'max' and 'cap'")]
    [InlineData("asset,max short / AAA,0.1", "'short'|negative")]
    [InlineData("asset,max shares / AAA,50", "'shares'")]
    [InlineData("asset,weight / AAA,0.4", "no asset a limit|buy-in")]
    [InlineData("AAA,0.4 / BBB,0.2", "no header")]
    [InlineData("asset,min,max", "no figures")]
    [InlineData("asset,max / AAA,0.4 / BBV,0.2", "line 3|Did you mean 'BBB'")]
    [InlineData("asset,min / AAA,0.1 / OTHER,0.2", "line 3|'OTHER' is not in the data")]
    [InlineData("asset,min / CASH,0.1", "--cash")]
    public void Doubtful_bounds_are_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Read(table));

    [Theory]
    [InlineData("asset,max / AAA,0.4 / OTHER,0.2", "1 name|OTHER")]
    [InlineData("asset,max,target / AAA,0.4,0.2", "'target'|not used")]
    public void What_is_not_used_is_named(string table, string fragments)
    {
        Assert.Equal("AAA :0.4:", Show(Read(table)));
        AssertSays(fragments, Assert.Single(context.Warnings));
    }

    [Fact]
    public void Cash_is_an_asset_where_it_is_allowed()
    {
        var withCash = new MandateContext(null, ["AAA"]) { AllowsCash = true };

        var bounds = MandateText.Read("asset,min,max / Cash,2%,10%", file => BoundsReader.Read(file, withCash));

        Assert.Equal("Cash 0.02:0.1:", Show(bounds));
    }

    [Fact]
    public void A_workbook_is_read_from_the_sheet_that_names_the_assets()
    {
        var book = Xlsx.Of(
            ("Cover", [["Version", 3]]),
            ("Limits", [["Asset", "Min", "Max"], ["AAA", -0.125, new Xlsx.Percent(0.4)]]));

        Assert.Equal("AAA -0.125:0.4:", Show(MandateText.Read(book, file => BoundsReader.Read(file, context))));
        AssertSays("Limits|Cover", Assert.Single(context.Warnings));
    }

    [SharedFact]
    public void The_reference_files_are_read()
    {
        var small = MandateFiles.ReadBounds(Repository.Shared("reference/mandates/bounds.csv"));
        var large = MandateFiles.ReadBounds(Repository.Shared("data/buy-in/pard200_a/bounds.csv"));

        Assert.Equal((10, 200), (small.Count, large.Count));
        Assert.Equal(new AssetBounds("S2") { Min = -0.2, Max = 0.32, BuyIn = 0.14 }, small[1]);
        Assert.Equal(new AssetBounds("A1") { Max = 0.38404847, BuyIn = 0.09591905 }, large[0]);
    }

    private static string Show(AssetBounds[] bounds) =>
        string.Join("; ", bounds.Select(own => Invariant($"{own.Asset} {own.Min}:{own.Max}:{own.BuyIn}")));

    private AssetBounds[] Read(string table) => MandateText.Read(table, file => BoundsReader.Read(file, context));
}

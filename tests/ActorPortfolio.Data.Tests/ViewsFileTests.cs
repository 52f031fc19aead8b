using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Markets;
using static System.FormattableString;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

public sealed class ViewsFileTests
{
    private const string Usual = "AAA> 0.08 0.5; AAA>BBB 0.02 0.75";

    private readonly MandateContext context = new(null, ["AAA", "BBB", "BRK-B", "BRK", "B", "7203", "6758"]);

    [Theory]
    [InlineData("view,return,confidence / AAA,0.08, / AAA - BBB,0.02,0.75", Usual)]
    [InlineData("Confidence,View,Expected return / n/a,AAA,8% / 75%,AAA-BBB,2%", Usual)]
    [InlineData("Opiniones /  / view;rendimiento (%);confianza (%) / AAA;8;50 / AAA − BBB;2,0;75", Usual)]
    [InlineData("AAA,0.08,0.5 / AAA - BBB,0.02,0.75", Usual)]
    [InlineData(",view,return,confidence / 0,AAA,0.08,0.5 / 1,AAA - BBB,0.02,0.75", Usual)]
    [InlineData("view,return / AAA - BBB,-0.02", "AAA>BBB -0.02 0.5")]
    [InlineData(",view,return / 0,AAA - BBB,-0.02 / 1,BBB - B,0", "AAA>BBB -0.02 0.5; BBB>B 0 0.5")]
    [InlineData("view,return / BRK-B,0.1 / BRK - B,0.01", "BRK-B> 0.1 0.5; BRK>B 0.01 0.5")]
    [InlineData("view,return / BRK-B - AAA,0.1 / AAA-BRK-B,0", "BRK-B>AAA 0.1 0.5; AAA>BRK-B 0 0.5")]
    [InlineData("view,return,confidence / 7203,0.1,1 / 7203 - 6758,0.1,0", "7203> 0.1 1; 7203>6758 0.1 0")]
    public void Views_are_read_in_each_layout(string table, string expected) =>
        Assert.Equal(expected, Show(Read(table)));

    [Theory]
    [InlineData("view,return / AAB,0.1", "line 2|'AAB' is not in the data|AAA")]
    [InlineData("view,return / AAA - ZZZ,0.1", "line 2|'ZZZ'")]
    [InlineData("view,return / AAA + BBB,0.1", "A or A - B")]
    [InlineData("view,return,confidence / AAA,0.1,60", "line 2|'60'|outside 0% to 100%")]
    [InlineData("view,return,confidence / AAA,0.1,-10%", "outside 0% to 100%")]
    [InlineData("view,return,confidence / AAA,0.1,high", "'high' is not a number")]
    [InlineData("view,return,confidence / AAA,,0.5 / BBB,0.1,0.5", "line 2 lacks")]
    [InlineData("view,return / AAA,0.1 / AAA - BBB,", "line 3 lacks")]
    [InlineData("view,return / AAA,8 / BBB,5", "look like percentages")]
    [InlineData("view,monthly return / AAA,0.01", "yearly")]
    [InlineData("asset,versus,return / AAA,BBB,0.02", "'versus'|A - B")]
    [InlineData("view,return", "no figures")]
    public void Doubtful_views_are_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Read(table));

    [Fact]
    public void A_column_that_is_not_used_is_named()
    {
        Read("view,return,horizon / AAA,0.1,2");

        AssertSays("'horizon'|not used", Assert.Single(context.Warnings));
    }

    private static string Show(AssetView[] views) => string.Join(
        "; ", views.Select(view => Invariant($"{view.Asset}>{view.Versus} {view.Return} {view.Confidence}")));

    private AssetView[] Read(string table) => MandateText.Read(table, file => ViewsReader.Read(file, context));
}

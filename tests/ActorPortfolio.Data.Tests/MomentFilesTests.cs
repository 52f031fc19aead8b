using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Markets;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>The files of <c>--means</c> and <c>--covariance-file</c>.</summary>
public sealed class MomentFilesTests
{
    private readonly MandateContext context = new(null);

    [Theory]
    [InlineData("asset,return / A,0.07 / B,-0.015")]
    [InlineData("A,7% / B,-1.5%")]
    [InlineData(",0 / A,0.07 / B,-0.015")]
    [InlineData("Forecasts /  / Emisora;Rendimiento (%) / A;7 / B;-1,5 / Promedio;2,75")]
    [InlineData("ticker,sector,mu / A,Tech,7e-2 / B,Food,(0.015) / C,Food,n/a")]
    [InlineData("return,index / 0.07,A / -0.015,B")]
    [InlineData("0,index / 0.07,A / -0.015,B")]
    [InlineData("A,B / 0.07,-0.015")]
    [InlineData("asset,mean,A,B / A,0.07,0.04,0.01 / B,-0.015,0.01,0.09")]
    public void Means_are_read_in_each_layout(string table)
    {
        Assert.Equal("A=0.07 B=-0.015", MandateText.Show(Means(table)));
        Assert.Empty(context.Warnings);
    }

    [Theory]
    [InlineData("asset,return / A,120% / B,150%", "A=1.2 B=1.5")]
    [InlineData("asset,return / A,1.2 / B,0.1 / C,0.2", "A=1.2 B=0.1 C=0.2")]
    [InlineData("Stocks,0.07 / Bonds,0.03", "Stocks=0.07 Bonds=0.03")]
    [InlineData("asset,return / 1,0.07 / 2,0.03", "1=0.07 2=0.03")]
    public void Large_returns_and_odd_names_are_kept(string table, string expected) =>
        Assert.Equal(expected, MandateText.Show(Means(table)));

    [Theory]
    [InlineData("asset,return / A,7 / B,3.5 / C,0.8", "look like percentages|700%|0.07 or 7%")]
    [InlineData("asset,return % / A,0.07 / B,0.03", "look like fractions")]
    [InlineData("asset,monthly return / A,0.007", "'monthly return'|yearly")]
    [InlineData("asset,weight / A,0.7", "'weight'|asset,return")]
    [InlineData("asset,bull,bear / A,0.2,-0.1", "'bull' and 'bear'")]
    [InlineData("asset,return / A,0.07 / A,0.08", "line 3|line 2")]
    [InlineData("asset,return / A,0.07 / B,high", "line 3|'high'")]
    public void Doubtful_means_are_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Means(table));

    [Fact]
    public void A_column_beside_the_means_is_named()
    {
        Assert.Equal("A=0.07", MandateText.Show(Means("asset,volatility,expected return / A,0.2,0.07")));
        AssertSays("'volatility'|not used", Assert.Single(context.Warnings));
    }

    [Theory]
    [InlineData("asset,A,B / A,0.04,-0.01 / B,-0.01,1.125", "A B")]
    [InlineData(",A,B / b,-0.01,1.125 / a,0.04,-0.01", "A B")]
    [InlineData("Covariance;2024 /  / ;;A;B / ;A;0,04;-0,01 / ;B;-0,01;1,125 /  / ;Source: made up", "A B")]
    [InlineData(",A,B / A,0.04, / B,-0.01,1.125", "A B")]
    [InlineData(",A,B / A,0.04,-0.01 / B,,1.125", "A B")]
    [InlineData("A\tB / A\t0.04\t-0.01 / B\t-0.01\t1.125", "A B")]
    [InlineData("A,B / 0.04,-0.01 / -0.01,1.125", "A B")]
    [InlineData(",A,B / A,4%,-1% / B,-1e-2,112.5%", "A B")]
    [InlineData("asset,A,B,Remarks / A,0.04,-0.01,checked / B,-0.01,1.125,", "A B")]
    [InlineData(",PEÑA,B / pen\u0303a,0.04,-0.01 / B,-0.01,1.125", "PEÑA B")]
    [InlineData("A,B,index / 0.04,-0.01,A / -0.01,1.125,B", "A B")]
    [InlineData(",asset,A,B / 0,A,0.04,-0.01 / 1,B,-0.01,1.125", "A B")]
    [InlineData(",0,1 / 0,0.04,-0.01 / 1,-0.01,1.125", "0 1")]
    [InlineData("asset,MU,Total Return / MU,0.04,-0.01 / Total Return,-0.01,1.125", "MU Total Return")]
    public void A_covariance_is_read_in_each_layout(string table, string names)
    {
        var read = Covariance(table);

        Assert.Equal(names, string.Join(' ', read.Assets));
        Assert.Equal([0.04, -0.01, -0.01, 1.125], [read[0, 0], read[0, 1], read[1, 0], read[1, 1]]);
        Assert.Empty(context.Warnings);
    }

    [Theory]
    [InlineData(",A,B,C / A,4,1,0 / B,1,9,0", "not square|3 columns and 2 rows|no row for C")]
    [InlineData(",A,B / A,4,1 / B,1,9 / C,0,0", "line 4|not square|'C'")]
    [InlineData(",A,B / A,4,1 / B,1,9,5", "line 3|not square|more values")]
    [InlineData(",A,B,C / A,4,1,0 / B,1,9 / C,0,0,2", "line 3|not square|under C")]
    [InlineData("A,B / 4,1 / 1,9 / 0,0", "not square")]
    [InlineData(",A,B / A,0.04,0.01 / B,0.02,0.09", "not symmetric|row A, column B has 0.01|0.02")]
    [InlineData(",A,B / A,1,0.3 / B,0.3,1", "correlation matrix|standard deviations")]
    [InlineData(",A,B / A,100,30 / B,30,100", "correlation matrix")]
    [InlineData(",A,B / A,-0.04,0 / B,0,0.09", "variance of A|negative")]
    [InlineData(",A,B / A,0.04,x / B,0,0.09", "line 2|'x' under B")]
    [InlineData(",A,A / A,0.04,0 / A,0,0.09", "twice")]
    [InlineData(",A,B / A,0.04,0 / A,0,0.09", "line 3|line 2")]
    [InlineData("0.04,0.01 / 0.01,0.09", "names")]
    [InlineData("Date,A,B / 2024-01-02,10.5,20 / 2024-01-03,11,21", "not square")]
    public void A_doubtful_covariance_is_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Covariance(table));

    [Fact]
    public void Halves_that_were_rounded_apart_are_averaged()
    {
        var read = Covariance(",A,B / A,0.04,0.0123456 / B,0.0123458,0.09");

        Assert.Equal(read[0, 1], read[1, 0]);
        Assert.Equal(0.0123457, read[0, 1], 1e-15);
    }

    [Fact]
    public void Means_beside_a_covariance_are_named()
    {
        Assert.Equal(0.09, Covariance("asset,mean,A,B / A,0.07,0.04,0.01 / B,0.03,0.01,0.09")[1, 1]);
        AssertSays("'mean'|--means", Assert.Single(context.Warnings));
    }

    [Fact]
    public void A_workbook_is_read_from_its_sheet_of_covariances()
    {
        var book = Xlsx.Of(
            ("Correlation", [["", "A", "B"], ["A", 1, 0.5], ["B", 0.5, 1]]),
            ("Covariance", [["", "A", "B"], ["A", 0.04, 0.03], ["B", 0.03, 0.09]]));

        Assert.Equal(0.03, MandateText.Read(book, file => CovarianceReader.Read(file, context, false))[0, 1]);
        AssertSays("Correlation", Assert.Single(context.Warnings));
    }

    [SharedFact]
    public void A_published_instance_is_a_market_without_data()
    {
        var market = MarketFiles.Read([], new MarketOptions
        {
            OwnMeans = MandateFiles.ReadMeans(Repository.Shared("data/buy-in/pard200_a/means.csv")),
            OwnCovariance = MandateFiles.ReadCovariance(Repository.Shared("data/buy-in/pard200_a/covariance.csv")),
        });

        Assert.Equal((200, "A2", 0.00475114), (market.Count, market.Assets[1], market.Means[1]));
        Assert.Equal((3198, 6, 2120), (market.Covariance[0, 0], market.Covariance[0, 1], market.Covariance[1, 1]));
    }

    private KeyValuePair<string, double>[] Means(string table) =>
        MandateText.Read(table, file => FiguresReader.ReadMeans(file, context));

    private CovarianceTable Covariance(string table) =>
        MandateText.Read(table, file => CovarianceReader.Read(file, context, holdsMeans: false));
}

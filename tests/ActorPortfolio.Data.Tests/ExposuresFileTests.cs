using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Limits;
using static System.FormattableString;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>Exposures and risk budgets.</summary>
public sealed class ExposuresFileTests
{
    private const string Usual = "esg 62: AAA=72 BBB=40; beta -0.05:0.05 AAA=0.66 BBB=-1.5";

    private readonly MandateContext context = new(null, ["AAA", "BBB", "MIN"]) { AllowsCash = true };

    [Theory]
    [InlineData("asset,esg,beta / AAA,72,0.66 / BBB,40,-1.5 / min,62,-0.05 / max,,0.05", Usual)]
    [InlineData(";esg;beta / Maximum;-;0,05 / Lower bound;62;-0,05 /  / AAA;72;0,66 / BBB;40;-1,5", Usual)]
    [InlineData("name,ticker,esg,beta / Ay,AAA,72,.66 / Be,BBB,40,-1.5 / Min,,62,-.05 / Max,,,.05", Usual)]
    [InlineData("factor,AAA,BBB,min,max / esg,72,40,62, / beta,0.66,-1.5,-0.05,0.05", Usual)]
    [InlineData("asset,Tech / AAA,40% / BBB,0 / max,0.2", "Tech :0.2 AAA=0.4 BBB=0")]
    [InlineData("asset,stocks,bonds / AAA,0.6,0.4 / max,0.5,0.7", "stocks :0.5 AAA=0.6; bonds :0.7 AAA=0.4")]
    [InlineData(",0,1 / AAA,0.5,2 / min,0,1", "0 0: AAA=0.5; 1 1: AAA=2")]
    [InlineData("asset,esg / AAA,72 / BBB, / MIN,-999 / min,62", "esg 62: AAA=72")]
    [InlineData("asset,esg / MIN,30 / CASH,0 / Average,15 / max,62", "esg :62 MIN=30 CASH=0")]
    [InlineData("asset,tiny / AAA,1.23456789012345e-20 / max,0", "tiny :0 AAA=1.23456789012345E-20")]
    public void Exposures_are_read_in_each_layout(string table, string expected)
    {
        Assert.Equal(expected, Show(Read(table)));
        Assert.Empty(context.Warnings);
    }

    [Theory]
    [InlineData("asset,esg / AAA,72", "a minimum or a maximum")]
    [InlineData("AAA,72 / min,62", "no header")]
    [InlineData("asset,esg / AAA,72 / min,80 / max,70", "line 3|80|70")]
    [InlineData("asset,esg / AAA,72 / max,80 / max,70", "line 4|line 3")]
    [InlineData("asset,esg / AAA,72 / BBB,AA+ / min,60", "line 3|'AA+'")]
    [InlineData("asset,esg,ESG / AAA,72,70 / min,60,60", "two columns")]
    [InlineData("asset,Tech / AAA,40 / max,20%", "line 2|'40'|'20%'")]
    [InlineData("asset,esg,beta / AAA,72, / min,60,1", "'beta'|no asset a score")]
    [InlineData("asset,esg / AAA,72 / BBV,40 / min,60", "line 3|Did you mean 'BBB'")]
    public void Doubtful_exposures_are_refused(string table, string fragments) =>
        AssertRefused(fragments, () => Read(table));

    [Theory]
    [InlineData("asset,esg,size / AAA,72,3 / min,62,", "'size'|neither a min nor a max")]
    [InlineData("asset,esg,remarks / AAA,72,checked / min,62,agreed", "'remarks'")]
    [InlineData("asset,esg / AAA,72 / OTHER,3 / min,62", "OTHER")]
    public void What_is_not_used_is_named(string table, string fragments)
    {
        Assert.Equal("esg 62: AAA=72", Show(Read(table)));
        AssertSays(fragments, Assert.Single(context.Warnings));
    }

    [SharedFact]
    public void The_reference_file_is_read()
    {
        var exposures = MandateFiles.ReadExposures(Repository.Shared("reference/mandates/exposures.csv"));

        Assert.Equal(
            [("score", 62, 100, 10), ("tilt", -0.05, 0.05, 10)],
            exposures.Select(exposure => (exposure.Name, exposure.Min, exposure.Max, exposure.Scores.Count)));
        Assert.Equal(new("S3", -1.65), exposures[1].Scores[2]);
    }

    [Theory]
    [InlineData("asset,budget / AAA,0.75 / BBB,0.25", "AAA=0.75 BBB=0.25")]
    [InlineData("Ticker;Share of risk / AAA;75 % / BBB;25 % / Total;100 %", "AAA=0.75 BBB=0.25")]
    [InlineData("AAA,3 / BBB,1 / MIN,0", "AAA=3 BBB=1 MIN=0")]
    [InlineData("AAA,BBB / 3,1", "AAA=3 BBB=1")]
    public void Risk_budgets_are_read_in_each_layout(string table, string expected) =>
        Assert.Equal(expected, MandateText.Show(ReadBudgets(table)));

    [Theory]
    [InlineData("asset,budget / AAA,-1 / BBB,2", "line 2|negative")]
    [InlineData("asset,budget / AAA,0 / BBB,0", "no asset a share")]
    [InlineData("asset,budget / AAA,75% / BBB,25", "line 3|percent sign")]
    [InlineData("asset,now,later / AAA,1,2", "'now' and 'later'")]
    public void Doubtful_risk_budgets_are_refused(string table, string fragments) =>
        AssertRefused(fragments, () => ReadBudgets(table));

    private static string Show(Exposure[] exposures) => string.Join(
        "; ", exposures.Select(own => Invariant($"{own.Name} {own.Min}:{own.Max} {MandateText.Show(own.Scores)}")));

    private Exposure[] Read(string table) => MandateText.Read(table, file => ExposuresReader.Read(file, context));

    private KeyValuePair<string, double>[] ReadBudgets(string table) =>
        MandateText.Read(table, file => FiguresReader.ReadRiskBudgets(file, context));
}

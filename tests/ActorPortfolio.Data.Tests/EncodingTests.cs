using System.Text;
using ActorPortfolio.Data.Mandates;
using ActorPortfolio.Data.Tables;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

public sealed class EncodingTests
{
    [Theory]
    [InlineData(936, "Date,贵州茅台,招商银行")]
    [InlineData(936, "Date,黄金,原油")]
    [InlineData(936, "日期,黄金,万科A")]
    [InlineData(932, "Date,トヨタ自動車,ソニー")]
    [InlineData(932, "Date,三菱商事,任天堂")]
    [InlineData(932, "日付,金,ﾄﾖﾀ")]
    [InlineData(51932, "Date,トヨタ自動車,ソニー")]
    [InlineData(950, "Date,台積電,中華電信")]
    [InlineData(950, "Date,台積電,鴻海")]
    [InlineData(950, "日期,台塑,鴻海")]
    [InlineData(949, "Date,삼성전자,현대자동차")]
    [InlineData(1251, "Date,Газпром,Сбербанк")]
    [InlineData(1251, "Date,СБЕР,МЕЧЕЛА")]
    [InlineData(1252, "Date,Société Générale,Peñoles")]
    [InlineData(1252, "Date,Ação,Hermès Été")]
    [InlineData(1252, "Date,L’Oréal,“Nestlé”")]
    [InlineData(1252, "Date,Kärkkäinen,Wärtsilä")]
    public void Names_are_read_in_their_code_page(int page, string header)
    {
        var data = Read(In(page, $"{header}\n2024-01-02,1.5,2.5\n2024-01-03,1.6,2.6\n"));

        Assert.Equal(header.Split(',')[1..], data.Assets);
        AssertSays("Read as", Assert.Single(data.Warnings));
    }

    [Fact]
    public void The_first_name_beyond_ASCII_may_come_late()
    {
        var early = Enumerable.Range(0, 4000).Select(day => $"{new DateOnly(2000, 1, 1).AddDays(day):O},ALFA,1.5\n");

        var data = Read(In(936, $"date,ticker,price\n{string.Concat(early)}2000-01-01,贵州茅台酒业,2.5\n"));

        Assert.Equal(["ALFA", "贵州茅台酒业"], data.Assets);
    }

    [Theory]
    [InlineData(936, "证券代码,证券名称,股票余额,可用数量,成本价,市值")]
    [InlineData(932, "銘柄コード,銘柄名,保有数量,取得単価,現在値,評価額")]
    public void Holdings_have_the_same_encodings_and_languages(int page, string header)
    {
        using var file = InputFile.Of("held.csv", "", new MemoryStream(In(page, $"{header}\n7203,A,100,50,2.5,250")));

        var holdings = HoldingsReader.Read(file, new MandateContext(null));

        Assert.Equal(KeyValuePair.Create("7203", 100m), Assert.Single(holdings.Amounts));
    }

    [Theory]
    [InlineData(1252, "Análisis año")]
    [InlineData(932, "ポートフォリオの実験")]
    [InlineData(1200, "Análisis año")]
    [InlineData(65001, "Análisis año")]
    public void An_experiment_file_keeps_its_name(int page, string name)
    {
        var json = $$"""{"name":"{{name}}"}""";
        using var file = InputFile.Of("study.json", "", new MemoryStream(In(page, json)));

        Assert.Equal(json, TextEncodings.ReadAll(file, out _));
    }

    private static byte[] In(int page, string text) =>
        (CodePagesEncodingProvider.Instance.GetEncoding(page) ?? Encoding.GetEncoding(page)).GetBytes(text);
}

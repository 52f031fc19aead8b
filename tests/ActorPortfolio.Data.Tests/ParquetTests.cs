using ActorPortfolio.Markets;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

/// <summary>The fixtures hold synthetic prices, and were written by Apache Arrow's C++ library.</summary>
public sealed class ParquetTests
{
    [Theory]
    [InlineData("wide-tokyo-index.parquet", null)]
    [InlineData("wide-tokyo-index.parquet", DecimalSign.Comma)]
    [InlineData("long-row-groups.parquet", null)]
    public void A_file_reads_as_the_same_table_in_text(string file, DecimalSign? sign) => AssertSame(
        ReadRows("Date,AAA,BBB / 2024-01-10,1.234,20.1 / 2024-01-11,1.125, / 2024-01-12,1.375,20.4"),
        MarketFiles.ReadData([Fixture(file)], new() { DecimalSign = sign }));

    [Fact]
    public void A_file_cut_short_is_refused() => AssertRefused(
        "Parquet|cut short", () => Read(File.ReadAllBytes(Fixture("long-row-groups.parquet"))[..^20]));

    [Fact]
    public void Holdings_may_be_a_Parquet_file() => Assert.Equal(
        [KeyValuePair.Create("AAA", 100m), KeyValuePair.Create("BBB", 40m)],
        MandateFiles.ReadHoldings(Fixture("holdings.parquet")).Amounts);
}

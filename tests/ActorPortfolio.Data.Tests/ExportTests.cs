using System.Globalization;
using ActorPortfolio.Markets;
using ActorPortfolio.Text;
using static ActorPortfolio.Data.Tests.Reading;

namespace ActorPortfolio.Data.Tests;

public sealed class ExportTests
{
    private static readonly MarketOptions InPercent = new() { Returns = true, Percent = true };

    [Theory]
    [InlineData("adjusted-with-nulls.csv", "adjusted-with-nulls", "Adj Close")]
    [InlineData("snake-case-newest-first.csv", "snake-case-newest-first", "adjusted_close")]
    [InlineData("terminal-fields.csv", "terminal-fields", "PX_LAST")]
    [InlineData("closing-times.csv", "closing-times", "Close")]
    [InlineData("quoted-thousands.csv", "quoted-thousands", "Price")]
    [InlineData("spanish-windows-1252.csv", "spanish-windows-1252", "Último")]
    [InlineData("dollar-signs.csv", "dollar-signs", "Close/Last")]
    [InlineData("angle-brackets.txt", "AAA", "<CLOSE>")]
    [InlineData("stacked-price-first.csv", "AAA,B&B", "Adj Close")]
    [InlineData("stacked-ticker-first.csv", "AAA,B&B", "Adj Close")]
    [InlineData("joined-headings.csv", "AAA,B&B", "Adjusted")]
    [InlineData("long-quotes.csv", "AAA,B&B", "adjusted")]
    [InlineData("long-month-names.csv", "AAA,B&B", "price")]
    [InlineData("side-by-side.csv", "AAA,B&B", "PX_LAST")]
    [InlineData("dates-across.csv", "AAA,B&B", null)]
    [InlineData("row-numbers-mac.csv", "AAA,B&B", null)]
    [InlineData("by-ticker", "AAA,B&B", "Adj Close")]
    [InlineData("wide.xls", "AAA,B&B", null)]
    [InlineData("sheet-per-ticker.xlsx", "AAA,B&B", "Adj Close")]
    [InlineData("long-merged-dates.xlsx", "AAA,B&B", "price")]
    public void Every_fixture_holds_the_same_synthetic_prices(string file, string assets, string? column)
    {
        double[] prices = [1010.5, 1022.25, 998.75, 1005.0, 1031.4, 1027.8, 20.1, 19.85, 20.4, 20.95, 20.6, 21.3];

        var data = MarketFiles.ReadData([Fixture(file)], new MarketOptions());

        Assert.Equal(assets.Split(','), data.Assets);
        Assert.Equal(new[] { 10, 11, 12, 15, 16, 17 }.Select(day => new DateOnly(2024, 1, day)), data.Dates!);
        Assert.Equal(prices[..(6 * data.Assets.Length)], data.Values);
        Assert.Equal(column is not null, data.Warnings.Any(warning => warning.Contains($"column '{column}'", StringComparison.Ordinal)));
    }

    [Fact]
    public void A_file_of_factors_gives_its_first_table()
    {
        var data = MarketFiles.ReadData([Fixture("factors.csv")], InPercent);

        Assert.Equal([0.015, -0.0225, 0.0075, -0.003, double.NaN, 0.004, -0.011, 0.0205], data.Values);
        Assert.Equal(new DateOnly(2024, 4, 1), data.Dates![^1]);
        Assert.Contains("only the first table", Assert.Single(data.Warnings), StringComparison.Ordinal);
    }

    [SharedFact]
    public void Every_real_export_reads_as_the_reference_says()
    {
        var rows = File.ReadLines(Repository.Shared("reference/exports.csv")).Skip(1).Select(line => line.Split(',')).ToList();
        rows.Add(["bloomberg_PLTR.xlsx", .. rows.Single(row => row[0] == "bloomberg_PLTR.csv")[1..]]);
        Assert.Equal(19, rows.Count);
        foreach (var row in rows)
        {
            var holdsPrices = row[1].Length > 0;
            var market = MarketFiles.Read([Repository.Shared($"data/exports/{row[0]}")], holdsPrices ? null : InPercent);

            Assert.Equal((row[0], row[2]), (row[0], (market.Summary.Periods + (holdsPrices ? 1 : 0)).ToString(CultureInfo.InvariantCulture)));
            if (holdsPrices)
            {
                var column = row[1].Split(" of ");
                var asset = column.Length > 1 ? market.Assets.ToList().IndexOf(column[1]) : Assert.Single(Enumerable.Range(0, market.Count));
                Assert.Contains($"column '{column[0]}'", market.Warnings[0], StringComparison.Ordinal);
                Assert.Equal((row[3], row[4]), (Phrases.Iso(market.Summary.From!.Value), Phrases.Iso(market.Summary.To!.Value)));
                Assert.Equal(double.Parse(row[5], CultureInfo.InvariantCulture), market.FirstPrices![asset], 1e-7);
                Assert.Equal(double.Parse(row[6], CultureInfo.InvariantCulture), market.LastPrices![asset], 1e-7);
            }
        }
    }

    [SharedTheory]
    [InlineData("exports/semicolon_decimal_comma_indices.csv", "--returns --percent")]
    [InlineData("exports/french_Factors.csv", "--returns --percent")]
    [InlineData("dowjones-weekly-returns.csv", "--returns")]
    public void Real_returns_given_as_prices_are_refused(string file, string cure) => AssertRefused(cure, () => MarketFiles.Read([Repository.Shared($"data/{file}")]));

    [SharedTheory]
    [InlineData("bmv-by-ticker", 8, "FEMSAUBD.MX (ends on 2015-01-13)|--to 2015-01-13")]
    [InlineData("bmv-2017-2018-raw.csv", 35, "BBAJIOO.MX (starts on 2017-06-08)|--from 2017-06-08|--exclude LIVEPOL1.MX,VASCONI.MX")]
    [InlineData("sp500-daily.csv", 488, "")]
    [InlineData("orlib/port5.txt", 225, "")]
    public void Real_markets_come_with_warnings_to_act_on(string file, int assets, string fragments)
    {
        var market = MarketFiles.Read([Repository.Shared($"data/{file}")]);

        Assert.Equal(assets, market.Count);
        Assert.All(fragments.Split('|'), fragment => Assert.Contains(fragment, string.Join('\n', market.Warnings), StringComparison.Ordinal));
    }

    [SharedFact]
    public void Labelled_returns_need_only_their_periods_per_year()
    {
        string[] paths = [Repository.Shared("data/dowjones-weekly-returns.csv")];

        AssertRefused("--periods-per-year", () => MarketFiles.Read(paths, new() { Returns = true }));
        Assert.Equal(new MarketSummary(28, 1363, null, null, 52), MarketFiles.Read(paths, new() { Returns = true, PeriodsPerYear = 52 }).Summary);
    }
}
